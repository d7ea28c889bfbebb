//! A long run in which a random process is killed every few seconds and started again. In its
//! second half the coordinator is spared, as a leak would not show in a process that keeps dying.

use crate::rig::{Coordinator, worker};
use crate::support::Sandbox;
use crate::usage::memory;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::time::{Duration, Instant};

const WORKERS: usize = 3;
const POLL: Duration = Duration::from_millis(200);

#[derive(clap::Args)]
pub struct Flags {
    /// The run's time limit
    #[arg(long, default_value_t = 10)]
    minutes: u64,
}

/// Counts the times that a height was above the one seen before.
struct Watch {
    height: f64,
    rises: u32,
}

impl Watch {
    fn see(&mut self, height: Option<f64>) {
        let height = height.unwrap_or(f64::INFINITY);
        self.rises += u32::from(height > self.height);
        self.height = height;
    }
}

pub fn run(flags: &Flags, sandbox: &Sandbox) {
    let run = format!("instance.json --time {}m", flags.minutes);
    let mut coordinator = Coordinator::start(sandbox, &run);
    let (grpc, http) = (coordinator.grpc, coordinator.http);
    let restart = format!("coordinator {run} --out run --json --listen {grpc} --http {http}");
    let mut workers = [(); WORKERS].map(|()| worker(sandbox, grpc));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let [mut served, mut stored] = [(); 2].map(|()| Watch { height: f64::INFINITY, rises: 0 });
    let (mut kills, mut next_kill) = ([0, 0], Instant::now() + Duration::from_secs(3));
    let (mut minute, mut peaks) = (1, [0.0f64; 2]);
    println!("minute  evaluations     height  most MiB: coordinator  worker");
    loop {
        std::thread::sleep(POLL);
        let status = coordinator.status();
        served.see(status["height"].as_f64());
        let solution = sandbox.path("run/solution.json").exists();
        stored.see(solution.then(|| sandbox.json("run/solution.json")["height"].as_f64().unwrap()));
        let resident = |id| memory(id, "VmRSS").unwrap_or(0.0);
        peaks[0] = peaks[0].max(resident(coordinator.process.id()));
        peaks[1] = workers.iter().map(|worker| resident(worker.id())).fold(peaks[1], f64::max);
        let minutes = status["seconds"].as_f64().unwrap() / 60.0;
        if minutes >= minute as f64 {
            let (evaluations, height) = (status["evaluations"].to_string(), served.height);
            let [ours, theirs] = std::mem::take(&mut peaks);
            println!("{minute:>6}  {evaluations:>11}  {height:>9.5}  {ours:>21.1}  {theirs:>6.1}");
            minute += 1;
        }
        if status["state"] == "finished" {
            break;
        }
        if Instant::now() >= next_kill {
            let spared = minutes >= flags.minutes as f64 / 2.0;
            let victim = random.random_range(0..WORKERS + usize::from(!spared));
            if victim < WORKERS {
                workers[victim] = worker(sandbox, grpc);
            } else {
                drop(coordinator);
                coordinator =
                    Coordinator::of(sandbox.start(&format!("{restart} --linger unlimited")));
            }
            kills[usize::from(victim == WORKERS)] += 1;
            next_kill = Instant::now() + Duration::from_secs_f64(random.random_range(2.0..5.0));
        }
    }
    workers.into_iter().for_each(|worker| drop(worker.finish().exits(0)));
    let summary = coordinator.finish().json();
    sandbox.run("check instance.json run/solution.json").exits(0);
    println!("killed {} workers and {} coordinators", kills[0], kills[1]);
    println!("ended on {} at the feasible height {}", summary["stop_reason"], summary["height"]);
    println!("rises of the height: {} in solution.json, {} in /status", stored.rises, served.rises);
    assert_eq!(stored.rises, 0);
}
