//! A poured bed: spheres fall one by one, and roll down the steepest way until the floor or three others hold them
//! (after Visscher and Bolsterli 1972). None moves again.

use super::mend;
use crate::soft::model::Model;
use nalgebra::Vector3;
use phipack_common::limits::TOLERANCE;
use phipack_common::{CellGrid, Draft, Face, HalfSpace, Object, Periods, Point, nearest_move};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

/// A sphere rolls by up to this share of its radius at a time, and knows those within this share.
const STRIDE: f64 = 0.2;
const SIGHT: f64 = 1.0;
/// On a gentle slope it aims at a fall of up to so many strides, so as to keep its pace.
const MOST_AIM: f64 = 300.0;
/// It is at rest when it moves less than this, and is given up after so many moves.
const AT_REST: f64 = TOLERANCE / 100.0;
const MOST_MOVES: usize = 20_000;
/// It also stays on a slope that is less than this for so many moves, as around the bottom of a round vessel.
const LEVEL: f64 = 1e-4;
const GENTLE_MOVES: u32 = 6;
/// A sphere is dropped up to this many times, and a container is full when so many in a row found no place.
const DROPS: usize = 40;
const MOST_MISSES: usize = 20;
/// Under a ceiling that may rise, this size stands for any.
const OPEN: f64 = 1e12;

struct Bed<'a> {
    model: &'a Model,
    size: f64,
    periods: Periods,
    bounds: [Point; 2],
    slots: Vec<Option<Point>>,
    grid: CellGrid,
    /// The height of the highest thing that a sphere may land on.
    top: f64,
    /// The spheres near the one that rolls, each with the distance that their centres keep.
    near: Vec<(Vector3<f64>, f64)>,
    planes: Vec<HalfSpace>,
}

/// A feasible draft of the original instance. A fill leaves out the spheres that come to rest above its ceiling,
/// and those with a count of "max" are poured last.
pub(crate) fn pour(
    model: &Model,
    is_filler: impl Fn(usize) -> bool,
    mut random: Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let (instance, container) = (&model.instance, model.instance.container());
    let size = container.enough().unwrap_or(OPEN);
    let tops =
        container.obstacles().iter().map(|obstacle| obstacle.span[1]).filter(|top| top.is_finite());
    let mut bed = Bed {
        model,
        size,
        periods: container.periods(size),
        bounds: container.bounds(size),
        slots: vec![None; instance.body_count()],
        grid: CellGrid::new(instance.bodies().map(|object| object.extent(0.0))),
        top: tops.fold(0.0, f64::max),
        near: Vec::new(),
        planes: Vec::new(),
    };
    let mut ordering: Vec<u32> = (0..instance.body_count() as u32).collect();
    ordering.shuffle(&mut random);
    ordering.sort_by_key(|&body| is_filler(body as usize));
    let mut misses = 0;
    for body in ordering.iter().map(|&body| body as usize).take_while(|_| !stopped()) {
        let object = instance.body(body);
        let Some(at) = (0..DROPS).find_map(|_| bed.drop(object, &mut random)) else {
            misses += 1;
            if misses < MOST_MISSES { continue } else { break }
        };
        (misses, bed.slots[body], bed.top) =
            (0, Some(at), bed.top.max(at[2] + object.extent(0.0).along));
        bed.grid.insert(body, at);
    }
    let draft = Draft::partial(size, bed.slots);
    match container.enough() {
        None if !draft.left_out.is_empty() => mend::complete(model, draft, &ordering, stopped),
        _ => mend::outward(model, draft),
    }
}

impl Bed<'_> {
    /// Where a sphere comes to rest that is let go over a random point, if that is in the container.
    fn drop(&mut self, object: &Object, random: &mut Xoshiro256PlusPlus) -> Option<Point> {
        let (container, [low, high]) = (self.model.instance.container(), self.bounds);
        let mut point =
            || [0, 1].map(|axis| low[axis] + (high[axis] - low[axis]) * random.random::<f64>());
        let room = container.room(object);
        let is_inside = |&at: &[f64; 2]| {
            container.grows_in_plan() || container.periodic().is_some() || room.contains(at, 0.0)
        };
        let [x, y] =
            std::iter::repeat_with(&mut point).take(DROPS).find(is_inside).unwrap_or(object.anchor);
        let clear =
            (self.top + object.extent(0.0).along + object.footroom()).max(object.footroom());
        let start = match container.is_ball() {
            true => {
                let (radius, [u, v]) =
                    (high[2] / 2.0, [x - (low[0] + high[0]) / 2.0, y - (low[1] + high[1]) / 2.0]);
                let reach = radius - object.shape.radius - object.side_distance(0);
                [x, y, radius + (reach * reach - u * u - v * v).max(0.0).sqrt()]
            }
            false => [x, y, if container.is_flat() { 0.0 } else { clear }],
        };
        let rest = self.roll(object, start.into())?;
        (container.slack(object, rest, self.size, 0.0) > -TOLERANCE / 4.0)
            .then(|| self.periods.wrapped(rest))
    }

    fn roll(&mut self, object: &Object, mut at: Vector3<f64>) -> Option<Point> {
        let (stride, sight) = (STRIDE * object.shape.radius, SIGHT * object.shape.radius);
        let (mut seen_from, mut last, mut gentle) = (at, Vector3::zeros(), 0);
        let (mut aim, mut most_aim) = (stride, MOST_AIM * stride);
        self.look(object, at, sight);
        for moves in 0..MOST_MOVES {
            if (at - seen_from).norm() > sight - 2.0 * stride {
                seen_from = at;
                self.look(object, at, sight);
            }
            let least = self.touch(object, at, 2.0 * stride);
            if moves == 0 && least < -TOLERANCE / 4.0 {
                return None;
            } else if self.model.instance.container().is_flat() {
                return Some(at.into());
            }
            let fall = if gentle < GENTLE_MOVES { aim } else { 0.0 };
            let by = nearest_move(-fall * Vector3::z(), &self.planes);
            let length = by.norm();
            gentle = if length < LEVEL * aim { gentle + 1 } else { 0 };
            if length < AT_REST {
                return (least > -TOLERANCE / 4.0).then_some(at.into());
            }
            at += by * (2.0 * stride / length).min(1.0);
            // It has swung past the bottom of a curved wall.
            if std::mem::replace(&mut last, by).dot(&by) < 0.0 {
                most_aim = (aim / 2.0).max(stride);
            }
            aim = (aim * (stride / length).min(4.0)).clamp(stride, most_aim);
            if least >= stride {
                (at.z, aim) = (at.z - self.free_fall(object, at), stride);
            }
        }
        None
    }

    /// Visits the spheres whose boxes meet one, with their images, and the distance that their centres keep.
    fn each_near(
        &self,
        object: &Object,
        at: Vector3<f64>,
        half: [f64; 3],
        mut visit: impl FnMut(Vector3<f64>, f64),
    ) {
        let instance = &self.model.instance;
        let mut from = |image: Point| {
            self.grid.near(image, half, |other| {
                let (theirs, there) = (instance.body(other), self.slots[other].unwrap_or_default());
                let apart = object.shape.radius
                    + theirs.shape.radius
                    + instance.distance_between(object, theirs);
                visit(Vector3::from(there) - Vector3::from(image) + at, apart);
            });
        };
        let inside = self.periods.wrapped(at.into());
        from(inside);
        let around = [-1.0, 1.0]
            .map(|sign| [0, 1, 2].map(|k| inside[k] + sign * (half[k] + self.model.longest)));
        self.periods
            .each_shift(around, self.bounds, |shift| from(self.periods.shifted(inside, shift)));
    }

    fn look(&mut self, object: &Object, at: Vector3<f64>, sight: f64) {
        let mut near = std::mem::take(&mut self.near);
        near.clear();
        self.each_near(object, at, [object.extent(sight).across; 3], |there, apart| {
            near.extend(((at - there).norm() < apart + sight).then_some((there, apart)));
        });
        self.near = near;
    }

    /// Lists the planes that touch all that is within a range, and gives the least slack.
    fn touch(&mut self, object: &Object, at: Vector3<f64>, range: f64) -> f64 {
        self.planes.clear();
        for &(there, apart) in &self.near {
            let (offset, square) = (at - there, (at - there).norm_squared());
            if square < (apart + range) * (apart + range) {
                self.planes.push(HalfSpace {
                    normal: offset / square.sqrt(),
                    slack: square.sqrt() - apart,
                });
            }
        }
        self.model.instance.container().walls_near(object, at.into(), self.size, range, |wall| {
            let plane = HalfSpace { normal: wall.normal.into(), slack: wall.slack() };
            self.planes.extend((wall.face != Face::Ceiling).then_some(plane));
        });
        self.planes.iter().map(|plane| plane.slack).fold(range, f64::min)
    }

    /// How far a sphere may fall straight down, of a few of the largest spheres' widths.
    fn free_fall(&self, object: &Object, at: Vector3<f64>) -> f64 {
        let mut fall = (4.0 * self.model.longest).max(at.z - self.top - object.extent(0.0).along);
        self.model.instance.container().walls_near(object, at.into(), self.size, fall, |wall| {
            if wall.normal[2] > 0.0 || !wall.is_plane && self.model.instance.container().is_ball() {
                fall = fall.min(wall.slack());
            }
        });
        let across = object.extent(0.0).across;
        let middle = at - Vector3::z() * (fall / 2.0);
        self.each_near(object, middle, [across, across, across + fall / 2.0], |there, apart| {
            let square = apart * apart - (at - there).xy().norm_squared();
            if square > 0.0 && there.z < at.z {
                fall = fall.min(at.z - there.z - square.sqrt());
            }
        });
        fall.max(0.0)
    }
}
