//! The plain twin of the vector kernel: the same lists and precision, one pair at a time.

use super::{Contacts, Overlaps, Profiles};
use crate::soft::real::{LANES, Quad, Real};
use phipack_common::beyond_rectangle;

/// An overlap, and the direction in which it pushes the upper body.
pub(super) struct Contact<R> {
    pub upper: usize,
    /// The other body, unless it is a face.
    pub lower: Option<usize>,
    pub overlap: R,
    pub normal: [R; 3],
    /// How the face moves with the container's size.
    pub motion: R,
}

pub(super) fn evaluate<R: Real>(
    contacts: &Contacts<R>,
    positions: &[Quad<R>],
    size: R,
    gradient: &mut [Quad<R>],
) -> Overlaps {
    let (mut energy, mut size_slope) = (R::ZERO, R::ZERO);
    each_overlap(contacts, positions, size, |Contact { upper, lower, overlap, normal, motion }| {
        energy += overlap * overlap;
        let force = normal.map(|component| (overlap + overlap) * component);
        (0..3).for_each(|axis| gradient[upper][axis] -= force[axis]);
        for slot in lower.into_iter().chain([upper]).filter(|_| contacts.radii_give_way) {
            gradient[slot][3] += overlap + overlap;
        }
        match lower {
            Some(lower) => (0..3).for_each(|axis| gradient[lower][axis] += force[axis]),
            None => size_slope -= (overlap + overlap) * motion,
        }
    });
    Overlaps { energy: energy.wide(), size_slope: size_slope.wide() }
}

#[inline(always)]
pub(super) fn each_overlap<R: Real>(
    contacts: &Contacts<R>,
    positions: &[Quad<R>],
    size: R,
    mut visit: impl FnMut(Contact<R>),
) {
    let swelling = |slot: usize| if contacts.radii_give_way { positions[slot][3] } else { R::ZERO };
    for index in 0..contacts.pair_count {
        let (pairs, lane) = (&contacts.pairs[index / LANES], index % LANES);
        let (lower, upper) = (pairs.lower[lane] as usize, pairs.upper[lane] as usize);
        let offset = [0, 1, 2].map(|axis| positions[upper][axis] - positions[lower][axis]);
        let found = match contacts.profiles.get(index / LANES) {
            Some(profiles) => {
                let core =
                    contacts.cores.get(index / LANES).map(|cores| cores.0.map(|half| half[lane]));
                bodies(profiles, lane, core, offset, pairs.required[lane])
            }
            None => spheres(offset, pairs.required[lane] + (swelling(upper) + swelling(lower))),
        };
        if let Some((overlap, normal)) = found {
            visit(Contact { upper, lower: Some(lower), overlap, normal, motion: R::ZERO });
        }
    }
    for index in 0..contacts.face_count {
        let (faces, lane) = (&contacts.faces[index / LANES], index % LANES);
        let (upper, normal) =
            (faces.slot[lane] as usize, [0, 1, 2].map(|axis| faces.normal[axis][lane]));
        let [x, y, z, _] = positions[upper];
        let motion = faces.motion[lane];
        let overlap = faces.offset[lane] + swelling(upper)
            - (normal[0] * x + normal[1] * y + (normal[2] * z + motion * size));
        if overlap > R::ZERO {
            visit(Contact { upper, lower: None, overlap, normal, motion });
        }
    }
}

#[inline(always)]
fn spheres<R: Real>([x, y, z]: [R; 3], required: R) -> Option<(R, [R; 3])> {
    let square = x * x + y * y + z * z;
    (square < required * required).then(|| {
        let distance = square.sqrt().greater(R::TINY);
        let inverse = R::ONE / distance;
        (required - distance, [x * inverse, y * inverse, z * inverse])
    })
}

#[inline(always)]
fn bodies<R: Real>(
    p: &Profiles<R>,
    lane: usize,
    core: Option<[R; 2]>,
    [x, y, rise]: [R; 3],
    required: R,
) -> Option<(R, [R; 3])> {
    let (s, [x, y], per) =
        match core.map(|core| beyond_rectangle(core.map(R::wide), [x.wide(), y.wide()])) {
            Some((s, way)) => (R::of(s), way.map(R::of), R::ONE),
            None => {
                let s = (x * x + y * y).sqrt().greater(R::TINY);
                (s, [x, y], s)
            }
        };
    let z = rise.abs();
    let (side, above) = (s - p.radius[lane], z - p.half_length[lane]);
    if rise < p.gate[lane] || side >= required {
        return None;
    }
    let arc = |curvature: R, u: R, w: R| {
        let (out, up) = (curvature * u, R::ONE + curvature * w);
        let length = (out * out + up * up).sqrt().greater(R::TINY);
        ((curvature * (u * u + w * w) + (w + w)) / (length + R::ONE), out / length, up / length)
    };
    let past_rim = side * p.rim_cos[lane] > above * p.rim_sin[lane];
    let beside = (side, R::ONE, R::ZERO);
    let end = if past_rim && above > R::ZERO {
        let length = (side * side + above * above).sqrt().greater(R::TINY);
        (length, side / length, above / length)
    } else if s * p.cap_cos[lane] - z * p.cap_sin[lane] <= p.cap_limit[lane] {
        arc(p.cap_curvature[lane], s, z - p.top[lane])
    } else if past_rim {
        beside
    } else {
        arc(p.rim_curvature[lane], s - p.rim_radius[lane], z - p.rim_top[lane])
    };
    let (phi, out, up) = if end.0 > side { end } else { beside };
    (phi < required).then(|| {
        (required - phi, [x * out / per, y * out / per, if rise < R::ZERO { -up } else { up }])
    })
}
