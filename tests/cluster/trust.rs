//! Workers that lie, and tasks that cannot be computed.

use crate::impostor::{hang, impostor};
use crate::rig::{Coordinator, RUN, get, sandbox, worker};
use crate::support::wait_until;
use phipack_common::Draft;
use phipack_worker::client::WorkerError;
use std::future::pending;
use std::sync::Arc;
use tokio::sync::Notify;

#[test]
fn false_results_are_rejected_and_their_senders_dropped() {
    type Lie = fn(&mut Draft);
    let lies: [(Lie, &str); 4] = [
        (|placement| pile_up(&mut placement.positions), "not feasible"),
        (|placement| placement.size *= 0.9, "height is not that of the placement"),
        (|placement| placement.positions.truncate(3), "does not have the form"),
        (|placement| placement.positions[0][0] = f64::NAN, "does not have the form"),
    ];
    let sandbox = sandbox();
    let mut coordinator = Coordinator::start(&sandbox, RUN);
    for (lie, verdict) in lies {
        let end = impostor(
            coordinator.grpc,
            move |attempt, _| lie(&mut attempt.outcome.draft),
            pending(),
        );
        assert!(matches!(end, Some(Err(WorkerError::Refused(why))) if why.contains("dropped")));
        coordinator.process.wait_for_log(verdict);
    }
    coordinator.wait_for_workers(0);
    let status = coordinator.status();
    assert!(status["height"].is_null() && status["evaluations"] == 0, "{status}");
    worker(&sandbox, coordinator.grpc).finish().exits(0);
    assert!(coordinator.count("rejected_results") >= 12);
    coordinator.ends_as_solve(&sandbox);
}

/// Moves every body onto one axis, which leaves the height true.
fn pile_up(positions: &mut [[f64; 3]]) {
    positions.iter_mut().for_each(|at| (at[0], at[1]) = (2.5, 2.0));
}

#[test]
fn a_task_that_keeps_crashing_workers_is_set_aside_and_reported() {
    let sandbox = sandbox();
    let coordinator = Coordinator::start(&sandbox, "mix.json --evaluations 12 --lease 2s");
    let mut crashes = 0;
    loop {
        let crash = Arc::new(Notify::new());
        let trigger = crash.clone();
        let meddle = move |attempt: &mut phipack_worker::Attempt, stop: &_| {
            if attempt.outcome.task == 0 {
                trigger.notify_one();
                hang(stop);
            }
        };
        match impostor(coordinator.grpc, meddle, crash.notified()) {
            Some(end) => break end.unwrap(),
            None => crashes += 1,
        }
        assert!(crashes < 50, "the task is issued for ever");
    }
    assert!(crashes >= 4, "{crashes}");
    assert_eq!(coordinator.count("tasks_set_aside"), 1);
    assert!(get(coordinator.http, "/metrics", None).1.contains("tasks_set_aside_total 1\n"));
    coordinator.finish().says("set aside, as it keeps crashing workers or failing task=0");
}

#[test]
fn a_task_that_panics_is_set_aside_and_its_worker_lives() {
    let sandbox = sandbox();
    let coordinator = Coordinator::start(&sandbox, "mix.json --evaluations 12 --lease 1h");
    let end = impostor(
        coordinator.grpc,
        |attempt, _| assert!(attempt.outcome.task != 2, "a bad\x1b task"),
        pending(),
    );
    end.unwrap().unwrap();
    let finished = coordinator.finish().says("panic: a bad").says("failing task=2");
    assert!(!finished.stderr.contains('\x1b'));
    assert_eq!(finished.json()["evaluations"], 12);
}

#[test]
fn a_run_whose_tasks_all_fail_ends_and_says_why() {
    for (limit, tasks) in [("--time unlimited", "100 tasks"), ("--evaluations 5", "5 tasks")] {
        let sandbox = sandbox();
        let coordinator = Coordinator::start(&sandbox, &format!("mix.json {limit} --lease 1h"));
        let (address, ended) = (coordinator.grpc, Notify::new());
        std::thread::scope(|scope| {
            scope.spawn(|| impostor(address, |_, _| panic!("no sites"), ended.notified()));
            let finished = coordinator.process.finish();
            ended.notify_one();
            let why =
                "in a row have failed, which is a fault in phipack; the last: \"panic: no sites";
            finished.exits(1).says(tasks).says(why);
        });
    }
}

#[test]
fn a_run_that_is_stopped_while_its_first_task_hangs_still_has_a_result() {
    let sandbox = sandbox();
    let coordinator = Coordinator::start(&sandbox, "mix.json --lease 1h");
    let (address, ended) = (coordinator.grpc, Notify::new());
    std::thread::scope(|scope| {
        let useless = |_: &mut phipack_worker::Attempt, stop: &_| {
            hang(stop);
            panic!("nothing to hand in");
        };
        let gone = ended.notified();
        scope.spawn(move || impostor(address, useless, gone));
        wait_until("the task is under way", || coordinator.count("busy_threads") == 1);
        coordinator.process.signal("TERM");
        let finished = coordinator.process.finish();
        ended.notify_one();
        assert_eq!(finished.exits(0).json()["placed"], 10);
    });
    sandbox.run("check mix.json run/solution.json").exits(0);
}
