//! The shortcuts for far distances and for tall stacks, against their plain twins.

use phipack_common::samples::{Samples, over_rectangle};
use phipack_common::{
    Draft, Instance, InstanceSpec, ObjectSpec, Other, PairSpec, ShapeName, Stacking, Stands,
    pair_gaps_below, phi, repair,
};
use std::ops::ControlFlow;

#[test]
fn far_distances_give_the_gaps_that_measuring_every_pair_does() {
    let mut samples = Samples::new(1);
    let object = |row: usize| {
        let radius = samples.between(0.3, 1.0);
        let group = ["acid", "base"].get(row % 3).map(|&name| name.into());
        ObjectSpec {
            count: 200,
            group,
            clearance: 0.1 * (row % 2) as f64,
            ..samples.object(radius)
        }
    };
    let plain = over_rectangle([90.0; 2], (0..6).map(object).collect());
    let entries = [("acid", "base", 12.0), ("1", "2", 0.5), ("4", "base", 15.0), ("3", "3", 9.0)];
    let pair_distances =
        entries.map(|(a, b, distance)| PairSpec { a: a.into(), b: b.into(), distance, share: 0.0 });
    let spec = InstanceSpec { pair_distances: pair_distances.into(), ..plain.spec().clone() };
    let instance = Instance::new(spec).unwrap();
    let draft = Draft::whole(90.0, (0..1200).map(|_| samples.point(0.0, 90.0)).collect());
    let slack = |&(a, b): &(usize, usize)| {
        let [first, second] = [a, b].map(|body| &instance.body(body).shape);
        phi(first, draft.positions[a], second, draft.positions[b]).value - instance.distance(a, b)
    };
    for limit in [-1e-9, 2.0] {
        let pairs = (0..1200).flat_map(|a| (a + 1..1200).map(move |b| (a, b)));
        let expected: Vec<(usize, usize)> = pairs.filter(|pair| slack(pair) < limit).collect();
        let mut found = Vec::new();
        let _ = pair_gaps_below(&instance, &draft, limit, |gap| {
            let Other::Body(other) = gap.other else { panic!("{gap:?}") };
            found.push((gap.body, other));
            ControlFlow::Continue(())
        });
        found.sort_unstable();
        assert!(
            expected.len() > 1000 && found == expected,
            "{} of {}",
            found.len(),
            expected.len()
        );
    }
}

#[test]
fn each_body_is_loaded_after_all_that_are_under_it() {
    let mut samples = Samples::new(2);
    let instance = samples.instance(400);
    let placement =
        repair(&instance, Draft::whole(0.0, (0..400).map(|_| samples.point(-3.0, 9.0)).collect()));
    let order = placement.loading_order(&instance);
    assert_eq!(order.len(), 400);
    for (place, &body) in order.iter().enumerate() {
        for &later in &order[place + 1..] {
            let [at, there] = [body, later].map(|body| placement.positions[body]);
            let radii = instance.body(body).shape.radius + instance.body(later).shape.radius;
            let is_beside = libm::hypot(at[0] - there[0], at[1] - there[1]) > radii - 1e-6;
            assert!(is_beside || there[2] >= at[2], "{later} is under {body}");
        }
    }
}

#[test]
fn a_stack_ends_where_its_weakest_member_is_laden() {
    let disc = |count, radius, max_load| ObjectSpec {
        count,
        mass: 1.0,
        max_load: Some(max_load),
        stands: Some(Stands::Stacked),
        ..ObjectSpec::new(ShapeName::Cylinder, radius, 0.1)
    };
    // The narrow ones stand in several columns on the weak one, and share what it may carry.
    for radius in [1.0, 0.4] {
        let rows = vec![disc(3000, 1.0, 1e6), disc(1, 1.0, 5000.0), disc(9000, radius, 1e6)];
        let instance = over_rectangle([9.0; 2], rows);
        let ordering: Vec<u32> = (0..instance.body_count() as u32).collect();
        let stacks = Stacking::new(&instance, &ordering, 1e4).stacks(&instance);
        assert_eq!(stacks[0].members.len(), 3000 + 1 + 5000);
    }
}
