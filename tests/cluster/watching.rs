//! The HTTP routes, `phipack status` and the log.

use crate::link::Link;
use crate::rig::{Coordinator, RUN, advance, get, linked_worker, sandbox};
use crate::support::wait_until;
use serde_json::Value;

#[test]
fn a_run_can_be_watched_from_its_start_to_its_folder() {
    let sandbox = sandbox();
    let coordinator = Coordinator::start(&sandbox, &format!("{RUN} --lease 1h"));
    let (http, grpc) = (coordinator.http, coordinator.grpc);
    assert!(sandbox.run(&format!("status {http}")).exits(0).stdout.contains("no placement yet"));
    sandbox.run(&format!("status {http} --save best.json")).exits(1).says("no placement yet");
    assert!(!sandbox.path("best.json").exists());

    let (_worker, link) = linked_worker(&sandbox, &coordinator);
    advance(&coordinator, &link);
    let text = sandbox.run(&format!("status http://{grpc} --save best.json")).exits(0).stdout;
    for words in ["running", "height", "evaluations a second", "workers      1 (", "ρ = ", "λ = "]
    {
        assert!(text.contains(words), "{words:?} is not in {text}");
    }
    sandbox.run("check mix.json best.json").exits(0);
    assert!(coordinator.status()["evaluations_per_second"].as_f64().unwrap() > 0.0);
    let fleet =
        &serde_json::from_str::<Value>(&get(http, "/live/status", None).1).unwrap()["fleet"];
    assert!(fleet["workers"] == 1 && fleet["tasks_per_second"].as_f64() > Some(0.0), "{fleet}");
    let metrics = get(http, "/metrics", None).1;
    assert!(metrics.contains("\nphipack_workers 1.0\n") && metrics.ends_with("# EOF\n"));
    assert_eq!(sandbox.run("status run --json").exits(0).json()["state"], "unfinished");

    link.open();
    wait_until("the run has finished", || coordinator.status()["state"] == "finished");
    let live = sandbox.run(&format!("status {http} --json --save best.json")).exits(0).json();
    let stored = sandbox.run("status run --json --save stored.json").exits(0).json();
    for field in ["state", "stop_reason", "height", "evaluations", "round", "rho", "lambda"] {
        assert!(!live[field].is_null() && live[field] == stored[field], "{field}");
    }
    assert_eq!(sandbox.json("best.json")["height"], live["height"]);
    assert_eq!(sandbox.json("stored.json"), sandbox.json("run/solution.json"));
    assert!(get(http, "/metrics", None).1.contains("\nphipack_evaluations_total 40\n"));
}

#[test]
fn status_says_when_there_is_no_run() {
    let (sandbox, dead) = (sandbox(), Link::new(None));
    sandbox.run(&format!("status {}", dead.address)).exits(1).says("cannot reach a coordinator");
    sandbox.run("status nowhere").exits(2).says("nowhere");
}

#[test]
fn the_log_can_be_json() {
    let dead = Link::new(None);
    let flags = format!("--coordinator {} --give-up-after 200ms --log-format json", dead.address);
    let log = sandbox().run(&format!("worker {flags}")).exits(1).stderr;
    let lines: Vec<Value> = log.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines.last().unwrap()["level"], "ERROR");
}
