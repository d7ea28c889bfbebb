//! Tells a draft that compaction or hops could have made from one that they could not.

use crate::{CellGrid, Instance, Placement, phi};
use std::ops::ControlFlow;

/// Squeezed bodies overlap by less than this share of their size, in the root mean square.
const SOUND_OVERLAP: f64 = 0.15;
/// Bounds the work on a pile, in which every pair meets.
const MOST_PAIRS_PER_BODY: usize = 500;

/// Whether `after` is neither much higher than `before` nor much more strained.
pub(crate) fn is_sound_sequel(
    instance: &Instance,
    bodies: &[u32],
    before: &Placement,
    after: &Placement,
) -> bool {
    let size = |&body: &u32| {
        let extent = instance.body(body as usize).extent(0.0);
        extent.across.max(extent.along)
    };
    let allowed: f64 = bodies.iter().map(size).map(|size| (SOUND_OVERLAP * size).powi(2)).sum();
    after.height <= 2.0 * before.height
        && match strain(instance, bodies, after) {
            Some(after) if after <= allowed => true,
            after => {
                after.unwrap_or(f64::INFINITY)
                    <= strain(instance, bodies, before)
                        .map_or(f64::INFINITY, |before| before + allowed)
            }
        }
}

/// The sum of the squared shortfalls in distance, unless the bodies are piled up.
fn strain(instance: &Instance, bodies: &[u32], layout: &Placement) -> Option<f64> {
    let object = |slot: usize| instance.body(bodies[slot] as usize);
    let square = |shortfall: f64| if shortfall <= 0.0 { 0.0 } else { shortfall * shortfall };
    let mut grid = CellGrid::new((0..bodies.len()).map(|slot| object(slot).extent(0.0)));
    let mut strain = 0.0;
    for (slot, &[x, y, z]) in layout.positions.iter().enumerate() {
        let (object, sides) = (object(slot), instance.base().sides().iter().enumerate());
        strain += sides.map(|(k, side)| square(object.inset(k) - side.depth(x, y))).sum::<f64>();
        strain += square(object.footroom() - z) + square(z + object.headroom() - layout.height);
        grid.insert(slot, [x, y, z]);
    }
    let mut pairs_left = MOST_PAIRS_PER_BODY * bodies.len();
    let counted = grid.pairs(|a, b| {
        let at = &layout.positions;
        let distance = phi(&object(a).shape, at[a], &object(b).shape, at[b]).value;
        strain += square(instance.distance(bodies[a] as usize, bodies[b] as usize) - distance);
        pairs_left -= 1;
        if pairs_left > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    counted.is_continue().then_some(strain)
}
