//! The kinds of an instance, in families. A body may turn into any other kind of its family, one small step
//! at a time.

use super::instance::Instance;
use super::likeness::Build;
use super::object::Object;
use super::scales::Scales;
use serde::{Deserialize, Serialize};

/// Each task carries a price for every kind, and a price is learnt only from several copies.
const MOST_KINDS: usize = 500;
const LEAST_MEAN_COPIES: usize = 4;
/// Kinds whose builds differ by more than this many mean sizes too seldom fit each other's places.
const NEAR: f64 = 0.25;
/// The place of a body of more than this many times the mean bulk is easily given up, and seldom made again.
const MOST_BULK: f64 = 4.0;
/// The least share of the bodies that must have a near kind.
const LEAST_SHARE: f64 = 0.5;

/// One kind.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Kin {
    /// One of its bodies, which stands for any.
    pub body: u32,
    /// How many bodies it has.
    pub count: u32,
    /// The volume of one, or its area in a flat container, as a share of the mean.
    pub bulk: f64,
    /// What its likeness to others is measured by.
    pub build: Build,
    /// Half of the width and of the height of one.
    pub(crate) halves: [f32; 2],
    /// The first kind that it is joined to by a chain of near ones.
    pub(crate) family: usize,
}

/// All kinds, by rising bulk.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Kinship {
    kinds: Vec<Kin>,
    of_object: Vec<u32>,
    mean_size: f64,
}

impl Kinship {
    /// There is none unless most bodies have copies and a near kind, no distance is given pair by pair, and
    /// no body is a box.
    pub fn of(instance: &Instance) -> Option<Self> {
        if instance.has_boxes() {
            return None;
        }
        let objects = instance.objects();
        let mut firsts: Vec<usize> =
            (0..objects.len()).filter(|&object| objects[object].kind == object).collect();
        let most = MOST_KINDS.min(instance.body_count() / LEAST_MEAN_COPIES);
        if firsts.len() > most || objects.iter().any(Object::is_paired) {
            return None;
        }
        let bulk = |object: &Object| instance.container().bulk(object, object.reach);
        firsts.sort_by(|&a, &b| bulk(&objects[a]).total_cmp(&bulk(&objects[b])));
        let mean = instance.bodies().map(bulk).sum::<f64>() / instance.body_count() as f64;
        let (mut kinds, mut of_object) = (Vec::new(), vec![0; objects.len()]);
        for (kind, &first) in firsts.iter().enumerate() {
            let (body, bulk) = (objects[first].bodies.start as u32, bulk(&objects[first]) / mean);
            kinds.push(Kin {
                body,
                count: 0,
                bulk,
                build: Build::of(&objects[first]),
                halves: objects[first].halves(),
                family: kind,
            });
            of_object[first] = kind as u32;
        }
        for (index, object) in objects.iter().enumerate() {
            of_object[index] = of_object[object.kind];
            kinds[of_object[index] as usize].count += object.bodies.len() as u32;
        }
        let mut kinship = Self { kinds, of_object, mean_size: Scales::mean_size(instance) };
        kinship.join_families();
        (kinship.related_bodies() as f64 >= LEAST_SHARE * instance.body_count() as f64)
            .then_some(kinship)
    }

    /// The kinds.
    #[inline]
    pub fn kinds(&self) -> &[Kin] {
        &self.kinds
    }

    /// The number of an object's kind.
    #[inline]
    pub fn of_object(&self, object: usize) -> usize {
        self.of_object[object] as usize
    }

    /// For each kind, the relatives that are tried in its place. The more alike, the more often one is named,
    /// and two kinds name each other equally often.
    pub fn partners(&self) -> Vec<Vec<u32>> {
        let mut partners = vec![Vec::new(); self.kinds.len()];
        for kind in 0..self.kinds.len() {
            let mut others: Vec<usize> = self.relatives(kind).collect();
            others.sort_by(|&a, &b| self.unlikeness(kind, a).total_cmp(&self.unlikeness(kind, b)));
            for (other, times) in others.into_iter().zip(Build::namings()) {
                partners[kind].extend(std::iter::repeat_n(other as u32, times));
                partners[other].extend(std::iter::repeat_n(kind as u32, times));
            }
        }
        partners
    }

    /// The other kinds of its family.
    pub(crate) fn relatives(&self, kind: usize) -> impl Iterator<Item = usize> {
        let family = self.kinds[kind].family;
        (0..self.kinds.len())
            .filter(move |&other| other != kind && self.kinds[other].family == family)
    }

    /// How unlike two kinds are. It is a square, so two short steps count for less than one long one.
    #[inline]
    pub fn unlikeness(&self, a: usize, b: usize) -> f64 {
        self.kinds[a].build.unlikeness(&self.kinds[b].build)
    }

    /// The first step on a way from a kind to a relative. It is the longest within a stride, in mean sizes, or
    /// else the shortest. Each step ends nearer to that relative.
    pub(crate) fn step_toward(&self, from: usize, to: usize, stride: f64) -> usize {
        let step = |other: usize| self.unlikeness(from, other);
        let is_on_the_way = |&other: &usize| step(other) + self.unlikeness(other, to) < step(to);
        let on_the_way = || self.relatives(from).filter(is_on_the_way).chain([to]);
        let by_length = |&a: &usize, &b: &usize| step(a).total_cmp(&step(b));
        let within = on_the_way().filter(|&other| step(other).sqrt() <= stride * self.mean_size);
        within.max_by(by_length).or_else(|| on_the_way().min_by(by_length)).unwrap_or(to)
    }

    fn join_families(&mut self) {
        let near = NEAR * self.mean_size;
        for first in 0..self.kinds.len() {
            let mut reached = Vec::from_iter((self.kinds[first].family == first).then_some(first));
            while let Some(kind) = reached.pop() {
                for other in first + 1..self.kinds.len() {
                    if self.kinds[other].family == other
                        && self.kinds[other].bulk <= MOST_BULK
                        && self.unlikeness(kind, other) < near * near
                    {
                        self.kinds[other].family = first;
                        reached.push(other);
                    }
                }
            }
        }
    }

    /// How many bodies have another kind in their family.
    fn related_bodies(&self) -> u32 {
        let related = (0..self.kinds.len()).filter(|&kind| self.relatives(kind).next().is_some());
        related.map(|kind| self.kinds[kind].count).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{over_rectangle, spheres};

    fn of(rows: &[(u64, f64)]) -> Option<Kinship> {
        let rows = rows.iter().map(|&(count, radius)| spheres(count, radius));
        Kinship::of(&over_rectangle([20.0; 2], rows.collect()))
    }

    #[test]
    fn near_kinds_form_a_family_and_a_far_one_stays_alone() {
        let kinship = of(&[(9, 1.2), (4, 2.0), (9, 1.0), (5, 1.1), (3, 1.1)]).unwrap();
        let kinds: Vec<_> = kinship.kinds().iter().map(|kin| (kin.count, kin.family)).collect();
        assert_eq!(kinds, [(9, 0), (8, 0), (9, 0), (4, 3)]);
        assert_eq!([0, 1, 2, 3, 4].map(|object| kinship.of_object(object)), [2, 3, 0, 1, 1]);
        let partners = kinship.partners();
        let namings = |by: usize, of: u32| partners[by].iter().filter(|&&kind| kind == of).count();
        assert!(namings(0, 1) > namings(0, 2) && namings(0, 2) == namings(2, 0));
        assert!(partners[3].is_empty() && namings(2, 3) == 0);
        assert_eq!([0.0, 0.2, 0.4].map(|stride| kinship.step_toward(0, 2, stride)), [1, 1, 2]);
    }

    #[test]
    fn there_is_none_without_copies_or_without_near_kinds() {
        assert_eq!(of(&[(1, 1.0), (1, 1.1), (2, 1.2)]), None);
        assert_eq!(of(&[(50, 1.0), (50, 2.0)]), None);
        assert_eq!(of(&[(50, 1.0)]), None);
    }
}
