//! Height against wall time for fleets larger than this machine. Each task is really computed,
//! once, and its CPU time is replayed through the real lease table and search on a simulated clock.

use crate::median;
use crate::usage::thread_time;
use phipack_common::{Instance, Task, Verified};
use phipack_coordinator::cluster::leases::Leases;
use phipack_coordinator::search::{Limits, Search, Settings};
use phipack_worker::Solver;
use rayon::prelude::*;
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
    #[arg(long, default_value_t = 5)]
    seeds: u64,
    /// The simulated seconds of the fleets of 1, 8 and 64
    #[arg(long, num_args = 3, default_values_t = [8.0, 2.0, 0.5])]
    seconds: Vec<f64>,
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
        let searches = phipack_coordinator::search::searches_for(workers, instance);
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

/// One seed's run on each fleet.
struct Trial {
    /// With the searches that suit the fleet.
    curves: [Curve; 3],
    /// The seconds that the fleet takes for the tasks of the largest one's run.
    same_run: [f64; 3],
}

fn trial(instance: &Arc<Instance>, seed: u64, horizons: &[f64]) -> Trial {
    let mut recordings = FLEETS.map(|fleet| Recording::new(instance, seed, fleet));
    let runs = [0, 1, 2].map(|at| recordings[at].replay(FLEETS[at], |now, _| now >= horizons[at]));
    let same_run = FLEETS.map(|fleet| recordings[2].replay(fleet, |_, done| done >= runs[2].2).1);
    Trial { curves: runs.map(|run| run.0), same_run }
}

pub fn run(flags: &Flags, instance: &Arc<Instance>) {
    let seeds = (1..=flags.seeds).into_par_iter();
    let trials: Vec<Trial> = seeds.map(|seed| trial(instance, seed, &flags.seconds)).collect();
    let typical = |measure: &dyn Fn(&Trial) -> f64| median(trials.iter().map(measure).collect());
    let height = |at: usize, seconds| typical(&|trial| height_at(&trial.curves[at], seconds));
    let times = (-4..=16).map(|power| 2f64.powi(power)).filter(|&time| time <= flags.seconds[0]);

    println!(
        "searches: {:?}",
        FLEETS.map(|fleet| phipack_coordinator::search::searches_for(fleet, instance))
    );
    println!("seconds  median height on 1, 8 and 64 workers");
    for seconds in times.clone() {
        let fleets = (0..FLEETS.len()).take_while(|&at| seconds <= flags.seconds[at]);
        println!("{seconds:>7}  {:.4?}", fleets.map(|at| height(at, seconds)).collect::<Vec<_>>());
    }
    println!(" height  median seconds to it on 1, 8 and 64 workers, and the speed-up");
    for goal in times.map(|seconds| height(0, seconds)) {
        let seconds = [0, 1, 2].map(|at| typical(&|trial| time_to(&trial.curves[at], goal)));
        println!("{goal:.4}  {seconds:.3?}  {:.1?}", seconds.map(|own| seconds[0] / own));
    }
    let speed_up = [0, 1, 2].map(|at| typical(&|trial| trial.same_run[0] / trial.same_run[at]));
    println!("speed-up of one and the same run, with the searches for 64: {speed_up:.1?}");
}
