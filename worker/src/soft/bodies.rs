//! Soft bodies, some free and some held, whose energy is `Σ overlap² + pressure × height`.

use super::curved::CurvedWalls;
use super::followers::Followers;
use super::kernel::Contacts;
use super::model::Model;
use super::neighbours::{Finder, Listing};
use super::real::{LANES, Quad, Real, total, vectorised};
use super::tethers::Tethers;
use phipack_common::Point;

/// What building a list costs, in evaluations of it, and what each free body and each evaluation
/// cost besides, in pairs of spheres. With these, steps follow time on any kind of instance.
const LIST_COST: usize = 4;
const BODY_COST: usize = 3;
const EVALUATION_COST: usize = 60;
/// More bodies than this are many.
pub(crate) const MANY: usize = 400;
/// How near counts as a neighbour, in thicknesses. More makes lists longer, but renews them less.
const SKIN: f64 = 0.35;
/// How far a first step stretches all bodies at once, beside moving each by itself. Without that,
/// a move of the size would take an iteration for each layer to reach the floor.
const STRETCH_SOFTNESS: f64 = 1.0;

pub(crate) struct SoftBodies<'a, R> {
    pub model: &'a Model,
    /// The object in each slot. The free bodies come first, and the images last.
    objects: Vec<u32>,
    /// Each slot's position, padded to whole vectors. The spare number of the first is the
    /// size's move, so that a minimiser sees one flat vector.
    pub positions: Vec<Quad<R>>,
    pub gradient: Vec<Quad<R>>,
    free: usize,
    /// How many slots hold bodies, free or held.
    bodies: usize,
    followers: Followers<R>,
    size_at_rest: f64,
    /// The size moves by this much for each unit of its variable. It touches many bodies, so
    /// at full scale it would be far stiffer than any of them.
    size_scale: f64,
    /// How the variables move when all is stretched along with the size, scaled by how softly it
    /// gives way to that. It is empty while the size is held.
    pub stretch: Vec<Quad<R>>,
    /// The force on the size. At zero the size is held.
    pressure: f64,
    pub margin: f64,
    /// Whether each body's margin is in proportion to its load.
    pub by_load: bool,
    /// As in [`Listing`].
    pub usual_radius: Option<f64>,
    pub skin: f64,
    /// For spheres whose radii give way: the swelling at which each is at rest, in the fourth number,
    /// and how stiffly each keeps to that. The first slot's radius never changes.
    springs: Vec<Quad<R>>,
    stiffnesses: Vec<Quad<R>>,
    /// How readily each variable gives way, as a first guess for the minimiser. It is empty if all are alike.
    pub mobility: Vec<Quad<R>>,
    pub tethers: Tethers,
    contacts: Contacts<R>,
    curved: CurvedWalls,
    finder: Finder,
    /// The variables when the lists were built.
    listed: Vec<Quad<R>>,
    /// The sum of squared overlaps at the last evaluation.
    pub strain: f64,
    /// The work done so far.
    pub steps: u64,
}

impl<'a, R: Real> SoftBodies<'a, R> {
    pub(crate) fn new(model: &'a Model) -> Self {
        let on_ceiling = model.moving_area / (4.0 * model.mean_size * model.mean_size);
        Self {
            model,
            objects: Vec::new(),
            positions: Vec::new(),
            gradient: Vec::new(),
            free: 0,
            bodies: 0,
            followers: Followers::default(),
            size_at_rest: 0.0,
            size_scale: (2.0 / on_ceiling.min(model.instance.body_count() as f64)).sqrt().min(1.0),
            stretch: Vec::new(),
            pressure: 0.0,
            margin: 0.0,
            by_load: false,
            usual_radius: None,
            skin: SKIN * model.thickness,
            springs: Vec::new(),
            stiffnesses: Vec::new(),
            mobility: Vec::new(),
            tethers: Tethers::default(),
            contacts: Contacts::default(),
            curved: CurvedWalls::default(),
            finder: Finder::default(),
            listed: Vec::new(),
            strain: 0.0,
            steps: 0,
        }
    }

    /// Takes these objects at these positions, the first `free` of them free, and lists them.
    pub(crate) fn load(
        &mut self,
        bodies: impl Iterator<Item = (u32, [R; 3])>,
        free: usize,
        size: f64,
    ) {
        self.objects.clear();
        self.positions.clear();
        for (object, [x, y, z]) in bodies {
            self.objects.push(object);
            self.positions.push([x, y, z, R::ZERO]);
        }
        self.bodies = self.objects.len();
        self.followers.clear();
        (self.free, self.size_at_rest) = (free, size);
        self.stretch.clear();
        self.mobility.clear();
        self.relist();
    }

    /// From now on the held bodies are stretched along with the size, so that a part of a draft
    /// can be pressed by itself.
    pub(crate) fn stretch_held(&mut self) {
        let held =
            (self.free..self.bodies).map(|slot| (slot, self.point(slot))).collect::<Vec<_>>();
        self.followers.stretch(self.model, held.into_iter(), self.size());
        self.relist();
    }

    /// Tells the minimiser that large bodies have more contacts than small ones, and so move less readily.
    pub(crate) fn weigh(&mut self) {
        let mobility = |&object: &u32| {
            let size = (self.model.sizes[object as usize] / self.model.mean_size).max(1.0);
            [R::of(1.0 / (size * size)); 4]
        };
        self.mobility = self.objects[..self.free].iter().map(mobility).collect();
        self.mobility[0][3] = R::ONE;
        self.mobility.resize(self.width(), [R::ZERO; 4]);
    }

    /// Gives some slots other objects, and builds the lists.
    pub(crate) fn replace(&mut self, slots: impl Iterator<Item = (usize, u32)>) {
        slots.for_each(|(slot, object)| self.objects[slot] = object);
        self.relist();
    }

    /// Makes the radii of the spheres variables, each on a spring. Every slot gets its swelling, the
    /// swelling at which its spring is at rest, and the spring's stiffness.
    pub(crate) fn let_radii_give_way(&mut self, slots: impl Iterator<Item = (usize, [R; 3])>) {
        let width = self.width();
        self.springs.resize(width, [R::ZERO; 4]);
        self.stiffnesses.resize(width, [R::ZERO; 4]);
        self.contacts.radii_give_way = true;
        for (slot, spring) in slots.filter(|entry| entry.0 > 0) {
            [self.positions[slot][3], self.springs[slot][3], self.stiffnesses[slot][3]] = spring;
        }
    }

    /// The energy's slope along [`stretch`](Self::stretch), at the last evaluation.
    pub(crate) fn stretching_slope(&self) -> R {
        let mut sums = [R::ZERO; 4];
        for (slope, by) in self.gradient.iter().zip(&self.stretch) {
            sums = R::plus(sums, [0, 1, 2, 3].map(|axis| slope[axis] * by[axis]));
        }
        (sums[0] + sums[1]) + (sums[2] + sums[3])
    }

    /// Moves the variables by a multiple of it.
    pub(crate) fn stretch_by(&mut self, times: R) {
        for (at, by) in self.positions.iter_mut().zip(&self.stretch) {
            *at = R::plus(*at, by.map(|by| times * by));
        }
    }

    /// Puts a force on the size, which then moves too.
    pub(crate) fn press(&mut self, pressure: f64) {
        self.pressure = pressure;
        self.stretch.clear();
        if pressure > 0.0 {
            let (container, size) = (self.model.instance.container(), self.size());
            let scale = (STRETCH_SOFTNESS / self.free as f64).sqrt() * size / self.model.mean_size;
            for slot in 0..self.free {
                let [x, y, z] =
                    container.stretch(self.point(slot), size).map(|by| R::of(scale * by));
                self.stretch.push([x, y, z, R::ZERO]);
            }
            self.stretch.resize(self.width(), [R::ZERO; 4]);
            self.stretch[0][3] = R::of(scale / self.size_scale);
        }
    }

    pub(crate) fn free(&self) -> usize {
        self.free
    }

    /// How many slots the variables take, in whole vectors. Those past `free` never move.
    pub(crate) fn width(&self) -> usize {
        self.free.next_multiple_of(LANES / 4)
    }

    pub(crate) fn point(&self, slot: usize) -> Point {
        [0, 1, 2].map(|axis| self.positions[slot][axis].wide())
    }

    pub(crate) fn size(&self) -> f64 {
        self.size_at_rest + self.size_scale * self.positions[0][3].wide()
    }

    /// The height to expect without pressure. Springs give back twice the energy that they hold.
    pub(crate) fn released_size(&self) -> f64 {
        self.size() + 2.0 * self.strain / self.pressure
    }

    /// Grows every required distance by `margin`.
    pub(crate) fn set_margin(&mut self, margin: f64) {
        self.margin = margin;
        self.relist();
    }

    fn widest_margin(&self) -> f64 {
        self.usual_radius.map_or(self.margin, |usual| self.margin / (usual * usual))
    }

    /// Builds the neighbour lists for the present positions.
    pub(crate) fn relist(&mut self) {
        self.objects.truncate(self.bodies);
        if self.model.instance.container().periodic().is_some() {
            let range = [self.size(), self.skin + self.widest_margin()];
            self.positions.truncate(self.bodies);
            let slots = (&mut self.objects, &mut self.positions);
            self.followers.add_images(self.model, slots, self.free, range);
        }
        let (padded, size) = (self.objects.len().next_multiple_of(LANES / 4), R::of(self.size()));
        self.positions.resize(padded, [R::ZERO; 4]);
        self.gradient.resize(padded, [R::ZERO; 4]);
        self.followers.place(&mut self.positions, size);
        let listing = Listing {
            model: self.model,
            objects: &self.objects,
            positions: &self.positions,
            free: self.free,
            size: self.size(),
            skin: self.skin + self.widest_margin(),
            margin: self.margin,
            by_load: self.by_load,
            usual_radius: self.usual_radius,
        };
        self.finder.list(listing, &mut self.contacts, &mut self.curved);
        self.listed.clear();
        self.listed.extend_from_slice(&self.positions[..self.free.next_multiple_of(LANES / 4)]);
        self.steps += (LIST_COST * self.contacts.cost() + self.objects.len()) as u64;
    }

    /// How far a body has moved since the lists were built, as a share of the skin. Below one
    /// half, they cannot have missed an overlap.
    #[inline(always)]
    pub(crate) fn drift(&self) -> f64 {
        if self.is_large_and_pressed() {
            return self.relative_move(&self.positions, &self.listed) / self.skin;
        }
        furthest(&self.positions, &self.listed).sqrt() / self.skin
    }

    /// Whether a move of the size takes far bodies a long way, while it hardly changes any gap.
    #[inline(always)]
    pub(crate) fn is_large_and_pressed(&self) -> bool {
        self.free > MANY && !self.stretch.is_empty()
    }

    /// How far any body moves toward what is near it, between two values of the variables. An even
    /// stretch counts only by what it does between neighbours, unless obstacles or held bodies stay behind.
    pub(crate) fn relative_move(&self, to: &[Quad<R>], from: &[Quad<R>]) -> f64 {
        let is_even = self.model.instance.container().obstacles().is_empty()
            && self.followers.held() == self.bodies - self.free;
        let change = to[0][3] - from[0][3];
        let along = if is_even { change / self.stretch[0][3] } else { R::ZERO };
        let first = [&to[0], &from[0], &self.stretch[0]].map(|&[x, y, z, _]| [[x, y, z, R::ZERO]]);
        let others = furthest_beside(&to[1..self.free], &from[1..], &self.stretch[1..], along);
        let moved = furthest_beside(&first[0], &first[1], &first[2], along).max(others).sqrt();
        let share = if is_even { self.model.longest / self.size() } else { 1.0 };
        moved + share * self.size_scale * change.wide().abs()
    }

    /// The energy, from the size at loading. It fills in the gradient.
    #[inline(always)]
    pub(crate) fn evaluate(&mut self) -> f64 {
        let (size, width) = (self.size(), self.width());
        self.gradient.fill([R::ZERO; 4]);
        let size_move = std::mem::replace(&mut self.positions[0][3], R::ZERO);
        self.followers.place(&mut self.positions, R::of(size));
        let mut found = self.contacts.evaluate(
            self.model.kernel,
            &self.positions,
            R::of(size),
            &mut self.gradient,
        );
        if self.curved.cost() > 0 {
            self.curved.evaluate(
                self.model,
                &self.positions,
                R::of(size).wide(),
                &mut self.gradient,
                &mut found,
            );
        }
        found.size_slope += self.followers.gather(&mut self.gradient);
        // A body overlaps its own image by no more than its width, which would not keep a period from collapsing.
        let container = self.model.instance.container();
        if container.periodic().is_some() && size < container.least_size() {
            let (short, stiffness) = (container.least_size() - size, self.free as f64);
            found.energy += stiffness * short * short;
            found.size_slope -= 2.0 * stiffness * short;
        }
        let mut stored =
            pull_springs(&self.springs, &self.stiffnesses, &self.positions, &mut self.gradient);
        if !self.tethers.links.is_empty() {
            stored += self.tethers.evaluate(&self.positions, &mut self.gradient);
        }
        self.gradient[self.free..width].fill([R::ZERO; 4]);
        self.positions[0][3] = size_move;
        self.gradient[0][3] = match self.pressure > 0.0 {
            true => R::of(self.size_scale * (self.pressure + found.size_slope)),
            false => R::ZERO,
        };
        self.steps += self.evaluation_cost();
        self.strain = found.energy;
        found.energy
            + stored
            + self.pressure * (R::of(size).wide() - R::of(self.size_at_rest).wide())
    }

    /// The steps that one evaluation takes.
    pub(crate) fn evaluation_cost(&self) -> u64 {
        let lists = self.contacts.cost()
            + self.curved.cost()
            + self.followers.cost()
            + self.tethers.links.len();
        (lists + BODY_COST * self.free + EVALUATION_COST) as u64
    }

    /// Visits each listed pair with the slots of its bodies, and the offset from the first to the second.
    #[inline(always)]
    pub(crate) fn each_pair(&self, mut visit: impl FnMut([usize; 2], [R; 3])) {
        for pair in &self.finder.pairs {
            let slots = pair.map(|slot| slot as usize);
            let [x, y, z, _] = R::minus(self.positions[slots[1]], self.positions[slots[0]]);
            visit(
                slots.map(|slot| if slot < self.bodies { slot } else { self.followers.body(slot) }),
                [x, y, z],
            );
        }
    }

    /// Visits each slot that is listed with a wall, once for each such wall.
    pub(crate) fn each_slot_at_a_wall(&self, visit: impl FnMut(usize)) {
        self.contacts.slots_at_walls().chain(self.curved.slots()).for_each(visit);
    }

    /// Visits each overlap with its one or two slots.
    pub(crate) fn each_overlap(&self, mut visit: impl FnMut(usize, Option<usize>, f64)) {
        let size = R::of(self.size());
        let body = |slot| self.followers.body(slot);
        self.contacts.each_overlap(&self.positions, size, |a, b, overlap| {
            visit(body(a), b.map(body), overlap)
        });
        self.curved.each_overlap(self.model, &self.positions, size.wide(), |slot, _, overlap| {
            visit(slot, None, overlap)
        });
    }

    /// The free bodies' share of the force on the size, from their overlaps.
    pub(crate) fn resistance(&self) -> f64 {
        let (container, size) = (self.model.instance.container(), self.size());
        let stretch = |slot| container.stretch(self.point(slot), size);
        let is_held = |slot| self.followers.body(slot) >= self.free;
        let mut sum = self.contacts.resistance(&self.positions, R::of(size), is_held, stretch);
        self.curved.each_overlap(self.model, &self.positions, size, |slot, wall, overlap| {
            let along: f64 =
                stretch(slot).iter().zip(wall.normal).map(|(by, normal)| by * normal).sum();
            sum += 2.0 * overlap * (along + wall.motion);
        });
        sum
    }

    /// The deepest overlap, with the margin in it.
    pub(crate) fn worst_overlap(&self) -> f64 {
        let mut worst = 0.0f64;
        self.each_overlap(|_, _, overlap| worst = worst.max(overlap));
        worst
    }
}

/// Adds the springs' part of the gradient, and returns their energy.
#[inline(always)]
fn pull_springs<R: Real>(
    springs: &[Quad<R>],
    stiffnesses: &[Quad<R>],
    positions: &[Quad<R>],
    gradient: &mut [Quad<R>],
) -> f64 {
    let mut sums = [R::ZERO; LANES];
    let [rests, stiffnesses, positions] =
        [springs, stiffnesses, positions].map(|quads| quads.as_flattened().as_chunks::<LANES>().0);
    let rows = rests.iter().zip(stiffnesses).zip(positions);
    for (((rest, weights), now), slope) in
        rows.zip(gradient.as_flattened_mut().as_chunks_mut::<LANES>().0)
    {
        for lane in 0..LANES {
            let pull = weights[lane] * (now[lane] - rest[lane]);
            sums[lane] += pull * (now[lane] - rest[lane]);
            slope[lane] += pull + pull;
        }
    }
    if springs.is_empty() { 0.0 } else { total(sums).wide() }
}

vectorised! {
    /// The greatest squared distance between two lists of positions.
    fn furthest<R: Real>(now: &[Quad<R>], then: &[Quad<R>]) -> f64 {
        let square = |(now, then): (&Quad<R>, &Quad<R>)| {
            let [x, y, z, size] = [0, 1, 2, 3].map(|axis| now[axis] - then[axis]);
            (((x * x + y * y) + (z * z + size * size)).wide() as f32).to_bits()
        };
        f32::from_bits(now.iter().zip(then).map(square).fold(0, u32::max)).into()
    }
}

vectorised! {
    /// The same, after a multiple of a third list is taken off the difference.
    fn furthest_beside<R: Real>(now: &[Quad<R>], then: &[Quad<R>], stretch: &[Quad<R>], along: R) -> f64 {
        let square = |((now, then), by): ((&Quad<R>, &Quad<R>), &Quad<R>)| {
            let [x, y, z, swelling] = [0, 1, 2, 3].map(|axis| now[axis] - then[axis] - along * by[axis]);
            (((x * x + y * y) + (z * z + swelling * swelling)).wide() as f32).to_bits()
        };
        f32::from_bits(now.iter().zip(then).zip(stretch).map(square).fold(0, u32::max)).into()
    }
}
