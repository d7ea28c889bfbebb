//! How coordinators and workers start, wait and end.

use crate::impostor::{hang, impostor};
use crate::link::Link;
use crate::rig::{Coordinator, RUN, advance, get, linked_worker, listening, sandbox, worker};
use crate::support::wait_until;
use std::future::pending;
use std::sync::mpsc::channel;
use std::time::Duration;

#[test]
fn a_worker_starts_first_and_takes_up_one_run_after_another() {
    let link = Link::new(None);
    link.open();
    let home = sandbox();
    let flags = format!("--coordinator {} --threads 2 --health 127.0.0.1:0", link.address);
    let mut worker = home.start(&format!("worker {flags}"));
    worker.wait_for_log("trying again");
    assert_eq!(get(listening(&mut worker, "health"), "/healthz", None).0, 200);

    home.copy("examples/plant-room.json", "room.json");
    let first = Coordinator::start(&home, "room.json --evaluations 2");
    link.cut(Some(first.grpc));
    worker.wait_for_log("waiting for the next one");
    link.cut(None);
    first.finish();

    let elsewhere = sandbox();
    let second = Coordinator::start(&elsewhere, RUN);
    link.cut(Some(second.grpc));
    second.ends_as_solve(&elsewhere);
    worker.signal("TERM");
    worker.finish().exits(0);
}

#[test]
fn a_worker_gives_up_only_when_told_to() {
    let link = Link::new(None);
    let flags = format!("--coordinator {} --give-up-after 300ms", link.address);
    sandbox().run(&format!("worker {flags}")).exits(1).says("gave up after 300ms");
}

#[test]
fn a_finished_run_tells_late_workers_and_exits_0_when_started_again() {
    let sandbox = sandbox();
    let run = "mix.json --evaluations 3";
    let brief = format!("{} --linger 0", Coordinator::command(run));
    let coordinator = Coordinator::of(sandbox.start(&brief));
    let worker_in_time = worker(&sandbox, coordinator.grpc);
    let height = coordinator.process.finish().exits(0).json()["height"].clone();
    worker_in_time.finish().exits(0);
    assert_eq!(sandbox.run(&brief).exits(0).json()["height"], height);

    let lingering = Coordinator::start(&sandbox, run);
    worker(&sandbox, lingering.grpc).finish().exits(0).says("the run has finished");
    assert_eq!(get(lingering.http, "/readyz", None).0, 200);
    assert_eq!(lingering.finish().json()["height"], height);
}

#[test]
fn an_interrupted_run_is_not_done_so_its_workers_wait() {
    let sandbox = sandbox();
    let coordinator = Coordinator::start(&sandbox, &format!("{RUN} --interrupted-exit-code 75"));
    let (mut worker, link) = linked_worker(&sandbox, &coordinator);
    advance(&coordinator, &link);
    coordinator.process.signal("TERM");
    wait_until("it is no longer ready", || get(coordinator.http, "/readyz", None).0 == 503);
    link.open();
    assert_eq!(coordinator.process.finish().exits(75).json()["stop_reason"], "interrupted");
    worker.wait_for_log("waiting for it to resume");

    let resumed = Coordinator::start(&sandbox, RUN);
    link.cut(Some(resumed.grpc));
    worker.finish().exits(0);
    assert_eq!(resumed.finish().json()["evaluations"], 40);
}

#[test]
fn a_task_outlasts_many_leases_and_hands_in_what_it_has_when_the_run_stops() {
    let sandbox = sandbox();
    let coordinator = Coordinator::start(&sandbox, "mix.json --searches 1 --lease 2s");
    let (started, start) = channel();
    let grpc = coordinator.grpc;
    let meddle = move |attempt: &mut phipack_worker::Attempt, stop: &_| {
        started.send(()).ok();
        hang(stop);
        attempt.complete = false;
    };
    let (crash, crashed) = tokio::sync::oneshot::channel::<()>();
    let worker = std::thread::spawn(move || impostor(grpc, meddle, async { drop(crashed.await) }));
    start.recv().unwrap();
    std::thread::sleep(Duration::from_secs(5));
    coordinator.process.signal("INT");
    let finished = coordinator.process.finish().exits(0);
    assert!(!finished.stderr.contains("lease ran out"), "{}", finished.stderr);
    assert_eq!(finished.json()["evaluations"], 0);
    sandbox.run("check mix.json run/solution.json").exits(0);
    drop(crash);
    worker.join().unwrap();
}

#[test]
fn a_time_limit_ends_the_run_and_its_workers() {
    let sandbox = sandbox();
    sandbox.run("solve mix.json --evaluations 1 --out start").exits(0);
    let coordinator =
        Coordinator::start(&sandbox, "mix.json --time 1s --start start/solution.json");
    impostor(coordinator.grpc, |_, _| (), pending()).unwrap().unwrap();
    assert_eq!(coordinator.finish().json()["stop_reason"], "time");
}

#[test]
fn a_port_that_is_taken_fails_before_a_run_is_begun() {
    let sandbox = sandbox();
    let taken = Link::new(None);
    let command = format!("{} --http {}", Coordinator::command(RUN), taken.address);
    sandbox.run(&command).exits(1).says("choose another address with --http");
    assert!(!sandbox.path("run").exists());
}
