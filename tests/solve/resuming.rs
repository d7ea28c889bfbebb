//! The same command with the same folder carries a run on.

use crate::{number, sandbox};

#[test]
fn a_higher_limit_ends_as_an_unbroken_run_does() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --seed 3 --evaluations 40 --out whole");
    sandbox.solve("mix.json --seed 3 --evaluations 1 --out pieces");
    for limit in [13, 40] {
        let summary = sandbox.solve(&format!("mix.json --evaluations {limit} --out pieces"));
        assert_eq!([&summary["evaluations"], &summary["seed"]], [limit, 3]);
    }
    assert_eq!(sandbox.placement("pieces"), sandbox.placement("whole"));
}

#[test]
fn a_finished_run_stays_finished_under_its_stored_limit() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 5 --out run");
    let before = sandbox.placement("run");
    let summary = sandbox.run("solve mix.json --json --out run").exits(0).says("already").json();
    assert_eq!(summary["evaluations"], 5);
    assert_eq!(sandbox.placement("run"), before);
}

#[test]
fn time_is_counted_over_all_resumptions() {
    let sandbox = sandbox();
    let first = sandbox.solve("mix.json --time 1s --threads 1 --out run");
    let second = sandbox.solve("mix.json --time 1s --out run");
    assert_eq!(second["evaluations"], first["evaluations"]);
    assert!(number(&second["seconds"]) >= number(&first["seconds"]).max(1.0));
}

#[test]
fn a_damaged_checkpoint_falls_back_to_the_previous_one() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 12 --out whole");
    let damages: [fn(&mut Vec<u8>); 3] =
        [Vec::clear, |bytes| bytes.truncate(bytes.len() / 2), |bytes| bytes[200] ^= 1];
    for (index, damage) in damages.into_iter().enumerate() {
        sandbox.solve(&format!("mix.json --evaluations 6 --out {index}"));
        let mut bytes = sandbox.files(&index.to_string())["checkpoint"].clone();
        damage(&mut bytes);
        sandbox.write(&format!("{index}/checkpoint"), bytes);
        let resumed = sandbox.run(&format!("solve mix.json --evaluations 12 --out {index}"));
        resumed.exits(0).says("WARN").says("previous checkpoint");
        assert_eq!(sandbox.placement(&index.to_string()), sandbox.placement("whole"));
    }
}

#[test]
fn a_solution_that_is_ahead_of_the_checkpoint_is_kept() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 1 --out run");
    let (old, first) = (sandbox.files("run"), sandbox.placement("run"));
    sandbox.solve("mix.json --evaluations 30 --out run");
    let best = sandbox.placement("run");
    assert!(best.0 < first.0);
    sandbox.write("run/checkpoint", &old["checkpoint"]);
    sandbox.solve("mix.json --evaluations 1 --out run");
    assert_eq!(sandbox.placement("run"), best);
}

#[test]
fn a_crash_between_the_renames_of_a_checkpoint_loses_nothing() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 6 --out run");
    std::fs::rename(sandbox.path("run/checkpoint"), sandbox.path("run/.checkpoint.draft")).unwrap();
    sandbox.run("solve mix.json --out run").exits(0).says("evaluations=6");
}

#[test]
fn a_checkpoint_that_was_cut_off_while_it_was_written_is_passed_over() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 6 --out run");
    let whole = sandbox.files("run");
    sandbox.write("run/.checkpoint.draft", &whole["checkpoint"][..whole["checkpoint"].len() / 2]);
    let resumed = sandbox.run("solve mix.json --out run").exits(0).says("evaluations=6");
    assert!(!resumed.stderr.contains("WARN"), "{resumed:?}");
    assert!(sandbox.files("run").keys().eq(whole.keys()));
}

#[test]
fn with_no_sound_checkpoint_nothing_is_touched() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 2 --out run");
    sandbox.write("run/checkpoint", "");
    sandbox.write("run/checkpoint.previous", "phipack checkpoint 1\nnonsense");
    let before = sandbox.files("run");
    sandbox.run("solve mix.json --out run").exits(1).says("--start");
    assert_eq!(sandbox.files("run"), before);
}

#[test]
fn a_checkpoint_of_a_later_release_is_refused() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 2 --out run");
    let mut later = b"phipack checkpoint 999\n".to_vec();
    later.extend(crc32fast::hash(&later).to_le_bytes());
    sandbox.write("run/checkpoint", later);
    let before = sandbox.files("run");
    sandbox.run("solve mix.json --out run").exits(2).says("newer phipack");
    assert_eq!(sandbox.files("run"), before);
}
