//! How the plan changes with the size that is being minimised.

use super::footprint::Footprint;
use super::polygon::Polygon;
use crate::geometry::Frame;

/// A lengthened base keeps its moving corners this share beyond all others.
const LEAST_LEAD: f64 = 1e-6;
/// A base that is this many times as long as given shows what any longer one is like.
const ENDLESS: f64 = 1e7;

#[derive(Clone, Copy, Debug)]
pub(super) enum Growth {
    /// The plan stays as it is.
    None,
    Length(Lengthening),
    Scale(Scaling),
}

/// The corners at the greatest x move, and the size is their distance from the least x.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lengthening {
    pub near: f64,
    pub far: f64,
    /// The least size at which the outline is still simple.
    pub shortest: f64,
    /// The least and the greatest size at which it is convex.
    pub convex: [f64; 2],
}

/// The base is scaled about a point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scaling {
    pub pivot: [f64; 2],
    /// The size at a scale of 1. It is about the base's reach from the pivot, so that the size is
    /// a length like any other, and a power of two, so that it costs no digit.
    pub gauge: f64,
    /// Whether the obstacles are scaled too, which is the same as shrinking the bodies.
    pub has_obstacles: bool,
}

impl Growth {
    pub fn in_frame(self, frame: &Frame) -> Self {
        let x = |x: f64| frame.plan_inward([x, 0.0])[0];
        match self {
            Self::None => Self::None,
            Self::Length(Lengthening { near, far, shortest, convex }) => {
                Self::Length(Lengthening {
                    near: x(near),
                    far: x(far),
                    shortest: shortest / frame.unit,
                    convex: convex.map(|size| size / frame.unit),
                })
            }
            Self::Scale(scaling) => Self::Scale(Scaling {
                pivot: frame.plan_inward(scaling.pivot),
                gauge: scaling.gauge / frame.unit,
                ..scaling
            }),
        }
    }
}

impl Lengthening {
    /// There is none for an outline that crosses itself when it is long.
    pub fn new(polygon: &Polygon) -> Option<Self> {
        let [[near, _], [far, _]] = polygon.bounds();
        let others = polygon.sides().iter().map(|side| side.corner[0]).filter(|&x| x < far);
        let (given, next) = (far - near, others.fold(near, f64::max) - near);
        let at = |size: f64| polygon.lengthened(far, near + size);
        let is_simple = |size: f64| at(size).crossing().is_none();
        let is_convex = |size: f64| at(size).is_convex();
        let least = (next + LEAST_LEAD * next)
            .max(LEAST_LEAD * LEAST_LEAD * given)
            .max(4.0 * f64::EPSILON * near.abs());
        let (least, endless) = (least.min(given), ENDLESS * given);
        let shortest = last_that_holds(given, least, is_simple);
        let convex = match [given, shortest, endless].into_iter().find(|&size| is_convex(size)) {
            Some(size) if is_convex(endless) => {
                [last_that_holds(size, shortest, is_convex), f64::MAX]
            }
            Some(size) => [shortest, endless].map(|end| last_that_holds(size, end, is_convex)),
            None => [1.0, 0.0],
        };
        is_simple(endless).then_some(Self { near, far, shortest, convex })
    }
}

impl Scaling {
    pub fn new(base: &Footprint, pivot: [f64; 2], has_obstacles: bool) -> Self {
        let offsets = base.bounds().map(|corner| [0, 1].map(|k| (corner[k] - pivot[k]).abs()));
        let reach = offsets.into_iter().flatten().fold(0.0, f64::max);
        Self { pivot, gauge: libm::exp2(libm::log2(reach).round()), has_obstacles }
    }

    /// Where a point goes when all is scaled by a factor.
    #[inline]
    pub fn scaled(&self, at: [f64; 2], factor: f64) -> [f64; 2] {
        [0, 1].map(|axis| self.pivot[axis] + (at[axis] - self.pivot[axis]) * factor)
    }
}

/// The furthest value from one at which something holds toward another, by bisection.
pub(crate) fn last_that_holds(mut from: f64, mut toward: f64, holds: impl Fn(f64) -> bool) -> f64 {
    if holds(toward) {
        return toward;
    }
    while (from - toward).abs() > 2.0 * f64::EPSILON * from.abs().max(toward.abs()) {
        let middle = (from + toward) / 2.0;
        if middle == from || middle == toward {
            break;
        }
        if holds(middle) { from = middle } else { toward = middle }
    }
    from
}
