//! Cuts a draft into boxes at random, so that separate tasks can work on them at once.

use phipack_common::{Draft, Instance, Point, Region};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// The most bodies centred in one box. More leave fewer held at the cuts, but make hops dearer.
pub(super) const MOST_BODIES: usize = 400;
/// A box with fewer free bodies than this is not worth a task.
const LEAST_FREE: usize = 8;

/// Boxes that share no free body.
pub(super) fn regions(
    instance: &Instance,
    draft: &Draft,
    random: &mut Xoshiro256PlusPlus,
) -> Vec<Region> {
    let half = |body: usize| {
        let extent = instance.body(body).extent(0.0);
        [extent.across, extent.across, extent.along]
    };
    let halves: Vec<Point> = (0..instance.body_count()).map(half).collect();
    let mean =
        |axis: usize| halves.iter().map(|half| half[axis]).sum::<f64>() / halves.len() as f64;
    let mut cutter = Cutter { draft, mean: [0, 1, 2].map(mean), halves, regions: Vec::new() };
    let ([low, high], pad) = (
        instance.container().base().bounds(),
        cutter.halves.as_flattened().iter().copied().fold(0.0, f64::max) * 2.0,
    );
    let everything =
        [[low[0] - pad, low[1] - pad, -pad], [high[0] + pad, high[1] + pad, draft.height + pad]];
    cutter.cut(everything, (0..instance.body_count() as u32).collect(), random);
    cutter.regions
}

struct Cutter<'a> {
    draft: &'a Draft,
    /// Half the size of each body's box, and of the mean body's.
    halves: Vec<Point>,
    mean: Point,
    regions: Vec<Region>,
}

impl Cutter<'_> {
    /// `near` has the bodies that are in or beside the box.
    fn cut(&mut self, bounds: [Point; 2], near: Vec<u32>, random: &mut Xoshiro256PlusPlus) {
        let centred = near.iter().filter(|&&body| self.is_within(body, bounds, |_, _| 0.0));
        let mut centres: Vec<Point> =
            centred.map(|&body| self.draft.positions[body as usize]).collect();
        if centres.len() <= MOST_BODIES.min(self.halves.len() * 2 / 3) {
            return self.keep(bounds, near);
        }
        let lengths = [0, 1, 2].map(|axis| {
            let values = || centres.iter().map(|at| at[axis]);
            let length = values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min);
            length / self.mean[axis] * random.random_range(1.0..1.6)
        });
        let axis = (0..3).max_by(|&a, &b| lengths[a].total_cmp(&lengths[b])).unwrap_or(0);
        let rank = (random.random_range(0.3..0.7) * centres.len() as f64) as usize;
        let (before, middle, _) =
            centres.select_nth_unstable_by(rank, |a, b| a[axis].total_cmp(&b[axis]));
        let plane = middle[axis];
        if before.iter().all(|at| at[axis] == plane) {
            return;
        }
        for end in 0..2 {
            let mut part = bounds;
            part[end][axis] = plane;
            let beside = |&body: &u32| self.is_within(body, part, |half, mean| -half - mean);
            self.cut(part, near.iter().copied().filter(beside).collect(), random);
        }
    }

    fn keep(&mut self, bounds: [Point; 2], near: Vec<u32>) {
        let (mut bodies, held): (Vec<u32>, Vec<u32>) =
            near.into_iter().partition(|&body| self.is_within(body, bounds, |half, _| half));
        let free = bodies.len();
        if free >= LEAST_FREE {
            bodies.extend(held);
            let positions =
                bodies.iter().map(|&body| self.draft.positions[body as usize]).collect();
            let draft = Draft { height: self.draft.height, positions };
            self.regions.push(Region { bodies, free: free as u32, draft, bounds });
        }
    }

    /// Whether a body's position is in the box by an inset, which is found from its half size and
    /// the mean one.
    fn is_within(
        &self,
        body: u32,
        [low, high]: [Point; 2],
        inset: impl Fn(f64, f64) -> f64,
    ) -> bool {
        let (at, half) = (self.draft.positions[body as usize], self.halves[body as usize]);
        (0..3).all(|axis| {
            let inset = inset(half[axis], self.mean[axis]);
            (low[axis] + inset..high[axis] - inset).contains(&at[axis])
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use phipack_common::samples::Samples;
    use phipack_common::{Other, violations};

    #[test]
    fn regions_share_no_free_body_and_hold_all_that_those_touch() {
        let mut samples = Samples::new(1);
        let instance = samples.instance(3000);
        let draft = Draft::new(
            &instance,
            (0..3000)
                .map(|_| samples.point(0.0, 36.0))
                .map(|[x, y, z]| [x - 11.0, y - 21.0, z])
                .collect(),
        );
        let regions = regions(&instance, &draft, &mut samples.0);
        let mut owners = vec![None; 3000];
        for region in &regions {
            assert!(region.free as usize <= MOST_BODIES);
            for &body in &region.bodies[..region.free as usize] {
                assert!(owners[body as usize].replace(region).is_none());
            }
        }
        assert!(regions.len() >= 8 && owners.iter().flatten().count() > 1500);
        for gap in violations(&instance, &draft, -0.1, usize::MAX) {
            let Other::Body(other) = gap.other else { continue };
            for (own, other) in [(gap.body, other), (other, gap.body)] {
                assert!(owners[own].is_none_or(|region| region.bodies.contains(&(other as u32))));
            }
        }
    }
}
