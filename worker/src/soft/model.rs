//! The instance at unit size, with the tables and scales that the fast path needs.

use super::hull::Hull;
use super::kernel::Kernel;
use phipack_common::{Draft, Frame, Instance, Object, Placement, Point, Scales, repair};
use std::sync::Arc;

/// A cap sheds most of a push from the side, so only this share of its height bears load.
const CAP_SHARE: f64 = 0.23;
/// No body counts as loaded more than this many times as much as the mean one.
const MOST_LOAD: f64 = 4.0;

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
    /// For each object, its area from the side as a share of the mean. The load on a body, and so
    /// its overlaps, grow with that.
    pub loads: Vec<f64>,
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
        let Scales { mean_size, thickness } = Scales::of(&instance);
        let flank = |Object { shape, .. }: &Object| {
            let caps = shape.top.height + shape.bottom.height;
            shape.radius * (2.0 * shape.half_length + CAP_SHARE * caps)
        };
        let mean_flank = instance.bodies().map(flank).sum::<f64>() / instance.body_count() as f64;
        Self {
            loads: objects
                .iter()
                .map(|object| (flank(object) / mean_flank).min(MOST_LOAD))
                .collect(),
            hulls: objects.iter().map(Hull::new).collect(),
            mean_size,
            thickness,
            all_spheres: objects.iter().all(|object| object.shape.is_sphere()),
            sizes: objects.iter().map(Scales::size).collect(),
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

    /// A draft at unit size, in the original instance.
    pub(crate) fn outward(&self, draft: Draft) -> Draft {
        let positions = draft.positions.into_iter().map(|at| self.frame.outward(at)).collect();
        Draft { positions, height: draft.height * self.frame.unit }
    }

    /// A placement of the original instance. The repair comes last, so that it covers rounding too.
    pub(crate) fn placement(&self, positions: Vec<Point>) -> Placement {
        repair(&self.original, positions.into_iter().map(|at| self.frame.outward(at)).collect())
    }

    #[inline(always)]
    pub(crate) fn object(&self, object: u32) -> &Object {
        &self.instance.objects()[object as usize]
    }

    pub(crate) fn size_of(&self, body: usize) -> f64 {
        self.sizes[self.instance.object_index(body)]
    }

    /// The energy of making room for one body of the mean size, which is the unit of temperature.
    pub(crate) fn energy_unit(&self, squeeze: f64) -> f64 {
        7.0 * squeeze * self.mean_size * self.mean_size
    }

    /// The force on the ceiling that squeezes the bodies by about `squeeze` of their size.
    pub(crate) fn pressure(&self, squeeze: f64) -> f64 {
        squeeze * self.instance.container().moving_area() / self.mean_size
    }
}
