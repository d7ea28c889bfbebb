//! The curves by which a bed of spheres is judged.

mod pairs;
mod sizes;
mod wall;

use super::Draft;
use super::interior::Interior;
use super::neighbourhood::Neighbourhood;
use crate::geometry::{Extent, Periods, Point, power};
use crate::problem::Instance;

/// Fewer spheres make no bed.
const LEAST_BODIES: usize = 100;
/// A face orders the bed for this many mean diameters.
const WALL_LAYER: f64 = 2.0;

/// Each curve is a list of points, which is empty where the bed has no such curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Curves {
    /// g(r) away from the walls, against the distance of two centres over the sum of their radii.
    pub pair_correlation: Vec<[f64; 2]>,
    /// The porosity against the distance from the sides, or from the floor where those are periodic.
    pub wall_porosity: Vec<[f64; 2]>,
    /// The share of the spheres that passes, against the diameter. It is by mass, unless the
    /// instance's size curve is by number.
    pub passing: Vec<[f64; 2]>,
}

#[derive(Clone, Copy)]
struct Sphere {
    at: Point,
    radius: f64,
}

struct Bed {
    spheres: Vec<Sphere>,
    /// Up to the top of the highest sphere, since a poured bed may leave room above it.
    interior: Interior,
    periods: Periods,
    /// Sauter's, which fines sway less than they do the mean by number.
    mean_diameter: f64,
}

impl Curves {
    /// There are none unless all bodies are spheres, and there are enough of them.
    pub fn of(instance: &Instance, draft: &Draft) -> Option<Self> {
        if draft.placed_count() < LEAST_BODIES
            || !instance.has_only_spheres()
            || !draft.homes.is_empty()
        {
            return None;
        }
        let bed = Bed::new(instance, draft);
        Some(Self {
            pair_correlation: pairs::correlation(&bed),
            wall_porosity: wall::porosity(&bed),
            passing: sizes::passing(&bed, instance.spec().size_curve.as_ref()),
        })
    }

    /// g(r) at contact, from a straight line through its first points. That suits a fluid, whose curve is smooth there.
    pub fn contact_value(&self) -> Option<f64> {
        pairs::contact_value(&self.pair_correlation)
    }
}

impl Bed {
    fn new(instance: &Instance, draft: &Draft) -> Self {
        let periods = instance.container().periods(draft.size);
        let sphere = |(body, at)| Sphere {
            at: periods.wrapped(at),
            radius: instance.body(body).shape.radius,
        };
        let spheres: Vec<Sphere> = draft.placed().map(sphere).collect();
        let top = spheres.iter().map(|it| it.at[2] + it.radius).fold(0.0, f64::max);
        Self {
            interior: Interior::new(instance.container(), draft.size).below(top),
            periods,
            mean_diameter: 2.0 * moment(&spheres, 3) / moment(&spheres, 2),
            spheres,
        }
    }

    /// Some of its spheres, each in a box of so many times its size.
    fn neighbourhood(&self, spheres: &[Sphere], reach: f64) -> Neighbourhood {
        Neighbourhood::new(self.periods, spheres.iter().map(|it| it.at).enumerate(), |index| {
            let half = reach * spheres[index].radius;
            Extent { across: half, along: half }
        })
    }
}

/// The sum of a power of the radii.
fn moment(spheres: &[Sphere], exponent: u32) -> f64 {
    spheres.iter().map(|sphere| power(sphere.radius, exponent)).sum()
}

fn apart(a: Point, b: Point) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]) * (a[axis] - b[axis])).sum::<f64>().sqrt()
}
