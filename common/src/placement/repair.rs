//! Makes any positions feasible under a ceiling that may rise: each body moves inside its sides,
//! then rises until it is clear. Where it may not, bodies are left out.

use super::{Draft, Other, Placement, Pose, gaps_below};
use crate::geometry::{CellGrid, Point, Profile, phi};
use crate::problem::{Instance, Object};
use std::ops::ControlFlow;

/// After this many lifts a body goes above all others, which bounds the work on a pile.
const MOST_LIFTS: usize = 64;

/// A feasible placement near a draft that has every body. Positions that
/// keep their distances to half the tolerance stay as they are.
pub fn repair(instance: &Instance, mut draft: Draft) -> Placement {
    let mut positions = std::mem::take(&mut draft.positions);
    let posed = |body: usize| draft.object(instance, body);
    let allowance = instance.tolerance() / 2.0;
    let room = |object: &Object| 4.0 * (object.footroom() + object.headroom() + object.reach);
    let container = instance.container();
    let ends = container.obstacles().iter().flat_map(|obstacle| obstacle.span);
    let mut top = ends.filter(|end| end.is_finite()).fold(0.0, f64::max);
    let highest_sensible = top + instance.bodies().map(room).sum::<f64>();
    for (object, at) in (0..).map(posed).take(positions.len()).zip(&mut positions) {
        // A body under an obstacle that has no top is outside its room, and may yet be feasible.
        if container.obstacles().is_empty()
            || container.slack(object, *at, f64::MAX, 0.0) < -allowance
        {
            [at[0], at[1]] = container.room(object).near([at[0], at[1]], allowance);
        }
        let sensible = object.footroom() - allowance..=highest_sensible;
        if !sensible.contains(&at[2]) {
            at[2] = at[2].max(object.footroom()).min(highest_sensible);
        }
    }
    let mut order: Vec<usize> = (0..positions.len()).collect();
    order.sort_by(|&a, &b| positions[a][2].total_cmp(&positions[b][2]));
    let mut settled = CellGrid::new(instance.bodies().map(|object| object.extent(0.0)));
    for body in order {
        let along = instance.body(body).extent(0.0).along;
        for lifts in 1..2 * MOST_LIFTS {
            let (object, [x, y, z]) = (posed(body), positions[body]);
            let above_obstacles = container
                .rise(object, [x, y, z], allowance)
                .map(|clear| clear.max(z + allowance / 4.0));
            let z = match above_obstacles.or_else(|| {
                clear_of_overlaps(instance, &settled, (&draft, &positions), body, allowance)
            }) {
                None => break,
                Some(f64::INFINITY) => {
                    let [x, y] = if lifts < MOST_LIFTS {
                        container.room(object).near([x, y], allowance)
                    } else {
                        object.anchor
                    };
                    positions[body] = [x, y, z];
                    z + allowance * lifts as f64
                }
                Some(z) if lifts < MOST_LIFTS => z,
                Some(z) => z.max(top + along),
            };
            positions[body][2] = z * (1.0 + 4.0 * f64::EPSILON);
        }
        top = top.max(positions[body][2] + along);
        settled.insert(body, positions[body]);
    }
    Placement::repaired(draft.moved_to(0.0, positions).lowered(instance))
}

/// The height at which `body` clears the settled bodies that it is now too close to, if any.
fn clear_of_overlaps(
    instance: &Instance,
    settled: &CellGrid,
    (turns, positions): (&Draft, &[Point]),
    body: usize,
    allowance: f64,
) -> Option<f64> {
    let (object, at) = (turns.object(instance, body), positions[body]);
    let extent = object.extent(0.0);
    let mut clear = None;
    settled.near(at, [extent.across, extent.across, extent.along], |other| {
        let (shape, there) = (&turns.object(instance, other).shape, positions[other]);
        let distance = instance.distance(body, other);
        if phi(shape, there, &object.shape, at).value - distance < -allowance {
            let (aside, _) = shape.aside(&object.shape, [at[0] - there[0], at[1] - there[1]]);
            let rise = Profile::new(shape, &object.shape).rise(aside, distance);
            let z = (there[2] + rise).max(at[2] + allowance / 4.0);
            clear = Some(z.max(clear.unwrap_or(z)));
        }
    });
    clear
}

/// Leaves out each body that is too near a wall, and the narrower of any two that are too near. Fixed
/// bodies stay.
pub fn without_clashes(instance: &Instance, draft: &Draft) -> Draft {
    let mut slots: Vec<Option<Pose>> = draft.poses().collect();
    let _ = gaps_below(instance, draft, -0.8 * instance.tolerance(), |gap| {
        let rank =
            |body: usize| (instance.body(body).at.is_some(), instance.body(body).shape.girth());
        match gap.other {
            Other::Body(other) if slots[other].is_none() || slots[gap.body].is_none() => {}
            Other::Body(other) if rank(other) <= rank(gap.body) => slots[other] = None,
            _ => slots[gap.body] = None,
        }
        ControlFlow::Continue(())
    });
    Draft::posed(draft.size, slots)
}
