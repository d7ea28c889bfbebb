//! Every goal on a cluster.

use crate::rig::{Coordinator, worker};
use crate::support::Sandbox;
use phipack_common::samples::{GOALS, Samples};

#[test]
fn workers_give_the_result_of_solve_for_each_goal() {
    let rooms = GOALS.into_iter().zip(20..).map(|(goal, seed)| Samples::new(seed).room(goal, 60));
    for instance in rooms.chain([Samples::new(1).load(8, 6)]) {
        let (sandbox, run, goal) = (Sandbox::new(), "room.json --evaluations 24", instance.goal());
        sandbox.write("room.json", phipack_formats::instance_json(&instance));
        let alone = sandbox.run(&format!("solve {run} --json --out alone")).exits(0).json();
        let coordinator = Coordinator::start(&sandbox, run);
        assert_eq!(coordinator.status()["goal"], goal.word());
        let _workers = [(); 2].map(|()| worker(&sandbox, coordinator.grpc));
        let together = coordinator.finish().json();
        for field in ["height", "length", "scale", "value", "fits", "left_out", "stop_reason"] {
            assert_eq!(together[field], alone[field], "{field} of {goal:?}");
        }
        let placements = |summary: &serde_json::Value| {
            sandbox.json(summary["solution"].as_str().unwrap())["placements"].clone()
        };
        assert_eq!(placements(&together), placements(&alone), "{goal:?}");
    }
}

#[test]
fn workers_give_the_result_of_solve_in_a_periodic_box() {
    let (sandbox, run) = (Sandbox::new(), "bed.json --method random --evaluations 5");
    sandbox.run("powder --d50 1 --sigma 0.3 --count 400 --periodic xyz --to bed.json").exits(0);
    let alone = sandbox.run(&format!("solve {run} --json --out alone")).exits(0).json();
    let coordinator = Coordinator::start(&sandbox, run);
    let _workers = [(); 2].map(|()| worker(&sandbox, coordinator.grpc));
    assert!(alone["density"].as_f64().unwrap() > 0.66, "{alone}");
    assert_eq!(coordinator.finish().json()["scale"], alone["scale"]);
}
