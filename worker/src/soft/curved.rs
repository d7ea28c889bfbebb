//! The walls that no plane stands for: circles, corners and obstacles. The container measures each
//! anew at every evaluation.

use super::kernel::Overlaps;
use super::model::Model;
use super::real::{Quad, Real};
use phipack_common::{Face, Wall};

/// What measuring one costs, in pairs of spheres.
const WALL_COST: usize = 6;

#[derive(Clone, Copy)]
struct Entry {
    slot: usize,
    object: u32,
    face: Face,
    margin: f64,
}

/// The curved walls that bodies may overlap.
#[derive(Default)]
pub(super) struct CurvedWalls(Vec<Entry>);

impl CurvedWalls {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds a body that must keep its distance from a face, and `margin` more.
    pub(super) fn add(&mut self, slot: usize, object: u32, face: Face, margin: f64) {
        self.0.push(Entry { slot, object, face, margin });
    }

    pub(super) fn slots(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|entry| entry.slot)
    }

    #[inline(always)]
    pub(super) fn cost(&self) -> usize {
        WALL_COST * self.0.len()
    }

    /// Visits each overlap with its slot and its wall.
    #[inline(always)]
    pub(super) fn each_overlap<R: Real>(
        &self,
        model: &Model,
        positions: &[Quad<R>],
        size: f64,
        mut visit: impl FnMut(usize, &Wall, f64),
    ) {
        for &Entry { slot, object, face, margin } in &self.0 {
            let at = [0, 1, 2].map(|axis| positions[slot][axis].wide());
            let wall = model.instance.container().wall(face, model.object(object), at, size);
            if wall.slack() < margin {
                visit(slot, &wall, margin - wall.slack());
            }
        }
    }

    /// Adds their energy to `found`, and its gradient in each position to `gradient`.
    #[inline(never)]
    pub(super) fn evaluate<R: Real>(
        &self,
        model: &Model,
        positions: &[Quad<R>],
        size: f64,
        gradient: &mut [Quad<R>],
        found: &mut Overlaps,
    ) {
        self.each_overlap(model, positions, size, |slot, wall, overlap| {
            found.energy += overlap * overlap;
            found.size_slope -= 2.0 * overlap * wall.motion;
            (0..3)
                .for_each(|axis| gradient[slot][axis] -= R::of(2.0 * overlap * wall.normal[axis]));
        });
    }
}
