//! The porosity against the distance from the wall, from points that are spread evenly beside it.

use super::{Bed, WALL_LAYER, apart};
use crate::geometry::Point;

/// The curve has this many steps to a mean diameter, and this many in all.
const STEPS_TO_DIAMETER: f64 = 20.0;
const STEPS: usize = 100;
/// The most points that are tried, and the most of those that are near enough to count.
const TRIES: usize = 2_000_000;
const POINTS: usize = 200_000;
/// A step with fewer points is left out.
const LEAST_POINTS: usize = 100;

pub(super) fn porosity(bed: &Bed) -> Vec<[f64; 2]> {
    let [has_sides, _, has_floor] = bed.periods.lengths.map(|length| length == 0.0);
    if !has_floor {
        return Vec::new();
    }
    let (interior, width) = (&bed.interior, bed.mean_diameter / STEPS_TO_DIAMETER);
    let (range, top) = (width * STEPS as f64, interior.bounds[1][2]);
    let distance = |at: Point| if has_sides { interior.side_depth(at) } else { at[2] };
    // The other faces have layers of their own.
    let margin = (WALL_LAYER * bed.mean_diameter).min(top / 4.0);
    let is_clear = |at: Point| {
        let depth = if has_sides { interior.level_depth(at) } else { top - at[2] };
        depth >= margin && interior.obstacle_depth(at) >= margin
    };
    let mut spheres = bed.spheres.clone();
    spheres.retain(|sphere| distance(sphere.at) < range + sphere.radius);
    if spheres.is_empty() {
        return Vec::new();
    }
    let neighbourhood = bed.neighbourhood(&spheres, 1.0);
    let points = interior.points(TRIES).map(|at| (at, distance(at)));
    let points = points.filter(|&(at, distance)| (0.0..range).contains(&distance) && is_clear(at));
    let mut tallies = [(0, 0); STEPS];
    for (at, distance) in points.take(POINTS) {
        let mut is_void = true;
        neighbourhood
            .near(at, 0.0, |(index, there)| is_void &= apart(at, there) > spheres[index].radius);
        let (all, void) = &mut tallies[((distance / width) as usize).min(STEPS - 1)];
        (*all, *void) = (*all + 1, *void + usize::from(is_void));
    }
    let steps = tallies.into_iter().enumerate().filter(|(_, (all, _))| *all >= LEAST_POINTS);
    steps
        .map(|(step, (all, void))| [(step as f64 + 0.5) * width, void as f64 / all as f64])
        .collect()
}
