//! The instance at unit size, with the tables and scales that the fast path needs.

use crate::Kernel;
use crate::hull::Hull;
use phipack_common::{Instance, Object};
use std::f64::consts::PI;

#[derive(Debug)]
pub(crate) struct Model {
    /// The normalised instance.
    pub instance: Instance,
    /// The hull of each object.
    pub hulls: Vec<Hull>,
    /// For each object, the radius of a sphere as large as the body with its reach.
    pub sizes: Vec<f64>,
    /// The size of a body of the mean volume. Pressure and temperature are in this unit.
    pub mean_size: f64,
    /// The median of the bodies' least half-extents. Skins and steps are in this unit.
    pub thickness: f64,
    pub all_spheres: bool,
    pub kernel: Kernel,
}

impl Model {
    pub(crate) fn new(instance: Instance, kernel: Kernel) -> Self {
        let objects = instance.objects();
        let size =
            |object: &Object| libm::cbrt(object.shape.padded_volume(object.reach) * 0.75 / PI);
        let sizes: Vec<f64> = objects.iter().map(size).collect();
        let cubes = objects
            .iter()
            .zip(&sizes)
            .map(|(object, size)| object.bodies.len() as f64 * size * size * size);
        let thickness = |object: &Object| {
            object.shape.radius.min((object.shape.up() + object.shape.down()) / 2.0) + object.reach
        };
        let mut thicknesses: Vec<f64> = instance.bodies().map(thickness).collect();
        Self {
            hulls: objects.iter().map(Hull::new).collect(),
            mean_size: libm::cbrt(cubes.sum::<f64>() / instance.body_count() as f64),
            thickness: *thicknesses
                .select_nth_unstable_by(instance.body_count() / 2, f64::total_cmp)
                .1,
            all_spheres: objects.iter().all(|object| object.shape.is_sphere()),
            sizes,
            kernel,
            instance,
        }
    }

    #[inline(always)]
    pub(crate) fn object(&self, object: u32) -> &Object {
        &self.instance.objects()[object as usize]
    }

    pub(crate) fn size_of(&self, body: usize) -> f64 {
        self.sizes[self.instance.object_index(body)]
    }

    /// The force on the ceiling that squeezes the bodies by about `squeeze` of their size.
    pub(crate) fn pressure(&self, squeeze: f64) -> f64 {
        squeeze * self.instance.base().area() / self.mean_size
    }
}
