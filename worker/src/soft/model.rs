//! The instance at unit size, with the tables and scales that the fast path needs.

use super::hull::Hull;
use super::kernel::Kernel;
use phipack_common::{Draft, Frame, Instance, Kinship, Object, Scales, Spread, power};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use std::sync::{Arc, OnceLock};

/// A cap sheds most of a push from the side, so only this share of its height bears load.
const CAP_SHARE: f64 = 0.23;
/// No body counts as loaded more than this many times as much as the mean one.
const MOST_LOAD: f64 = 4.0;
/// The densities at which bodies lie loosely in a plane, and in space.
const LOOSE_DISCS: f64 = 0.76;
const LOOSE_BODIES: f64 = 0.53;

/// The kinds that bodies may turn into, and for each the partners that are tried in its place.
#[derive(Debug)]
pub(crate) struct Relatives {
    pub kinship: Arc<Kinship>,
    pub partners: Vec<Vec<u32>>,
}

#[derive(Debug)]
pub(crate) struct Model {
    /// The instance in its own coordinates.
    pub original: Arc<Instance>,
    pub frame: Frame,
    /// The normalised instance, in which all computing is done.
    pub instance: Instance,
    /// The hull of each object. Where there are boxes, this list and the others go on with the objects' twins.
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
    /// The greatest half-extent of any body.
    pub longest: f64,
    /// For spheres that all keep one distance from each other, each object's radius and that distance. Lists
    /// are built faster from these than from the objects.
    pub spheres: Option<(Vec<f64>, f64)>,
    pub spread: Option<Spread>,
    /// About the size of a loose placement.
    pub loose_size: f64,
    /// The volume that a unit of size adds there.
    pub moving_area: f64,
    /// How far a random move goes along each axis. In a flat container none goes up.
    pub freedom: [f32; 3],
    pub kernel: Kernel,
    relatives: OnceLock<Option<Relatives>>,
}

impl Model {
    pub(crate) fn new(original: Arc<Instance>, kernel: Kernel) -> Self {
        let (instance, frame) = original.normalised();
        let objects = instance.objects();
        let Scales { mean_size, thickness } = Scales::of(&instance);
        let flank = |Object { shape, .. }: &Object| {
            let caps = shape.top.height + shape.bottom.height;
            shape.mean_half_width() * (2.0 * shape.half_length + CAP_SHARE * caps)
        };
        let mean_flank = instance.bodies().map(flank).sum::<f64>() / instance.body_count() as f64;
        let is_flat = instance.container().is_flat();
        let loose_size = instance.size_at_density(if is_flat { LOOSE_DISCS } else { LOOSE_BODIES });
        let is_plain = |object: &Object| {
            object.shape.is_sphere()
                && !object.is_paired()
                && instance.distance_share() == 0.0
                && object.clearance == objects[0].clearance
        };
        let radii = || objects.iter().map(|object| object.shape.radius).collect();
        let posed =
            || objects.iter().cycle().take(objects.len() << usize::from(instance.has_boxes()));
        Self {
            longest: objects
                .iter()
                .map(|object| object.extent(0.0))
                .map(|extent| extent.across.max(extent.along))
                .fold(0.0, f64::max),
            spheres: objects
                .iter()
                .all(is_plain)
                .then(|| (radii(), instance.object_distance(0, 0))),
            spread: Spread::of(&instance),
            loose_size,
            moving_area: instance.container().moving_area(loose_size),
            freedom: [1.0, 1.0, f32::from(!is_flat)],
            loads: posed().map(|object| (flank(object) / mean_flank).min(MOST_LOAD)).collect(),
            hulls: posed().map(Hull::new).collect(),
            mean_size,
            thickness,
            sizes: posed().map(Scales::size).collect(),
            kernel,
            relatives: OnceLock::new(),
            original,
            frame,
            instance,
        }
    }

    /// They are those of the original instance, so that the search has the very same.
    pub(crate) fn relatives(&self) -> Option<&Relatives> {
        let find = || {
            let kinship = Arc::new(Kinship::of(&self.original)?);
            Some(Relatives { partners: kinship.partners(), kinship })
        };
        self.relatives.get_or_init(find).as_ref()
    }

    /// A draft of the original instance, at unit size.
    pub(crate) fn inward(&self, draft: &Draft) -> Draft {
        let positions = draft.positions.iter().map(|&at| self.frame.inward(at)).collect();
        draft.moved_to(draft.size / self.frame.unit, positions)
    }

    /// A draft at unit size, in the original instance.
    pub(crate) fn outward(&self, draft: Draft) -> Draft {
        let positions = draft.positions.into_iter().map(|at| self.frame.outward(at)).collect();
        Draft { size: draft.size * self.frame.unit, positions, ..draft }
    }

    #[inline(always)]
    pub(crate) fn object(&self, object: u32) -> &Object {
        let (objects, object) = (self.instance.objects(), object as usize);
        objects.get(object).unwrap_or_else(|| objects[object - objects.len()].posed(true))
    }

    /// The number of a body's object, or of its twin if the draft turns it.
    #[inline]
    pub(crate) fn posed(&self, draft: &Draft, body: usize) -> u32 {
        let object = self.instance.object_index(body) as u32;
        if draft.is_turned(body) { self.twin(object) } else { object }
    }

    /// The number of an object's twin, or of a twin's object.
    pub(crate) fn twin(&self, object: u32) -> u32 {
        let count = self.instance.objects().len() as u32;
        if self.is_twin(object) { object - count } else { object + count }
    }

    pub(crate) fn is_twin(&self, object: u32) -> bool {
        object as usize >= self.instance.objects().len()
    }

    /// The distance that the bodies of two objects keep.
    #[inline(always)]
    pub(crate) fn distance(&self, a: u32, b: u32) -> f64 {
        self.instance.distance_between(self.object(a), self.object(b))
    }

    /// A random point up to `reach` from another along each axis.
    pub(crate) fn scattered(
        &self,
        at: [f32; 3],
        reach: f32,
        random: &mut Xoshiro256PlusPlus,
    ) -> [f32; 3] {
        [0, 1, 2]
            .map(|axis| at[axis] + reach * self.freedom[axis] * random.random_range(-1.0..1.0f32))
    }

    /// A body's bulk as a share of the mean one's.
    pub(crate) fn bulk(&self, size: f64) -> f64 {
        power(size / self.mean_size, if self.instance.container().is_flat() { 2 } else { 3 })
    }

    pub(crate) fn size_of(&self, body: usize) -> f64 {
        self.sizes[self.instance.object_index(body)]
    }

    /// The energy of making room for one body of the mean size, which is the unit of temperature.
    pub(crate) fn energy_unit(&self, squeeze: f64) -> f64 {
        7.0 * squeeze * self.mean_size * self.mean_size
    }

    /// The force on the size that squeezes the bodies by about `squeeze` of their size.
    pub(crate) fn pressure(&self, squeeze: f64) -> f64 {
        squeeze * self.moving_area / self.mean_size
    }
}
