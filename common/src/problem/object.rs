//! A row of the instance, and the distances that its copies keep from the faces.

use super::{Form, Stands};
use crate::geometry::{Extent, Frame, Point, Shape};
use std::borrow::Cow;
use std::ops::Range;

/// One row of the instance. Each of its copies is a body.
#[derive(Clone, Debug)]
pub struct Object {
    /// The row's name.
    pub id: String,
    /// The shape of the room that each copy takes.
    pub shape: Shape,
    /// What a share in a distance is of: its diameter, or the longer side of a box in the plan.
    pub diameter: f64,
    /// Whether it has a quarter turn from how its row gives it.
    pub is_turned: bool,
    /// Whether the search may give a copy a turn. That changes its room, and the container has a place for it.
    pub can_turn: bool,
    /// The same object with a quarter turn, if its row allows that.
    pub(crate) twin: Option<Box<Object>>,
    /// The true body, in the instance's own unit, where that is not its room.
    pub(crate) form: Option<Box<Form>>,
    /// Free room around each copy.
    pub clearance: f64,
    /// The numbers of its copies among all bodies.
    pub bodies: Range<usize>,
    /// The first object that has the same shape and distances. Bodies of one kind can trade places.
    pub kind: usize,
    /// A position in the plan at which a copy keeps its distance from every side and column, where
    /// the plan does not grow.
    pub anchor: [f64; 2],
    /// Two bodies never need more distance than the sum of their reaches.
    pub reach: f64,
    /// The numbers of its id and of its group, as far as `pair_distances` names them.
    pub names: [Option<u32>; 2],
    /// The position of a fixed body.
    pub at: Option<Point>,
    /// What a copy is worth to a fill.
    pub value: f64,
    /// Whether its count is "max". It then has as many copies as could possibly fit.
    pub is_filler: bool,
    /// A number of its copies that no placement exceeds. Only in a fill is it less than all.
    pub most_copies: usize,
    /// The same for one container of an order.
    pub most_in_one: usize,
    /// How many of its copies the search tries. It is less than the most only where mass decides.
    pub quota: usize,
    /// What holds a copy up.
    pub stands: Stands,
    /// A copy's mass.
    pub mass: f64,
    /// The most mass that may rest on a copy, which may be infinite.
    pub max_load: f64,
    /// The most that a body may weigh which rests right on a copy.
    pub(crate) heaviest_on_top: f64,
    /// The most bodies in a chain that goes up from a copy, itself included.
    pub max_tiers: u32,
    /// The stop at which its copies are unloaded.
    pub stop: Option<u32>,
    /// One distance for all sides, or one for each.
    pub(crate) sides: Box<[f64]>,
    /// The distances from the floor and the ceiling.
    pub(crate) ends: [f64; 2],
    /// In a flat container, the body's real shape and the real height of its position.
    pub(crate) unflattened: Option<Box<(Shape, f64)>>,
}

impl Object {
    /// Itself, or its twin if it is to be turned and has one.
    #[inline(always)]
    pub fn posed(&self, turned: bool) -> &Self {
        match &self.twin {
            Some(twin) if turned => twin,
            _ => self,
        }
    }

    /// Whether a placement may give a copy a turn.
    pub fn has_twin(&self) -> bool {
        self.twin.is_some()
    }

    /// The turns that the search may give a copy.
    pub fn turns(&self) -> impl DoubleEndedIterator<Item = bool> + Clone + use<> {
        [false, true].into_iter().take(1 + usize::from(self.can_turn))
    }

    /// The true body of a copy.
    pub fn form(&self) -> Form {
        self.form.as_deref().copied().unwrap_or(Form::plain(self.shape))
    }

    /// The volume of that.
    pub fn volume(&self) -> f64 {
        self.form().shape.volume()
    }

    /// The same with a quarter turn, and with no twin.
    pub(crate) fn turned(&self) -> Self {
        Self {
            shape: self.shape.turned(),
            is_turned: !self.is_turned,
            anchor: self.posed(true).anchor,
            twin: None,
            form: self.form.as_ref().map(|form| Box::new(form.turned())),
            unflattened: self.unflattened.as_ref().map(|real| Box::new((real.0.turned(), real.1))),
            ..self.clone()
        }
    }

    /// Gives its twin all that has changed in it.
    pub(crate) fn renew_twin(&mut self) {
        if self.twin.is_some() {
            self.twin = Some(Box::new(self.turned()));
        }
    }

    /// Whether an entry of `pair_distances` names it or its group.
    #[inline(always)]
    pub fn is_paired(&self) -> bool {
        self.names[0].is_some() || self.names[1].is_some()
    }

    /// Whether the search decides where its copies go.
    pub fn is_movable(&self) -> bool {
        self.at.is_none() && self.most_copies > 0
    }

    /// Whether it may stand on other bodies.
    pub fn may_be_stacked(&self) -> bool {
        self.stands == Stands::Stacked && self.shape.bottom.height == 0.0
    }

    /// Whether the search puts other bodies on it. One that may carry nothing stays free even of
    /// bodies that have no mass.
    pub fn may_carry(&self) -> bool {
        self.has_flat_top() && self.max_load > 0.0 && self.max_tiers > 1
    }

    /// Whether `heavy_below` and the stops let it rest on another.
    pub fn may_rest_on(&self, lower: &Self) -> bool {
        self.mass <= lower.heaviest_on_top && !self.stays_longer_than(lower)
    }

    /// Whether both have a stop, and this one's is the later.
    pub fn stays_longer_than(&self, other: &Self) -> bool {
        other.stop.is_some() && self.stop > other.stop
    }

    /// Whether its top has no cap.
    pub fn has_flat_top(&self) -> bool {
        self.shape.top.height == 0.0
    }

    /// The same with a radius that is greater by a little, and with the same limits in height.
    pub(crate) fn widened(&self, by: f64) -> Cow<'_, Self> {
        if by == 0.0 {
            return Cow::Borrowed(self);
        }
        let divisor = self.shape.least_half_width() / (self.shape.least_half_width() + by);
        let shape = self.shape.over(divisor);
        let ends = [self.footroom() - shape.down(), self.headroom() - shape.up()];
        let unflattened =
            self.unflattened.as_ref().map(|real| Box::new((real.0.over(divisor), real.1)));
        let mut widened = Self { shape, ends, unflattened, ..self.clone() };
        widened.renew_twin();
        Cow::Owned(widened)
    }

    pub(crate) fn in_frame(&self, frame: &Frame) -> Self {
        let unit = frame.unit;
        Self {
            shape: self.shape.over(unit),
            diameter: self.diameter / unit,
            twin: self.twin.as_ref().map(|twin| Box::new(twin.in_frame(frame))),
            clearance: self.clearance / unit,
            reach: self.reach / unit,
            anchor: frame.plan_inward(self.anchor),
            at: self.at.map(|at| frame.inward(at)),
            sides: self.sides.iter().map(|distance| distance / unit).collect(),
            ends: self.ends.map(|distance| distance / unit),
            unflattened: self
                .unflattened
                .as_ref()
                .map(|real| Box::new((real.0.over(unit), real.1 / unit))),
            ..self.clone()
        }
    }

    /// The least distance that it keeps from any face.
    pub(crate) fn least_face_distance(&self) -> f64 {
        self.sides.iter().chain(&self.ends).copied().fold(f64::INFINITY, f64::min)
    }

    /// How far the body's axis stays from a side that has this normal.
    #[inline]
    pub(super) fn inset(&self, side: usize, normal: [f64; 2]) -> f64 {
        self.shape.radius + self.shape.sweep(normal) + self.side_distance(side)
    }

    /// The distance that the body keeps from side `k`.
    #[inline]
    pub fn side_distance(&self, side: usize) -> f64 {
        self.sides[side.min(self.sides.len() - 1)]
    }

    /// The distance that the body keeps from the floor.
    #[inline]
    pub fn floor_distance(&self) -> f64 {
        self.ends[0]
    }

    /// The distance that the body keeps from the ceiling.
    #[inline]
    pub fn ceiling_distance(&self) -> f64 {
        self.ends[1]
    }

    /// The lowest position of the body.
    #[inline]
    pub fn footroom(&self) -> f64 {
        self.shape.down() + self.floor_distance()
    }

    /// How far the body's position stays below the ceiling.
    #[inline]
    pub fn headroom(&self) -> f64 {
        self.shape.up() + self.ceiling_distance()
    }

    /// A box around the position that holds the body, its reach and `margin` more.
    pub fn extent(&self, margin: f64) -> Extent {
        self.bare_extent(self.reach + margin)
    }

    /// Half the width and half the height of that box with no margin, roughly.
    pub(crate) fn halves(&self) -> [f32; 2] {
        let Extent { across, along } = self.extent(0.0);
        [across as f32, along as f32]
    }

    /// The [`extent`](Self::extent) without its reach.
    pub fn bare_extent(&self, pad: f64) -> Extent {
        Extent {
            across: self.shape.most_half_width() + pad,
            along: self.shape.up().max(self.shape.down()) + pad,
        }
    }
}
