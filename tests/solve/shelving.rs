//! With `--shelve`, a folder serves one run after another, and none of them is lost.

use crate::{mixture, sandbox};

#[test]
fn another_instance_or_seed_begins_beside_the_old_run_and_the_old_one_comes_back() {
    let sandbox = sandbox();
    sandbox.write("other.json", mixture(2.0, 0.0).to_string());
    let solve = |arguments: &str| sandbox.solve(&format!("{arguments} --out jobs/run/ --shelve"));
    solve("mix.json --evaluations 2");
    assert_eq!(solve("mix.json --evaluations 4")["evaluations"], 4);
    assert!(!sandbox.path("jobs/run.1").exists(), "a higher limit is the same run");
    let first = sandbox.files("jobs/run");

    assert_eq!(solve("other.json --evaluations 1")["evaluations"], 1);
    assert_eq!(solve("other.json --evaluations 2 --seed 9")["seed"], 9);
    assert_eq!(sandbox.files("jobs/run.1"), first);

    assert_eq!(solve("mix.json --evaluations 1")["evaluations"], 4);
    assert!(!sandbox.path("jobs/run.1").exists());
    let seed = |folder| sandbox.json(&format!("jobs/{folder}/solution.json"))["seed"].clone();
    assert_eq!([seed("run.2"), seed("run.3")], [1, 9]);

    // As after a crash between the two renames.
    std::fs::rename(sandbox.path("jobs/run"), sandbox.path("jobs/run.4")).unwrap();
    assert_eq!(solve("other.json --evaluations 1 --seed 9")["evaluations"], 2);
}

#[test]
fn nothing_is_moved_for_bad_flags_or_from_under_a_process_or_if_it_is_no_run() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 1 --out run");
    sandbox.run("solve mix.json --searches 0 --out run --shelve").exits(2);
    let mut holder = sandbox.start("solve mix.json --time unlimited --threads 1 --out run");
    holder.wait_for_log("packing");
    sandbox.run("solve mix.json --seed 9 --out run --shelve").exits(1).says("in use");
    sandbox.write("mine/solution.json", "mine");
    sandbox.run("solve mix.json --out mine --shelve").exits(2).says("would be overwritten");
    assert!(!sandbox.path("run.1").exists() && !sandbox.path("mine.1").exists());
}
