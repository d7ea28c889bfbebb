//! The fast path against its plain twins, and the parts that keep every iterate feasible.

use crate::improve::feasible_directions::FeasibleDirections;
use crate::soft::compactor::Compactor;
use crate::soft::kernel::Kernel;
use crate::soft::model::Model;
use crate::soft::real::Real;
use crate::start::{mend, voxel};
use phipack_common::samples::{GOALS, Samples, over_rectangle, spheres};
use phipack_common::{
    Directions, Draft, Goal, Instance, InstanceSpec, ObjectSpec, Other, Periodic, Selection,
    ShapeName, Trial, gaps_below, is_feasible, violations,
};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

fn voxels(
    instance: &Instance,
    ordering: &[u32],
    step: Option<f64>,
    stopped: &dyn Fn() -> bool,
) -> Vec<[f64; 3]> {
    let empty = Draft::partial(0.0, ordering.iter().map(|_| None));
    voxel::start(instance, &empty, ordering, step, stopped).positions
}

fn start(instance: &Instance, samples: &mut Samples, step: Option<f64>) -> Draft {
    let mut ordering: Vec<u32> = (0..instance.body_count() as u32).collect();
    ordering.shuffle(&mut samples.0);
    Draft::new(instance, voxels(instance, &ordering, step, &|| false))
}

/// A start that is shaken and squashed, so that bodies overlap each other and the faces.
fn overlapping(instance: &Instance, samples: &mut Samples) -> Draft {
    let mut placement = start(instance, samples, None);
    for at in &mut placement.positions {
        let by = samples.point(-0.05, 0.05);
        *at = [at[0] + by[0], at[1] + by[1], 0.97 * at[2] + by[2]];
    }
    Draft { size: 0.95 * placement.size, ..placement }
}

fn evaluate<R: Real>(instance: &Instance, kernel: Kernel, draft: &Draft) -> (f64, Vec<f64>) {
    let model = Model::new(instance.clone().into(), kernel);
    let mut soft = Compactor::<R>::new(&model, draft, &|| false).soft;
    soft.press(1.0);
    (soft.evaluate(), soft.gradient.as_flattened().iter().map(|value| value.wide()).collect())
}

fn instances(samples: &mut Samples, bodies: usize) -> [Instance; 2] {
    let balls = (0..bodies).map(|_| spheres(1, samples.between(0.2, 1.0))).collect();
    let side = 2.0 + (bodies as f64).cbrt();
    [samples.instance(bodies), over_rectangle([side; 2], balls)]
        .map(|instance| instance.normalised().0)
}

#[test]
fn the_vector_kernel_agrees_with_its_scalar_twin() {
    for mut samples in (0..20).map(Samples::new) {
        for instance in instances(&mut samples, 50) {
            let draft = overlapping(&instance, &mut samples);
            let (energy, gradient) = evaluate::<f64>(&instance, Kernel::Scalar, &draft);
            let double = evaluate::<f64>(&instance, Kernel::Vector, &draft);
            let single = evaluate::<f32>(&instance, Kernel::Vector, &draft);
            assert!(energy > 1e-3);
            for ((other, slopes), tolerance) in [(double, 1e-11), (single, 1e-4)] {
                assert!((other - energy).abs() < tolerance, "{other} {energy}");
                assert!(slopes.iter().zip(&gradient).all(|(a, b)| (a - b).abs() < tolerance));
            }
        }
    }
}

#[test]
fn both_kernels_give_boxes_the_energy_of_their_true_overlaps_and_its_slopes() {
    for (mut samples, goal) in (0..20).map(Samples::new).zip(GOALS.into_iter().cycle()) {
        let trial = Trial::new(&samples.plant(goal, 24).into(), Selection::default()).unwrap();
        let instance = trial.instance.normalised().0;
        let turns =
            instance.bodies().map(|object| object.can_turn && samples.between(0.0, 1.0) < 0.5);
        let (turns, size) = (turns.collect(), instance.size_at_density(0.3));
        let empty = Draft::partial(size, instance.bodies().map(|_| None));
        let draft = empty.with_rest_scattered(&instance, &mut samples.0).with_turns(turns);
        let mut truth = 0.0;
        let _ = gaps_below(&instance, &draft, 0.0, |gap| {
            truth += gap.slack() * gap.slack();
            std::ops::ControlFlow::Continue(())
        });
        let (energy, gradient) = evaluate::<f64>(&instance, Kernel::Scalar, &draft);
        let (vector, slopes) = evaluate::<f64>(&instance, Kernel::Vector, &draft);
        // The check counts an obstacle's corner once, and knows the far end of a deep overlap.
        assert!(truth > 0.0 && energy >= truth - 1e-9 && energy < 2.0 * truth, "{energy} {truth}");
        assert!((vector - energy).abs() < 1e-10, "{vector} {energy}");
        assert!(slopes.iter().zip(&gradient).all(|(a, b)| (a - b).abs() < 1e-10));
        for (body, axis) in (0..draft.positions.len()).flat_map(|body| [(body, 0), (body, 1)]) {
            let mut moved = draft.clone();
            moved.positions[body][axis] += 1e-8;
            let slope = (evaluate::<f64>(&instance, Kernel::Vector, &moved).0 - vector) / 1e-8;
            assert!((slope - slopes[4 * body + axis]).abs() < 1e-4, "{goal:?}, body {body}");
        }
    }
}

#[test]
fn radii_that_give_way_have_the_slopes_that_differences_give_in_both_kernels() {
    for (mut samples, kernel) in
        (0..6).map(Samples::new).zip([Kernel::Vector, Kernel::Scalar].repeat(3))
    {
        let [_, instance] = instances(&mut samples, 40);
        let (draft, model) =
            (overlapping(&instance, &mut samples), Model::new(instance.into(), kernel));
        let mut soft = Compactor::<f64>::new(&model, &draft, &|| false).soft;
        let mut swelling = || [samples.between(-0.02, 0.05), 0.01, 0.5];
        soft.let_radii_give_way((0..40).map(|slot| (slot, swelling())));
        soft.press(1.0);
        let (energy, slopes) = (soft.evaluate(), soft.gradient.clone());
        for (slot, axis) in (0..40).flat_map(|slot| [(slot, 2), (slot, 3)]) {
            soft.positions[slot][axis] += 1e-7;
            let slope = (soft.evaluate() - energy) / 1e-7;
            soft.positions[slot][axis] -= 1e-7;
            assert!(
                (slope - slopes[slot][axis]).abs() < 1e-5,
                "{kernel:?}, slot {slot}, axis {axis}"
            );
        }
    }
}

/// The larger size takes the lists that are built from groups.
#[test]
fn the_kernel_and_its_lists_miss_no_overlap() {
    for (mut samples, bodies) in (0..6).map(Samples::new).zip([20, 50, 90, 200, 500, 1500]) {
        for instance in instances(&mut samples, bodies) {
            let draft = overlapping(&instance, &mut samples);
            let gaps = violations(&instance, &draft, 0.0, usize::MAX);
            let exact: f64 = gaps.iter().map(|gap| gap.slack() * gap.slack()).sum();
            let (energy, _) = evaluate::<f64>(&instance, Kernel::Vector, &draft);
            assert!((energy / exact - 1.0).abs() < 1e-9, "{bodies} bodies: {energy} {exact}");
        }
    }
}

#[test]
fn the_gradient_of_the_energy_matches_differences() {
    let mut samples = Samples::new(1);
    for instance in instances(&mut samples, 20) {
        let draft = overlapping(&instance, &mut samples);
        let (_, gradient) = evaluate::<f64>(&instance, Kernel::Vector, &draft);
        for (body, axis) in (0..20).flat_map(|body| (0..3).map(move |axis| (body, axis))) {
            let moved = |by: f64| {
                let mut draft = draft.clone();
                draft.positions[body][axis] += by;
                evaluate::<f64>(&instance, Kernel::Vector, &draft).0
            };
            assert!(((moved(1e-6) - moved(-1e-6)) / 2e-6 - gradient[4 * body + axis]).abs() < 1e-5);
        }
    }
}

#[test]
fn every_voxel_start_is_feasible_without_repair() {
    for (mut samples, bodies) in (0..60).map(Samples::new).zip([1, 7, 30, 80].into_iter().cycle()) {
        let instance = samples.instance(bodies).normalised().0;
        for step in [None, Some(0.07), Some(5.0)] {
            assert!(is_feasible(&instance, &start(&instance, &mut samples, step)));
        }
    }
    let large = Samples::new(0).instance(2000).normalised().0;
    assert!(is_feasible(&large, &start(&large, &mut Samples::new(0), None)));
}

#[test]
fn a_start_that_is_stopped_is_still_feasible() {
    for mut samples in (0..20).map(Samples::new) {
        let instance = samples.instance(40).normalised().0;
        let (looks, allowed) = (std::cell::Cell::new(0.0), samples.between(0.0, 150.0));
        let stopped = || looks.replace(looks.get() + 1.0) > allowed;
        let positions = voxels(&instance, &(0..40).collect::<Vec<_>>(), None, &stopped);
        assert!(is_feasible(&instance, &Draft::new(&instance, positions)));
    }
}

#[test]
fn voxels_are_taken_lowest_then_frontmost_then_leftmost() {
    let drums = ObjectSpec { count: 5, ..ObjectSpec::new(ShapeName::Cylinder, 1.0, 2.0) };
    let instance = over_rectangle([4.0, 4.0], vec![drums]);
    let positions = voxels(&instance, &[4, 3, 2, 1, 0], Some(0.5), &|| false);
    let expected =
        [[1.0, 1.0, 3.0], [3.0, 3.0, 1.0], [1.0, 3.0, 1.0], [3.0, 1.0, 1.0], [1.0, 1.0, 1.0]];
    assert_eq!(positions, expected);
}

#[test]
fn a_body_that_just_fits_is_placed_whatever_the_step() {
    let instance = over_rectangle([2.0, 2.0], vec![spheres(1, 1.0)]);
    assert_eq!(voxels(&instance, &[0], Some(0.7), &|| false), [[1.0; 3]]);
}

#[test]
fn every_iterate_of_feasible_directions_is_feasible_and_no_higher() {
    for (mut samples, directions) in (0..8)
        .map(Samples::new)
        .zip([Directions::Published, Directions::WithSlack].into_iter().cycle())
    {
        let instance = samples.instance(30).normalised().0;
        let first = start(&instance, &mut samples, Some(0.6));
        let (mut lowering, mut height) =
            (FeasibleDirections::new(&instance, first.clone(), directions), first.size);
        for _ in 0..25 {
            lowering.step();
            assert!(is_feasible(&instance, lowering.iterate()));
            assert!(lowering.iterate().size <= height);
            height = lowering.iterate().size;
        }
        assert!(height < first.size - 1e-3, "{directions:?} gained nothing");
    }
}

/// The model of a room's trial, and a start in it that is squeezed a little.
fn squeezed_room(goal: phipack_common::Goal, samples: &mut Samples) -> (Model, Draft) {
    let trial = Trial::new(&samples.room(goal, 40).into(), Selection::of(0..40)).unwrap();
    let model = Model::new(trial.instance, Kernel::Vector);
    let start =
        mend::complete(&model, mend::empty(&model), &mend::largest_first(&model), &|| false);
    assert!(is_feasible(&model.original, &start), "{goal:?}");
    let (start, container) = (model.inward(&start), model.instance.container());
    let shaken = |&at: &[f64; 3]| {
        let at = container.stretched(at, start.size, 0.96 * start.size).map(|value| value as f32);
        model.scattered(at, 0.05, &mut samples.0).map(f64::from)
    };
    let draft = Draft::whole(0.96 * start.size, start.positions.iter().map(shaken).collect());
    (model, draft)
}

#[test]
fn in_any_room_the_energy_has_every_overlap_and_the_gradient_matches_differences() {
    for (goal, mut samples) in GOALS.into_iter().cycle().zip((0..20).map(Samples::new)) {
        let (model, draft) = squeezed_room(goal, &mut samples);
        let mut soft = Compactor::<f64>::new(&model, &draft, &|| false).soft;
        soft.press(1.0);
        let (energy, gradient) = (soft.evaluate(), soft.gradient.clone());
        let gaps = violations(&model.instance, &draft, 0.0, usize::MAX);
        let pairs = gaps.iter().filter(|gap| matches!(gap.other, Other::Body(_)));
        let mut exact: f64 = pairs.map(|gap| gap.slack() * gap.slack()).sum();
        for (object, &at) in model.instance.bodies().zip(&draft.positions) {
            model.instance.container().walls_near(object, at, draft.size, 0.0, |wall| {
                exact += wall.slack() * wall.slack()
            });
        }
        assert!((energy / exact - 1.0).abs() < 1e-9, "{goal:?}: {energy} {exact}");
        for (slot, axis) in (0..40).flat_map(|slot| [(slot, 0), (slot, 1)]).chain([(0, 3)]) {
            let mut moved = |by: f64| {
                soft.positions[slot][axis] += by;
                soft.evaluate()
            };
            let slope = (moved(1e-6) - moved(-2e-6)) / 2e-6;
            moved(1e-6);
            assert!((slope - gradient[slot][axis]).abs() < 1e-5, "{goal:?}");
        }
    }
}

#[test]
fn in_any_room_any_draft_is_mended_and_shelves_are_feasible() {
    for (goal, mut samples) in GOALS.into_iter().cycle().zip((0..30).map(Samples::new)) {
        let (model, squeezed) = squeezed_room(goal, &mut samples);
        let piled = Draft::whole(squeezed.size, vec![squeezed.positions[0]; 40]);
        for draft in [squeezed, piled] {
            let mended = mend::feasible(&model, draft, &|| false);
            assert!(
                mended.is_complete(&model.original) && is_feasible(&model.original, &mended),
                "{goal:?}"
            );
        }
        let shelved = mend::shelved(&model);
        assert!(
            shelved.is_complete(&model.original) && is_feasible(&model.original, &shelved),
            "{goal:?}"
        );
    }
}

/// The larger size takes the lists that are built from groups.
#[test]
fn a_periodic_box_has_the_energy_of_the_check_and_the_slopes_that_differences_give() {
    let goals = [None, Some(Goal::Length), Some(Goal::Base), Some(Goal::Size)];
    let cases =
        [2, 30, 200, 1400].into_iter().cycle().zip(goals.into_iter().flat_map(|goal| [goal; 4]));
    for (seed, (bodies, minimise)) in (0..).zip(cases) {
        let (mut samples, side) = (Samples::new(seed), 1.9 * f64::from(bodies).cbrt());
        let spec = InstanceSpec {
            base: vec![[1.0, 0.0], [1.0 + side, 0.0], [1.0 + side, side], [1.0, side]],
            height: minimise.and(Some(5.0 + side)),
            minimise,
            periodic: Some(if seed % 3 == 0 { Periodic::Xy } else { Periodic::Xyz }),
            objects: (0..bodies)
                .map(|_| {
                    let radius = samples.between(0.4, 0.9);
                    let object = samples.object(radius);
                    ObjectSpec { cap_bottom: object.cap_top, ..object }
                })
                .collect(),
            ..InstanceSpec::default()
        };
        let model = Model::new(Instance::new(spec).unwrap().into(), Kernel::Vector);
        let draft = Draft::scattered(&model.instance, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let draft = Draft { size: 1.01 * draft.size, ..draft }.wrapped(&model.instance);
        let gaps = violations(&model.instance, &draft, 0.0, usize::MAX);
        let exact: f64 = gaps.iter().map(|gap| gap.slack() * gap.slack()).sum();
        let mut soft = Compactor::<f64>::new(&model, &draft, &|| false).soft;
        soft.press(1.0);
        let (energy, slopes) = (soft.evaluate(), soft.gradient.clone());
        assert!((energy - exact).abs() <= 1e-9 * exact, "seed {seed}: {energy} {exact}");
        for (slot, axis) in [(0, 3), (0, 0), (1, 1), (1, 2)] {
            soft.positions[slot][axis] += 1e-7;
            let slope = (soft.evaluate() - energy) / 1e-7;
            soft.positions[slot][axis] -= 1e-7;
            assert!(
                (slope - slopes[slot][axis]).abs() < 1e-3,
                "seed {seed}, slot {slot}, axis {axis}"
            );
        }
    }
}
