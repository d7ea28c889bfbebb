//! The overlap energy `Σ max(0, d − Φ)²` of a neighbour list, and its gradient.

mod scalar;
mod vector;

use crate::soft::real::{LANES, Quad, Real};
use phipack_common::{Profile, Wall};

/// Which code evaluates the energy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kernel {
    /// Sixteen pairs at once, with the widest instructions that the processor has.
    #[default]
    Vector,
    /// One pair at a time. It is there to test and to measure the other against.
    Scalar,
}

/// Sixteen pairs. An unused lane joins slot 0 to itself, and requires less than nothing.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Pairs<R> {
    lower: [u32; LANES],
    upper: [u32; LANES],
    /// The distance to keep: between the centres of spheres, or else between the surfaces.
    required: [R; LANES],
}

/// The [`Profile`]s of sixteen pairs that are not all spheres.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Profiles<R> {
    top: [R; LANES],
    cap_curvature: [R; LANES],
    cap_sin: [R; LANES],
    cap_cos: [R; LANES],
    cap_limit: [R; LANES],
    rim_radius: [R; LANES],
    rim_top: [R; LANES],
    rim_curvature: [R; LANES],
    rim_sin: [R; LANES],
    rim_cos: [R; LANES],
    radius: [R; LANES],
    half_length: [R; LANES],
    /// The pair counts only while its upper body is at least this much higher than its lower one.
    gate: [R; LANES],
}

/// Half the sides of the rectangle over which each of sixteen profiles is swept.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Cores<R>([[R; LANES]; 2]);

/// Sixteen bodies, each near a face. The overlap is `offset − normal·position − motion·size`.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Faces<R> {
    slot: [u32; LANES],
    normal: [[R; LANES]; 3],
    motion: [R; LANES],
    offset: [R; LANES],
}

/// What one evaluation found.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Overlaps {
    /// The sum of the squared overlaps.
    pub energy: f64,
    /// The derivative of that sum in the size.
    pub size_slope: f64,
}

/// The pairs and faces that may overlap, laid out for the vector kernel.
#[derive(Clone, Default)]
pub(crate) struct Contacts<R> {
    pairs: Vec<Pairs<R>>,
    /// One for each of `pairs`, or none at all when every body is a sphere.
    profiles: Vec<Profiles<R>>,
    /// The same, or none at all when no body is a box.
    cores: Vec<Cores<R>>,
    faces: Vec<Faces<R>>,
    pair_count: usize,
    face_count: usize,
    /// Every slot in the lists is below this.
    slots: usize,
    /// Whether the fourth number of each sphere's position is added to its radius.
    pub radii_give_way: bool,
}

impl<R: Real> Contacts<R> {
    const NOTHING: f64 = -1e9;

    /// Empties the lists, for bodies in this many slots.
    pub(crate) fn clear(&mut self, slots: usize) {
        self.pairs.clear();
        self.profiles.clear();
        self.cores.clear();
        self.faces.clear();
        (self.pair_count, self.face_count, self.slots) = (0, 0, slots.max(1));
    }

    /// What an evaluation costs, in pairs of spheres.
    pub(crate) fn cost(&self) -> usize {
        LANES * (self.pairs.len() + self.profiles.len() + self.faces.len())
    }

    /// The slot of each body that was added with a wall.
    pub(crate) fn slots_at_walls(&self) -> impl Iterator<Item = usize> {
        self.faces
            .iter()
            .flat_map(|faces| faces.slot)
            .take(self.face_count)
            .map(|slot| slot as usize)
    }

    /// Adds two spheres whose centres must be `required` apart.
    #[inline(always)]
    pub(crate) fn add_spheres(&mut self, lower: usize, upper: usize, required: f64) {
        assert!(lower < self.slots && upper < self.slots);
        let (block, lane) = (self.pair_count / LANES, self.pair_count % LANES);
        if lane == 0 {
            let required = [R::of(Self::NOTHING); LANES];
            self.pairs.push(Pairs { lower: [0; LANES], upper: [0; LANES], required });
        }
        let pairs = &mut self.pairs[block];
        pairs.lower[lane] = lower as u32;
        pairs.upper[lane] = upper as u32;
        pairs.required[lane] = R::of(required);
        self.pair_count += 1;
    }

    /// Adds two bodies of any shape. A list takes either these or spheres, never both, and a core with each
    /// pair or with none.
    #[inline(always)]
    pub(crate) fn add_bodies(
        &mut self,
        [lower, upper]: [usize; 2],
        required: f64,
        profile: &Profile,
        core: Option<[f64; 2]>,
        gate: f64,
    ) {
        let (block, lane) = (self.pair_count / LANES, self.pair_count % LANES);
        self.add_spheres(lower, upper, required);
        if lane == 0 {
            self.profiles.push(Profiles::default());
        }
        if let Some(core) = core {
            self.cores.resize_with(block + 1, Cores::default);
            (0..2).for_each(|axis| self.cores[block].0[axis][lane] = R::of(core[axis]));
        }
        let profiles = &mut self.profiles[block];
        profiles.top[lane] = R::of(profile.top);
        profiles.cap_curvature[lane] = R::of(profile.cap_curvature);
        profiles.cap_sin[lane] = R::of(profile.cap_end[0]);
        profiles.cap_cos[lane] = R::of(profile.cap_end[1]);
        profiles.cap_limit[lane] = R::of(profile.cap_limit);
        profiles.rim_radius[lane] = R::of(profile.rim_radius);
        profiles.rim_top[lane] = R::of(profile.rim_top);
        profiles.rim_curvature[lane] = R::of(profile.rim_curvature);
        profiles.rim_sin[lane] = R::of(profile.rim_end[0]);
        profiles.rim_cos[lane] = R::of(profile.rim_end[1]);
        profiles.radius[lane] = R::of(profile.radius);
        profiles.half_length[lane] = R::of(profile.half_length);
        profiles.gate[lane] = R::of(gate);
    }

    /// Adds a body that must keep its distance from a wall, and `margin` more.
    #[inline(always)]
    pub(crate) fn add_wall(&mut self, slot: usize, wall: &Wall, margin: f64) {
        assert!(slot < self.slots);
        let (block, lane) = (self.face_count / LANES, self.face_count % LANES);
        if lane == 0 {
            let offset = [R::of(Self::NOTHING); LANES];
            self.faces.push(Faces {
                slot: [0; LANES],
                normal: [[R::ZERO; LANES]; 3],
                motion: [R::ZERO; LANES],
                offset,
            });
        }
        let faces = &mut self.faces[block];
        faces.slot[lane] = slot as u32;
        faces.offset[lane] = R::of(wall.offset(margin));
        faces.motion[lane] = R::of(wall.motion);
        for (lanes, component) in faces.normal.iter_mut().zip(wall.normal) {
            lanes[lane] = R::of(component);
        }
        self.face_count += 1;
    }

    /// Adds the energy's gradient in each position to `gradient`.
    #[inline(always)]
    pub(crate) fn evaluate(
        &self,
        kernel: Kernel,
        positions: &[Quad<R>],
        size: R,
        gradient: &mut [Quad<R>],
    ) -> Overlaps {
        match kernel {
            Kernel::Vector => vector::evaluate(self, positions, size, gradient),
            Kernel::Scalar => scalar::evaluate(self, positions, size, gradient),
        }
    }

    /// The force with which the free bodies resist being stretched, where `stretch` gives
    /// each slot's move. A contact with a held body counts half.
    pub(crate) fn resistance(
        &self,
        positions: &[Quad<R>],
        size: R,
        is_held: impl Fn(usize) -> bool,
        stretch: impl Fn(usize) -> [f64; 3],
    ) -> f64 {
        let mut sum = 0.0;
        scalar::each_overlap(self, positions, size, |contact| {
            let along = |by: [f64; 3]| {
                (0..3).map(|axis| by[axis] * contact.normal[axis].wide()).sum::<f64>()
            };
            let other = contact.lower.map_or(-contact.motion.wide(), |lower| along(stretch(lower)));
            let is_shared = is_held(contact.upper) || contact.lower.is_some_and(&is_held);
            sum += (along(stretch(contact.upper)) - other)
                * contact.overlap.wide()
                * if is_shared { 1.0 } else { 2.0 };
        });
        sum
    }

    /// Visits each overlap with its one or two slots.
    pub(crate) fn each_overlap(
        &self,
        positions: &[Quad<R>],
        size: R,
        mut visit: impl FnMut(usize, Option<usize>, f64),
    ) {
        scalar::each_overlap(self, positions, size, |contact| {
            visit(contact.upper, contact.lower, contact.overlap.wide())
        });
    }
}
