//! How much each object of an order is wanted in a container. One that keeps being left over is wanted more, until
//! it pushes out others that are easier to place elsewhere (sequential value correction, after Mukhacheva).

use crate::search::context::Random;
use phipack_common::{Consignment, Instance, Object};
use rand::RngExt;
use serde::{Deserialize, Serialize};

/// A body that needs twice the room is wanted more than twice as much, by this power.
const SIZE_POWER: f64 = 1.25;
/// After each fill that gains nothing, those that wait are wanted this much more.
const URGING: f64 = 1.01;
/// After so many of those, what all have been urged is halved.
const MEMORY: u32 = 100;
/// Bodies with a count of "max" are worth this share of others, and those of no value this share of their need.
const SLIGHT: f64 = 1e-9;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Wants {
    /// For each object, the share of a container that a copy takes, of its volume or of its payload.
    needs: Vec<f64>,
    urges: Vec<f64>,
    failures: u32,
    /// Whether all bodies have been in, so that their values no longer matter.
    is_for_room: bool,
}

impl Wants {
    pub fn new(order: &Instance) -> Self {
        let volume = order.container().volume(order.container().ceiling(0.0));
        let need = |object: &Object| {
            let pad = order.distance_over(object, object) / 2.0;
            f64::max(object.shape.padded_volume(pad) / volume, object.mass / order.max_mass())
                .min(1.0)
        };
        let needs: Vec<f64> = order.objects().iter().map(need).collect();
        Self { urges: vec![1.0; needs.len()], needs, failures: 0, is_for_room: false }
    }

    pub fn for_room(order: &Instance) -> Self {
        Self { is_for_room: true, ..Self::new(order) }
    }

    pub fn is_for_room(&self) -> bool {
        self.is_for_room
    }

    pub fn need_of(&self, held: &Consignment) -> f64 {
        held.rows().map(|(row, copies)| self.needs[row] * copies as f64).sum()
    }

    pub fn worth_of(&self, order: &Instance, held: &Consignment) -> f64 {
        held.rows().map(|(row, copies)| self.worth(order, row) * copies as f64).sum()
    }

    fn worth(&self, order: &Instance, row: usize) -> f64 {
        let (object, need) = (&order.objects()[row], self.needs[row]);
        let worth = if self.is_for_room {
            libm::pow(need, SIZE_POWER)
        } else {
            object.value.max(SLIGHT * need)
        };
        self.urges[row] * worth * if object.is_filler { SLIGHT } else { 1.0 }
    }

    pub fn urge(&mut self, rows: &[usize]) {
        rows.iter().for_each(|&row| self.urges[row] *= URGING);
        self.failures += 1;
        if self.failures.is_multiple_of(MEMORY) {
            self.urges.iter_mut().for_each(|urge| *urge = urge.sqrt());
        }
    }

    /// The largest first, or where values decide among too many bodies, the best for their room. Each rank is
    /// off by up to a share of `whim`.
    pub fn sort(&self, order: &Instance, rows: &mut [usize], whim: f64, random: &mut Random) {
        let has_values = order.spec().objects.iter().any(|row| row.value.is_some());
        let by_merit = has_values && !self.is_for_room && order.most_containers().is_finite();
        let mut ranked: Vec<(bool, f64, usize)> = Vec::with_capacity(rows.len());
        for &row in rows.iter() {
            let need = self.needs[row];
            let rank =
                if by_merit { self.worth(order, row) / need } else { need * self.urges[row] };
            let whim = libm::exp(whim * random.random_range(-1.0..1.0));
            ranked.push((order.objects()[row].is_filler, rank * whim, row));
        }
        ranked.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        rows.iter_mut().zip(ranked).for_each(|(row, (.., ranked))| *row = ranked);
    }

    /// Free copies of the first rows, until they have this need, and the need that they have. There is at least one.
    pub fn offer(
        &self,
        order: &Instance,
        rows: &[usize],
        free: impl Fn(usize) -> u32,
        wanted: f64,
    ) -> (Consignment, f64) {
        let (mut copies, mut need) = (Vec::new(), 0.0);
        for &row in rows {
            if need >= wanted {
                break;
            }
            let enough = ((wanted - need) / self.needs[row]).ceil() as u32;
            let count = free(row).min(enough).min(order.objects()[row].most_in_one as u32);
            copies.push([row as u32, count]);
            need += self.needs[row] * f64::from(count);
        }
        (Consignment::of(copies), need)
    }
}
