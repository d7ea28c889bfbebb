//! Orders along the container that bring the heavy rows toward its middle. Each keeps the order of the stops.

use super::lanes::Lanes;
use super::pile::Pile;
use phipack_common::Instance;

/// Where the blocks of like piles go within each stop.
#[derive(Clone, Copy)]
pub(super) enum Arrangement {
    /// The heaviest is at the end that is nearer to the middle of the load.
    Inward,
    /// The heaviest is in the middle, and the others are on either side in turn.
    Around,
    /// The same, but each has half of its rows on either side.
    Halved,
}

impl Arrangement {
    pub fn of<'a>(self, instance: &Instance, piles: &[Pile<'a>]) -> Vec<Pile<'a>> {
        let mut arranged = Vec::with_capacity(piles.len());
        for of_stop in piles.chunk_by(|a, b| a.base.stop == b.base.stop) {
            let pressure = |pile: &Pile| pile.mass / pile.area();
            let mut blocks: Vec<&[Pile]> =
                of_stop.chunk_by(|a, b| a.is_like(b) && std::ptr::eq(a.base, b.base)).collect();
            blocks.sort_by(|a, b| pressure(&a[0]).total_cmp(&pressure(&b[0])));
            let is_by_the_door = 2 * arranged.len() + of_stop.len() > piles.len();
            // The floor that the blocks so far take at the far end, less that at the door.
            let (mut toward_door, mut lead) = (Vec::new(), 0.0);
            for block in blocks {
                let row = Lanes::square(instance, &block[0]).count.max(1);
                let far = match self {
                    Self::Inward => usize::from(!is_by_the_door) * block.len(),
                    Self::Around => usize::from(lead <= 0.0) * block.len(),
                    Self::Halved => {
                        (block.len().div_ceil(row) + usize::from(lead <= 0.0)) / 2 * row
                    }
                };
                let (far, near) = block.split_at(far.min(block.len()));
                lead += (far.len() as f64 - near.len() as f64) * block[0].area();
                arranged.extend_from_slice(far);
                toward_door.push(near);
            }
            arranged.extend(toward_door.into_iter().rev().flatten().cloned());
        }
        arranged
    }
}
