//! g(r): the pairs at each distance, over those that the same spheres would have at random points.
//! Between walls, both spheres of a pair are taken from a window that leaves out the ordered layers.

use super::{Bed, LEAST_BODIES, Sphere, WALL_LAYER, apart, moment};
use crate::geometry::{Point, power};
use crate::placement::interior::spread;
use std::f64::consts::{PI, TAU};

/// Distances are counted in this many steps to the sum of two radii, from contact up to the reach.
const STEPS: usize = 100;
const REACH: usize = 3;
/// So many steps from contact are a point each. Further out, where the curve is smooth, two are.
const FINE_STEPS: usize = 20;
/// The line that gives the value at contact goes through this many points.
const CONTACT_POINTS: usize = 10;
/// About the most spheres whose neighbours are counted, times the share of solids. A thin fluid has fewer pairs for each.
const SAMPLE: f64 = 2500.0;
/// The points that measure the window's volume, and the shells that measure how much it cuts off.
const POINTS: usize = 100_000;
const SHELLS: usize = 10_000;
/// What it cuts off is measured at every so many steps.
const SHELL_STEPS: usize = 20;

/// The part of the bed that is at least a margin from every face.
struct Window<'a> {
    bed: &'a Bed,
    margin: f64,
    spheres: Vec<Sphere>,
}

pub(super) fn correlation(bed: &Bed) -> Vec<[f64; 2]> {
    let Some(window) = Window::of(bed) else { return Vec::new() };
    let spheres = &window.spheres;
    let volume = window.volume();
    let solids = 4.0 / 3.0 * PI * moment(spheres, 3) / volume;
    let (sample, around) = window.slab(((SAMPLE / solids) as usize).max(LEAST_BODIES));
    let counts = window.counts(&sample, &around);
    // The sum of (a + b)³ over each sampled radius a and each radius b.
    let [count, first, second, third] = [0, 1, 2, 3].map(|exponent| moment(spheres, exponent));
    let radii = sample.iter().map(|sphere| sphere.radius);
    let cubes: f64 =
        radii.map(|a| ((count * a + 3.0 * first) * a + 3.0 * second) * a + third).sum();
    let (at_random, shares) = (4.0 / 3.0 * PI * cubes / volume, window.shell_shares(&sample));
    let point = |(from, to): (usize, usize)| {
        let along = (from + to) as f64 / 2.0 / SHELL_STEPS as f64;
        let (before, after) = (shares[along as usize], shares[along as usize + 1]);
        let shell = power(distance(to), 3) - power(distance(from), 3);
        let expected = at_random * shell * (before + along.fract() * (after - before));
        let middle = (2 * STEPS + from + to) as f64 / (2 * STEPS) as f64;
        [middle, counts[from..to].iter().sum::<f64>() / expected]
    };
    let fine = (0..FINE_STEPS).map(|step| (step, step + 1));
    let coarse = (FINE_STEPS..counts.len()).step_by(2).map(|step| (step, step + 2));
    fine.chain(coarse).map(point).filter(|[_, value]| value.is_finite()).collect()
}

pub(super) fn contact_value(curve: &[[f64; 2]]) -> Option<f64> {
    let points = curve.get(..CONTACT_POINTS)?;
    let [x, y] =
        [0, 1].map(|axis| points.iter().map(|it| it[axis]).sum::<f64>() / points.len() as f64);
    let rise: f64 = points.iter().map(|it| (it[0] - x) * (it[1] - y)).sum();
    let run: f64 = points.iter().map(|it| (it[0] - x) * (it[0] - x)).sum();
    Some((y + rise / run * (1.0 - x)).max(0.0))
}

fn distance(step: usize) -> f64 {
    1.0 + step as f64 / STEPS as f64
}

impl<'a> Window<'a> {
    /// A narrow bed gets a smaller margin.
    fn of(bed: &'a Bed) -> Option<Self> {
        [1.0, 0.5, 0.0].into_iter().find_map(|share| {
            let margin = share * WALL_LAYER * bed.mean_diameter;
            let mut spheres = bed.spheres.clone();
            spheres.retain(|sphere| bed.interior.depth(sphere.at) >= margin);
            (spheres.len() >= LEAST_BODIES).then_some(Self { bed, margin, spheres })
        })
    }

    fn holds(&self, at: Point) -> bool {
        self.bed.interior.depth(at) >= self.margin
    }

    fn volume(&self) -> f64 {
        let ([low, high], points) = (self.bed.interior.bounds, self.bed.interior.points(POINTS));
        let each = (0..3).map(|axis| high[axis] - low[axis]).product::<f64>() / points.len() as f64;
        each * points.filter(|&at| self.holds(at)).count() as f64
    }

    /// The sample, and the spheres that may be within its reach. It is an upright slab through the
    /// middle, so that most of a large bed need not be looked at.
    fn slab(&self, count: usize) -> (Vec<Sphere>, Vec<Sphere>) {
        let mut places: Vec<f64> = self.spheres.iter().map(|sphere| sphere.at[0]).collect();
        places.sort_unstable_by(f64::total_cmp);
        let spare = places.len().saturating_sub(count) / 2;
        let [low, high] = [places[spare], places[places.len() - 1 - spare]];
        let slab = self.spheres.iter().filter(|sphere| (low..=high).contains(&sphere.at[0]));
        let sample: Vec<Sphere> = slab.copied().collect();
        let largest = sample.iter().map(|sphere| sphere.radius).fold(0.0, f64::max);
        let middle = (low + high) / 2.0;
        let is_near = |sphere: &&Sphere| {
            let off = (self.bed.periods.nearest(sphere.at, [middle; 3])[0] - middle).abs();
            off <= high - middle + REACH as f64 * (largest + sphere.radius)
        };
        (sample, self.spheres.iter().filter(is_near).copied().collect())
    }

    /// How many neighbours the sampled spheres have at each step.
    fn counts(&self, sample: &[Sphere], around: &[Sphere]) -> Vec<f64> {
        let neighbourhood = self.bed.neighbourhood(around, REACH as f64);
        let mut counts = vec![0.0; (REACH - 1) * STEPS];
        for &Sphere { at, radius } in sample {
            neighbourhood.near(at, REACH as f64 * radius, |(other, there)| {
                let distance = apart(at, there) / (radius + around[other].radius);
                let step = ((distance - 1.0) * STEPS as f64) as usize;
                if distance > 0.0 && step < counts.len() {
                    counts[step] += 1.0;
                }
            });
        }
        counts
    }

    /// The share of the shells around the sampled spheres that is in the window, from contact up to the reach.
    fn shell_shares(&self, sample: &[Sphere]) -> Vec<f64> {
        let (mut shares, mut all) = (vec![0.0; (REACH - 1) * STEPS / SHELL_STEPS + 1], 0.0);
        let pick = |from: &[Sphere], share: f64| from[(share * from.len() as f64) as usize];
        for shell in 0..SHELLS {
            let ([partner, turn, rise], centre) =
                (spread(shell), pick(sample, shell as f64 / SHELLS as f64));
            let (up, (sin, cos)) = (2.0 * rise - 1.0, libm::sincos(TAU * turn));
            let across = (1.0 - up * up).sqrt();
            let (toward, radii) = (
                [across * cos, across * sin, up],
                centre.radius + pick(&self.spheres, partner).radius,
            );
            let weight = power(radii, 3);
            all += weight;
            for (index, share) in shares.iter_mut().enumerate() {
                let length = radii * distance(index * SHELL_STEPS);
                if self.holds([0, 1, 2].map(|axis| centre.at[axis] + length * toward[axis])) {
                    *share += weight;
                }
            }
        }
        shares.iter().map(|share| share / all).collect()
    }
}
