//! Rooms with boxes, lying bodies, legs and plinths, under every goal.

use crate::simulation::{Fleet, Simulation};
use phipack_common::samples::{GOALS, Samples};
use phipack_common::{Goal, Instance, InstanceSpec, Stands};
use phipack_coordinator::search::Method;
use std::sync::Arc;

#[test]
fn every_goal_gets_a_feasible_placement_of_boxes_and_some_are_turned() {
    let mut turned = 0;
    let stands = [Stands::Anywhere, Stands::Stacked, Stands::Floor];
    for (seed, (goal, stands)) in
        (0..20).zip(GOALS.into_iter().cycle().zip(stands.into_iter().cycle()))
    {
        let spec = InstanceSpec { stands, ..Samples::new(seed).plant(goal, 10).spec().clone() };
        let instance = Arc::new(Instance::new(spec).unwrap());
        let method =
            if stands == Stands::Anywhere && seed >= 9 { Method::Random } else { Method::Hybrid };
        let mut simulation = Simulation::new(&instance, method, seed, 0.08);
        simulation.run_until(0.08, Fleet::Steady(2));
        let ended = simulation.end();
        let best = ended.best.unwrap_or_else(|| panic!("seed {seed} has no placement"));
        assert!(
            ended.has_searched && (goal == Goal::Fill || best.left_out.is_empty()),
            "seed {seed}"
        );
        turned += usize::from(!best.turned.is_empty());
    }
    // A start turns a box only where it has no other place, and these runs are short.
    assert!(turned > 0);
}
