//! The places at which a body might stand: where it touches two walls, bodies or edges of support.

use super::load::Load;
use phipack_common::{Object, Point, Profile, Stands, Wall, rings, shared_area};
use std::f64::consts::PI;

/// A curved wall is met by this many steps along its tangents.
const REFINEMENTS: usize = 6;
/// An empty floor is tried at this many points each way, which finds its pockets behind obstacles.
const SEEDS: usize = 24;
/// A body on several tops has its axis within this share of its radius from one of them.
const BRIDGE: f64 = 0.25;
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

impl Circle {
    fn apart(&self, [x, y]: [f64; 2]) -> f64 {
        let [x, y] = [x - self.centre[0], y - self.centre[1]];
        (x * x + y * y).sqrt()
    }
}

/// What is near a spot at one height, as circles for the axis.
struct Level {
    z: f64,
    /// Inside each of these it meets a body.
    taken: Vec<Circle>,
    /// Inside each of these, one top alone holds it.
    held: Vec<Circle>,
    /// Outside all of these nothing holds it, if it must be held.
    rims: Option<Vec<Circle>>,
    margin: f64,
}

impl Level {
    /// Passes a place on unless the circles rule it out, which is far quicker than the full check.
    fn offer(&self, at: [f64; 2], find: Find, visit: &mut dyn FnMut(Point, Find)) {
        let is_inside = |circle: &Circle| circle.apart(at) < circle.radius - self.margin;
        if self.rims.as_ref().is_none_or(|rims| rims.iter().any(is_inside))
            && !self.taken.iter().any(is_inside)
        {
            visit([at[0], at[1], self.z], find);
        }
    }
}

/// The search for places for one object.
pub(super) struct Spots<'a> {
    pub load: &'a Load<'a>,
    pub object: &'a Object,
    /// What is added to each distance, so that no rounding makes it short.
    pub rounding: f64,
}

impl Spots<'_> {
    /// Places on the floor in a corner of the base.
    pub fn in_corner(&self, [x, y]: [f64; 2], visit: &mut dyn FnMut(Point, Find)) {
        visit(self.on_the_floor([x, y]), Find::Corner);
        self.in_corners([x, y, self.object.footroom()], self.object.shape.radius, visit);
    }

    /// Places on the floor that need touch nothing.
    pub fn loose(&self, visit: &mut dyn FnMut(Point, Find)) {
        let base = self.load.container.given_base();
        let [low, high] = base.bounds();
        visit(self.on_the_floor(self.object.anchor), Find::Loose);
        let along = |axis: usize, step: usize| {
            low[axis] + (high[axis] - low[axis]) * (step as f64 + 0.5) / SEEDS as f64
        };
        let seeds = if base.convex().is_some() && self.load.container.obstacles().is_empty() {
            0
        } else {
            SEEDS
        };
        for k in 0..seeds * seeds {
            visit(self.on_the_floor([along(0, k / SEEDS), along(1, k % SEEDS)]), Find::Loose);
        }
    }

    /// A place on the floor near a point, pushed away from the walls.
    fn on_the_floor(&self, [x, y]: [f64; 2]) -> Point {
        let (load, z) = (self.load, self.object.footroom());
        let [x, y, _] = load.container.pushed_inside(self.object, [x, y, z], load.size, 0.0);
        [x, y, z]
    }

    /// Places beside a body that is in: on the floor, and perhaps on each level of tops around it.
    pub fn beside_body(&self, index: usize, is_raised: bool, visit: &mut dyn FnMut(Point, Find)) {
        let others = self.around(index);
        let mut heights = vec![self.object.footroom()];
        heights.extend(others.iter().filter(|_| is_raised).filter_map(|&other| self.over(other)));
        heights.sort_by(f64::total_cmp);
        heights.dedup_by(|a, b| *a - *b <= self.load.allowance);
        let is_alike = self.load.get(index).0.shape.radius == self.object.shape.radius;
        for z in heights {
            let Some(circle) = self.beside(index, z) else { continue };
            let (level, Circle { centre: [x, y], radius }) = (self.level(z, &others), circle);
            for at in [[x + radius, y], [x, y + radius], [x, y - radius], [x - radius, y]] {
                level.offer(at, if is_alike { Find::Row } else { Find::Nook }, visit);
            }
            self.on_circle(circle, &level, visit);
        }
    }

    /// Places on top of a body that is in.
    pub fn on_body(&self, index: usize, visit: &mut dyn FnMut(Point, Find)) {
        let (load, object) = (self.load, self.object);
        let ((carrier, [x, y, _]), Some(z)) = (load.get(index), self.over(index)) else { return };
        let level = self.level(z, &self.around(index));
        let (reach, within) =
            (self.play(carrier).unwrap_or(0.0), carrier.shape.radius - object.shape.radius);
        let apart = 2.0 * object.shape.radius
            + load.instance.distance_at((object, z), (object, z), 0.0)
            + self.rounding;
        // A ring may stand out over the rim only if that makes room for more.
        let [inside, over] =
            [within.max(0.0), reach].map(|reach| rings(reach, apart, MOST_IN_RINGS));
        let ring = if over.len() > inside.len() && over.len() <= 4 { over } else { inside };
        ring.iter().for_each(|at| level.offer([x + at[0], y + at[1]], Find::Ring, visit));
        self.on_circle(Circle { centre: [x, y], radius: reach }, &level, visit);
        for circle in
            level.taken.iter().filter(|it| it.apart([x, y]) < it.radius + carrier.shape.radius)
        {
            self.on_circle(*circle, &level, visit);
        }
        self.in_corners([x, y, z], carrier.shape.radius + object.shape.radius, visit);
    }

    /// The bodies that it could touch while it touches this one, and that one too. Those that it must
    /// stay far from are left to the full check.
    fn around(&self, index: usize) -> Vec<usize> {
        let ((carrier, at), extent) = (self.load.get(index), self.load.extent(self.object));
        let across = self.load.extent(carrier).across + 2.0 * extent.across;
        let along = self.load.extent(carrier).along + 2.0 * extent.along;
        let mut others = Vec::new();
        self.load.near(at, [across, across, along], |other| others.push(other));
        others
    }

    fn level(&self, z: f64, others: &[usize]) -> Level {
        let is_raised = self.object.may_be_stacked() && z > self.object.footroom();
        let is_level = |&&other: &&usize| {
            self.over(other).is_some_and(|level| (level - z).abs() <= self.load.allowance)
        };
        let tops =
            others.iter().filter(|_| is_raised).filter(is_level).map(|&other| self.load.get(other));
        let (mut rims, mut held) = (Vec::new(), Vec::new());
        for (lower, [x, y, _]) in tops {
            rims.push(Circle {
                centre: [x, y],
                radius: lower.shape.radius + BRIDGE * self.object.shape.radius,
            });
            held.extend(self.play(lower).map(|radius| Circle { centre: [x, y], radius }));
        }
        let taken = others.iter().filter_map(|&other| self.beside(other, z)).collect();
        Level {
            z,
            taken,
            held,
            rims: is_raised.then_some(rims),
            margin: 4.0 * (self.load.allowance + self.rounding),
        }
    }

    /// The height of the position on top of a body, if it may be there.
    pub fn over(&self, index: usize) -> Option<f64> {
        let (object, (lower, at)) = (self.object, self.load.get(index));
        let gap = self.load.instance.distance_over(object, lower);
        let rests =
            object.may_be_stacked() && lower.may_carry() && object.may_rest_on(lower) && gap == 0.0;
        let z = at[2] + lower.shape.up() + gap + object.shape.down();
        let fits = z + object.headroom() <= self.load.size + self.load.allowance;
        // It may share its bottom out among three tops.
        let needed = self.load.instance.support_share() * object.shape.padded_area(0.0) / 3.0;
        let has_room = self.load.placed[index].free >= needed;
        (fits && (rests && has_room || object.stands == Stands::Anywhere)).then_some(z)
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
        let (ours, theirs) = (self.object.shape.radius, lower.shape.radius);
        let needed = self.load.instance.support_share() * PI * ours * ours;
        let (mut held, mut falls) = ((theirs - ours).abs(), theirs);
        if shared_area(ours, theirs, 0.0) < needed {
            return None;
        }
        for _ in 0..12 {
            let middle = (held + falls) / 2.0;
            *(if shared_area(ours, theirs, middle) >= needed { &mut held } else { &mut falls }) =
                middle;
        }
        Some(held)
    }

    /// Where a circle meets those of the other bodies and their tops, and the walls.
    fn on_circle(&self, circle: Circle, level: &Level, visit: &mut dyn FnMut(Point, Find)) {
        let (z, mut found) = (level.z, |at: [f64; 2]| level.offer(at, Find::Nook, visit));
        for &Circle { centre, radius } in level.taken.iter().chain(&level.held) {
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
        for (index, &(first, ours)) in planes.iter().enumerate() {
            for &(second, theirs) in &planes[..index] {
                let (ours, theirs) = (ours - self.rounding, theirs - self.rounding);
                let turn = first[0] * second[1] - first[1] * second[0];
                let by =
                    [theirs * first[1] - ours * second[1], ours * second[0] - theirs * first[0]];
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
