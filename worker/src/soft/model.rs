//! The instance at unit size, with the tables and scales that the fast path needs.

use super::hull::Hull;
use super::kernel::Kernel;
use phipack_common::{Draft, Frame, Instance, Object, Placement, Point, repair};
use std::f64::consts::PI;
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct Model {
    /// The instance in its own coordinates.
    pub original: Arc<Instance>,
    pub frame: Frame,
    /// The normalised instance, in which all computing is done.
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
    pub(crate) fn new(original: Arc<Instance>, kernel: Kernel) -> Self {
        let (instance, frame) = original.normalised();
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
            original,
            frame,
            instance,
        }
    }

    /// A draft of the original instance, at unit size.
    pub(crate) fn inward(&self, draft: &Draft) -> Draft {
        let positions = draft.positions.iter().map(|&at| self.frame.inward(at)).collect();
        Draft { positions, height: draft.height / self.frame.unit }
    }

    /// Positions at unit size, in the original instance.
    pub(crate) fn outward(&self, positions: Vec<Point>) -> Vec<Point> {
        positions.into_iter().map(|at| self.frame.outward(at)).collect()
    }

    /// A placement of the original instance. The repair comes last, so that it covers rounding too.
    pub(crate) fn placement(&self, positions: Vec<Point>) -> Placement {
        repair(&self.original, self.outward(positions))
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
        squeeze * self.instance.container().moving_area() / self.mean_size
    }
}
