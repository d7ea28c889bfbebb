//! Measures the distances of a draft against those that the instance requires.

use super::neighbourhood::{Neighbourhood, Site};
use super::shipping::shipping_faults;
use super::standing::standing_faults;
use super::{Draft, Gap, Other};
use crate::geometry::phi;
use crate::problem::{Face, Goal, Instance, Separations, Wall};
use nalgebra::Vector3;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

/// Visits every gap with less slack than `limit`, until `visit` breaks off. The draft must be
/// [sound](Draft::is_sound), and of one container.
pub fn gaps_below(
    instance: &Instance,
    draft: &Draft,
    limit: f64,
    mut visit: impl FnMut(Gap) -> ControlFlow<()>,
) -> ControlFlow<()> {
    face_gaps_below(instance, draft, limit, &mut visit)?;
    pair_gaps_below(instance, draft, limit, visit)
}

/// The same for the gaps between each body and the faces, or its fixed place.
pub fn face_gaps_below(
    instance: &Instance,
    draft: &Draft,
    limit: f64,
    mut visit: impl FnMut(Gap) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut walls: Vec<Wall> = Vec::new();
    for (body, at) in draft.placed() {
        let object = draft.object(instance, body);
        walls.clear();
        instance.container().walls_near(object, at, draft.size, limit, |wall| walls.push(wall));
        // The two sides at an obstacle's corner give one and the same gap.
        walls.dedup_by(|a, b| {
            matches!((a.face, b.face), (Face::Obstacle(i, _), Face::Obstacle(k, _)) if i == k)
                && (a.distance - b.distance).abs() < instance.tolerance() / 1e3
        });
        for &Wall { face, distance, required, .. } in &walls {
            visit(Gap { body, other: Other::Face(face), distance, required })?;
        }
        let strayed =
            object.at.map_or(0.0, |place| (Vector3::from(place) - Vector3::from(at)).norm());
        if strayed > (-limit).max(0.0) {
            visit(Gap { body, other: Other::Place, distance: -strayed, required: 0.0 })?;
        }
    }
    ControlFlow::Continue(())
}

/// The same for the gaps between bodies.
pub fn pair_gaps_below(
    instance: &Instance,
    draft: &Draft,
    limit: f64,
    mut visit: impl FnMut(Gap) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut measure = |a: Site, b: Site| {
        let ((a, at), (b, there)) = if a.0 <= b.0 { (a, b) } else { (b, a) };
        let (ours, theirs) =
            ((draft.object(instance, a), at[2]), (draft.object(instance, b), there[2]));
        let distance = phi(&ours.0.shape, at, &theirs.0.shape, there).value;
        let required = instance.distance_at(ours, theirs, instance.tolerance().max(-limit));
        let gap = Gap { body: a, other: Other::Body(b), distance, required };
        // A distance that overflowed to NaN is reported too.
        if gap.slack() >= limit { ControlFlow::Continue(()) } else { visit(gap) }
    };
    let (mut separations, margin) = (Separations::new(instance), limit.max(0.0));
    let extent = |body: usize| separations.near_extent(instance.body(body), margin / 2.0);
    let periods = instance.container().periods(draft.size);
    Neighbourhood::new(periods, draft.placed(), extent).pairs(|a, b| {
        let is_far = separations.parts(instance.body(a.0), instance.body(b.0));
        if is_far { ControlFlow::Continue(()) } else { measure(a, b) }
    })?;
    for (body, at) in draft.placed().filter(|&(body, _)| instance.body(body).is_paired()) {
        let mut others = BTreeSet::new();
        let _ = separations.near(instance.body(body), at, margin, |other| {
            others.insert(other);
            ControlFlow::Continue(())
        });
        others
            .into_iter()
            .try_for_each(|other| measure((other, draft.positions[other]), (body, at)))?;
        separations.insert(body, at);
    }
    ControlFlow::Continue(())
}

/// Visits each distance that is short by more than `tolerance`, each body that hangs or is
/// crushed, and each rule of shipping that is broken, until `visit` breaks off.
pub fn faults(
    instance: &Instance,
    draft: &Draft,
    tolerance: f64,
    mut visit: impl FnMut(Gap) -> ControlFlow<()>,
) -> ControlFlow<()> {
    if draft.homes.is_empty() {
        return faults_of_one(instance, draft, tolerance, &mut visit);
    }
    let mut used = 0.0;
    for load in draft.loads(instance) {
        faults_of_one(&load.instance, &load.draft, tolerance, &mut |gap| {
            visit(gap.renumbered(|body| load.bodies[body]))
        })?;
        used += 1.0;
    }
    match (instance.most_containers(), draft.placed().last()) {
        (most, Some((body, _))) if used > most => {
            visit(Gap { body, other: Other::Containers, distance: most, required: used })
        }
        _ => ControlFlow::Continue(()),
    }
}

fn faults_of_one(
    instance: &Instance,
    draft: &Draft,
    tolerance: f64,
    visit: &mut dyn FnMut(Gap) -> ControlFlow<()>,
) -> ControlFlow<()> {
    gaps_below(instance, draft, -tolerance, &mut *visit)?;
    standing_faults(instance, draft, tolerance).into_iter().try_for_each(&mut *visit)?;
    shipping_faults(instance, draft, tolerance, visit)
}

/// The same as a list, worst first. The search stops when it
/// has found `most`, since bodies piled on one spot violate a distance for every pair.
pub fn violations(instance: &Instance, draft: &Draft, tolerance: f64, most: usize) -> Vec<Gap> {
    let mut found = Vec::new();
    let _ = faults(instance, draft, tolerance, |gap| {
        found.push(gap);
        if found.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    found.sort_by(|a, b| a.slack().total_cmp(&b.slack()));
    found
}

/// Whether the draft keeps every distance and stands, to the instance's tolerance. Only a fill may leave
/// bodies out, and never a fixed one.
pub fn is_feasible(instance: &Instance, draft: &Draft) -> bool {
    is_feasible_but_for(instance, draft, |_| false)
}

/// The same, but some rules do not count.
pub(super) fn is_feasible_but_for(
    instance: &Instance,
    draft: &Draft,
    is_excused: impl Fn(Other) -> bool,
) -> bool {
    let excuse = |gap: Gap| match is_excused(gap.other) {
        true => ControlFlow::Continue(()),
        false => ControlFlow::Break(()),
    };
    let container = instance.container();
    let may_go = |&body: &u32| {
        (instance.goal() == Goal::Fill || container.enough().is_some())
            && instance.body(body as usize).at.is_none()
    };
    draft.is_sound(instance)
        && container.has_size(draft.size)
        && draft.left_out.iter().all(may_go)
        && (draft.homes.is_empty() || instance.is_order())
        && faults(instance, draft, instance.tolerance(), excuse).is_continue()
}
