//! Whatever befalls the processes or the network, a run ends with the placements of `solve`.

use crate::link::Link;
use crate::rig::{Coordinator, RUN, Trace, advance, linked_worker, sandbox, worker};
use crate::support::{Sandbox, wait_until};
use phipack_coordinator::run::inspect;
use std::time::{Duration, Instant};

/// A lease that never runs out, to show that something else freed the tasks.
fn with_long_lease(sandbox: &Sandbox) -> Coordinator {
    Coordinator::start(sandbox, &format!("{RUN} --lease 1h"))
}

fn with_short_lease(sandbox: &Sandbox) -> Coordinator {
    Coordinator::start(sandbox, &format!("{RUN} --lease 1s"))
}

#[test]
fn one_worker() {
    let sandbox = sandbox();
    let coordinator = Coordinator::start(&sandbox, RUN);
    worker(&sandbox, coordinator.grpc).finish().exits(0);
    coordinator.ends_as_solve(&sandbox);
}

#[test]
fn three_workers_with_either_method() {
    for flags in ["", "--searches 3", "--method paper --lambda 5"] {
        let (sandbox, run) = (sandbox(), format!("{RUN} {flags}"));
        let coordinator = Coordinator::start(&sandbox, &format!("{run} --lease 1h"));
        let workers = [1, 2, 3].map(|count| {
            let (process, link) = linked_worker(&sandbox, &coordinator);
            wait_until("the worker has joined", || {
                link.drip();
                coordinator.count("workers") == count
            });
            (process, link)
        });
        workers.iter().for_each(|(_, link)| link.open());
        for (process, _link) in workers {
            process.finish().exits(0).says("joined the run");
        }
        coordinator.finish();
        Trace::of_solve(&sandbox, &run).is_matched(&sandbox);
    }
}

#[test]
fn tiles_that_trade_while_a_worker_is_killed() {
    let sandbox = Sandbox::new();
    let classes = (30..42).map(|radius| format!("sphere,0.{radius},50\n"));
    sandbox.write("grains.csv", format!("shape,radius,count\n{}", classes.collect::<String>()));
    let run = "grains.csv --base 6x6 --evaluations 120";
    let coordinator = Coordinator::start(&sandbox, run);
    let (victim, link) = linked_worker(&sandbox, &coordinator);
    advance(&coordinator, &link);
    drop((victim, link));
    let _workers = [(); 2].map(|()| worker(&sandbox, coordinator.grpc));
    coordinator.finish();
    Trace::of_solve(&sandbox, run).is_matched(&sandbox);
}

#[test]
fn a_worker_is_killed() {
    let sandbox = sandbox();
    let mut coordinator = with_long_lease(&sandbox);
    let (victim, link) = linked_worker(&sandbox, &coordinator);
    advance(&coordinator, &link);
    drop((victim, link));
    let _survivor = worker(&sandbox, coordinator.grpc);
    coordinator.process.wait_for_log("connection broke");
    coordinator.ends_as_solve(&sandbox);
}

#[test]
fn a_worker_joins_late_and_duplicates_the_tasks_of_a_stuck_one() {
    let sandbox = sandbox();
    let coordinator = with_long_lease(&sandbox);
    let (first, link) = linked_worker(&sandbox, &coordinator);
    advance(&coordinator, &link);
    worker(&sandbox, coordinator.grpc).finish().exits(0);
    link.open();
    first.finish().exits(0);
    assert!(!coordinator.ends_as_solve(&sandbox).stderr.contains("lease ran out"));
}

#[test]
fn a_worker_is_stopped_past_its_lease_and_continued() {
    let sandbox = sandbox();
    let mut coordinator = with_short_lease(&sandbox);
    let (frozen, link) = linked_worker(&sandbox, &coordinator);
    advance(&coordinator, &link);
    frozen.signal("STOP");
    link.open();
    coordinator.process.wait_for_log("lease ran out");
    coordinator.wait_for_workers(0);
    let (_other, other_link) = linked_worker(&sandbox, &coordinator);
    advance(&coordinator, &other_link);
    frozen.signal("CONT");
    frozen.finish().exits(0);
    coordinator.ends_as_solve(&sandbox);
}

#[test]
fn every_worker_leaves_and_one_returns_later() {
    let sandbox = sandbox();
    let coordinator = with_long_lease(&sandbox);
    for signal in ["TERM", "INT"] {
        let (mut leaver, link) = linked_worker(&sandbox, &coordinator);
        advance(&coordinator, &link);
        leaver.signal(signal);
        leaver.wait_for_log("handing the tasks back");
        link.open();
        leaver.finish().exits(0);
        coordinator.wait_for_workers(0);
    }
    worker(&sandbox, coordinator.grpc).finish().exits(0);
    let log = coordinator.ends_as_solve(&sandbox).stderr;
    assert_eq!(log.matches("a worker left").count(), 2, "{log}");
}

#[test]
fn the_connection_is_cut_and_comes_back() {
    let sandbox = sandbox();
    let coordinator = with_long_lease(&sandbox);
    let (worker, link) = linked_worker(&sandbox, &coordinator);
    for _ in 0..2 {
        advance(&coordinator, &link);
        let attempts = link.attempts();
        link.cut(None);
        wait_until("the worker has tried again", || link.attempts() > attempts + 1);
        coordinator.wait_for_workers(0);
        link.cut(Some(coordinator.grpc));
    }
    link.open();
    let log = worker.finish().exits(0).stderr;
    assert_eq!(log.matches("fetched the instance").count(), 1, "{log}");
    coordinator.ends_as_solve(&sandbox);
}

#[test]
fn the_connection_goes_silent_and_comes_back() {
    let sandbox = sandbox();
    let mut coordinator = with_short_lease(&sandbox);
    let (mut worker, link) = linked_worker(&sandbox, &coordinator);
    advance(&coordinator, &link);
    link.silence();
    coordinator.process.wait_for_log("lease ran out");
    worker.wait_for_log("no answer for 1s");
    link.open();
    worker.finish().exits(0);
    coordinator.ends_as_solve(&sandbox);
}

/// Kills the coordinator once a checkpoint holds some of a linked worker's results.
fn kill_midway(sandbox: &Sandbox, coordinator: Coordinator, link: &Link) -> u64 {
    advance(&coordinator, link);
    let saved = || inspect(&sandbox.path("run")).map_or(0, |status| status.progress.evaluations);
    wait_until("a checkpoint has some work", || saved() > 0);
    drop(coordinator);
    link.cut(None);
    saved()
}

#[test]
fn the_coordinator_is_killed_and_restarted() {
    let sandbox = sandbox();
    let coordinator = with_long_lease(&sandbox);
    let (worker, link) = linked_worker(&sandbox, &coordinator);
    let saved = kill_midway(&sandbox, coordinator, &link);
    let coordinator = with_long_lease(&sandbox);
    assert_eq!(coordinator.count("evaluations"), saved);
    link.cut(Some(coordinator.grpc));
    link.open();
    worker.finish().exits(0);
    coordinator.ends_as_solve(&sandbox);
}

#[test]
fn the_coordinator_is_killed_while_it_writes_a_checkpoint() {
    let sandbox = sandbox();
    let coordinator = with_long_lease(&sandbox);
    let (worker, link) = linked_worker(&sandbox, &coordinator);
    let saved = kill_midway(&sandbox, coordinator, &link);
    // Each start writes a checkpoint. A draft that outlasts the process shows that the kill hit it.
    let draft = sandbox.path("run/.checkpoint.draft");
    std::fs::remove_file(&draft).ok();
    wait_until("a kill lands in the middle of a write", || {
        let victim = sandbox.start(&Coordinator::command(RUN));
        while !draft.exists() && victim.log().lines().count() < 2 {
            let looked = Instant::now();
            while !draft.exists() && looked.elapsed() < Duration::from_millis(20) {}
        }
        drop(victim);
        draft.exists()
    });
    let coordinator = with_long_lease(&sandbox);
    assert_eq!(coordinator.count("evaluations"), saved);
    link.cut(Some(coordinator.grpc));
    link.open();
    worker.finish().exits(0);
    coordinator.ends_as_solve(&sandbox);
}
