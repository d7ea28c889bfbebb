//! Bodies that stand in a container, and whether one more may stand at a place.

use phipack_common::{
    CellGrid, Container, Extent, Instance, LEAST_CONTACT, Object, Point, Pose, Separations, Stands,
    is_in_the_way, phi, resting_share,
};
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// The bodies that are in so far.
pub(super) struct Load<'a> {
    pub instance: &'a Instance,
    /// The container at the one size that it has here.
    pub container: Container,
    pub size: f64,
    /// By how much a distance may be short.
    pub allowance: f64,
    pub rim_gap: f64,
    /// The bodies in the order in which they went in.
    pub placed: Vec<Placed>,
    grid: CellGrid,
    separations: Separations<'a>,
    /// Each body's place in `placed`.
    places: Vec<usize>,
    mass: f64,
    /// The bodies that have a stop as they are seen from the door, if any leave before others.
    view: Option<CellGrid>,
}

pub(super) struct Placed {
    pub body: usize,
    pub pose: Pose,
    /// Those that it rests on, each with its share of the weight.
    under: Vec<(usize, f64)>,
    load: f64,
    /// How many more tiers it and those below it allow above it.
    tiers: u32,
    /// The area of its top that nothing rests on.
    pub free: f64,
}

impl<'a> Load<'a> {
    /// The fixed bodies alone.
    pub fn new(instance: &'a Instance, size: f64) -> Self {
        let container = instance.container().frozen(size);
        let separations = Separations::new(instance);
        let extent = |object| separations.near_extent(object, instance.tolerance());
        let mut load = Self {
            instance,
            size: container.ceiling(0.0),
            container,
            allowance: instance.tolerance() / 2.0,
            rim_gap: instance.rim_gap(),
            placed: Vec::new(),
            grid: CellGrid::new(instance.bodies().map(extent)),
            separations,
            places: vec![0; instance.body_count()],
            mass: 0.0,
            view: instance
                .has_stops()
                .then(|| CellGrid::new(instance.bodies().map(|it| it.bare_extent(0.0)))),
        };
        let fixed = instance
            .objects()
            .iter()
            .filter_map(|object| Some((object.bodies.start, object.at?.into())));
        for (body, pose) in load.rising(fixed) {
            load.put(body, pose);
        }
        load
    }

    /// The same bodies by the height of their bottoms, so that each comes after its supports.
    pub fn rising(&self, bodies: impl Iterator<Item = (usize, Pose)>) -> Vec<(usize, Pose)> {
        let bottom =
            |&(body, pose): &(usize, Pose)| pose.at[2] - self.instance.body(body).shape.down();
        let mut bodies: Vec<(usize, Pose)> = bodies.collect();
        bodies.sort_by(|a, b| bottom(a).total_cmp(&bottom(b)));
        bodies
    }

    pub fn get(&self, index: usize) -> (&'a Object, Point) {
        let Placed { body, pose, .. } = self.placed[index];
        (self.instance.body(body).posed(pose.turned), pose.at)
    }

    /// The box of a body, which allows for all its distances but the far ones.
    pub fn extent(&self, object: &Object) -> Extent {
        self.separations.near_extent(object, 0.0)
    }

    /// Boxes of two bodies that allow for the distance between them.
    pub fn extents_between(&self, a: &Object, b: &Object) -> [Extent; 2] {
        let is_far = self.separations.parts(a, b);
        [a, b].map(|object| if is_far { object.extent(0.0) } else { self.extent(object) })
    }

    /// Visits the bodies whose boxes meet this one.
    pub fn near(&self, at: Point, half: [f64; 3], mut visit: impl FnMut(usize)) {
        self.grid.near(at, half, |body| visit(self.places[body]));
    }

    /// Whether the container may hold the mass of one more.
    pub fn bears(&self, object: &Object) -> bool {
        self.mass + object.mass <= self.instance.max_mass()
    }

    /// Whether a body keeps its distances here, stands, crushes nothing, and keeps the rules of shipping.
    pub fn admits(&self, object: &Object, at: Point, tolerance: f64) -> bool {
        if !at.iter().all(|value| value.is_finite())
            || self.container.slack(object, at, self.size, 0.0) < -tolerance
        {
            return false;
        }
        let clashes = |index: usize| self.clash((object, at), self.get(index), tolerance);
        let far = self.separations.near(object, at, 0.0, |body| {
            if clashes(self.places[body]) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        if far.is_break() {
            return false;
        }
        let mut is_clear = true;
        self.around(object, at, |index| is_clear = is_clear && !clashes(index));
        let is_clear = is_clear && !self.blocks_a_way(object, at);
        if !is_clear || object.stands == Stands::Anywhere {
            return is_clear;
        }
        let under = self.under(object, at);
        let covered: f64 = under.iter().map(|(_, share)| share).sum();
        let stands = at[2] - object.footroom() <= tolerance
            || covered >= self.instance.support_share() - 1e-12
            || self.container.plinth_under(object, at, tolerance).is_some();
        let is_borne = |(index, more): (usize, f64)| {
            self.placed[index].load + more <= self.get(index).0.max_load * (1.0 + 1e-12)
        };
        let is_allowed =
            |index: usize| self.placed[index].tiers > 0 && object.may_rest_on(self.get(index).0);
        stands
            && contacts(&under).all(is_allowed)
            && self.burdens(object, &under).into_iter().all(is_borne)
    }

    /// Whether a body here would keep one from the door that leaves sooner, or be kept from it.
    fn blocks_a_way(&self, object: &Object, at: Point) -> bool {
        let Some(view) = self.view.as_ref().filter(|_| object.stop.is_some()) else { return false };
        let (Extent { across, along }, mut blocks) = (object.bare_extent(0.0), false);
        view.near([0.0, at[1], at[2]], [across, across, along], |body| {
            let (new, old) = ((object, at), self.get(self.places[body]));
            blocks |=
                is_in_the_way(new, old, self.allowance) || is_in_the_way(old, new, self.allowance);
        });
        blocks
    }

    /// Whether a new body may not be here, for one that is in.
    fn clash(&self, new: (&Object, Point), old: (&Object, Point), tolerance: f64) -> bool {
        let ((object, at), (other, there), level) = (new, old, self.instance.tolerance());
        let required = self.instance.distance_at((object, at[2]), (other, there[2]), level);
        phi(&object.shape, at, &other.shape, there).value < required - tolerance
            || self.grazes(new, old)
            || self.grazes(old, new)
            // It would take a share of a weight that is already shared out.
            || other.may_be_stacked() && resting_share(old, new, level) > 0.0
    }

    /// Whether a bottom is on or at the rim of a top that may carry nothing.
    fn grazes(&self, (upper, at): (&Object, Point), (lower, there): (&Object, Point)) -> bool {
        let step = (at[2] - upper.shape.down()) - (there[2] + lower.shape.up());
        let reach = upper.shape.radius + lower.shape.radius + self.rim_gap / 4.0;
        upper.may_be_stacked()
            && !upper.shape.is_box()
            && !lower.shape.is_box()
            && lower.has_flat_top()
            && !lower.may_carry()
            && step.abs() <= 2.0 * self.instance.tolerance()
            && libm::hypot(at[0] - there[0], at[1] - there[1]) < reach
    }

    pub fn put(&mut self, body: usize, pose: Pose) {
        let (object, at) = (self.instance.body(body).posed(pose.turned), pose.at);
        let under = self.under(object, at);
        for (index, more) in self.burdens(object, &under) {
            self.placed[index].load += more;
        }
        let free = object.shape.padded_area(0.0);
        under.iter().for_each(|&(index, share)| self.placed[index].free -= share * free);
        self.places[body] = self.placed.len();
        let tiers =
            contacts(&under).map(|index| self.placed[index].tiers).fold(object.max_tiers, u32::min);
        self.placed.push(Placed {
            body,
            pose,
            under,
            load: 0.0,
            tiers: tiers.saturating_sub(1),
            free,
        });
        if let Some(view) = self.view.as_mut().filter(|_| object.stop.is_some()) {
            view.insert(body, [0.0, at[1], at[2]]);
        }
        self.grid.insert(body, at);
        self.separations.insert(body, at);
        self.mass += object.mass;
    }

    fn around(&self, object: &Object, at: Point, visit: impl FnMut(usize)) {
        let extent = self.extent(object);
        self.near(at, [extent.across, extent.across, extent.along], visit);
    }

    fn under(&self, object: &Object, at: Point) -> Vec<(usize, f64)> {
        let mut under = Vec::new();
        if object.may_be_stacked() {
            self.around(object, at, |index| {
                let share = resting_share((object, at), self.get(index), self.instance.tolerance());
                under.extend((share > 0.0).then_some((index, share)));
            });
        }
        under
    }

    /// What a body's mass adds to each of those below it. Each of them went in after its own supports.
    fn burdens(&self, object: &Object, under: &[(usize, f64)]) -> Vec<(usize, f64)> {
        let (mut due, mut burdens) = (BTreeMap::new(), Vec::new());
        let hand_down = |due: &mut BTreeMap<usize, f64>, under: &[(usize, f64)], weight: f64| {
            let covered: f64 = under.iter().map(|(_, share)| share).sum();
            for &(index, share) in under.iter().filter(|_| weight > 0.0) {
                *due.entry(index).or_default() += weight * share / covered;
            }
        };
        hand_down(&mut due, under, object.mass);
        while let Some((index, weight)) = due.pop_last() {
            burdens.push((index, weight));
            hand_down(&mut due, &self.placed[index].under, weight);
        }
        burdens
    }
}

/// The bodies that one rests on, and does not merely touch at their rims.
fn contacts(under: &[(usize, f64)]) -> impl Iterator<Item = usize> {
    under.iter().filter(|(_, share)| *share > LEAST_CONTACT / 2.0).map(|&(index, _)| index)
}
