//! Workers that are turned away are not ready, and a run that has no others is no success.

use crate::link::Link;
use crate::rig::{Coordinator, get, listening, sandbox, worker};
use crate::support::wait_until;

#[test]
fn time_that_runs_out_while_every_worker_is_turned_away_fails_and_is_given_back() {
    let sandbox = sandbox();
    sandbox.write("token", "secret");
    let before = sandbox.run("solve mix.json --evaluations 2 --out run --json").exits(0).json();
    let limit = before["seconds"].as_f64().unwrap().ceil() + 6.0;
    let flags = format!("mix.json --time {limit}s --token-file token --lease 1h");
    let coordinator = Coordinator::start(&sandbox, &flags);
    worker(&sandbox, coordinator.grpc).finish().exits(1).says("a token is needed");
    wait_until("the refusal is counted", || {
        get(coordinator.http, "/metrics", None).1.contains("\nphipack_workers_refused_total 1\n")
    });
    let status = sandbox.run(&format!("status {} --token-file token", coordinator.http)).exits(0);
    assert!(status.stdout.contains("turned away"), "{}", status.stdout);

    let failed = coordinator.process.finish().exits(1).says("turned away").json();
    assert_eq!(failed["stop_reason"], "no_workers");
    assert_eq!(failed["height"], before["height"]);
    let stored = sandbox.run("status run --json").exits(0).json();
    assert_eq!(stored["state"], "interrupted");
    assert!(stored["seconds"].as_f64() < Some(limit - 3.0), "{stored}");
}

#[test]
fn time_that_runs_out_before_any_worker_has_come_fails_unless_the_run_was_over() {
    let sandbox = sandbox();
    let before = sandbox.run("solve mix.json --evaluations 2 --out run --json").exits(0).json();
    let command = |time| Coordinator::command(&format!("mix.json --lease 100ms --linger 0 {time}"));
    let limit = before["seconds"].as_f64().unwrap().ceil() + 3.0;
    let failed = sandbox.run(&command(format!("--time {limit}s"))).exits(1);
    assert_eq!(failed.json()["stop_reason"], "no_workers");
    let over = sandbox.run(&command("--time 1ms".to_owned())).exits(0);
    assert_eq!(over.json()["stop_reason"], "time");
}

#[test]
fn a_worker_is_ready_only_while_it_is_in_a_run() {
    let sandbox = sandbox();
    let coordinator = Coordinator::start(&sandbox, "mix.json --lease 1h");
    let link = Link::new(Some(coordinator.grpc));
    let flags = "--threads 1 --health 127.0.0.1:0 --interrupted-exit-code 75";
    let mut worker = sandbox.start(&format!("worker --coordinator {} {flags}", link.address));
    let health = listening(&mut worker, "health");
    let probes = || ["/healthz", "/readyz"].map(|route| get(health, route, None).0);
    wait_until("it has connected", || link.attempts() > 0);
    assert_eq!(probes(), [200, 503]);
    link.open();
    wait_until("it is ready", || probes() == [200, 200]);
    link.cut(None);
    wait_until("it is no longer ready", || probes() == [200, 503]);
    worker.signal("TERM");
    worker.finish().exits(75);
}
