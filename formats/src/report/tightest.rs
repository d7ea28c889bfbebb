//! The tightest distances that a report lists.

use crate::Tightest;
use crate::loading::is_room;
use phipack_common::{Draft, Face, Gap, Instance, Other, face_gaps_below, pair_gaps_below};
use std::ops::ControlFlow;

const PAIRS_LISTED: usize = 20;
const FACES_LISTED: usize = 10;
/// Up to this many bodies, even wide gaps are listed.
const FEW_BODIES: usize = 1000;
/// The search for pairs reaches further by this factor, until it has found enough.
const WIDENING: f64 = 2.0;

/// Pairs and faces have a share each, or the many bodies on the floor would fill the list.
pub(super) fn tightest(instance: &Instance, placement: &Draft) -> Vec<Gap> {
    let radii = instance.objects().iter().map(|object| object.shape.least_half_width());
    let near = radii.fold(f64::INFINITY, f64::min) / 4.0;
    let furthest = if placement.placed_count() <= FEW_BODIES {
        f64::max(instance.container().ceiling(placement.size), 4.0 * instance.largest_radius())
    } else {
        near
    };
    let mut faces = Tightest::new(FACES_LISTED);
    // Like tanks all have the same headroom, so a room lists only the least.
    let (is_room, mut headroom) = (is_room(instance), Tightest::new(1));
    let _ = face_gaps_below(instance, placement, furthest, |gap| {
        match gap.other {
            Other::Place => {}
            Other::Face(Face::Ceiling) if is_room => headroom.offer(gap),
            _ if is_room && is_underfoot(instance, placement, &gap) => {}
            _ => faces.offer(gap),
        }
        ControlFlow::Continue(())
    });
    headroom.finish().into_iter().for_each(|gap| faces.offer(gap));
    let (mut reach, mut gaps) = (near, tightest_pairs(instance, placement, near));
    while gaps.len() < PAIRS_LISTED && reach < furthest {
        reach = (WIDENING * reach).min(furthest);
        gaps = tightest_pairs(instance, placement, reach);
    }
    gaps.extend(faces.finish());
    let slack = |gap: &Gap| gap.slack().max(instance.tolerance());
    gaps.sort_by(|a, b| slack(a).total_cmp(&slack(b)));
    gaps
}

/// Whether a gap is to the floor, or to the plinth on which the body stands.
fn is_underfoot(instance: &Instance, placement: &Draft, gap: &Gap) -> bool {
    let Other::Face(Face::Obstacle(index, _)) = gap.other else {
        return gap.other == Other::Face(Face::Floor);
    };
    let (container, object) = (instance.container(), placement.object(instance, gap.body));
    let plinth =
        container.plinth_under(object, placement.positions[gap.body], instance.tolerance());
    plinth.is_some_and(|plinth| std::ptr::eq(plinth, &container.obstacles()[index]))
}

fn tightest_pairs(instance: &Instance, placement: &Draft, reach: f64) -> Vec<Gap> {
    let (mut pairs, mut touching) = (Tightest::new(PAIRS_LISTED), 0);
    let _ = pair_gaps_below(instance, placement, reach, |gap| {
        pairs.offer(gap);
        touching += usize::from(gap.slack() <= instance.tolerance());
        // No pair can be tighter than one that touches.
        if touching < PAIRS_LISTED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    pairs.finish()
}
