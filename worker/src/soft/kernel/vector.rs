//! The vector kernel. Each loop over the lanes is free of branches, so that it compiles to vector
//! instructions of whatever width the processor has.

#![allow(clippy::needless_range_loop, reason = "plain loops over the lanes vectorise most surely")]

use super::{Contacts, Cores, Faces, Overlaps, Pairs, Profiles};
use crate::soft::real::{LANES, Quad, Real, total, vectorised};

/// One offset or force for each lane.
type Quads<R> = [Quad<R>; LANES];

vectorised! {
    pub(super) fn evaluate<R: Real>(contacts: &Contacts<R>, positions: &[Quad<R>], size: R, gradient: &mut [Quad<R>]) -> Overlaps {
        let mut slots = Slots::new(contacts, positions, gradient);
        let (mut energy, mut size_slope) = ([R::ZERO; LANES], [R::ZERO; LANES]);
        if contacts.radii_give_way {
            for pairs in &contacts.pairs {
                let mut quads = slots.offsets_and_swellings(pairs);
                let overlapping = spheres::<R, true>(pairs, &mut quads, &mut energy);
                slots.push_apart::<true>(pairs, &quads, overlapping);
            }
        } else if contacts.profiles.is_empty() {
            for pairs in &contacts.pairs {
                let mut quads = slots.offsets(pairs);
                let overlapping = spheres::<R, false>(pairs, &mut quads, &mut energy);
                slots.push_apart::<false>(pairs, &quads, overlapping);
            }
        }
        if contacts.cores.is_empty() {
            for (pairs, profiles) in contacts.pairs.iter().zip(&contacts.profiles) {
                let mut quads = slots.offsets(pairs);
                let overlapping = bodies(pairs, profiles, |_, x, y| around_axis(x, y), &mut quads, &mut energy);
                slots.push_apart::<false>(pairs, &quads, overlapping);
            }
        }
        for ((pairs, profiles), Cores([wide, deep])) in contacts.pairs.iter().zip(&contacts.profiles).zip(&contacts.cores) {
            let mut quads = slots.offsets(pairs);
            let aside = |lane: usize, x, y| around_core([wide[lane], deep[lane]], x, y);
            let overlapping = bodies(pairs, profiles, aside, &mut quads, &mut energy);
            slots.push_apart::<false>(pairs, &quads, overlapping);
        }
        let swells = if contacts.radii_give_way { R::ONE } else { R::ZERO };
        for block in &contacts.faces {
            let mut quads = slots.positions(block);
            faces(block, size, swells, &mut quads, &mut energy, &mut size_slope);
            slots.push_in(block, &quads);
        }
        Overlaps { energy: total(energy).wide(), size_slope: total(size_slope).wide() }
    }
}

/// Turns offsets into forces, and returns a bit for each lane that overlaps.
#[inline(always)]
fn spheres<R: Real, const SWELLS: bool>(
    pairs: &Pairs<R>,
    quads: &mut Quads<R>,
    energy: &mut [R; LANES],
) -> u32 {
    let mut overlapping = 0;
    for lane in 0..LANES {
        let [x, y, z, spare] = quads[lane];
        let distance = (x * x + y * y + z * z).sqrt().greater(R::TINY);
        let required = if SWELLS { pairs.required[lane] + spare } else { pairs.required[lane] };
        let overlap = (required - distance).greater(R::ZERO);
        let push = (overlap + overlap) / distance;
        energy[lane] += overlap * overlap;
        overlapping |= u32::from(overlap > R::ZERO) << lane;
        quads[lane] = [
            x * push,
            y * push,
            z * push,
            if SWELLS { -(overlap + overlap) } else { spare * R::ZERO },
        ];
    }
    overlapping
}

/// How far to the side one body is of another, the direction in which that grows, and the length of that direction.
type Aside<R> = (R, [R; 2], R);

#[inline(always)]
fn around_axis<R: Real>(x: R, y: R) -> Aside<R> {
    let s = (x * x + y * y).sqrt().greater(R::TINY);
    (s, [x, y], s)
}

#[inline(always)]
fn around_core<R: Real>([wide, deep]: [R; 2], x: R, y: R) -> Aside<R> {
    let choose = |first: bool, a: R, b: R| if first { a } else { b };
    let (east, north) = (x.abs() - wide, y.abs() - deep);
    let (at_corner, is_along_x) = ((east > R::ZERO) & (north > R::ZERO), east >= north);
    let u = choose(at_corner, east, choose(is_along_x, R::ONE, R::ZERO));
    let v = choose(at_corner, north, choose(is_along_x, R::ZERO, R::ONE));
    let length = (u * u + v * v).sqrt().greater(R::TINY);
    let way = [choose(x < R::ZERO, -u, u), choose(y < R::ZERO, -v, v)];
    (choose(at_corner, length, east.greater(north)), way, length)
}

/// The same as [`spheres`] for any shapes. The piece of the profile is chosen first, so that all three arcs
/// share one square root: with `flat` at 1 the formula is an arc's, and at 0 a corner's.
#[inline(always)]
fn bodies<R: Real>(
    pairs: &Pairs<R>,
    p: &Profiles<R>,
    aside: impl Fn(usize, R, R) -> Aside<R>,
    quads: &mut Quads<R>,
    energy: &mut [R; LANES],
) -> u32 {
    let choose = |first: bool, a: R, b: R| if first { a } else { b };
    let mut overlapping = 0;
    for lane in 0..LANES {
        let [x, y, rise, spare] = quads[lane];
        let ((s, [x, y], per), z) = (aside(lane, x, y), rise.abs());
        let (side, above) = (s - p.radius[lane], z - p.half_length[lane]);
        let past_rim = side * p.rim_cos[lane] > above * p.rim_sin[lane];
        let on_corner = past_rim & (above > R::ZERO);
        let on_caps = s * p.cap_cos[lane] - z * p.cap_sin[lane] <= p.cap_limit[lane];
        let curvature = choose(
            on_corner,
            R::ONE,
            choose(on_caps, p.cap_curvature[lane], p.rim_curvature[lane]),
        );
        let u = choose(on_corner, side, choose(on_caps, s, s - p.rim_radius[lane]));
        let w = choose(on_corner, above, z - choose(on_caps, p.top[lane], p.rim_top[lane]));
        let flat = choose(on_corner, R::ZERO, R::ONE);

        let (out, up) = (curvature * u, flat + curvature * w);
        let length = (out * out + up * up).sqrt().greater(R::TINY);
        let inverse = R::ONE / (length * (length + flat)).greater(R::TINY * R::TINY);
        let end = (curvature * (u * u + w * w) + flat * (w + w)) * length * inverse;
        let on_end = (on_corner | on_caps | !past_rim) & (end > side);
        let overlap = (pairs.required[lane] - choose(on_end, end, side)).greater(R::ZERO);
        let overlap = choose(rise < p.gate[lane], R::ZERO, overlap);

        let (push, to_unit) = (overlap + overlap, (length + flat) * inverse);
        let across = push * choose(on_end, out * to_unit, R::ONE) / per;
        let along = push * choose(on_end, up * to_unit, R::ZERO);
        energy[lane] += overlap * overlap;
        overlapping |= u32::from(overlap > R::ZERO) << lane;
        quads[lane] =
            [x * across, y * across, choose(rise < R::ZERO, -along, along), spare * R::ZERO];
    }
    overlapping
}

/// Turns positions into the forces of their faces.
#[inline(always)]
fn faces<R: Real>(
    faces: &Faces<R>,
    size: R,
    swells: R,
    quads: &mut Quads<R>,
    energy: &mut [R; LANES],
    size_slope: &mut [R; LANES],
) {
    for lane in 0..LANES {
        let [x, y, z, spare] = quads[lane];
        let (east, north, up) =
            (faces.normal[0][lane], faces.normal[1][lane], faces.normal[2][lane]);
        let motion = faces.motion[lane];
        let overlap = (faces.offset[lane] + swells * spare
            - (east * x + north * y + (up * z + motion * size)))
            .greater(R::ZERO);
        let push = overlap + overlap;
        energy[lane] += overlap * overlap;
        size_slope[lane] -= push * motion;
        quads[lane] = [east * push, north * push, up * push, -swells * push];
    }
}

/// The positions and the gradient, reached by the slots of one list without a bounds check on each.
struct Slots<'a, R> {
    positions: &'a [Quad<R>],
    gradient: &'a mut [Quad<R>],
}

#[allow(unsafe_code, reason = "bounds checks on the gather and the scatter slow the kernel")]
impl<'a, R: Real> Slots<'a, R> {
    #[inline(always)]
    fn new(contacts: &Contacts<R>, positions: &'a [Quad<R>], gradient: &'a mut [Quad<R>]) -> Self {
        assert!(contacts.slots <= positions.len() && contacts.slots <= gradient.len());
        Self { positions, gradient }
    }

    #[inline(always)]
    fn position(&self, slot: u32) -> Quad<R> {
        // SAFETY: `Contacts` admits no slot beyond its `slots`, which `new` held to this length.
        unsafe { *self.positions.get_unchecked(slot as usize) }
    }

    #[inline(always)]
    fn gradient(&mut self, slot: u32) -> &mut Quad<R> {
        // SAFETY: as in `position`.
        unsafe { self.gradient.get_unchecked_mut(slot as usize) }
    }

    #[inline(always)]
    fn offsets(&self, pairs: &Pairs<R>) -> Quads<R> {
        let mut quads = [[R::ZERO; 4]; LANES];
        for lane in 0..LANES {
            quads[lane] =
                R::minus(self.position(pairs.upper[lane]), self.position(pairs.lower[lane]));
        }
        quads
    }

    /// The same, with the sum of the fourth numbers in place of their difference.
    #[inline(always)]
    fn offsets_and_swellings(&self, pairs: &Pairs<R>) -> Quads<R> {
        let mut quads = [[R::ZERO; 4]; LANES];
        for lane in 0..LANES {
            let lower = R::with_last_negated(self.position(pairs.lower[lane]));
            quads[lane] = R::minus(self.position(pairs.upper[lane]), lower);
        }
        quads
    }

    #[inline(always)]
    fn positions(&self, faces: &Faces<R>) -> Quads<R> {
        let mut quads = [[R::ZERO; 4]; LANES];
        for lane in 0..LANES {
            quads[lane] = R::plus(self.position(faces.slot[lane]), [R::ZERO; 4]);
        }
        quads
    }

    #[inline(always)]
    fn push_apart<const SWELLS: bool>(
        &mut self,
        pairs: &Pairs<R>,
        forces: &Quads<R>,
        mut overlapping: u32,
    ) {
        while overlapping != 0 {
            let lane = overlapping.trailing_zeros() as usize % LANES;
            overlapping &= overlapping - 1;
            let upper = self.gradient(pairs.upper[lane]);
            *upper = R::minus(*upper, forces[lane]);
            let lower = self.gradient(pairs.lower[lane]);
            *lower = R::plus(
                *lower,
                if SWELLS { R::with_last_negated(forces[lane]) } else { forces[lane] },
            );
        }
    }

    #[inline(always)]
    fn push_in(&mut self, faces: &Faces<R>, forces: &Quads<R>) {
        for lane in 0..LANES {
            let body = self.gradient(faces.slot[lane]);
            *body = R::minus(*body, forces[lane]);
        }
    }
}
