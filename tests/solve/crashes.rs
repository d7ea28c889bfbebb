//! Signals and full disks.

use crate::support::{BINARY, Finished, Process, Sandbox, wait_until};
use crate::{balls, in_rectangle, number, sandbox};
use phipack_coordinator::run::inspect;
use std::path::PathBuf;

const ENDLESS: &str = "solve mix.json --time unlimited --threads 1 --json --out run";

#[test]
fn ctrl_c_and_sigterm_write_the_best_so_far() {
    for (signal, flags, code) in [("INT", "", 0), ("TERM", "--interrupted-exit-code 75", 75)] {
        let sandbox = sandbox();
        let mut process = sandbox.start(&format!("{ENDLESS} {flags}"));
        process.wait_for_log("packing");
        process.signal(signal);
        let summary = process.finish().exits(code).json();
        assert_eq!(summary["stop_reason"], "interrupted");
        assert_eq!(sandbox.placement("run").0, number(&summary["height"]));
    }
}

#[test]
fn a_killed_run_resumes_and_ends_as_an_unbroken_one() {
    let sandbox = sandbox();
    let saved = || inspect(&sandbox.path("run")).map_or(0, |status| status.progress.evaluations);
    for _ in 0..2 {
        let before = saved();
        let process = sandbox.start("solve mix.json --evaluations 1000000 --threads 1 --out run");
        wait_until("a checkpoint has more work", || saved() > before);
        process.signal("KILL");
        assert_eq!(process.finish().code, None);
    }
    // The solution may be ahead of the checkpoint, so both runs go on until they have passed it.
    let ahead = std::fs::read(sandbox.path("run/solution.json"))
        .map_or(0, |_| sandbox.json("run/solution.json")["evaluations"].as_u64().unwrap());
    let (kept, limit) = (saved(), saved().max(ahead) + 5);
    let resumed = sandbox.run(&format!("solve mix.json --evaluations {limit} --out run"));
    resumed.exits(0).says(&format!("evaluations={kept}"));
    sandbox.solve(&format!("mix.json --evaluations {limit} --out whole"));
    assert_eq!(sandbox.placement("run"), sandbox.placement("whole"));
}

#[test]
fn a_large_run_that_is_killed_on_some_threads_goes_on_falling_on_others() {
    let sandbox = sandbox();
    sandbox.copy("benchmarks/instances/mixed-1000.json", "mixed.json");
    let saved =
        || inspect(&sandbox.path("run")).ok().and_then(|status| Some(status.figures?.height));
    for threads in [12, 1] {
        let before = saved().unwrap_or(f64::INFINITY);
        let process = sandbox
            .start(&format!("solve mixed.json --time unlimited --threads {threads} --out run"));
        wait_until("a checkpoint is lower", || saved().is_some_and(|height| height < before));
        process.signal("KILL");
        assert_eq!(process.finish().code, None);
    }
    sandbox.run("check mixed.json run/solution.json").exits(0);
}

/// Starts phipack where a write fails once its file has this many blocks of 512 bytes.
fn start_cramped(sandbox: &Sandbox, blocks: u32, arguments: &str) -> Process {
    let mut command = sandbox.command("sh");
    command.args(["-c", &format!("ulimit -f {blocks}; exec \"$0\" {arguments}"), BINARY]);
    Process::start(command.env("TMPDIR", sandbox.path("")))
}

fn without_drafts(sandbox: &Sandbox, finished: Finished) {
    finished.exits(1).says("cannot write");
    assert!(!sandbox.files("run").keys().any(|name| name.ends_with(".draft")));
}

#[test]
fn a_disk_that_is_full_at_the_start_destroys_nothing() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 4 --out run");
    let before = sandbox.files("run");
    let cramped = start_cramped(&sandbox, 1, "solve mix.json --evaluations 8 --out run");
    without_drafts(&sandbox, cramped.finish());
    assert_eq!(sandbox.files("run"), before);
}

#[test]
fn a_disk_that_fills_up_is_reported_while_the_run_goes_on() {
    // Long names fill the solution's file, and are not in the checkpoint.
    let mut objects = balls(1.0, 100);
    objects[0]["id"] = "n".repeat(250).into();
    let sandbox = Sandbox::new();
    sandbox.write("mix.json", in_rectangle(9.0, 9.0, objects).to_string());
    let mut cramped = start_cramped(&sandbox, 48, ENDLESS);
    cramped.wait_for_log("cannot save");
    cramped.signal("INT");
    without_drafts(&sandbox, cramped.finish());
    assert!(!sandbox.path("run/solution.json").exists());
    sandbox.run("solve mix.json --time 0 --out run").exits(0).says("resuming");
    assert!(sandbox.placement("run").0 > 0.0);
}

/// Makes every write of the solution fail, until the folder that this gives is removed.
fn obstruct_solution(sandbox: &Sandbox) -> PathBuf {
    let obstacle = sandbox.path("run/.solution.json.draft");
    std::fs::create_dir_all(&obstacle).unwrap();
    obstacle
}

#[test]
fn saving_goes_on_once_the_disk_allows_it() {
    let sandbox = sandbox();
    let obstacle = obstruct_solution(&sandbox);
    let mut process = sandbox.start(ENDLESS);
    process.wait_for_log("cannot save");
    std::fs::remove_dir(obstacle).unwrap();
    process.wait_for_log("can be written again");
    assert!(sandbox.placement("run").0 > 0.0);
    process.signal("INT");
    process.finish().exits(0);
}

#[test]
fn a_last_solution_that_the_folder_cannot_take_is_saved_elsewhere() {
    let sandbox = sandbox();
    obstruct_solution(&sandbox);
    std::fs::create_dir(sandbox.path("spare")).unwrap();
    let mut command = sandbox.command(BINARY);
    command.args(["solve", "mix.json", "--evaluations", "2", "--out", "run"]);
    let finished = Process::start(command.env("TMPDIR", sandbox.path("spare"))).finish();
    let (name, _) = sandbox.files("spare").pop_first().unwrap();
    finished.exits(1).says(&name);
    sandbox.run(&format!("check mix.json spare/{name}")).exits(0);
}
