//! What reaches the disk while a run goes on. These tests drive the run themselves, so that nothing
//! is written but for the reason under test.

use crate::support::{Sandbox, wait_until};
use crate::{number, sandbox};
use phipack_common::Verified;
use phipack_coordinator::run::{Budget, Choices, Ending, Request, Run, inspect};
use phipack_formats::{Overrides, read_instance};
use phipack_worker::Solver;
use std::sync::Arc;
use std::time::{Duration, Instant};

fn open(sandbox: &Sandbox) -> Run {
    let loaded = read_instance(&sandbox.path("mix.json"), &Overrides::default()).unwrap();
    let request = Request {
        instance: Arc::new(loaded.instance),
        folder: Some(sandbox.path("run")),
        choices: Choices::default(),
        budget: Budget::default(),
        default_time: None,
        start: None,
        began: Instant::now(),
    };
    Run::open(request).unwrap()
}

/// Does the next task. One that is `hurried` is stopped at once, and counts all the same.
fn evaluate(run: &mut Run, hurried: bool) {
    let task = run.update(|search| search.next_task()).unwrap();
    let attempt = Solver::new(run.instance().clone()).run(&task, &hurried.into()).unwrap();
    let result = Verified::new(run.search().trials(), &task, attempt.outcome).unwrap();
    run.update(|search| search.submit(result));
}

#[test]
fn each_new_best_is_written_without_waiting_for_the_clock() {
    let sandbox = sandbox();
    let mut run = open(&sandbox);
    let height = |run: &Run| run.best().map(|best| best.size);
    for _ in 0..2 {
        let before = height(&run);
        while height(&run) == before {
            evaluate(&mut run, false);
        }
        wait_until("the solution has the new best", || {
            sandbox.path("run/solution.json").exists()
                && Some(number(&sandbox.json("run/solution.json")["height"])) == height(&run)
        });
    }
}

#[test]
fn work_without_a_gain_is_due_for_a_checkpoint_within_five_seconds() {
    let sandbox = sandbox();
    let mut run = open(&sandbox);
    let task = run.update(|search| search.next_task()).unwrap();
    run.update(|search| search.set_aside(task.id));
    std::thread::sleep(Duration::from_secs(5));
    run.tick();
    let saved = || inspect(&sandbox.path("run")).unwrap().progress.evaluations;
    wait_until("the checkpoint has the work", || saved() == 1);
}

/// The checkpoint has all that the search holds, so this bounds its memory too.
#[test]
fn the_folder_does_not_grow_with_the_length_of_the_run() {
    let sandbox = sandbox();
    let [early, late] = [300, 3000].map(|evaluations| {
        let mut run = open(&sandbox);
        (0..evaluations).for_each(|_| evaluate(&mut run, true));
        run.finish(Ending::Interrupted).unwrap();
        sandbox.files("run")
    });
    assert!(early.keys().eq(late.keys()));
    for (name, contents) in early {
        let (before, after) = (contents.len(), late[&name].len());
        assert!(after <= before + before / 2, "{name} grew from {before} to {after} bytes");
    }
}
