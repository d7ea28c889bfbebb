//! Each goal and each schedule, with stops at any moment and threads that come and go.

use crate::simulation::{Fleet, Simulation};
use phipack_common::samples::{Samples, crowd, over_rectangle, spheres};
use phipack_common::{
    Figures, Goal, Instance, InstanceSpec, ObjectSpec, Periodic, ShapeName, is_better,
};
use phipack_coordinator::search::{Method, Stop};
use phipack_worker::stopgap;
use std::sync::Arc;

/// Requires a result whenever a run of `limit` simulated seconds is stopped, and from the whole run one
/// that is better than a stopgap.
fn holds(instance: Instance, method: Method, limit: f64) {
    let (instance, mut samples) = (Arc::new(instance), Samples::new(1));
    let loose = stopgap(&instance, &|| false).expect("a run with no time has a result");
    assert!(Figures::of(&instance, &loose).placed > 0);
    for seed in 1..=3 {
        let mut simulation = Simulation::new(&instance, method, seed, limit);
        let moment = limit * 0.2 / f64::from(1 << (3 * (seed - 1))) * samples.between(0.2, 1.0);
        simulation.run_until(moment, Fleet::Steady(seed as usize));
        assert!(simulation.end().best.is_some(), "no result after {moment} s");
    }
    for (seed, fleet) in [(4, Fleet::Steady(1)), (5, Fleet::Changing(4))] {
        let mut simulation = Simulation::new(&instance, method, seed, limit);
        simulation.run_until(limit * samples.between(0.0, 0.5), fleet);
        simulation.interrupt();
        simulation.resume();
        simulation.run_until(limit, fleet);
        let ended = simulation.end();
        let best = ended.best.expect("a whole run has a result");
        assert!(ended.has_searched, "{fleet:?} found nothing");
        assert!(is_better(&instance, &best, Some(&loose)), "{fleet:?} gained nothing");
        assert!(
            matches!(ended.stop, None | Some(Stop::Converged)),
            "the instance is too easy to tell"
        );
    }
}

fn changed(instance: Instance, change: impl FnOnce(&mut InstanceSpec)) -> Instance {
    let mut spec = instance.spec().clone();
    change(&mut spec);
    Instance::new(spec).unwrap()
}

fn as_fill(instance: Instance, height: f64) -> Instance {
    changed(instance, |spec| (spec.height, spec.minimise) = (Some(height), None))
}

/// Bodies of all shapes, several deep.
fn mixture(count: u32) -> Instance {
    let mut samples = Samples::new(1);
    let object = |rank| samples.object(0.6 + 0.4 * f64::from(rank) / f64::from(count));
    over_rectangle([4.0; 2], (0..count).map(object).collect())
}

/// A dozen drums over a floor that is 900 wide.
fn trailer(seed: u64) -> Instance {
    changed(Samples::new(seed).load(3, 4), |spec| {
        spec.base = vec![[0.0, 0.0], [1000.0, 0.0], [1000.0, 900.0], [0.0, 900.0]];
    })
}

fn powder(count: u32, side: f64) -> Instance {
    let grain = |rank: u32| spheres(1, 0.5 + 0.5 * f64::from(rank) / f64::from(count));
    over_rectangle([side; 2], (0..count).map(grain).collect())
}

#[test]
fn the_lowest_ceiling_by_the_papers_method() {
    holds(mixture(12), Method::Paper, 0.3);
}

#[test]
fn each_smallest_size_of_few_bodies() {
    holds(mixture(20), Method::Hybrid, 0.2);
    for goal in [Goal::Length, Goal::Base, Goal::Size] {
        let closed =
            changed(mixture(20), |spec| (spec.height, spec.minimise) = (Some(5.0), Some(goal)));
        holds(closed, Method::Hybrid, 0.2);
    }
}

#[test]
fn the_lowest_ceiling_of_a_large_instance() {
    holds(Samples::new(3).instance(300), Method::Hybrid, 0.7);
}

#[test]
fn a_copy_that_is_eased_beside_the_next_cooling_outlasts_a_changing_fleet_and_resumptions() {
    let instance = Arc::new(crowd());
    let mut simulation = Simulation::new(&instance, Method::Hybrid, 1, 1e5);
    simulation.run_until(0.5, Fleet::Steady(10));
    for tenth in 6..20 {
        let fleet = if tenth % 3 == 0 { Fleet::Changing(12) } else { Fleet::Steady(10) };
        simulation.run_until(f64::from(tenth) / 10.0, fleet);
        simulation.resume();
    }
    simulation.run_until(3.0, Fleet::Steady(10));
    let density = Figures::of(&instance, &simulation.end().best.unwrap()).density;
    let loose = Figures::of(&instance, &stopgap(&instance, &|| false).unwrap()).density;
    assert!(density > 1.2 * loose, "{density} against {loose}");
}

#[test]
fn each_smallest_size_of_so_many_bodies_that_tiles_ease_them() {
    for goal in [Goal::Height, Goal::Length, Goal::Size] {
        let instance = changed(crowd(), |spec| {
            (spec.height, spec.minimise) = ((goal != Goal::Height).then_some(22.0), Some(goal));
        });
        let (instance, limit) = (Arc::new(instance), 2.5);
        let mut simulation = Simulation::new(&instance, Method::Hybrid, 1, limit);
        simulation.run_until(limit, Fleet::Changing(6));
        let density = Figures::of(&instance, &simulation.end().best.unwrap()).density;
        let loose = Figures::of(&instance, &stopgap(&instance, &|| false).unwrap()).density;
        assert!(density > 1.2 * loose, "{goal:?}: {density} against {loose}");
    }
}

#[test]
fn the_smallest_base_of_so_many_discs_that_tiles_ease_them() {
    let disc = |rank| ObjectSpec {
        count: 420,
        ..ObjectSpec::new(ShapeName::Cylinder, 1.0 + 0.2 * f64::from(rank), 1.0)
    };
    let sheet = changed(over_rectangle([100.0; 2], (0..5).map(disc).collect()), |spec| {
        (spec.height, spec.minimise) = (Some(1.0), Some(Goal::Base));
    });
    let (sheet, limit) = (Arc::new(sheet), 1.5);
    let mut simulation = Simulation::new(&sheet, Method::Hybrid, 1, limit);
    simulation.run_until(limit, Fleet::Steady(2));
    let density = Figures::of(&sheet, &simulation.end().best.unwrap()).density;
    assert!(density > 0.82, "{density}");
}

#[test]
fn capsules_gain_from_long_coolings_and_are_not_left_stuck() {
    let capsule = |rank| ObjectSpec {
        count: 100,
        ..ObjectSpec::new(
            ShapeName::Spherocylinder,
            0.8 + 0.1 * f64::from(rank),
            3.0 + 0.5 * f64::from(rank),
        )
    };
    let (capsules, limit) =
        (Arc::new(over_rectangle([20.0; 2], (0..5).map(capsule).collect())), 3.0);
    let mut simulation = Simulation::new(&capsules, Method::Hybrid, 1, limit);
    simulation.run_until(limit, Fleet::Steady(1));
    let density = Figures::of(&capsules, &simulation.end().best.unwrap()).density;
    assert!(density > 0.72, "{density}");
}

#[test]
fn the_lowest_ceiling_of_a_large_powder() {
    holds(powder(300, 10.0), Method::Hybrid, 0.7);
}

#[test]
fn the_smallest_size_by_descents() {
    holds(powder(60, 6.0), Method::Random, 0.2);
    let cube = changed(powder(60, 6.0), |spec| {
        (spec.height, spec.minimise) = (Some(6.0), Some(Goal::Size));
        spec.periodic = Some(Periodic::Xyz);
    });
    holds(cube, Method::Hybrid, 0.2);
}

#[test]
fn a_fill_of_few_bodies() {
    holds(as_fill(Samples::new(4).instance(80), 4.5), Method::Hybrid, 0.4);
}

#[test]
fn a_large_fill() {
    holds(as_fill(powder(500, 10.0), 9.0), Method::Hybrid, 0.7);
}

#[test]
fn a_scattered_fill() {
    holds(as_fill(powder(100, 6.0), 6.0), Method::Random, 0.3);
    let periodic = changed(as_fill(powder(100, 6.0), 6.0), |spec| {
        spec.periodic = Some(Periodic::Xyz);
    });
    holds(periodic, Method::Hybrid, 0.3);
}

#[test]
fn coarse_bodies_with_fines() {
    let mixture = over_rectangle([7.0; 2], vec![spheres(30, 1.0), spheres(400, 0.15)]);
    holds(mixture, Method::Hybrid, 0.5);
}

#[test]
fn stacks_in_the_shortest_trailer() {
    holds(trailer(5), Method::Hybrid, 0.15);
}

#[test]
fn stacks_in_a_trailer_that_is_too_short_or_has_no_roof() {
    holds(as_fill(trailer(6), 1500.0), Method::Hybrid, 0.15);
    let open = changed(trailer(6), |spec| {
        (spec.height, spec.minimise) = (None, None);
        spec.objects.iter_mut().for_each(|row| row.max_load = None);
    });
    holds(open, Method::Hybrid, 0.15);
}

#[test]
fn flat_ended_bodies_that_begin_with_tiers() {
    let can = |rank| {
        ObjectSpec::new(
            ShapeName::Cylinder,
            1.0 + f64::from(rank) / 100.0,
            2.0 + f64::from(rank % 3),
        )
    };
    holds(over_rectangle([9.7; 2], (0..40).map(can).collect()), Method::Hybrid, 0.2);
}
