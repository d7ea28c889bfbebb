//! The lease table and the search together, under random orders of arrival, losses and restarts.
//! No process or socket is involved, so thousands of faults take a second.

use crate::rig::sandbox;
use phipack_common::{Instance, Task, Verified};
use phipack_coordinator::cluster::leases::{Batch, Departure, Leases, WorkerId};
use phipack_coordinator::search::{Limits, Method, PaperSettings, Search, SearchState, Settings};
use phipack_worker::Solver;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

const LEASE: Duration = Duration::from_secs(20);
const LIMITS: Limits = Limits { evaluations: Some(40), target: None };
const WORKERS: u64 = 5;
const CASES: u64 = 100;

/// A run on one thread, with every task and its result.
struct Reference {
    instance: Arc<Instance>,
    first: SearchState,
    last: SearchState,
    results: Vec<(Arc<Task>, Verified)>,
}

impl Reference {
    fn new(settings: Settings) -> Self {
        let loaded =
            phipack_formats::read_instance(&sandbox().path("mix.json"), &Default::default());
        let instance = Arc::new(loaded.unwrap().instance);
        let mut search = Search::new(instance.clone(), settings, LIMITS, None).unwrap();
        let (first, solver) = (search.state().clone(), Solver::new(instance.clone()));
        let mut results = Vec::new();
        while let Some(task) = search.next_task() {
            let outcome = solver.run(&task, &AtomicBool::new(false)).unwrap().outcome;
            let result = Verified::new(search.trials(), &task, outcome).unwrap();
            search.submit(result.clone());
            results.push((task, result));
        }
        Self { instance, first, last: search.state().clone(), results }
    }
}

/// A worker, and the messages on their way to it and from it.
#[derive(Default)]
struct Worker {
    connected: bool,
    held: Vec<u64>,
    orders: VecDeque<Batch>,
    results: VecDeque<u64>,
}

struct World<'a> {
    reference: &'a Reference,
    random: Xoshiro256PlusPlus,
    now: Duration,
    search: Search,
    checkpoint: SearchState,
    leases: Leases,
    workers: BTreeMap<WorkerId, Worker>,
    checks: Vec<(WorkerId, u64)>,
    /// Crashes since the last restart. A fourth would rightly have a task set aside.
    crashes: u32,
}

fn threads(worker: WorkerId) -> u32 {
    1 + worker as u32 % 3
}

impl<'a> World<'a> {
    fn new(reference: &'a Reference, seed: u64) -> Self {
        Self {
            reference,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            now: Duration::ZERO,
            search: Search::restore(reference.instance.clone(), reference.first.clone(), LIMITS),
            checkpoint: reference.first.clone(),
            leases: Leases::new(LEASE),
            workers: (0..WORKERS).map(|id| (id, Worker::default())).collect(),
            checks: Vec::new(),
            crashes: 0,
        }
    }

    /// One thing that happens in any run.
    fn step(&mut self, honest: bool) {
        let id = self.random.random_range(0..WORKERS);
        let worker = self.workers.get_mut(&id).unwrap();
        match self.random.random_range(0..5) {
            0 if !worker.connected => {
                worker.connected = true;
                self.leases.join(id, threads(id), &worker.held, self.now);
            }
            0 => self.leases.heard(id, self.random.random_range(0..4), self.now),
            1 => {
                let Batch { cancel, tasks } = worker.orders.pop_front().unwrap_or_default();
                worker.held.retain(|task| !cancel.contains(task));
                for task in tasks {
                    assert_eq!(task, self.reference.results[task.id as usize].0);
                    if !worker.held.contains(&task.id) {
                        worker.held.push(task.id);
                    }
                }
            }
            2 if worker.connected && !worker.held.is_empty() => {
                let running = worker.held.len().min(threads(id) as usize);
                worker.results.push_back(worker.held.remove(self.random.random_range(0..running)));
            }
            3 => {
                let task = worker.results.pop_front();
                let task = task.and_then(|task| self.leases.returned(id, task, self.now));
                self.checks.extend(task.map(|task| (id, task.id)));
            }
            4 if !self.checks.is_empty() => {
                let which = self.random.random_range(0..self.checks.len());
                let (id, task) = self.checks.swap_remove(which);
                if honest {
                    self.leases.settle(task, self.now);
                    self.search.submit(self.reference.results[task as usize].1.clone());
                } else {
                    self.leases.reject(id, task);
                }
            }
            _ => {}
        }
    }

    /// One thing that goes wrong.
    fn fault(&mut self) {
        let id = self.random.random_range(0..WORKERS);
        match self.random.random_range(0..20) {
            0..4 => self.disconnect(id, Departure::Blameless),
            4..6 if self.crashes < 3 => {
                self.crashes += 1;
                self.disconnect(id, Departure::Abrupt);
                self.workers.insert(id, Worker::default());
            }
            6..10 => (0..5).for_each(|_| self.step(false)),
            10..14 if self.workers[&id].connected => {
                let unasked = self.random.random_range(0..self.reference.results.len() as u64);
                self.workers.get_mut(&id).unwrap().results.push_back(unasked);
            }
            14 => self.now += LEASE,
            15..19 => self.checkpoint = self.search.state().clone(),
            19 => {
                let instance = self.reference.instance.clone();
                self.search = Search::restore(instance, self.checkpoint.clone(), LIMITS);
                (self.leases, self.checks, self.crashes) = (Leases::new(LEASE), Vec::new(), 0);
                self.workers.values_mut().for_each(|worker| *worker = Worker::default());
            }
            _ => {}
        }
    }

    /// What was on its way is lost, but the worker keeps its tasks.
    fn disconnect(&mut self, id: WorkerId, how: Departure) {
        self.leases.leave(id, how, self.now);
        let worker = self.workers.get_mut(&id).unwrap();
        *worker = Worker { held: std::mem::take(&mut worker.held), ..Worker::default() };
    }

    /// What the coordinator does between events.
    fn coordinate(&mut self) {
        self.now += Duration::from_millis(self.random.random_range(0..100));
        for id in self.leases.silent(self.now) {
            self.disconnect(id, Departure::Blameless);
        }
        assert!(self.leases.take_hopeless(self.now).is_empty());
        for (id, batch) in self.leases.plan(|| self.search.next_task(), self.now) {
            assert!(self.workers[&id].connected);
            assert!(batch.tasks.iter().all(|task| self.search.awaited(task.id).is_some()));
            self.workers.get_mut(&id).unwrap().orders.push_back(batch);
        }
        let connected = self.workers.values().filter(|worker| worker.connected).count();
        assert_eq!(self.leases.census().workers, connected);
    }
}

fn always_ends_as_on_one_thread(settings: Settings) {
    let reference = Reference::new(settings);
    let (mut reissued, mut duplicated, mut rejected) = (0, 0, 0);
    for seed in 0..CASES {
        let mut world = World::new(&reference, seed);
        let fault_share = world.random.random_range(0.0..0.2);
        let mut steps = 0;
        while world.search.stop().is_none() {
            steps += 1;
            assert!(steps < 100_000, "seed {seed}: the run is stuck");
            if steps < 2000 && world.random.random_bool(fault_share) {
                world.fault();
            }
            world.step(true);
            world.coordinate();
        }
        assert!(*world.search.state() == reference.last, "seed {seed}: another search");
        let census = world.leases.census();
        assert_eq!(census.busy_threads, 0, "seed {seed}: a lease outlived its task");
        reissued += census.reissued;
        duplicated += census.duplicated;
        rejected += census.rejected;
    }
    assert!(reissued > 0 && duplicated > 0 && rejected > 0, "some kind of fault never came up");
}

#[test]
fn the_hybrid_method_always_ends_as_on_one_thread() {
    always_ends_as_on_one_thread(Settings { searches: 2, ..Default::default() });
}

#[test]
fn the_papers_method_always_ends_as_on_one_thread() {
    let paper = PaperSettings { lambda: 4, ..Default::default() };
    always_ends_as_on_one_thread(Settings { method: Method::Paper, paper, ..Default::default() });
}
