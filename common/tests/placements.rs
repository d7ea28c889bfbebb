//! The cell grid, the feasibility check, the repair and the bound, against all pairs.

use phipack_common::samples::{Samples, over_rectangle, spheres};
use phipack_common::{
    CellGrid, Draft, Extent, Instance, Other, Point, lower_bound, phi, repair, violations,
};
use std::ops::ControlFlow;

fn all_pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |a| (a + 1..count).map(move |b| (a, b)))
}

fn too_close(instance: &Instance, at: &[Point]) -> Vec<(usize, usize)> {
    let slack = |a: usize, b: usize| {
        phi(&instance.body(a).shape, at[a], &instance.body(b).shape, at[b]).value
            - instance.distance(a, b)
    };
    all_pairs(at.len()).filter(|&(a, b)| slack(a, b) < -instance.tolerance()).collect()
}

#[test]
fn the_cell_grid_finds_each_pair_of_boxes_that_meet_once() {
    let mut samples = Samples::new(1);
    let mut size = || 10f64.powf(samples.between(-1.5, 0.7));
    let extents: Vec<Extent> = (0..600).map(|_| Extent { across: size(), along: size() }).collect();
    let at: Vec<Point> = extents.iter().map(|_| samples.point(-20.0, 20.0)).collect();
    let mut grid = CellGrid::new(extents.iter().copied());
    at.iter().enumerate().for_each(|(index, &at)| grid.insert(index, at));
    let mut found = Vec::new();
    let _ = grid.pairs(|a, b| {
        found.push((a.min(b), a.max(b)));
        ControlFlow::Continue(())
    });
    found.sort_unstable();
    let half = |index: usize, axis: usize| {
        if axis < 2 { extents[index].across } else { extents[index].along }
    };
    let meet = |&(a, b): &(usize, usize)| {
        (0..3).all(|axis| (at[a][axis] - at[b][axis]).abs() <= half(a, axis) + half(b, axis))
    };
    assert!(found.len() > 100);
    assert_eq!(found, all_pairs(at.len()).filter(meet).collect::<Vec<_>>());
}

#[test]
fn the_check_lists_every_pair_that_is_too_close_worst_first() {
    for mut samples in (0..20).map(Samples::new) {
        let instance = samples.instance(60);
        let placement = Draft::new(&instance, (0..60).map(|_| samples.point(0.0, 9.0)).collect());
        let gaps = violations(&instance, &placement, instance.tolerance(), usize::MAX);
        assert!(gaps.is_sorted_by_key(|gap| gap.slack()));
        let pair = |gap: &phipack_common::Gap| {
            if let Other::Body(other) = gap.other { Some((gap.body, other)) } else { None }
        };
        let mut listed: Vec<_> = gaps.iter().filter_map(pair).collect();
        listed.sort_unstable();
        assert_eq!(listed, too_close(&instance, &placement.positions));
    }
}

#[test]
fn any_positions_are_repaired_and_feasible_ones_are_left_alone() {
    for (mut samples, spread) in
        (0..40).map(Samples::new).zip([1e-9, 3.0, 30.0, 1e30].into_iter().cycle())
    {
        let instance = samples.instance(40);
        let repaired = repair(
            &instance,
            Draft::whole(0.0, (0..40).map(|_| samples.point(-spread, spread)).collect()),
        );
        assert_eq!(too_close(&instance, &repaired.positions), []);
        assert_eq!(violations(&instance, &repaired, instance.tolerance(), 1), []);
        assert!(lower_bound(&instance) <= repaired.size);
        assert_eq!(repair(&instance, repaired.clone().into_draft()), repaired);
    }
}

#[test]
fn the_bound_is_exact_for_a_zigzag_and_counts_volume() {
    let zigzag = lower_bound(&over_rectangle([3.0, 2.0], vec![spheres(12, 1.0)]));
    assert!((zigzag - (2.0 + 11.0 * 3f64.sqrt())).abs() < 1e-7, "{zigzag}");
    let heap = lower_bound(&over_rectangle([10.0, 10.0], vec![spheres(300, 1.0)]));
    assert!((heap - 4.0 * std::f64::consts::PI).abs() < 1e-12, "{heap}");
}

#[test]
fn an_even_scatter_gives_each_eighth_its_share_more_nearly_than_chance() {
    let instance = over_rectangle([60.0; 2], vec![spheres(20_000, 1.0), spheres(20_000, 0.7)]);
    let unevenness = |draft: Draft| -> f64 {
        let mut counts = [[0.0; 2]; 8];
        for (body, at) in draft.positions.iter().enumerate() {
            let [x, y, z] = [at[0] > 30.0, at[1] > 30.0, at[2] > draft.size / 2.0].map(usize::from);
            counts[4 * x + 2 * y + z][body / 20_000] += 1.0;
        }
        counts.as_flattened().iter().map(|count: &f64| (count - 2_500.0) * (count - 2_500.0)).sum()
    };
    let random = &mut Samples::new(1).0;
    let even = unevenness(Draft::scattered_evenly(&instance, random));
    let uneven = unevenness(Draft::scattered(&instance, random));
    assert!(even < 0.5 * uneven, "{even} against {uneven}");
}
