//! A real coordinator, and a fleet of real clients, each with its own connection, whose threads
//! sleep where they would compute.

use crate::rig::Coordinator;
use crate::support::{Sandbox, wait_until};
use crate::usage::{cpu_seconds, memory};
use phipack_common::Task;
use phipack_worker::client::{Address, Compute, Options, work};
use phipack_worker::{Attempt, Solver};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::collections::HashMap;
use std::error::Error;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::sleep;
use std::time::{Duration, Instant};

/// Task times are log-normal, with this deviation of the logarithm, cut off at this many of them.
const SPREAD: f64 = 0.6;
const CUT_OFF: f64 = 2.5;
/// The slowest worker takes this many times as long as the fastest.
const SLOWEST: f64 = 1.5;
/// How often a sleeping task looks whether it was cancelled.
const NAP: Duration = Duration::from_millis(100);
const WARM_UP: Duration = Duration::from_secs(4);

#[derive(clap::Args)]
pub struct Flags {
    /// The size of the fleet
    #[arg(long, default_value_t = 1000)]
    workers: usize,
    /// The median times of a task to try, in seconds
    #[arg(long, value_delimiter = ',', default_value = "0.5")]
    task: Vec<f64>,
    /// How many seconds to measure for
    #[arg(long, default_value_t = 12)]
    seconds: u64,
}

/// When each task was slept through. Only the first copy to finish counts as work.
type Spells = Mutex<HashMap<u64, (Instant, Instant)>>;

struct Sleeper {
    solver: Solver,
    median: Duration,
    spells: Arc<Spells>,
}

impl Compute for Sleeper {
    fn run(&self, task: &Task, stop: &AtomicBool) -> Result<Attempt, Box<dyn Error>> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(task.seed);
        let normal: f64 = (0..12).map(|_| random.random_range(-0.5..0.5)).sum();
        let length = self.median.mul_f64((SPREAD * normal.clamp(-CUT_OFF, CUT_OFF)).exp());
        let began = Instant::now();
        // A task that is stopped at once gives a feasible result of the right form for little.
        let mut attempt = self.solver.run(task, &AtomicBool::new(true))?;
        while began.elapsed() < length && !stop.load(Ordering::Relaxed) {
            sleep(length.saturating_sub(began.elapsed()).min(NAP));
        }
        attempt.complete = !stop.load(Ordering::Relaxed);
        if attempt.complete {
            self.spells.lock().unwrap().entry(task.id).or_insert((began, began + length));
        }
        Ok(attempt)
    }
}

pub fn run(flags: &Flags, sandbox: impl Fn() -> Sandbox) {
    rlimit::increase_nofile_limit(1 << 20).unwrap();
    println!("task (s)   busy  tasks/s  coordinator: cores  peak MiB  fleet: cores");
    flags.task.iter().for_each(|&task| measure(flags, task, &sandbox()));
}

fn measure(flags: &Flags, task: f64, sandbox: &Sandbox) {
    let workers = flags.workers;
    let coordinator = Coordinator::start(sandbox, "instance.json");
    let spells = Arc::new(Spells::default());
    let runtime = tokio::runtime::Runtime::new().unwrap();
    for worker in 0..workers {
        let slowness = SLOWEST.powf(worker as f64 / workers as f64 - 0.5);
        let (median, spells) = (Duration::from_secs_f64(task * slowness), spells.clone());
        let prepare = Arc::new(move |instance| -> Arc<dyn Compute> {
            Arc::new(Sleeper { solver: Solver::new(instance), median, spells: spells.clone() })
        });
        let address = Address::new(&coordinator.grpc.to_string(), None, None).unwrap();
        let options = Options {
            address,
            threads: 1,
            exit_when_done: true,
            give_up_after: None,
            readiness: Default::default(),
        };
        runtime.spawn(work(options, prepare, std::future::pending()));
    }
    wait_until("the fleet has joined", || coordinator.count("workers") == workers as u64);
    sleep(WARM_UP);

    let processes = [coordinator.process.id(), std::process::id()];
    let sample = || (Instant::now(), coordinator.count("evaluations"), processes.map(cpu_seconds));
    let (from, evaluations_before, cpu_before) = sample();
    sleep(Duration::from_secs(flags.seconds));
    let (to, evaluations, cpu) = sample();
    // The tasks that were under way at the end must finish before they can be counted.
    sleep(Duration::from_secs_f64(task * SLOWEST * (SPREAD * CUT_OFF).exp()));

    let seconds = (to - from).as_secs_f64();
    let within = |&(began, ended): &(Instant, Instant)| ended.min(to) - began.max(from);
    let busy: Duration = spells.lock().unwrap().values().map(within).sum();
    println!(
        "{task:>8}  {:>4.1}%  {:>7.0}  {:>18.2}  {:>8.0}  {:>12.2}",
        100.0 * busy.as_secs_f64() / seconds / workers as f64,
        (evaluations - evaluations_before) as f64 / seconds,
        (cpu[0] - cpu_before[0]) / seconds,
        memory(processes[0], "VmHWM").unwrap(),
        (cpu[1] - cpu_before[1]) / seconds,
    );
}
