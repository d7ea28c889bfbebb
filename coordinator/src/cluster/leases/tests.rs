use super::*;
use phipack_common::Job;

const LEASE: Duration = Duration::from_secs(20);

/// A table, a clock, and a supply of tasks numbered from 0.
struct Bench {
    leases: Leases,
    now: Duration,
    supply: std::ops::Range<u64>,
}

/// A worker, the tasks that it is to drop, and those that it is to add.
type Told = (WorkerId, Vec<u64>, Vec<u64>);

impl Bench {
    fn new(tasks: u64) -> Self {
        Self { leases: Leases::new(LEASE), now: Duration::ZERO, supply: 0..tasks }
    }

    fn join(&mut self, worker: WorkerId, threads: u32, ahead: u32) {
        self.leases.join(worker, threads, &[], self.now);
        self.leases.heard(worker, ahead, self.now);
    }

    /// Lets time pass in which every worker is heard from.
    fn wait(&mut self, seconds: u64) {
        self.now += Duration::from_secs(seconds);
        self.leases.renew_all(self.now);
    }

    fn plan(&mut self) -> Vec<Told> {
        let job = || Job::Voxel { ordering: Vec::new(), grid_step: None };
        let source = || {
            self.supply
                .next()
                .map(|id| Arc::new(Task { selection: Default::default(), id, seed: 0, job: job() }))
        };
        let told = |(worker, batch): (WorkerId, Batch)| {
            (worker, batch.cancel, batch.tasks.iter().map(|task| task.id).collect())
        };
        self.leases.plan(source, self.now).into_iter().map(told).collect()
    }

    fn finish(&mut self, worker: WorkerId, task: u64) {
        assert!(self.leases.returned(worker, task, self.now).is_some());
        self.leases.settle(task, self.now);
    }

    fn crash(&mut self, worker: WorkerId) {
        self.leases.leave(worker, Departure::Abrupt, self.now);
    }
}

fn gets(worker: WorkerId, tasks: &[u64]) -> Told {
    (worker, Vec::new(), tasks.to_vec())
}

fn drops(worker: WorkerId, tasks: &[u64]) -> Told {
    (worker, tasks.to_vec(), Vec::new())
}

#[test]
fn every_idle_thread_is_served_before_anyone_fetches_ahead() {
    let mut bench = Bench::new(5);
    bench.join(1, 1, 8);
    bench.join(2, 2, 0);
    assert_eq!(bench.plan(), [gets(1, &[0, 3, 4]), gets(2, &[1, 2])]);
    assert_eq!(bench.leases.census().busy_threads, 3);
}

#[test]
fn the_oldest_task_that_was_fetched_ahead_moves_to_an_idle_worker() {
    let mut bench = Bench::new(3);
    bench.join(1, 1, 8);
    assert_eq!(bench.plan(), [gets(1, &[0, 1, 2])]);
    bench.join(2, 1, 8);
    assert_eq!(bench.plan(), [drops(1, &[1]), gets(2, &[1])]);
    assert_eq!(bench.plan(), []);
}

#[test]
fn a_silent_worker_gets_no_more_and_then_loses_its_tasks() {
    let mut bench = Bench::new(1);
    bench.join(1, 2, 0);
    assert_eq!(bench.plan(), [gets(1, &[0])]);
    (bench.now, bench.supply) = (LEASE, 1..2);
    assert_eq!((bench.plan(), bench.leases.silent(bench.now)), (vec![], vec![]));
    bench.now += Duration::from_millis(1);
    bench.join(2, 2, 0);
    assert_eq!(bench.leases.silent(bench.now), [1]);
    bench.leases.leave(1, Departure::Blameless, bench.now);
    assert_eq!(bench.plan(), [gets(2, &[0, 1])]);
    assert_eq!(bench.leases.census().reissued, 1);
}

#[test]
fn a_straggler_is_duplicated_and_the_loser_is_cancelled() {
    let mut bench = Bench::new(2);
    (1..=3).for_each(|worker| bench.join(worker, 1, 0));
    bench.plan();
    bench.wait(1);
    bench.finish(2, 1);
    assert_eq!(bench.plan(), []);
    bench.wait(1);
    assert_eq!(bench.plan(), [gets(2, &[0])]);
    bench.wait(7);
    assert_eq!(bench.plan(), []);
    bench.wait(1);
    assert_eq!(bench.plan(), [gets(3, &[0])]);
    bench.finish(2, 0);
    assert_eq!(bench.plan(), [drops(1, &[0]), drops(3, &[0])]);
    assert_eq!(bench.leases.returned(1, 0, bench.now), None);
}

#[test]
fn new_work_displaces_any_duplicate_but_that_of_the_oldest_task() {
    let mut bench = Bench::new(2);
    (1..=4).for_each(|worker| bench.join(worker, 1, 0));
    bench.plan();
    bench.wait(10);
    assert_eq!(bench.plan(), [gets(3, &[0]), gets(4, &[1])]);
    bench.supply = 2..9;
    assert_eq!(bench.plan(), [(4, vec![1], vec![2])]);
}

#[test]
fn a_worker_that_comes_back_keeps_the_tasks_that_are_still_wanted() {
    let mut bench = Bench::new(2);
    bench.join(1, 2, 0);
    bench.plan();
    bench.crash(1);
    bench.leases.retain(|task| task != 0, bench.now);
    bench.leases.join(1, 2, &[0, 1, 1], bench.now);
    assert_eq!(bench.plan(), [drops(1, &[0])]);
    assert_eq!(bench.leases.census().busy_threads, 1);
}

#[test]
fn a_rejected_task_goes_to_another_worker_and_a_liar_is_dropped() {
    let mut bench = Bench::new(1);
    bench.join(1, 1, 0);
    for _ in 0..MOST_REJECTIONS {
        assert!(!bench.leases.is_dropped(1));
        assert_eq!(bench.plan(), [gets(1, &[0])]);
        bench.leases.returned(1, 0, bench.now);
        assert_eq!(bench.plan(), [], "a task is not reissued while its result is checked");
        bench.leases.reject(1, 0);
    }
    assert!(bench.leases.is_dropped(1));
    bench.join(2, 1, 0);
    assert_eq!(bench.plan(), [gets(2, &[0])]);
}

/// Replaces the one worker whenever it is given the bad task, which crashes it before it has
/// reported any task of that batch. Returns the tasks that were finished, and the crashes.
fn crash_on(bench: &mut Bench, bad: u64, threads: u32, ahead: u32) -> (Vec<u64>, u64) {
    let (mut worker, mut finished) = (0, Vec::new());
    bench.join(worker, threads, ahead);
    for _ in 0..10 {
        let tasks = bench.plan().pop().map_or_else(Vec::new, |(_, _, tasks)| tasks);
        if tasks.contains(&bad) {
            bench.crash(worker);
            worker += 1;
            bench.join(worker, threads, ahead);
        } else {
            tasks.iter().for_each(|&task| bench.finish(worker, task));
            finished.extend(tasks);
        }
        bench.wait(2);
    }
    bench.wait(20);
    (finished, worker)
}

#[test]
fn only_the_task_that_crashes_workers_is_set_aside() {
    let mut bench = Bench::new(4);
    assert_eq!(crash_on(&mut bench, 2, 4, 0), (vec![0, 1, 3], 4));
    assert_eq!(bench.leases.take_hopeless(bench.now), [(2, "it crashed its workers".into())]);
    assert!(bench.leases.tasks.is_empty() && bench.leases.waiting.is_empty());
}

#[test]
fn a_task_is_not_set_aside_for_the_crashes_of_the_one_queued_behind_it() {
    let mut bench = Bench::new(2);
    assert_eq!(crash_on(&mut bench, 1, 1, 1).0, [0]);
    assert_eq!(bench.leases.take_hopeless(bench.now), [(1, "it crashed its workers".into())]);
}

#[test]
fn broken_connections_are_not_held_against_a_task_once_the_workers_return() {
    let mut bench = Bench::new(1);
    for worker in 1..=4 {
        bench.join(worker, 1, 0);
        assert_eq!(bench.plan(), [gets(worker, &[0])]);
        bench.crash(worker);
        bench.wait(2);
    }
    assert!(bench.leases.take_hopeless(bench.now).is_empty());
    bench.join(3, 1, 0);
    assert_eq!(bench.plan(), [gets(3, &[0])]);
}

#[test]
fn a_whole_fleet_that_is_cut_off_at_once_costs_no_task() {
    let mut bench = Bench::new(1);
    (1..=50).for_each(|worker| bench.join(worker, 1, 0));
    for worker in 1..=50 {
        bench.plan();
        bench.crash(worker);
    }
    bench.wait(1000);
    assert!(bench.leases.take_hopeless(bench.now).is_empty());
}

#[test]
fn a_failure_that_was_reported_waits_for_no_lease() {
    let mut bench = Bench::new(1);
    (1..=2).for_each(|worker| bench.join(worker, 1, 0));
    for worker in [1, 2, 1, 1] {
        assert!(bench.leases.take_hopeless(bench.now).is_empty());
        assert_eq!(bench.plan(), [gets(worker, &[0])]);
        assert!(bench.leases.failed(worker, 0, "no sites", bench.now));
    }
    assert_eq!(bench.leases.take_hopeless(bench.now), [(0, "no sites".into())]);
}
