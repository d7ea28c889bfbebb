//! The one place that knows the container: its walls, its obstacles, and the one size that is
//! being minimised. That size is always a length, so a scale is held as a multiple of one.

mod footprint;
mod growth;
mod obstacle;
mod parting;
mod polygon;
mod room;
mod side;
mod wall;
mod walls;

pub use footprint::Footprint;
pub(crate) use growth::last_that_holds;
pub use obstacle::Obstacle;
pub(crate) use obstacle::Obstacles;
pub use polygon::Polygon;
pub use room::Room;
pub use side::Side;
pub use wall::{Face, Wall};

use crate::geometry::{Frame, Periods, Point};
use crate::problem::distances::Distances;
use crate::problem::{Goal, Object, Periodic};
use growth::{Growth, Lengthening, Scaling};
use std::borrow::Cow;
use std::sync::Arc;

/// A wall that moves less than this stands still but for rounding.
const LEAST_MOTION: f64 = 1e-6;

/// An upright prism with obstacles in it, and a size that is to come down.
#[derive(Clone, Debug)]
pub struct Container {
    /// The base as it was given.
    base: Footprint,
    goal: Goal,
    /// The ceiling as it was given.
    height: f64,
    /// Whether its one side is the sphere within that prism.
    is_ball: bool,
    growth: Growth,
    periodic: Option<Periodic>,
    obstacles: Obstacles,
    least_size: f64,
    enough: Option<f64>,
    /// The thickness that a flat container counts as having.
    thickness: Option<f64>,
}

impl Container {
    /// There is none if the base is to be lengthened, and cannot be.
    pub(crate) fn new(
        base: Footprint,
        goal: Goal,
        height: f64,
        is_ball: bool,
        periodic: Option<Periodic>,
        obstacles: Obstacles,
    ) -> Option<Self> {
        let growth = match (goal, &base) {
            (Goal::Height | Goal::Fill, _) => Growth::None,
            (Goal::Length, Footprint::Polygon(polygon)) => {
                Growth::Length(Lengthening::new(polygon)?)
            }
            (Goal::Length, Footprint::Circle(_)) => return None,
            (Goal::Base | Goal::Size, _) => Growth::Scale(Scaling::new(&base, [0.0; 2], false)),
        };
        let least_size =
            if let Growth::Length(lengthening) = growth { lengthening.shortest } else { 0.0 };
        Some(Self {
            base,
            goal,
            height,
            is_ball,
            growth,
            periodic,
            obstacles,
            least_size,
            enough: None,
            thickness: None,
        })
    }

    pub(crate) fn in_frame(&self, frame: &Frame, distances: Arc<Distances>) -> Self {
        let shrunk = |length: f64| length / frame.unit;
        Self {
            base: self.base.mapped(|at| frame.plan_inward(at), frame.unit),
            goal: self.goal,
            height: shrunk(self.height),
            is_ball: self.is_ball,
            growth: self.growth.in_frame(frame),
            periodic: self.periodic,
            obstacles: self.obstacles.in_frame(frame, distances),
            least_size: shrunk(self.least_size),
            enough: self.enough.map(shrunk),
            thickness: self.thickness.map(shrunk),
        }
    }

    /// The container of a [`Trial`](crate::Trial): fixed bodies are obstacles, it is flat if it
    /// has a thickness, and a fill has a size that gives way.
    pub(crate) fn for_trial(&self, fixed: Vec<Obstacle>, thickness: Option<f64>) -> Self {
        let mut trial = Self { thickness, ..self.clone() };
        let mut obstacles = [self.obstacles.list.clone(), fixed].concat();
        match (self.goal, thickness) {
            (Goal::Fill, Some(_)) => {
                let scaling = Scaling::new(&self.base, self.base.middle(), true);
                (trial.goal, trial.growth) = (Goal::Base, Growth::Scale(scaling));
                (trial.enough, trial.least_size) = (Some(scaling.gauge), 0.0);
            }
            (Goal::Fill, None) if self.is_ball => {
                let scaling = Scaling::new(&self.base, [0.0; 2], false);
                (trial.goal, trial.growth) = (Goal::Size, Growth::Scale(scaling));
                (trial.enough, trial.least_size) = (Some(scaling.gauge), 0.0);
            }
            (Goal::Fill, None) => {
                (trial.goal, trial.enough) = (Goal::Height, Some(self.height));
                // What hangs from the ceiling does not rise with it, so there is always room above.
                for obstacle in obstacles.iter_mut().filter(|obstacle| obstacle.span[0].is_finite())
                {
                    obstacle.span[1] = obstacle.span[1].min(self.height.max(obstacle.span[0]));
                }
            }
            _ => {}
        }
        trial.height = if thickness.is_some() { 0.0 } else { self.height };
        trial.obstacles = self.obstacles.replaced(obstacles);
        trial
    }

    /// The container of a [`Yard`](crate::Yard): fixed bodies are obstacles, and the ceiling is given.
    pub(crate) fn for_yard(&self, fixed: Vec<Obstacle>, height: f64) -> Self {
        let goal = match self.goal {
            Goal::Height => Goal::Fill,
            Goal::Size => Goal::Base,
            goal => goal,
        };
        let obstacles = self.obstacles.replaced([self.obstacles.list.clone(), fixed].concat());
        Self { goal, height, obstacles, ..self.clone() }
    }

    /// What is asked for.
    pub fn goal(&self) -> Goal {
        self.goal
    }

    /// Whether it is a spherical vessel, whose base is its outline in the plan.
    #[inline]
    pub fn is_ball(&self) -> bool {
        self.is_ball
    }

    /// Whether the size moves the sides, and not only the ceiling.
    pub fn grows_in_plan(&self) -> bool {
        !matches!(self.growth, Growth::None)
    }

    /// The axes along which it repeats, if any.
    #[inline]
    pub fn periodic(&self) -> Option<Periodic> {
        self.periodic
    }

    /// How it repeats at a size.
    pub fn periods(&self, size: f64) -> Periods {
        let Some(periodic) = self.periodic else { return Periods::default() };
        let [low, high] = self.bounds(size);
        let height = if periodic == Periodic::Xyz { high[2] } else { 0.0 };
        Periods { origin: low, lengths: [high[0] - low[0], high[1] - low[1], height] }
    }

    /// Whether the size is the height of a ceiling that rests on the highest body.
    pub fn has_resting_ceiling(&self) -> bool {
        self.goal == Goal::Height && self.periodic != Some(Periodic::Xyz)
    }

    /// Whether a size can be told from the positions alone. A period cannot.
    pub fn has_moving_walls(&self) -> bool {
        self.periodic.is_none() || self.has_resting_ceiling()
    }

    /// Whether it is a plane, in which all bodies have their positions at z = 0.
    #[inline]
    pub fn is_flat(&self) -> bool {
        self.thickness.is_some()
    }

    /// The size at which the bodies of a fill's trial are in the real container.
    pub fn enough(&self) -> Option<f64> {
        self.enough
    }

    /// The least size at which the outline is sound and holds the fixed bodies.
    pub fn least_size(&self) -> f64 {
        self.least_size
    }

    /// The least size at which these bodies keep their distances from the walls that move outward.
    /// The search for it starts from a `guess`.
    pub(crate) fn least_size_for<'a>(
        &self,
        bodies: impl Iterator<Item = (&'a Object, Point)> + Clone,
        guess: f64,
    ) -> f64 {
        let holds = |size: f64| {
            bodies.clone().all(|(object, at)| {
                let mut holds = true;
                self.walls_near(object, at, size, 0.0, |wall| holds &= wall.motion < LEAST_MOTION);
                holds
            })
        };
        let sizes = |first: f64, factor: f64| {
            std::iter::successors(Some(first), move |size| Some(factor * size))
        };
        let guess = guess.max(self.least_size);
        let Some(ample) = sizes(guess, 2.0).take(80).find(|&size| holds(size)) else {
            return guess;
        };
        let short = sizes(ample, 0.5).take(20).find(|&size| size < self.least_size || !holds(size));
        short.map_or(ample, |short| last_that_holds(2.0 * short, short.max(self.least_size), holds))
    }

    pub(crate) fn require_size(&mut self, size: f64) {
        self.least_size = self.least_size.max(size);
    }

    /// Whether the container has a sound outline at a size.
    pub fn has_size(&self, size: f64) -> bool {
        match self.growth {
            Growth::None if self.goal == Goal::Height => self.has_resting_ceiling() || size > 0.0,
            Growth::None => size == self.height,
            Growth::Length(lengthening) => size >= lengthening.shortest,
            Growth::Scale(_) => size > 0.0,
        }
    }

    /// The size that is 1 in the goal's own measure: the height, the length or the scale.
    pub fn gauge(&self) -> f64 {
        if let Growth::Scale(scaling) = self.growth { scaling.gauge } else { 1.0 }
    }

    /// The height of the ceiling at a size.
    #[inline]
    pub fn ceiling(&self, size: f64) -> f64 {
        match self.goal {
            Goal::Height => size,
            Goal::Size => self.height * (size / self.gauge()),
            _ => self.height,
        }
    }

    /// How many sides the base has.
    pub fn side_count(&self) -> usize {
        self.base.side_count()
    }

    /// The base at a size.
    pub fn base(&self, size: f64) -> Cow<'_, Footprint> {
        match (self.growth, &self.base) {
            (Growth::Length(lengthening), Footprint::Polygon(polygon)) => {
                let far = lengthening.near + size.max(lengthening.shortest);
                Cow::Owned(Footprint::Polygon(polygon.lengthened(lengthening.far, far)))
            }
            (Growth::Scale(scaling), base) => Cow::Owned(
                base.mapped(|at| scaling.scaled(at, size / scaling.gauge), scaling.gauge / size),
            ),
            (_, base) => Cow::Borrowed(base),
        }
    }

    /// The base as it was given, which is only a shape where the size moves it.
    pub fn given_base(&self) -> &Footprint {
        &self.base
    }

    /// The obstacles.
    pub fn obstacles(&self) -> &[Obstacle] {
        &self.obstacles.list
    }

    /// Whether bodies may stand on some of those.
    pub fn has_plinths(&self) -> bool {
        self.obstacles.has_plinths
    }

    /// The plinth on which a body stands, with all of its outline.
    pub fn plinth_under(
        &self,
        object: &Object,
        [x, y, z]: Point,
        tolerance: f64,
    ) -> Option<&Obstacle> {
        let mut found = None;
        if self.has_plinths() {
            self.obstacles.near([x, y], 0.0, |index| {
                let obstacle = &self.obstacles.list[index];
                let is_level = (z - object.footroom() - obstacle.span[1]).abs() <= tolerance;
                if obstacle.is_plinth
                    && is_level
                    && obstacle.footprint.holds(&object.shape, [x, y], tolerance)
                {
                    found = Some(obstacle);
                }
            });
        }
        found
    }

    /// The name of a face in messages. Sides are numbered from 1.
    pub fn face_name(&self, face: Face) -> String {
        match face {
            Face::Side(side) => format!("side {}", side + 1),
            Face::Floor => "floor".to_owned(),
            Face::Ceiling => "ceiling".to_owned(),
            Face::Obstacle(index, _) => format!("obstacle {}", self.obstacles.list[index].name),
        }
    }

    /// The container as it stands at one size, and at no other.
    pub fn frozen(&self, size: f64) -> Self {
        let obstacles = match self.growth {
            Growth::Scale(scaling) if scaling.has_obstacles => {
                let scaled = |obstacle: &Obstacle| Obstacle {
                    footprint: obstacle.footprint.mapped(
                        |at| scaling.scaled(at, size / scaling.gauge),
                        scaling.gauge / size,
                    ),
                    ..obstacle.clone()
                };
                self.obstacles.replaced(self.obstacles.list.iter().map(scaled).collect())
            }
            _ => self.obstacles.clone(),
        };
        let (base, height) = (self.base(size).into_owned(), self.ceiling(size));
        Self { base, goal: Goal::Fill, height, growth: Growth::None, obstacles, ..*self }
    }

    /// The part of the plan in which an object's axis may stand. The plan must not grow.
    pub fn room<'a>(&'a self, object: &'a Object) -> Room<'a> {
        Room::new(self, object)
    }

    /// The volume at a size, obstacles included.
    pub fn volume(&self, size: f64) -> f64 {
        let area = match self.growth {
            Growth::Scale(scaling) => {
                self.base.area() * (size / scaling.gauge) * (size / scaling.gauge)
            }
            _ => self.base(size).area(),
        };
        let prism = area * self.thickness.unwrap_or(self.ceiling(size));
        if self.is_ball { prism * 2.0 / 3.0 } else { prism }
    }

    /// The room that a copy takes with `pad` around it, in the measure of [`volume`](Self::volume).
    pub fn bulk(&self, object: &Object, pad: f64) -> f64 {
        match self.thickness {
            Some(thickness) => object.shape.padded_area(pad) * thickness,
            None => object.shape.padded_volume(pad),
        }
    }

    /// The least size at which it has this volume.
    pub fn size_for(&self, volume: f64) -> f64 {
        if !self.grows_in_plan() {
            return volume / self.base.area();
        }
        let holds = |size: f64| self.volume(size) >= volume;
        let sizes = std::iter::successors(Some(self.gauge()), |size| Some(2.0 * size));
        let ample = sizes.take(1000).find(|&size| holds(size)).unwrap_or(self.gauge());
        last_that_holds(ample, 0.0, holds)
    }

    /// The volume that a unit of size adds, which is about the area of the walls that move.
    pub fn moving_area(&self, size: f64) -> f64 {
        match self.growth {
            Growth::None => self.base.area(),
            Growth::Length(_) => self.volume(size + 1.0) - self.volume(size),
            Growth::Scale(_) => self.stretched_axes() * self.volume(size) / size,
        }
    }

    /// Along how many axes the size stretches it.
    pub fn stretched_axes(&self) -> f64 {
        match self.goal {
            Goal::Base => 2.0,
            Goal::Size => 3.0,
            _ => 1.0,
        }
    }

    /// The least and the greatest corner of the bounding box at a size.
    pub fn bounds(&self, size: f64) -> [Point; 2] {
        let [low, high] = self.base(size).bounds();
        [[low[0], low[1], 0.0], [high[0], high[1], self.ceiling(size)]]
    }

    /// How far a point moves for each unit that the size grows, if all is stretched evenly.
    #[inline]
    pub fn stretch(&self, [x, y, z]: Point, size: f64) -> Point {
        match &self.growth {
            Growth::None => [0.0, 0.0, z / size],
            Growth::Length(lengthening) => [(x - lengthening.near) / size, 0.0, 0.0],
            Growth::Scale(scaling) => {
                let z = if self.goal == Goal::Size { z } else { 0.0 };
                [x - scaling.pivot[0], y - scaling.pivot[1], z].map(|offset| offset / size)
            }
        }
    }

    /// Where a point goes if all is stretched evenly from one size to another.
    #[inline]
    pub fn stretched(&self, at: Point, from: f64, to: f64) -> Point {
        let by = self.stretch(at, from);
        [0, 1, 2].map(|axis| at[axis] + by[axis] * (to - from))
    }
}
