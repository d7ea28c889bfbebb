//! The places at which a body might stand: where it touches two walls, bodies or edges of support.

use super::load::Load;
use phipack_common::{Object, Point, Profile, Stands, Wall, rings, shared_area};
use std::f64::consts::PI;

/// A curved wall is met by this many steps along its tangents.
const REFINEMENTS: usize = 6;
/// An empty floor is tried at this many points each way, which finds its pockets behind obstacles.
const SEEDS: usize = 24;
/// A top offers at most this many places in rings.
const MOST_IN_RINGS: usize = 400;

/// How a place was found. A style may prefer one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Find {
    /// In a corner of the container.
    Corner,
    /// Straight beside a body of the same width, along x or y.
    Row,
    /// In the middle of a top, or in rings around that.
    Ring,
    /// In any other nook.
    Nook,
    /// Loose on the floor.
    Loose,
}

/// A circle on which the axis may be.
#[derive(Clone, Copy)]
struct Circle {
    centre: [f64; 2],
    radius: f64,
}

/// The search for places for one object.
pub(super) struct Spots<'a> {
    pub load: &'a Load<'a>,
    pub object: &'a Object,
    /// Far from the origin, positions are rounded by this much.
    pub rounding: f64,
}

impl Spots<'_> {
    /// Places that need no other body.
    pub fn on_the_floor(&self, visit: &mut dyn FnMut(Point, Find)) {
        let (base, z) = (self.load.container.given_base(), self.object.footroom());
        let ([low, high], outline) = (base.bounds(), base.drawn(8));
        let inside = |[x, y]: [f64; 2]| {
            let [x, y, _] =
                self.load.container.pushed_inside(self.object, [x, y, z], self.load.size, 0.0);
            [x, y, z]
        };
        for side in outline.sides() {
            let at = [side.corner[0], side.corner[1], z];
            visit(inside(side.corner), Find::Corner);
            self.in_corners(at, self.object.shape.radius, visit);
        }
        visit(inside(self.object.anchor), Find::Loose);
        let along = |axis: usize, step: usize| {
            low[axis] + (high[axis] - low[axis]) * (step as f64 + 0.5) / SEEDS as f64
        };
        let seeds = if base.convex().is_some() && self.load.container.obstacles().is_empty() {
            0
        } else {
            SEEDS
        };
        (0..seeds * seeds)
            .for_each(|k| visit(inside([along(0, k / SEEDS), along(1, k % SEEDS)]), Find::Loose));
    }

    /// Places on top of a body that is in, and beside it at each level there.
    pub fn around(&self, index: usize, visit: &mut dyn FnMut(Point, Find)) {
        let (load, object) = (self.load, self.object);
        let (own, at) = load.get(index);
        let across = own.extent(0.0).across + 2.0 * object.extent(0.0).across;
        let along = own.extent(0.0).along + 2.0 * object.extent(0.0).along;
        let mut others = Vec::new();
        load.near(at, [across, across, along], |other| {
            others.extend((other != index).then_some(other))
        });
        let mut levels: Vec<f64> = others.iter().filter_map(|&other| self.over(other)).collect();
        levels.push(object.footroom());
        levels.sort_by(f64::total_cmp);
        levels.dedup_by(|a, b| *a - *b <= load.allowance);
        for z in levels {
            let Some(circle) = self.beside(index, z) else { continue };
            for [x, y] in [[1.0, 0.0], [0.0, 1.0], [0.0, -1.0], [-1.0, 0.0]] {
                let find =
                    if own.shape.radius == object.shape.radius { Find::Row } else { Find::Nook };
                visit([at[0] + x * circle.radius, at[1] + y * circle.radius, z], find);
            }
            self.on_circle(circle, z, &others, visit);
        }
        if let Some(z) = self.over(index) {
            let (reach, within) = (self.play(own), own.shape.radius - object.shape.radius);
            let apart = 2.0 * object.shape.radius
                + load.instance.distance_at((object, z), (object, z), 0.0)
                + self.rounding;
            // A ring may stand out over the rim only if that makes room for more.
            let ring = [within.max(0.0), reach.unwrap_or(0.0)]
                .map(|reach| rings(reach, apart, MOST_IN_RINGS));
            let ring = if ring[1].len() > ring[0].len() && ring[1].len() <= 4 {
                &ring[1]
            } else {
                &ring[0]
            };
            ring.iter().for_each(|[x, y]| visit([at[0] + x, at[1] + y, z], Find::Ring));
            let circle = Circle { centre: [at[0], at[1]], radius: reach.unwrap_or(0.0) };
            self.on_circle(circle, z, &others, visit);
            self.in_corners([at[0], at[1], z], own.shape.radius + object.shape.radius, visit);
        }
    }

    /// The height of the position on top of a body, if it may be there.
    pub fn over(&self, index: usize) -> Option<f64> {
        let (object, (lower, at)) = (self.object, self.load.get(index));
        let gap = self.load.instance.distance_over(object, lower);
        let rests = object.may_be_stacked() && lower.may_carry() && gap == 0.0;
        let z = at[2] + lower.shape.up() + gap + object.shape.down();
        let fits = z + object.headroom() <= self.load.size + self.load.allowance;
        (fits && (rests || object.stands == Stands::Anywhere)).then_some(z)
    }

    /// The circle on which it touches a body, if that is in its way at this height.
    fn beside(&self, index: usize, z: f64) -> Option<Circle> {
        let (object, (other, at)) = (self.object, self.load.get(index));
        let distance =
            self.load.instance.distance_at((object, z), (other, at[2]), self.load.allowance);
        let (lower, upper) = if z > at[2] { (other, object) } else { (object, other) };
        let rise = (z - at[2]).abs();
        (rise < lower.shape.up() + upper.shape.down() + distance - self.load.allowance).then(|| {
            Circle {
                centre: [at[0], at[1]],
                radius: Profile::new(&lower.shape, &upper.shape).spread(rise, distance)
                    + self.rounding,
            }
        })
    }

    /// How far from the axis of a lower body that one alone holds it.
    fn play(&self, lower: &Object) -> Option<f64> {
        let (own, theirs) = (self.object.shape.radius, lower.shape.radius);
        let needed = self.load.instance.support_share() * PI * own * own;
        let (mut held, mut falls) = ((theirs - own).abs(), theirs);
        if shared_area(own, theirs, 0.0) < needed {
            return None;
        }
        for _ in 0..12 {
            let middle = (held + falls) / 2.0;
            *(if shared_area(own, theirs, middle) >= needed { &mut held } else { &mut falls }) =
                middle;
        }
        Some(held)
    }

    /// Where a circle meets those of the other bodies and their tops, and the walls.
    fn on_circle(
        &self,
        circle: Circle,
        z: f64,
        others: &[usize],
        visit: &mut dyn FnMut(Point, Find),
    ) {
        let mut found = |[x, y]: [f64; 2]| visit([x, y, z], Find::Nook);
        for &other in others {
            let (lower, at) = self.load.get(other);
            let on_top = || {
                self.over(other).filter(|level| {
                    (level - z).abs() <= self.load.allowance && self.object.may_be_stacked()
                })?;
                Some(Circle { centre: [at[0], at[1]], radius: self.play(lower)? })
            };
            let Some(Circle { centre, radius }) = self.beside(other, z).or_else(on_top) else {
                continue;
            };
            let to = [0, 1].map(|axis| centre[axis] - circle.centre[axis]);
            let apart = (to[0] * to[0] + to[1] * to[1]).sqrt();
            let along = (apart * apart + (circle.radius - radius) * (circle.radius + radius))
                / (2.0 * apart);
            crossings(circle, to.map(|part| part / apart), along)
                .into_iter()
                .flatten()
                .for_each(&mut found);
        }
        let ([x, y], container) = (circle.centre, &self.load.container);
        for wall in self.walls([x, y, z], circle.radius) {
            for hand in 0..2 {
                let refine = |(at, wall): ([f64; 2], Wall)| {
                    let (normal, slack) = in_plan(&wall)?;
                    let along =
                        normal[0] * (at[0] - x) + normal[1] * (at[1] - y) - slack + self.rounding;
                    let at = crossings(circle, normal, along)?[hand];
                    Some((
                        at,
                        container.wall(wall.face, self.object, [at[0], at[1], z], self.load.size),
                    ))
                };
                let steps = if wall.is_plane { 1 } else { REFINEMENTS };
                (0..steps)
                    .try_fold((circle.centre, wall), |last, _| refine(last))
                    .into_iter()
                    .for_each(|(at, _)| found(at));
            }
        }
    }

    /// Where it touches two walls that are near a point.
    fn in_corners(&self, at: Point, range: f64, visit: &mut dyn FnMut(Point, Find)) {
        let planes: Vec<_> = self.walls(at, range).iter().filter_map(in_plan).take(8).collect();
        for (index, &(first, own)) in planes.iter().enumerate() {
            for &(second, theirs) in &planes[..index] {
                let (own, theirs) = (own - self.rounding, theirs - self.rounding);
                let turn = first[0] * second[1] - first[1] * second[0];
                let by = [theirs * first[1] - own * second[1], own * second[0] - theirs * first[0]];
                visit([at[0] + by[0] / turn, at[1] + by[1] / turn, at[2]], Find::Corner);
            }
        }
    }

    fn walls(&self, at: Point, range: f64) -> Vec<Wall> {
        let mut walls = Vec::new();
        self.load
            .container
            .walls_near(self.object, at, self.load.size, range, |wall| walls.push(wall));
        walls
    }
}

/// The normal and the slack of a wall in the plan, unless it is level.
fn in_plan(wall: &Wall) -> Option<([f64; 2], f64)> {
    let [x, y, _] = wall.normal;
    let length = (x * x + y * y).sqrt();
    (length > 0.1).then(|| ([x / length, y / length], wall.slack() / length))
}

/// The two points of a circle that are `along` from its centre in a direction.
fn crossings(
    Circle { centre, radius }: Circle,
    [x, y]: [f64; 2],
    along: f64,
) -> Option<[[f64; 2]; 2]> {
    let square = (radius - along) * (radius + along);
    let aside = Some(square).filter(|&square| square > -1e-9 * radius * radius)?.max(0.0).sqrt();
    Some(
        [aside, -aside]
            .map(|aside| [centre[0] + along * x - aside * y, centre[1] + along * y + aside * x]),
    )
}
