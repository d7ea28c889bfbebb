//! Height against wall time for fleets larger than this machine. Each task is really computed,
//! once, and its CPU time is replayed through the real lease table and search on a simulated clock.

use crate::median;
use crate::usage::thread_time;
use phipack_common::{Instance, Task, Verified};
use phipack_coordinator::cluster::leases::Leases;
use phipack_coordinator::search::{Limits, Search, Settings};
use phipack_worker::Solver;
use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

const FLEETS: [usize; 3] = [1, 8, 64];
/// Added to every task, as if nothing were fetched ahead.
const ROUND_TRIP: Duration = Duration::from_millis(1);

#[derive(clap::Args)]
pub struct Flags {
    /// How many seeds to take the median over
    #[arg(long, default_value_t = 3)]
    seeds: u64,
    /// The core-seconds that each seed gives to the fleets of 1, 8 and 64
    #[arg(long, value_delimiter = ',', default_value = "10,20,50")]
    budgets: Vec<f64>,
}

/// The seconds and the height of each new best.
type Curve = Vec<(f64, f64)>;

/// The tasks of one run, which are the same for any fleet.
struct Recording {
    instance: Arc<Instance>,
    settings: Settings,
    solver: Solver,
    tasks: HashMap<u64, (Duration, Verified)>,
}

#[derive(Clone, Default)]
struct Worker {
    queue: VecDeque<Arc<Task>>,
    /// When the first of the queue will be done.
    due: Option<Duration>,
}

impl Recording {
    fn new(instance: &Arc<Instance>, seed: u64, workers: usize) -> Self {
        let searches = Settings::searches_for(workers, instance);
        let settings = Settings { seed, searches, ..Default::default() };
        let solver = Solver::new(instance.clone());
        Self { instance: instance.clone(), settings, solver, tasks: HashMap::new() }
    }

    fn computed(&mut self, task: &Task) -> &(Duration, Verified) {
        self.tasks.entry(task.id).or_insert_with(|| {
            let began = thread_time();
            let outcome = self.solver.run(task, &AtomicBool::new(false)).unwrap().outcome;
            let result = Verified::new(&self.instance, task, outcome).unwrap();
            (thread_time() - began, result)
        })
    }

    /// Replays until `enough`, which is given the seconds and the evaluations so far.
    fn replay(&mut self, fleet: usize, enough: impl Fn(f64, u64) -> bool) -> (Curve, f64, u64) {
        let (instance, settings) = (self.instance.clone(), self.settings.clone());
        let mut search = Search::new(instance, settings, Limits::default(), None).unwrap();
        let (mut leases, mut now) = (Leases::new(Duration::from_secs(86_400)), Duration::ZERO);
        let mut workers = vec![Worker::default(); fleet];
        for id in 0..fleet as u64 {
            leases.join(id, 1, &[], now);
            leases.heard(id, 1, now);
        }
        let mut curve = Curve::new();
        while search.stop().is_none() && !enough(now.as_secs_f64(), search.progress().evaluations) {
            for (id, batch) in leases.plan(|| search.next_task(), now) {
                let worker = &mut workers[id as usize];
                if worker.queue.front().is_some_and(|task| batch.cancel.contains(&task.id)) {
                    worker.due = None;
                }
                worker.queue.retain(|task| !batch.cancel.contains(&task.id));
                worker.queue.extend(batch.tasks);
            }
            for worker in workers.iter_mut().filter(|worker| worker.due.is_none()) {
                worker.due =
                    worker.queue.front().map(|task| now + ROUND_TRIP + self.computed(task).0);
            }
            let dues =
                workers.iter().enumerate().filter_map(|(id, worker)| Some((worker.due?, id)));
            let (due, id) = dues.min().unwrap();
            (now, workers[id].due) = (due, None);
            let task = workers[id].queue.pop_front().unwrap();
            leases.returned(id as u64, task.id, now);
            leases.settle(task.id, now);
            search.submit(self.computed(&task).1.clone());
            if let Some(best) = search.best()
                && curve.last().is_none_or(|&(_, height)| best.height < height)
            {
                curve.push((now.as_secs_f64(), best.height));
            }
        }
        (curve, now.as_secs_f64(), search.progress().evaluations)
    }
}

fn time_to(curve: &Curve, height: f64) -> f64 {
    curve.iter().find(|point| point.1 <= height).map_or(f64::INFINITY, |point| point.0)
}

fn height_at(curve: &Curve, seconds: f64) -> f64 {
    curve.iter().rfind(|point| point.0 <= seconds).map_or(f64::INFINITY, |point| point.1)
}

pub fn run(flags: &Flags, instance: &Arc<Instance>) {
    let mut own: [Vec<Curve>; 3] = Default::default();
    let mut same: [Vec<Curve>; 3] = Default::default();
    let horizons: [f64; 3] = std::array::from_fn(|at| flags.budgets[at] / FLEETS[at] as f64);
    for seed in 1..=flags.seeds {
        for (at, fleet) in FLEETS.into_iter().enumerate() {
            let mut recording = Recording::new(instance, seed, fleet);
            let (curve, _, done) = recording.replay(fleet, |seconds, _| seconds >= horizons[at]);
            own[at].push(curve);
            if at == FLEETS.len() - 1 {
                for (at, fleet) in FLEETS.into_iter().enumerate() {
                    same[at].push(recording.replay(fleet, |_, so_far| so_far >= done).0);
                }
            }
        }
    }
    println!("One run, with the searches for 64, on each fleet");
    let last = same[2].iter().map(|curve| curve[curve.len() - 1].1);
    report(&same, &last.collect::<Vec<_>>());
    println!("\nEach fleet with the searches for its own size");
    let reached_by_all = |seed: usize| {
        own.iter().map(|curves| height_at(&curves[seed], f64::INFINITY)).fold(0.0, f64::max)
    };
    report(&own, &(0..flags.seeds as usize).map(reached_by_all).collect::<Vec<_>>());
    println!("\nseconds  median height on 1, 8 and 64 workers");
    for seconds in (-3..=10).map(|power| 2f64.powi(power)).filter(|&time| time <= horizons[0]) {
        let cell = |at: usize| match seconds <= horizons[at] {
            true => format!(
                "{:>10.4}",
                median(own[at].iter().map(|curve| height_at(curve, seconds)).collect())
            ),
            false => format!("{:>10}", "-"),
        };
        println!("{seconds:>7}  {}", [0, 1, 2].map(cell).concat());
    }
}

/// The time that each fleet takes to reach each seed's height.
fn report(curves: &[Vec<Curve>; 3], heights: &[f64]) {
    println!("seed     height  seconds on 1, 8 and 64 workers");
    let times = |seed: usize| curves.each_ref().map(|curves| time_to(&curves[seed], heights[seed]));
    for (seed, height) in heights.iter().enumerate() {
        println!("{:>4}  {height:>9.4}  {:>8.2?}", seed + 1, times(seed));
    }
    let speed_up = |at| median((0..heights.len()).map(times).map(|t| t[0] / t[at]).collect());
    println!("median speed-up: {:.1} on 8 workers, {:.1} on 64", speed_up(1), speed_up(2));
}
