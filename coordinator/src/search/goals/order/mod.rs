//! An order of several containers. Each is first filled from the bodies that are left. Then the lightest is
//! emptied again, and the others are filled anew until they have taken its bodies too.

mod fills;
mod wants;

use super::scene::{Errand, Report, Scene, SideJob};
use fills::Tactic;
use phipack_common::{Consignment, Draft, Instance, Placement, Stowage};
use rand::RngExt;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use tracing::debug;
use wants::Wants;

/// A further container is offered bodies that need this many, so that it has a choice for its tops and gaps.
const OFFERED: f64 = 3.0;
/// An object is given up once so many empty containers have taken none of it.
const MOST_REFUSALS: u8 = 12;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Order {
    /// The containers, each with a number that no other load has had.
    loads: Vec<(u64, Arc<Stowage>)>,
    numbered: u64,
    /// How many there may be.
    aim: usize,
    /// For each object, its copies that are in none, those that are on offer to further ones, and its refusals.
    waiting: Vec<u32>,
    offered: Vec<u32>,
    refusals: Vec<u8>,
    wants: Wants,
    /// The tasks for further containers that are under way, and all tasks.
    opening: usize,
    under_way: usize,
}

impl Order {
    pub fn new(order: &Instance) -> Self {
        let count = order.objects().len();
        Self {
            loads: Vec::new(),
            numbered: 0,
            aim: order.most_containers() as usize,
            waiting: order.objects().iter().map(|object| object.most_copies as u32).collect(),
            offered: vec![0; count],
            refusals: vec![0; count],
            wants: Wants::new(order),
            opening: 0,
            under_way: 0,
        }
    }

    /// Carries on from the best placement, if there is one.
    pub(super) fn begin(&mut self, scene: &mut Scene) {
        for load in scene.reached.iter().flat_map(|best| best.loads(scene.instance)) {
            self.add(Arc::new(Stowage {
                held: load.held(scene.instance),
                turned: load.draft.poses().flatten().map(|pose| pose.turned).collect(),
                positions: load.draft.positions,
            }));
        }
        self.aim_lower(scene.instance);
    }

    pub(super) fn side_job(&mut self, scene: &mut Scene) -> Option<SideJob> {
        if self.under_way >= scene.width {
            return None;
        }
        // With nothing else to do, what was given up gets another chance.
        if self.under_way == 0 && self.is_done() {
            self.refusals.iter_mut().for_each(|refusals| *refusals = (*refusals).min(1));
        }
        let job = if self.is_opening() { self.open(scene) } else { self.reload(scene) }?;
        self.under_way += 1;
        Some(job)
    }

    pub(super) fn review(&mut self, scene: &mut Scene, report: &Report) {
        let Some(offer) = &report.task.selection.consignment else { return };
        self.under_way -= 1;
        let stowage = fills::stowage(scene, report);
        let is_taken = match report.errand {
            Some(Errand::Reload(number)) => self.replace(scene.instance, number, stowage),
            _ => self.repeat(offer, stowage),
        };
        if is_taken || self.is_done() {
            self.assemble(scene);
            self.aim_lower(scene.instance);
        }
    }

    /// The objects that have copies waiting, and are not given up.
    fn waiting_rows(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.waiting.len())
            .filter(|&row| self.waiting[row] > 0 && self.refusals[row] < MOST_REFUSALS)
    }

    fn is_done(&self) -> bool {
        self.waiting_rows().next().is_none()
    }

    fn is_opening(&self) -> bool {
        self.loads.len() < self.aim && !self.is_done()
    }

    /// Further containers are filled side by side only while each has a full choice.
    fn open(&mut self, scene: &mut Scene) -> Option<SideJob> {
        let free = |row: usize| self.waiting[row].saturating_sub(self.offered[row]);
        let mut rows: Vec<usize> = self.waiting_rows().collect();
        self.wants.sort(scene.instance, &mut rows, 0.0, scene.random);
        let (offer, need) = self.wants.offer(scene.instance, &rows, free, OFFERED);
        if self.loads.len() + self.opening >= self.aim || self.opening > 0 && need < OFFERED {
            return None;
        }
        let was_refused = offer.rows().any(|(row, _)| self.refusals[row] > 0);
        let tactic = if was_refused { Tactic::Tiers } else { Tactic::Tidy };
        let (selection, job) =
            fills::job(scene, &self.wants, offer.clone(), &Stowage::default(), tactic)?;
        offer.rows().for_each(|(row, copies)| self.offered[row] += copies as u32);
        self.opening += 1;
        Some((selection, job, Errand::Load))
    }

    /// Offers some waiting bodies to one container, the emptier of two.
    fn reload(&mut self, scene: &mut Scene) -> Option<SideJob> {
        let mut rows: Vec<usize> = self.waiting_rows().collect();
        if rows.is_empty() || self.loads.is_empty() {
            return None;
        }
        let drawn = [(); 2]
            .map(|()| &self.loads[scene.random.random_range(0..self.loads.len() as u32) as usize]);
        let need = |(_, load): &(u64, Arc<Stowage>)| self.wants.need_of(&load.held);
        let (number, load) = if need(drawn[0]) < need(drawn[1]) { drawn[0] } else { drawn[1] };
        let tactic = Tactic::draw(scene);
        self.wants.sort(scene.instance, &mut rows, 1.0, scene.random);
        let free = |row: usize| self.waiting[row];
        let (more, _) =
            self.wants.offer(scene.instance, &rows, free, tactic.extra_need(scene.random));
        let offer = Consignment::of([&load.held.0[..], &more.0].concat());
        let (selection, job) = fills::job(scene, &self.wants, offer, load, tactic)?;
        Some((selection, job, Errand::Reload(*number)))
    }

    /// Takes a further load for as many containers as there are bodies for.
    fn repeat(&mut self, offer: &Consignment, stowage: Option<Stowage>) -> bool {
        offer.rows().for_each(|(row, copies)| self.offered[row] -= copies as u32);
        self.opening -= 1;
        let Some(stowage) = stowage.filter(|it| !it.positions.is_empty()).map(Arc::new) else {
            offer
                .rows()
                .for_each(|(row, _)| self.refusals[row] = self.refusals[row].saturating_add(1));
            return false;
        };
        let before = self.loads.len();
        while self.loads.len() < self.aim && self.has_bodies_for(&stowage, &Consignment::default())
        {
            self.add(stowage.clone());
        }
        self.loads.len() > before
    }

    /// Takes a load in place of another, if that is still there and is wanted no more.
    fn replace(&mut self, order: &Instance, number: u64, stowage: Option<Stowage>) -> bool {
        let Some(index) = self.loads.iter().position(|(known, _)| *known == number) else {
            return false;
        };
        let old = &self.loads[index].1.held;
        let worth = |held: &Consignment| self.wants.worth_of(order, held);
        let new = stowage.filter(|new| new.held != *old && worth(&new.held) >= worth(old));
        let Some(new) = new.filter(|new| self.has_bodies_for(new, old)) else {
            let rows: Vec<usize> = self.waiting_rows().collect();
            self.wants.urge(&rows);
            return false;
        };
        self.remove(index);
        self.add(Arc::new(new));
        true
    }

    fn has_bodies_for(&self, stowage: &Stowage, freed: &Consignment) -> bool {
        stowage
            .held
            .rows()
            .all(|(row, copies)| copies <= self.waiting[row] as usize + freed.copies(row))
    }

    fn add(&mut self, stowage: Arc<Stowage>) {
        stowage.held.rows().for_each(|(row, copies)| self.waiting[row] -= copies as u32);
        self.numbered += 1;
        self.loads.push((self.numbered, stowage));
    }

    fn remove(&mut self, index: usize) {
        let (_, stowage) = self.loads.remove(index);
        stowage.held.rows().for_each(|(row, copies)| self.waiting[row] += copies as u32);
    }

    /// Hands in a placement that may be a gain. While containers are being opened, that waits until it has twice
    /// the bodies, since each is checked whole.
    fn assemble(&self, scene: &mut Scene) {
        let order = scene.instance;
        let placed: usize = self.loads.iter().map(|(_, load)| load.positions.len()).sum();
        let is_early =
            self.is_opening() && scene.reached.is_some_and(|best| placed < 2 * best.placed_count());
        if is_early || self.wants.is_for_room() && !self.is_done() {
            return;
        }
        let draft = Draft::of_stowages(order, self.loads.iter().map(|(_, load)| &**load));
        if phipack_common::is_better(order, &draft, scene.reached.map(|best| &***best)) {
            *scene.assembled = Placement::checked(order, draft).ok().map(Arc::new);
        }
    }

    /// Once all bodies are in, the container that holds least is emptied.
    fn aim_lower(&mut self, order: &Instance) {
        let need = |index: usize| self.wants.need_of(&self.loads[index].1.held);
        let lightest = (0..self.loads.len()).min_by(|&a, &b| need(a).total_cmp(&need(b)));
        if let Some(index) = lightest.filter(|_| self.is_done() && self.loads.len() > 1) {
            self.remove(index);
            self.aim = self.loads.len();
            self.wants = Wants::for_room(order);
            debug!(containers = self.aim, "the order is tried in fewer containers");
        }
    }
}
