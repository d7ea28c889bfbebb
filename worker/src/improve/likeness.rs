//! Which bodies are most like each other, and so most likely to fit each other's places.

use super::configuration::Configuration;
use phipack_common::Build;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// The most alike kinds are sought among this many kinds on either side, in order of size.
const COMPARED: usize = 200;
/// The mean rank, by likeness, of the kind that is chosen. Higher makes bolder swaps.
const MEAN_RANK: f32 = 2.5;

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
        let build = |slots: &Vec<u32>| {
            Build::of(configuration.model.object(configuration.objects[slots[0] as usize]))
        };
        let builds: Vec<Build> = kinds.iter().map(build).collect();
        let most_alike = |kind: usize| {
            let mut nearest: Vec<(f64, u32)> = Vec::with_capacity(Build::PARTNERS + 1);
            for other in kind.saturating_sub(COMPARED)..kinds.len().min(kind + COMPARED) {
                let unlike = builds[kind].unlikeness(&builds[other]);
                if other != kind
                    && nearest.get(Build::PARTNERS - 1).is_none_or(|last| unlike < last.0)
                {
                    let rank = nearest.partition_point(|kept| kept.0 <= unlike);
                    nearest.insert(rank, (unlike, other as u32));
                    nearest.truncate(Build::PARTNERS);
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
        let namings = Build::namings();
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
