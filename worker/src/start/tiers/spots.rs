//! The places at which a body might stand: where it touches two walls, bodies or edges of support.

use super::load::Load;
use super::outline::Outline;
use phipack_common::{Object, Obstacle, Point, Profile, Shape, Stands, Wall, rings, shared_area};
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

/// What is near a spot at one height, as outlines for the axis.
struct Level {
    z: f64,
    /// Inside each of these it meets a body.
    taken: Vec<Outline>,
    /// Inside each of these, one top alone holds it.
    held: Vec<Outline>,
    /// Outside all of these nothing holds it, if it must be held.
    rims: Option<Vec<Outline>>,
    margin: f64,
}

impl Level {
    /// Passes a place on unless the outlines rule it out, which is far quicker than the full check.
    fn offer(&self, at: [f64; 2], find: Find, visit: &mut dyn FnMut(Point, Find)) {
        let is_inside = |outline: &Outline| outline.apart(at) < outline.radius - self.margin;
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
        self.in_corners([x, y, self.object.footroom()], self.object.shape.girth(), visit);
    }

    /// Places on the floor in the corners that an obstacle makes near one of its own, with the walls or with others.
    pub fn at_obstacle(&self, [x, y]: [f64; 2], visit: &mut dyn FnMut(Point, Find)) {
        let (shape, pad) =
            (&self.object.shape, self.object.clearance + self.object.side_distance(0));
        let around = Outline {
            centre: [x, y],
            core: [0, 1].map(|k| shape.half_width(k) + pad),
            radius: 0.0,
        };
        for [x, y] in around.corners() {
            self.in_corners([x, y, self.object.footroom()], shape.girth() + pad, visit);
        }
    }

    /// Places on a plinth: as many as it seats, and its corners.
    pub fn on_plinth(&self, plinth: &Obstacle, visit: &mut dyn FnMut(Point, Find)) {
        let (object, [low, high], centre) =
            (self.object, plinth.footprint.bounds(), plinth.footprint.middle());
        let (half, z) =
            ([0, 1].map(|k| (high[k] - low[k]) / 2.0), plinth.span[1] + object.footroom());
        let top = match plinth.footprint.side_count() {
            1 => Shape::new(half[0], 0.0, 0.0, 0.0),
            _ => Shape::cuboid([half[0], half[1], 0.0]),
        };
        let gap = self.load.instance.distance_between(object, object) + self.rounding;
        for [x, y] in top.seats(&object.shape, gap, MOST_IN_RINGS) {
            visit([centre[0] + x, centre[1] + y, z], Find::Ring);
        }
        let within = Outline {
            centre,
            core: [0, 1].map(|k| half[k] - object.shape.half_width(k)),
            radius: 0.0,
        };
        within.corners().chain([centre]).for_each(|[x, y]| visit([x, y, z], Find::Nook));
        let along = |axis: usize, step: usize| {
            low[axis] + 2.0 * half[axis] * (step as f64 + 0.5) / SEEDS as f64
        };
        (0..SEEDS * SEEDS)
            .for_each(|k| visit([along(0, k / SEEDS), along(1, k % SEEDS), z], Find::Loose));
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
        let ((other, there), ours) = (self.load.get(index), &self.object.shape);
        let plinth = self.load.container.plinth_under(other, there, self.load.allowance);
        let ground = plinth.map_or(0.0, |plinth| plinth.span[1]) + self.object.footroom();
        let mut heights = vec![self.object.footroom(), ground];
        heights.extend(others.iter().filter(|_| is_raised).filter_map(|&other| self.over(other)));
        heights.sort_by(f64::total_cmp);
        heights.dedup_by(|a, b| *a - *b <= self.load.allowance);
        let is_alike = (other.shape.radius, other.shape.core) == (ours.radius, ours.core);
        for z in heights {
            let Some(outline) = self.beside(index, z) else { continue };
            let ([x, y], [wide, deep]) = (outline.centre, [0, 1].map(|axis| outline.half(axis)));
            let mut level = self.level(z, &others);
            level.rims.take_if(|_| z == ground);
            for at in [[x + wide, y], [x, y + deep], [x, y - deep], [x - wide, y]] {
                level.offer(at, if is_alike { Find::Row } else { Find::Nook }, visit);
            }
            if !is_alike && !outline.is_circle() {
                // These have one side in line with one of the other's.
                let [u, v] =
                    [0, 1].map(|axis| other.shape.half_width(axis) - ours.half_width(axis));
                let flush = [[wide, v], [u, deep]].map(|core| Outline { core, ..outline });
                flush
                    .iter()
                    .flat_map(Outline::corners)
                    .for_each(|at| level.offer(at, Find::Nook, visit));
            }
            self.on_outline(outline, &level, visit);
        }
    }

    /// Places on top of a body that is in.
    pub fn on_body(&self, index: usize, visit: &mut dyn FnMut(Point, Find)) {
        let (load, object) = (self.load, self.object);
        let ((carrier, [x, y, _]), Some(z)) = (load.get(index), self.over(index)) else { return };
        let level = self.level(z, &self.around(index));
        let held = self.held(carrier, [x, y]).unwrap_or(Outline {
            centre: [x, y],
            core: [0.0; 2],
            radius: 0.0,
        });
        let gap = load.instance.distance_at((object, z), (object, z), 0.0) + self.rounding;
        let seats = if carrier.shape.is_box() || object.shape.is_box() {
            held.corners().for_each(|at| level.offer(at, Find::Nook, visit));
            Some(carrier.shape.seats(&object.shape, gap, MOST_IN_RINGS))
                .filter(|seats| !seats.is_empty())
        } else {
            // A ring may stand out over the rim only if that makes room for more.
            let [inside, over] =
                [(carrier.shape.radius - object.shape.radius).max(0.0), held.radius]
                    .map(|reach| rings(reach, 2.0 * object.shape.radius + gap, MOST_IN_RINGS));
            Some(if over.len() > inside.len() && over.len() <= 4 { over } else { inside })
        };
        for at in seats.unwrap_or(vec![[0.0; 2]]) {
            level.offer([x + at[0], y + at[1]], Find::Ring, visit);
        }
        self.on_outline(held, &level, visit);
        for outline in
            level.taken.iter().filter(|it| it.apart([x, y]) < it.radius + carrier.shape.girth())
        {
            self.on_outline(*outline, &level, visit);
        }
        self.in_corners([x, y, z], carrier.shape.girth() + object.shape.girth(), visit);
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
            let radius = lower.shape.radius + BRIDGE * self.object.shape.least_half_width();
            rims.push(Outline { centre: [x, y], core: lower.shape.core, radius });
            held.extend(self.held(lower, [x, y]));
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

    /// The outline on which it touches a body, if that is in its way at this height.
    fn beside(&self, index: usize, z: f64) -> Option<Outline> {
        let (object, (other, at)) = (self.object, self.load.get(index));
        let distance =
            self.load.instance.distance_at((object, z), (other, at[2]), self.load.allowance);
        let (lower, upper) = if z > at[2] { (other, object) } else { (object, other) };
        let rise = (z - at[2]).abs();
        (rise < lower.shape.up() + upper.shape.down() + distance - self.load.allowance).then(|| {
            Outline {
                centre: [at[0], at[1]],
                core: [0, 1].map(|axis| lower.shape.core[axis] + upper.shape.core[axis]),
                radius: Profile::new(&lower.shape, &upper.shape).spread(rise, distance)
                    + self.rounding,
            }
        })
    }

    /// Where a lower body alone holds it. With a box, that is where one outline is within the other.
    fn held(&self, lower: &Object, centre: [f64; 2]) -> Option<Outline> {
        let (ours, theirs) = (&self.object.shape, &lower.shape);
        let (core, radius) = match (ours.is_box(), theirs.is_box()) {
            (false, false) => ([0.0; 2], self.play(ours.radius, theirs.radius)?),
            (true, false) => ([0.0; 2], (theirs.radius - ours.girth()).max(0.0)),
            (_, true) => {
                ([0, 1].map(|axis| (theirs.core[axis] - ours.half_width(axis)).abs()), 0.0)
            }
        };
        Some(Outline { centre, core, radius })
    }

    /// How far from the axis of a round top of one radius it holds a round bottom of another.
    fn play(&self, ours: f64, theirs: f64) -> Option<f64> {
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

    /// Where an outline meets those of the other bodies and their tops, and the walls.
    fn on_outline(&self, outline: Outline, level: &Level, visit: &mut dyn FnMut(Point, Find)) {
        let (z, mut found) = (level.z, |at: [f64; 2]| level.offer(at, Find::Nook, visit));
        level.taken.iter().chain(&level.held).for_each(|other| outline.meetings(other, &mut found));
        let ([x, y], container) = (outline.centre, &self.load.container);
        for wall in self.walls([x, y, z], outline.radius + outline.core[0] + outline.core[1]) {
            for hand in 0..2 {
                let refine = |(at, wall): ([f64; 2], Wall)| {
                    let (normal, slack) = in_plan(&wall)?;
                    let along =
                        normal[0] * (at[0] - x) + normal[1] * (at[1] - y) - slack + self.rounding;
                    let at = outline.crossings(normal, along)?[hand];
                    Some((
                        at,
                        container.wall(wall.face, self.object, [at[0], at[1], z], self.load.size),
                    ))
                };
                let steps = if wall.is_plane { 1 } else { REFINEMENTS };
                (0..steps)
                    .try_fold((outline.centre, wall), |last, _| refine(last))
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
