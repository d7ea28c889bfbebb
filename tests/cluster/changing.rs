//! A run without a limit on evaluations uses the workers that it has, however they come and go.

use crate::impostor::impostor;
use crate::link::Link;
use crate::rig::{Coordinator, get, worker};
use crate::support::{Sandbox, repository, wait_until};
use phipack_common::samples::crowd;
use phipack_common::{Instance, Job, Task, Verified};
use phipack_coordinator::search::{Limits, Search, Settings};
use phipack_worker::client::WorkerError;
use phipack_worker::{Attempt, Solver};
use std::collections::{HashSet, VecDeque};
use std::future::pending;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// A search whose tasks end in the order in which they began.
struct Fleet {
    solver: Solver,
    search: Search,
    under_way: VecDeque<Arc<Task>>,
}

impl Fleet {
    fn new(name: &str) -> Self {
        let loaded = phipack_formats::read_instance(&repository(name), &Default::default());
        Self::of(loaded.unwrap().instance)
    }

    fn of(instance: Instance) -> Self {
        let instance = Arc::new(instance);
        let search = Search::new(instance.clone(), Settings::default(), Limits::default(), None);
        let solver = Solver::new(instance.clone());
        Self { solver, search: search.unwrap(), under_way: VecDeque::new() }
    }

    /// Computes some tasks on this many threads, and returns how many were under way at the last.
    fn work(&mut self, threads: usize, tasks: usize) -> usize {
        self.search.set_threads(threads);
        for _ in 0..tasks {
            self.under_way.extend(std::iter::from_fn(|| self.search.next_task()));
            let task = self.under_way.pop_front().unwrap();
            let outcome = self.solver.run(&task, &AtomicBool::new(false)).unwrap().outcome;
            self.search.submit(Verified::new(self.search.trials(), &task, outcome).unwrap());
        }
        self.under_way.len() + 1
    }

    fn height(&self) -> f64 {
        self.search.best().unwrap().size
    }
}

#[test]
fn a_small_run_has_a_task_for_each_thread_that_joins_and_none_for_those_that_left() {
    let mut fleet = Fleet::new("examples/stoyan-chugay-30.json");
    assert_eq!(fleet.work(1, 5), 1);
    assert!((60..70).contains(&fleet.work(60, 2)));
    assert_eq!(fleet.work(2, 70), 2);
}

#[test]
fn a_large_run_shares_one_draft_among_threads_that_join() {
    let mut fleet = Fleet::new("benchmarks/instances/mixed-1000.json");
    assert_eq!(fleet.work(1, 6), 1);
    let alone = fleet.height();
    for _ in 0..30 {
        fleet.work(6, 10);
        let mut free = HashSet::new();
        for task in &fleet.under_way {
            let Job::Rework { region, .. } = &task.job else { continue };
            // A number stands for any body of its kind, so bodies are told apart by where they stand.
            let mut places = region.draft.positions[..region.free as usize].iter();
            assert!(
                places.all(|[x, y, _]| free.insert([x.to_bits(), y.to_bits()])),
                "a body is free twice"
            );
        }
    }
    assert!(fleet.work(6, 1) >= 4 && fleet.height() < 0.97 * alone, "{}", fleet.height());
    assert!(
        fleet.work(60, 20) >= 40,
        "further searches take the threads that one draft cannot use"
    );
    assert_eq!(fleet.work(1, 70), 1);
}

#[test]
fn threads_that_join_early_in_a_cooling_make_it_as_long_as_if_they_had_been_there() {
    let warm_steps = |first_threads| {
        let (mut fleet, mut steps) = (Fleet::of(crowd()), 0);
        fleet.work(first_threads, 3);
        loop {
            fleet.work(8, 1);
            if let Some(Job::Rework { recipe, .. }) = fleet.under_way.front().map(|task| &task.job)
            {
                match recipe.dynamics {
                    Some(dynamics) => steps += dynamics.steps,
                    None if steps > 0 => return steps as f64,
                    None => {}
                }
            }
        }
    };
    let ratio = warm_steps(1) / warm_steps(8);
    assert!((0.8..1.25).contains(&ratio), "{ratio}");
}

#[test]
fn threads_that_an_easing_cannot_use_begin_the_next_cooling_and_both_end_in_placements() {
    let mut fleet = Fleet::of(crowd());
    let (mut overlapped, mut clearings) = (0, HashSet::new());
    while clearings.len() < 2 {
        fleet.work(8, 1);
        let (mut has_parting, mut has_warm) = (false, false);
        for task in &fleet.under_way {
            match &task.job {
                Job::Rework { recipe, .. } => {
                    has_parting |= recipe.jamming.is_some_and(|jamming| jamming.holds_size);
                    has_warm |= recipe.dynamics.is_some();
                }
                Job::Clear { .. } => _ = clearings.insert(task.id),
                _ => {}
            }
        }
        overlapped += usize::from(has_parting && has_warm);
    }
    let first = fleet.height();
    fleet.work(8, 10);
    assert!(overlapped > 10, "only {overlapped} times were both under way");
    assert!(fleet.height() < first, "{} after {first}", fleet.height());
}

#[test]
fn a_tile_that_is_late_is_given_up_and_the_others_never_wait_for_it() {
    let mut fleet = Fleet::new("benchmarks/instances/mixed-1000.json");
    fleet.work(6, 10);
    let is_tile = |task: &Arc<Task>| matches!(task.job, Job::Rework { .. });
    let place = fleet.under_way.iter().position(is_tile).unwrap();
    let late = fleet.under_way.remove(place).unwrap();
    assert!(fleet.work(6, 10) >= 3 && fleet.search.awaited(late.id).is_some());
    fleet.work(6, 60);
    assert!(fleet.search.awaited(late.id).is_none());
}

#[test]
fn a_worker_of_many_threads_gets_blocks_and_the_status_says_when_more_would_not_help() {
    let sandbox = Sandbox::new();
    sandbox.copy("benchmarks/instances/mixed-1000.json", "mixed.json");
    let coordinator = Coordinator::start(&sandbox, "mixed.json");
    let _worker =
        sandbox.start(&format!("worker --coordinator http://{} --threads 16", coordinator.grpc));
    wait_until("tiles have beaten the start", || {
        coordinator.status()["height"].as_f64().is_some_and(|height| height < 72.0)
    });
    let status = coordinator.status();
    assert_eq!((&status["useful_threads"], &status["rejected_results"]), (&8.into(), &0.into()));
    assert!(status["busy_share"].as_f64() > Some(0.2), "{status}");
    let printed = sandbox.run(&format!("status http://{}", coordinator.http)).exits(0).stdout;
    assert!(printed.contains("more than 8 threads would hardly help"), "{printed}");
}

/// Waits until the best placement is lower than it is now.
fn falls(coordinator: &Coordinator) {
    let height = || coordinator.status()["height"].as_f64().unwrap_or(f64::INFINITY);
    let before = height();
    wait_until("the height has fallen", || height() < before);
}

#[test]
fn a_large_run_goes_on_falling_while_workers_join_lie_die_freeze_and_are_cut_off() {
    let sandbox = Sandbox::new();
    sandbox.copy("benchmarks/instances/mixed-1000.json", "mixed.json");
    let mut coordinator = Coordinator::start(&sandbox, "mixed.json --lease 1s");
    let killed = worker(&sandbox, coordinator.grpc);
    falls(&coordinator);
    drop(killed);
    coordinator.wait_for_workers(0);

    let pile_up = |attempt: &mut Attempt, _: &_| {
        let positions = &mut attempt.outcome.draft.positions;
        let first = positions[0];
        positions.fill(first);
    };
    let end = impostor(coordinator.grpc, pile_up, pending());
    assert!(matches!(end, Some(Err(WorkerError::Refused(why))) if why.contains("dropped")));

    let link = Link::new(Some(coordinator.grpc));
    link.open();
    let (frozen, _cut_off) = (worker(&sandbox, coordinator.grpc), worker(&sandbox, link.address));
    coordinator.wait_for_workers(2);
    frozen.signal("STOP");
    link.cut(None);
    coordinator.process.wait_for_log("lease ran out");
    let _late = worker(&sandbox, coordinator.grpc);
    falls(&coordinator);
    frozen.signal("CONT");
    falls(&coordinator);

    coordinator.process.signal("TERM");
    assert_eq!(coordinator.process.finish().exits(0).json()["stop_reason"], "interrupted");
    sandbox.run("check mixed.json run/solution.json").exits(0);
}

#[test]
fn a_coordinator_without_workers_says_so_everywhere_until_one_comes() {
    let sandbox = crate::rig::sandbox();
    let mut coordinator = Coordinator::start(&sandbox, "mix.json --evaluations 1000000");
    coordinator.process.wait_for_log("no worker has been connected for");
    assert!(!coordinator.process.log().contains("searching"));
    assert!(coordinator.status()["waiting_seconds"].as_f64() > Some(2.0));
    assert!(!get(coordinator.http, "/metrics", None).1.contains("phipack_waiting_seconds 0.0\n"));
    assert!(get(coordinator.http, "/live/status", None).1.contains("waiting"));
    let status = sandbox.run(&format!("status http://{}", coordinator.http)).exits(0);
    assert!(status.stdout.contains("no worker has been connected"), "{}", status.stdout);

    let _worker = worker(&sandbox, coordinator.grpc);
    falls(&coordinator);
    assert!(coordinator.status()["waiting_seconds"].is_null());
    coordinator.process.signal("TERM");
    let summary = coordinator.process.finish().exits(0).json();
    assert!(summary["seconds_without_workers"].as_f64() > Some(2.0), "{summary}");
}

#[test]
fn a_coordinator_that_gives_up_exits_1_and_its_run_resumes() {
    let sandbox = crate::rig::sandbox();
    let command = Coordinator::command("mix.json --give-up-after 300ms --linger 0 --evaluations 9");
    sandbox.run(&command).exits(1).says("no worker");
    sandbox.run("solve mix.json --evaluations 3 --out run").exits(0);

    let forsaken = sandbox.run(&command).exits(1).says("the same --out resumes the run").json();
    assert_eq!(
        (&forsaken["stop_reason"], &forsaken["evaluations"]),
        (&"no_workers".into(), &3.into())
    );
    let resumed = sandbox.run("solve mix.json --json --out run").exits(0).json();
    assert_eq!(resumed["evaluations"], 9);
}
