//! The distance between orderings, and draws from within a distance of one.

use phipack_common::{Instance, Object};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

/// With more kinds than this, a few of them stand for all in the distances to other bodies, and α
/// is taken over kinds of neighbouring size. So nothing grows with the square of the kinds.
const EXACT_KINDS: usize = 128;
const STAND_INS: usize = 8;
/// A draw ends after this many swaps that would have left the neighbourhood.
const MISSES: usize = 8;
/// Bounds the time of one draw from a vast instance.
const MOST_SWAPS: usize = 20_000;

/// A body is the vector of its sizes and of its distances to every body and face. An ordering is
/// its bodies' vectors laid end to end, and the metric is Euclidean.
#[derive(Debug)]
pub struct Metric {
    /// Kinds, each with the number of bodies that it stands for.
    partners: Vec<(usize, f64)>,
    /// α, the least distance between two different orderings. Zero when all bodies are equal.
    pub alpha: f64,
    /// β, an estimate of the greatest.
    pub beta: f64,
}

impl Metric {
    pub fn new(instance: &Instance) -> Self {
        let by_size = largest_first(instance);
        let mut kinds: Vec<(usize, f64)> = Vec::new();
        for &body in &by_size {
            match (instance.body(body as usize).kind, kinds.last_mut()) {
                (kind, Some((last, copies))) if kind == *last => *copies += 1.0,
                (kind, _) => kinds.push((kind, 1.0)),
            }
        }
        let exact = kinds.len() <= EXACT_KINDS;
        let stand_in = |group: &[(usize, f64)]| {
            (group[group.len() / 2].0, group.iter().map(|kind| kind.1).sum())
        };
        let group = if exact { 1 } else { kinds.len().div_ceil(STAND_INS) };
        let mut metric =
            Self { partners: kinds.chunks(group).map(stand_in).collect(), alpha: 0.0, beta: 0.0 };

        let followers = if exact { EXACT_KINDS } else { 1 };
        let pairs = (0..kinds.len())
            .flat_map(|a| (a + 1..kinds.len()).take(followers).map(move |b| (a, b)));
        let squares = pairs.map(|(a, b)| metric.between_kinds(instance, kinds[a].0, kinds[b].0));
        metric.alpha = squares
            .filter(|&square| square > 0.0)
            .min_by(f64::total_cmp)
            .map_or(0.0, |least| (2.0 * least).sqrt());
        let reversed: Vec<u32> = by_size.iter().rev().copied().collect();
        metric.beta = metric.distance(instance, &by_size, &reversed).max(metric.alpha);
        metric
    }

    pub fn distance(&self, instance: &Instance, a: &[u32], b: &[u32]) -> f64 {
        a.iter().zip(b).map(|(&a, &b)| self.between_bodies(instance, a, b)).sum::<f64>().sqrt()
    }

    /// A random ordering within `radius` of `centre`, reached by swaps.
    pub fn draw_near(
        &self,
        instance: &Instance,
        centre: &[u32],
        radius: f64,
        random: &mut Xoshiro256PlusPlus,
    ) -> Vec<u32> {
        let mut ordering = centre.to_vec();
        let (mut square, mut misses) = (0.0, 0);
        for _ in 0..(2 * centre.len() + 200).min(MOST_SWAPS) {
            let [i, j] = [(); 2].map(|()| random.random_range(0..centre.len() as u32) as usize);
            let from_centre =
                |place: usize, body| self.between_bodies(instance, centre[place], body);
            let after = square + from_centre(i, ordering[j]) + from_centre(j, ordering[i])
                - from_centre(i, ordering[i])
                - from_centre(j, ordering[j]);
            if after <= radius * radius {
                ordering.swap(i, j);
                square = after;
            } else if square > 0.0 {
                misses += 1;
                if misses == MISSES {
                    break;
                }
            }
        }
        ordering
    }

    fn between_bodies(&self, instance: &Instance, a: u32, b: u32) -> f64 {
        self.between_kinds(instance, instance.body(a as usize).kind, instance.body(b as usize).kind)
    }

    /// The squared distance between the vectors of two kinds.
    fn between_kinds(&self, instance: &Instance, a: usize, b: usize) -> f64 {
        if a == b {
            return 0.0;
        }
        let (first, second) = (&instance.objects()[a], &instance.objects()[b]);
        let vector = |object: &Object| {
            let shape = &object.shape;
            let (floor, ceiling) = (object.floor_distance(), object.ceiling_distance());
            let [wide, deep] = shape.core;
            [
                shape.radius,
                shape.half_length,
                shape.top.height,
                shape.bottom.height,
                floor,
                ceiling,
                wide,
                deep,
            ]
        };
        let square = |value: f64| value * value;
        let sizes = vector(first).into_iter().zip(vector(second)).map(|(x, y)| square(x - y));
        let sides = (0..instance.container().side_count())
            .map(|k| square(first.side_distance(k) - second.side_distance(k)));
        let pairs = self.partners.iter().map(|&(other, copies)| {
            copies * square(instance.object_distance(a, other) - instance.object_distance(b, other))
        });
        sizes.chain(sides).chain(pairs).sum()
    }
}

pub fn random_ordering(instance: &Instance, random: &mut Xoshiro256PlusPlus) -> Vec<u32> {
    let mut ordering: Vec<u32> = (0..instance.body_count() as u32).collect();
    ordering.shuffle(random);
    ordering
}

/// The bodies by falling volume, with their reach. Bodies of one kind are next to each other.
pub fn largest_first(instance: &Instance) -> Vec<u32> {
    let objects = instance.objects();
    let volumes: Vec<f64> =
        objects.iter().map(|object| object.shape.padded_volume(object.reach)).collect();
    let mut rows: Vec<usize> = (0..objects.len()).collect();
    rows.sort_by(|&a, &b| {
        volumes[b].total_cmp(&volumes[a]).then(objects[a].kind.cmp(&objects[b].kind))
    });
    rows.into_iter().flat_map(|row| objects[row].bodies.clone()).map(|body| body as u32).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use phipack_common::samples::{Samples, over_rectangle, spheres};

    #[test]
    fn alpha_is_the_least_swap_and_beta_the_reversal() {
        let instance =
            over_rectangle([20.0; 2], vec![spheres(2, 1.0), spheres(1, 2.0), spheres(1, 5.0)]);
        let metric = Metric::new(&instance);
        // A sphere's radius is also the height of both its caps, so it counts three times.
        assert_eq!((metric.alpha, metric.beta), (6f64.sqrt(), (6.0 * 17f64).sqrt()));
        assert_eq!(metric.distance(&instance, &[0, 1, 2, 3], &[1, 0, 2, 3]), 0.0);
    }

    #[test]
    fn equal_bodies_have_one_ordering() {
        let metric = Metric::new(&over_rectangle([9.0; 2], vec![spheres(3, 1.0), spheres(2, 1.0)]));
        assert_eq!((metric.alpha, metric.beta), (0.0, 0.0));
    }

    #[test]
    fn draws_are_orderings_that_use_the_radius_and_stay_within_it() {
        for (bodies, share) in [(30, 0.1), (30, 0.4), (400, 0.2)] {
            let mut samples = Samples::new(1);
            let instance = samples.instance(bodies);
            let (metric, centre) = (Metric::new(&instance), largest_first(&instance));
            let radius = share * metric.beta;
            let distances = (0..20).map(|_| {
                let mut drawn = metric.draw_near(&instance, &centre, radius, &mut samples.0);
                let distance = metric.distance(&instance, &centre, &drawn);
                drawn.sort_unstable();
                assert!(drawn.into_iter().eq(0..bodies as u32));
                distance
            });
            assert!((0.8..1.0 + 1e-9).contains(&(distances.fold(0.0, f64::max) / radius)));
        }
    }
}
