//! How much sooner a fleet reaches one thread's height, for fleets larger than this machine. Each
//! task is really computed, and its processor time is replayed through the real lease table and
//! search on a simulated clock.

use crate::median;
use crate::plot::{Curve, Panel};
use crate::support::repository;
use crate::usage::thread_time;
use phipack_common::{Instance, Verified};
use phipack_coordinator::cluster::leases::Leases;
use phipack_coordinator::search::{Limits, Search, Settings};
use phipack_worker::Solver;
use rayon::prelude::*;
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// Of so many workers, one is slow if any are.
const WORKERS_PER_SLOW_ONE: u64 = 8;
/// A fleet has reached one thread's height when it is within this share of it.
const NEAR: f64 = 0.001;
const TOLD_GAINS: usize = 8;

#[derive(clap::Args)]
pub struct Flags {
    /// How many seeds to take the median over
    #[arg(long, default_value_t = 3)]
    seeds: u64,
    /// The seconds of one thread, whose height is the goal
    #[arg(long, default_value_t = 60.0)]
    seconds: f64,
    /// The height that one thread is known to reach in those seconds, which spares its run
    #[arg(long)]
    height: Option<f64>,
    /// The sizes of the fleets
    #[arg(long, value_delimiter = ',', default_value = "8,64")]
    workers: Vec<usize>,
    /// For each fleet, the speed-up below which it is given up
    #[arg(long, value_delimiter = ',', default_value = "2,4")]
    least: Vec<f64>,
    /// The milliseconds of a round trip on the network
    #[arg(long, default_value_t = 0.2)]
    delay: f64,
    /// How many times as long one worker in eight takes
    #[arg(long, default_value_t = 1.0)]
    slow: f64,
    /// Take this many times the copies of each object, over a base that is wider by the cube root of that
    #[arg(long, default_value_t = 1)]
    copies: u32,
    /// Redraw the plot of the docs from the first seed, under this title
    #[arg(long)]
    plot: Option<String>,
}

/// A task that a worker holds: when it ends there, and its result.
#[derive(Clone)]
struct Turn {
    end: Duration,
    result: Verified,
}

/// One run on one fleet.
struct Replay {
    /// The seconds and the height of each new best.
    bests: Vec<[f64; 2]>,
    seconds: f64,
    /// The processor time of the tasks, and that of the search, the leases and the checks.
    work: Duration,
    coordination: Duration,
}

impl Replay {
    fn new(
        flags: &Flags,
        instance: &Arc<Instance>,
        seed: u64,
        fleet: usize,
        goal: f64,
        patience: f64,
    ) -> Self {
        let (settings, solver) =
            (Settings { seed, ..Default::default() }, Solver::new(instance.clone()));
        let limits =
            Limits { target: Some(goal / instance.container().gauge()), evaluations: None };
        let mut search = Search::new(instance.clone(), settings, limits, None).unwrap();
        let (mut leases, mut now) = (Leases::new(Duration::from_secs(86_400)), Duration::ZERO);
        let mut workers = vec![VecDeque::<Turn>::new(); fleet];
        let one_way = Duration::from_secs_f64(if fleet > 1 { flags.delay / 2e3 } else { 0.0 });
        let (began, mut work) = (thread_time(), Duration::ZERO);
        let mut bests: Vec<[f64; 2]> = Vec::new();
        search.set_threads(fleet);
        for id in 0..fleet as u64 {
            leases.join(id, 1, &[], now);
            leases.heard(id, 1, now);
        }
        while search.stop().is_none() {
            for (id, batch) in leases.plan(|| search.next_task(), now) {
                let turns = &mut workers[id as usize];
                turns.retain(|turn| !batch.cancel.contains(&turn.result.task()));
                for task in batch.tasks {
                    let before = thread_time();
                    let outcome = solver.run(&task, &AtomicBool::new(false)).unwrap().outcome;
                    let took = thread_time() - before;
                    work += took;
                    let is_slow = (id + 1).is_multiple_of(WORKERS_PER_SLOW_ONE);
                    let start = turns.back().map_or(now, |turn| turn.end).max(now + one_way);
                    let end = start + if is_slow { took.mul_f64(flags.slow) } else { took };
                    turns.push_back(Turn {
                        end,
                        result: Verified::new(search.trials(), &task, outcome).unwrap(),
                    });
                }
            }
            let ends =
                workers.iter().zip(0..).filter_map(|(turns, id)| Some((turns.front()?.end, id)));
            let (end, id) = ends.min().unwrap();
            now = now.max(end + one_way);
            if now.as_secs_f64() > patience {
                break;
            }
            let result = workers[id].pop_front().unwrap().result;
            leases.heard(id as u64, 1, now);
            leases.returned(id as u64, result.task(), now);
            leases.settle(result.task(), now);
            search.submit(result);
            if let Some(best) = search.best()
                && bests.last().is_none_or(|&[_, height]| best.size < height)
            {
                bests.push([now.as_secs_f64(), best.size]);
            }
        }
        Self {
            bests,
            seconds: now.as_secs_f64().min(patience),
            work,
            coordination: thread_time() - began - work,
        }
    }

    fn height(&self) -> f64 {
        self.bests.last().map_or(f64::INFINITY, |&[_, height]| height)
    }

    fn time_to(&self, goal: f64) -> f64 {
        self.bests.iter().find(|best| best[1] <= goal).map_or(f64::INFINITY, |best| best[0])
    }

    /// Its last few gains, on a line of their own.
    fn story(&self) -> String {
        let last = &self.bests[self.bests.len().saturating_sub(TOLD_GAINS)..];
        let gains =
            last.iter().map(|[seconds, height]| format!("{height:.5} after {seconds:.1} s"));
        format!("\n  {}", gains.collect::<Vec<_>>().join(", "))
    }

    fn curve(&self, fleet: usize) -> Curve {
        let points = self.bests.iter().copied().chain([[self.seconds, self.height()]]).collect();
        Curve {
            label: Some(format!("{fleet} worker{}", if fleet == 1 { "" } else { "s" })),
            points,
        }
    }
}

/// One seed's speed-up on each fleet, which is 0 where it was given up, and all its curves.
fn trial(flags: &Flags, instance: &Arc<Instance>, seed: u64) -> (Vec<f64>, Vec<Curve>) {
    let mut curves = Vec::new();
    let (goal, took) = flags.height.map(|height| (height, flags.seconds)).unwrap_or_else(|| {
        let alone = Replay::new(flags, instance, seed, 1, 0.0, flags.seconds);
        let goal = alone.height() * (1.0 + NEAR);
        println!("seed {seed}: {goal:.5} after {:.1} s on 1{}", alone.time_to(goal), alone.story());
        curves.push(alone.curve(1));
        (goal, alone.time_to(goal))
    });
    let speed_up = |(&fleet, least): (&usize, &f64)| {
        let run = Replay::new(flags, instance, seed, fleet, goal, took / least);
        let (height, speed_up) = (run.height(), took / run.time_to(goal));
        let [work, coordination] =
            [run.work, run.coordination].map(|time| time.as_secs_f64() / run.seconds);
        println!(
            "seed {seed}: {height:.5} after {:.1} s on {fleet}, {speed_up:.1}x, with {work:.1} at work; the search took {coordination:.2} cores{}",
            run.seconds,
            run.story()
        );
        curves.push(run.curve(fleet));
        speed_up
    };
    (flags.workers.iter().zip(&flags.least).map(speed_up).collect(), curves)
}

pub fn run(flags: &Flags, instance: &Arc<Instance>) {
    let mut spec = instance.spec().clone();
    spec.objects.iter_mut().for_each(|row| row.count *= u64::from(flags.copies));
    spec.base.iter_mut().flatten().for_each(|value| *value *= f64::from(flags.copies).cbrt());
    let instance = &Arc::new(Instance::new(spec).unwrap());
    let seeds = (1..=flags.seeds).into_par_iter();
    let mut trials: Vec<_> = seeds.map(|seed| trial(flags, instance, seed)).collect();
    for (index, (fleet, least)) in flags.workers.iter().zip(&flags.least).enumerate() {
        match median(trials.iter().map(|trial| trial.0[index]).collect()) {
            0.0 => println!("{fleet} workers are less than {least} times as quick as one"),
            median => println!("{fleet} workers are {median:.1} times as quick as one"),
        }
    }
    if let Some(title) = flags.plot.clone() {
        let panels = [Panel { title, curves: trials.swap_remove(0).1 }];
        crate::plot::draw(&repository("docs/images/scaling.svg"), &panels).unwrap();
    }
}
