//! Shortens the links of a fill. They pull on soft bodies, which hop as they do under pressure, and the pull is
//! then eased until nothing overlaps.

use crate::soft::bodies::SoftBodies;
use crate::soft::lbfgs::{Lbfgs, Lists, Until};
use crate::soft::model::Model;
use phipack_common::limits::TOLERANCE;
use phipack_common::{Draft, Object, Point, Pose, Supports, is_better};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

/// The pull of a mean link while bodies hop, in thicknesses. Its two bodies then overlap by half of that.
const PULL: f64 = 0.08;
/// This share of the tasks begins with so strong a pull that bodies pass through each other, which untangles them.
const FRESH_SHARE: f64 = 0.3;
const STRONG_PULLS: [f64; 3] = [2.0, 0.7, 0.25];
/// The range of the first temperature, and the last, as lengths of a mean link in thicknesses.
const FIRST_HEAT: std::ops::Range<f64> = 0.05..0.7;
const LAST_HEAT: f64 = 0.02;
const HOP_ITERATIONS: u32 = 60;
/// Each stage of the easing divides the pull by this. A margin ends it once the pull is down to the last.
const RATIO: f64 = 6.0;
const LAST_PULL: f64 = 1e-5;
const STAGES: usize = 12;
const STAGE_ITERATIONS: u32 = 1000;

/// The object and the position of a slot.
type Slot = (u32, Point);

struct Piping<'a> {
    soft: SoftBodies<'a, f64>,
    lbfgs: Lbfgs<f64>,
    /// The body in each slot. Those that may move come first.
    bodies: Vec<usize>,
    free: usize,
    size: f64,
    random: Xoshiro256PlusPlus,
    stopped: &'a dyn Fn() -> bool,
}

/// A placement with shorter links, or else the one that was given. The model is that of the whole instance.
pub(crate) fn shorten(
    model: &Model,
    placement: &Draft,
    steps: u64,
    random: Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let (instance, draft) = (&model.original, model.inward(placement));
    let Some(mut piping) = Piping::new(model, &draft, random, stopped) else {
        return placement.clone();
    };
    let slots =
        piping.bodies.iter().map(|&body| (model.posed(&draft, body), draft.positions[body]));
    let hopped = piping.anneal(slots.collect(), steps);
    let mut poses: Vec<_> = placement.poses().collect();
    for ((object, at), &body) in
        piping.ease(hopped).into_iter().zip(&piping.bodies).take(piping.free)
    {
        let ([x, y, _], z) = (model.frame.outward(at), placement.positions[body][2]);
        poses[body] = Some(Pose { at: [x, y, z], turned: model.is_twin(object) });
    }
    let found = Draft::posed(placement.size, poses).stowed(instance);
    let found = found.filter(|found| is_better(instance, found, Some(placement)));
    found.map_or_else(|| placement.clone(), |found| found.into_draft())
}

impl<'a> Piping<'a> {
    /// There is none if no link has weight, or no body stands alone.
    fn new(
        model: &'a Model,
        draft: &Draft,
        random: Xoshiro256PlusPlus,
        stopped: &'a dyn Fn() -> bool,
    ) -> Option<Self> {
        let (instance, placed) = (&model.instance, draft.bodies(&model.instance));
        let is_held = |&(object, at): &(&Object, Point)| {
            object.at.is_some()
                || instance.container().plinth_under(object, at, TOLERANCE).is_some()
        };
        let mut held: Vec<bool> = placed.iter().map(is_held).collect();
        for (upper, under) in Supports::new(&placed, TOLERANCE).under.iter().enumerate() {
            for &(lower, _) in under.iter().filter(|_| placed[upper].0.may_be_stacked()) {
                (held[upper], held[lower]) = (true, true);
            }
        }
        let mut bodies: Vec<(bool, usize)> =
            held.iter().copied().zip(draft.placed().map(|it| it.0)).collect();
        bodies.sort_unstable();
        let mut slots = vec![None; instance.body_count()];
        bodies.iter().enumerate().for_each(|(slot, &(_, body))| slots[body] = Some(slot));
        let links = instance.links();
        let mean = links.iter().map(|link| link.weight).sum::<f64>() / links.len() as f64;
        let mut soft = SoftBodies::new(model);
        for link in links {
            soft.tethers
                .links
                .push(([slots[link.bodies[0]]?, slots[link.bodies[1]]?], link.weight / mean));
        }
        let free = bodies.partition_point(|&(is_held, _)| !is_held);
        let bodies = bodies.into_iter().map(|(_, body)| body).collect();
        let lbfgs = Lbfgs::default();
        (free > 0 && mean > 0.0).then_some(Self {
            soft,
            lbfgs,
            bodies,
            free,
            size: draft.size,
            random,
            stopped,
        })
    }

    /// The state of least energy that it meets while it cools.
    fn anneal(&mut self, mut slots: Vec<Slot>, steps: u64) -> Vec<Slot> {
        let model = self.soft.model;
        if self.random.random_bool(FRESH_SHARE) {
            (0..self.free).for_each(|_| self.swap(&mut slots));
            STRONG_PULLS
                .into_iter()
                .for_each(|pull| _ = self.relax(&mut slots, pull, STAGE_ITERATIONS));
        }
        let mut energy = self.relax(&mut slots, PULL, STAGE_ITERATIONS);
        let (mut lowest, first_heat) =
            ((energy, slots.clone()), self.random.random_range(FIRST_HEAT));
        while self.soft.steps < steps && !(self.stopped)() {
            let heat = first_heat
                * libm::pow(LAST_HEAT / first_heat, self.soft.steps as f64 / steps as f64);
            let limit = -heat
                * PULL
                * model.thickness
                * model.thickness
                * libm::log(1.0 - self.random.random::<f64>());
            let mut next = slots.clone();
            self.hop(&mut next);
            let after = self.relax(&mut next, PULL, HOP_ITERATIONS);
            if after < lowest.0 {
                lowest = (after, next.clone());
            }
            if after < energy + limit {
                (energy, slots) = (after, next);
            }
        }
        lowest.1
    }

    /// Two bodies trade places, or one goes beside a body that it is linked to, or anywhere near another.
    fn hop(&mut self, slots: &mut [Slot]) {
        let (model, choice) = (self.soft.model, self.random.random_range(0..8));
        let link = self.soft.tethers.links.choose(&mut self.random).map_or([0; 2], |link| link.0);
        let end = usize::from(self.random.random::<bool>());
        let (slot, partner) = match choice {
            0..3 => return self.swap(slots),
            3..7 if link[end] < self.free => (link[end], link[1 - end]),
            _ => (self.any_free(), self.any_free()),
        };
        let [ours, theirs] = [slot, partner].map(|slot| model.object(slots[slot].0));
        let apart = ours.shape.mean_half_width()
            + theirs.shape.mean_half_width()
            + model.distance(slots[slot].0, slots[partner].0);
        let (sin, cos) = libm::sincos(self.random.random_range(0.0..std::f64::consts::TAU));
        let ([x, y, _], z) = (slots[partner].1, slots[slot].1[2]);
        if ours.can_turn && self.random.random() {
            slots[slot].0 = model.twin(slots[slot].0);
        }
        let at = [x + apart * cos, y + apart * sin, z];
        let [x, y, _] = model.instance.container().pushed_inside(
            model.object(slots[slot].0),
            at,
            self.size,
            0.0,
        );
        // Half of the time, the body that is nearest to that place takes the one that is left.
        let square = |other: &usize| {
            [x - slots[*other].1[0], y - slots[*other].1[1]].map(|it| it * it).iter().sum::<f64>()
        };
        let nearest = (0..self.free).min_by(|a, b| square(a).total_cmp(&square(b))).unwrap_or(slot);
        match self.random.random() {
            true if nearest != slot => trade(slots, slot, nearest),
            _ => slots[slot].1 = [x, y, z],
        }
    }

    fn any_free(&mut self) -> usize {
        self.random.random_range(0..self.free as u32) as usize
    }

    fn swap(&mut self, slots: &mut [Slot]) {
        let (a, b) = (self.any_free(), self.any_free());
        trade(slots, a, b);
    }

    /// Relaxes under a pull, and gives the energy.
    fn relax(&mut self, slots: &mut [Slot], pull: f64, iterations: u32) -> f64 {
        let soft = &mut self.soft;
        soft.tethers.pull = pull * soft.model.thickness;
        soft.load(slots.iter().copied(), self.free, self.size);
        let until = Until {
            iterations,
            force: 0.01 * soft.tethers.pull * (self.free as f64).sqrt(),
            needed: f64::NEG_INFINITY,
            patience: 0.0,
            drift: 0.8,
            list_life: 0,
            memory: 8,
        };
        self.lbfgs.settle(soft, until, Lists::Exact, self.stopped);
        (0..self.free).for_each(|slot| slots[slot].1 = soft.point(slot));
        soft.evaluate()
    }

    fn ease(&mut self, mut slots: Vec<Slot>) -> Vec<Slot> {
        for pull in std::iter::successors(Some(PULL), |pull| Some(pull / RATIO)).take(STAGES) {
            self.relax(&mut slots, pull, STAGE_ITERATIONS);
            let worst = self.soft.worst_overlap();
            if worst - self.soft.margin <= TOLERANCE / 4.0 {
                break;
            }
            if pull < LAST_PULL && self.soft.margin == 0.0 {
                self.soft.margin = worst / 2.0;
            }
        }
        slots
    }
}

/// Each keeps its height.
fn trade(slots: &mut [Slot], a: usize, b: usize) {
    let [ours, theirs] = [slots[a].1, slots[b].1];
    (slots[a].1, slots[b].1) = ([theirs[0], theirs[1], ours[2]], [ours[0], ours[1], theirs[2]]);
}
