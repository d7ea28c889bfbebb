//! Which bodies are most like each other, and so most likely to fit each other's places.

use super::configuration::Configuration;
use phipack_common::power;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// How many of the most alike kinds a body may be swapped with.
const ALIKE: usize = 12;
/// They are sought among this many kinds on either side, in order of size.
const COMPARED: usize = 200;
/// The mean rank, by likeness, of the kind that is chosen. Higher makes bolder swaps.
const MEAN_RANK: f32 = 2.5;
const MEAN_RANK_IN_DYNAMICS: f32 = 4.0;
/// How often a list of partners names the most alike.
const MOST_NAMINGS: f32 = 8.0;

pub(super) struct Likeness {
    /// The free slots of each kind that has any.
    kinds: Vec<Vec<u32>>,
    /// The free slots, the largest body first.
    pub by_size: Vec<u32>,
    /// For each kind, the others in order of likeness.
    alike: Vec<Vec<u32>>,
    pub kind_of_slot: Vec<u32>,
}

impl Likeness {
    pub(super) fn new(configuration: &Configuration) -> Self {
        let kind =
            |slot: u32| configuration.model.object(configuration.objects[slot as usize]).kind;
        let mut slots: Vec<u32> = (0..configuration.free as u32).collect();
        let size = |slot: u32| configuration.body_size(slot as usize);
        slots.sort_by(|&a, &b| size(b).total_cmp(&size(a)).then(kind(a).cmp(&kind(b))));
        let kinds: Vec<Vec<u32>> =
            slots.chunk_by(|&a, &b| kind(a) == kind(b)).map(<[u32]>::to_vec).collect();
        let mut kind_of_slot = vec![0; configuration.free];
        for (index, slots) in kinds.iter().enumerate() {
            slots.iter().for_each(|&slot| kind_of_slot[slot as usize] = index as u32);
        }
        let reaches: Vec<[f64; 4]> =
            kinds.iter().map(|slots| reaches(configuration, slots[0] as usize)).collect();
        let most_alike = |kind: usize| {
            let unlike = |other: usize| {
                (0..4).map(|k| power(reaches[kind][k] - reaches[other][k], 2)).sum::<f64>()
            };
            let mut nearest: Vec<(f64, u32)> = Vec::with_capacity(ALIKE + 1);
            for other in kind.saturating_sub(COMPARED)..kinds.len().min(kind + COMPARED) {
                let unlike = unlike(other);
                if other != kind && nearest.get(ALIKE - 1).is_none_or(|last| unlike < last.0) {
                    let rank = nearest.partition_point(|kept| kept.0 <= unlike);
                    nearest.insert(rank, (unlike, other as u32));
                    nearest.truncate(ALIKE);
                }
            }
            nearest.into_iter().map(|(_, other)| other).collect()
        };
        let alike = (0..kinds.len()).map(most_alike).collect();
        Self { by_size: slots, kinds, alike, kind_of_slot }
    }

    pub(super) fn has_several_kinds(&self) -> bool {
        self.kinds.len() > 1
    }

    /// The slots of a kind.
    #[inline(always)]
    pub(super) fn slots_of(&self, kind: u32) -> &[u32] {
        &self.kinds[kind as usize]
    }

    /// For each kind, some larger ones that it may trade places with. The more alike, the more often one is named.
    pub(super) fn larger_partners(&self) -> Vec<Vec<u32>> {
        let namings: [usize; ALIKE] = std::array::from_fn(|rank| {
            (MOST_NAMINGS * libm::expf(-(rank as f32) / MEAN_RANK_IN_DYNAMICS)).round() as usize
        });
        let mut partners = vec![Vec::new(); self.kinds.len()];
        for (kind, alike) in self.alike.iter().enumerate() {
            for (&other, weight) in alike.iter().zip(namings) {
                let (larger, smaller) = (other.min(kind as u32), kind.max(other as usize));
                partners[smaller].extend(std::iter::repeat_n(larger, weight));
            }
        }
        partners
    }

    /// A random body of another kind, most often of a very like one.
    pub(super) fn alike_slot(&self, slot: usize, random: &mut Xoshiro256PlusPlus) -> Option<usize> {
        let alike = &self.alike[self.kind_of_slot[slot] as usize];
        let rank = (-libm::logf(1.0 - random.random::<f32>()) * MEAN_RANK) as usize;
        let slots = &self.kinds[*alike.get(rank % alike.len().max(1))? as usize];
        Some(slots[random.random_range(0..slots.len() as u32) as usize] as usize)
    }
}

/// How far a body reaches from its hull's centre in four directions, weighted by how much of the
/// surface faces that way.
fn reaches(configuration: &Configuration, slot: usize) -> [f64; 4] {
    let object = configuration.model.object(configuration.objects[slot]);
    let (shape, shift) = (&object.shape, f64::from(configuration.hull(slot).shift));
    let slanted = |cap: &phipack_common::Cap, shift: f64| {
        let half = std::f64::consts::FRAC_1_SQRT_2;
        let length = shape.half_length + shift;
        if cap.sin > half {
            (length + cap.height) * half + (1.0 - half) / cap.curvature
        } else {
            (shape.radius + length) * half
        }
    };
    let along = shape.up() - shift;
    [
        (shape.radius, 1.5),
        (along, 0.6),
        (slanted(&shape.top, -shift), 0.6),
        (slanted(&shape.bottom, shift), 0.6),
    ]
    .map(|(reach, weight)| (reach + object.reach) * weight)
}
