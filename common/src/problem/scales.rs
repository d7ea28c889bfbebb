//! The typical sizes of an instance's bodies, in which the search's settings are given.

use super::instance::Instance;
use super::object::Object;
use std::f64::consts::PI;

/// Bodies at least this thick, as a share of their size, can be made as soft as spheres.
const STOUT: f64 = 0.75;

/// The typical sizes of an instance's bodies.
#[derive(Clone, Copy, Debug)]
pub struct Scales {
    /// The size of a body of the mean volume.
    pub mean_size: f64,
    /// The median of the bodies' least half-extents.
    pub thickness: f64,
}

impl Scales {
    /// The radius of a sphere as large as the body with its reach.
    pub fn size(object: &Object) -> f64 {
        libm::cbrt(object.shape.padded_volume(object.reach) * 0.75 / PI)
    }

    /// The size of a body of the mean volume.
    pub(crate) fn mean_size(instance: &Instance) -> f64 {
        let cube = |object: &Object| {
            let size = Self::size(object);
            object.bodies.len() as f64 * size * size * size
        };
        libm::cbrt(instance.objects().iter().map(cube).sum::<f64>() / instance.body_count() as f64)
    }

    /// How readily the bodies slip in between others and stay there: the length of the straight part over the
    /// width, times the roundness of the caps, in the mean by volume. It is zero for spheres and for cylinders.
    pub fn taper(instance: &Instance) -> f64 {
        let (mut sum, mut all) = (0.0, 0.0);
        for Object { shape, bodies, .. } in instance.objects() {
            let volume = shape.padded_volume(0.0) * bodies.len() as f64;
            let roundness = (shape.top.height + shape.bottom.height) / (2.0 * shape.girth());
            sum += volume * roundness * shape.half_length / shape.girth();
            all += volume;
        }
        sum / all
    }

    /// Measures an instance.
    pub fn of(instance: &Instance) -> Self {
        let thickness = |Object { shape, reach, .. }: &Object| {
            shape.least_half_width().min((shape.up() + shape.down()) / 2.0) + reach
        };
        let mut thicknesses: Vec<f64> = instance.bodies().map(thickness).collect();
        thicknesses.sort_by(f64::total_cmp);
        Self {
            mean_size: Self::mean_size(instance),
            thickness: thicknesses[instance.body_count() / 2],
        }
    }

    /// The share of a sphere's squeeze that these bodies bear in dynamics. Thin discs and rods would
    /// otherwise pass into each other.
    pub fn stoutness(&self) -> f64 {
        let share = (self.thickness / self.mean_size / STOUT).clamp(0.01, 1.0);
        share * share
    }
}
