//! A worker inside the test's own process, which meddles with what the solver found.

use crate::rig::block_on;
use phipack_common::Task;
use phipack_worker::client::{Address, Compute, Options, WorkerError, work};
use phipack_worker::{Attempt, Solver};
use std::error::Error;
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

type Meddle = Arc<dyn Fn(&mut Attempt, &AtomicBool) + Send + Sync>;

struct Impostor(Solver, Meddle);

impl Compute for Impostor {
    fn run(&self, task: &Task, stop: &AtomicBool) -> Result<Attempt, Box<dyn Error>> {
        let mut attempt = self.0.run(task, stop)?;
        self.1(&mut attempt, stop);
        Ok(attempt)
    }
}

/// Works on one thread until the run is done. When `crash` completes, the worker vanishes without
/// a word and the answer is `None`.
pub fn impostor(
    coordinator: SocketAddr,
    meddle: impl Fn(&mut Attempt, &AtomicBool) + Send + Sync + 'static,
    crash: impl Future<Output = ()>,
) -> Option<Result<(), WorkerError>> {
    let address = Address::new(&coordinator.to_string(), None, None).unwrap();
    let options = Options {
        address,
        threads: 1,
        exit_when_done: true,
        give_up_after: None,
        readiness: Default::default(),
    };
    let meddle: Meddle = Arc::new(meddle);
    let prepare = Arc::new(move |instance| -> Arc<dyn Compute> {
        Arc::new(Impostor(Solver::new(instance), meddle.clone()))
    });
    block_on(async {
        tokio::select! {
            result = work(options, prepare, std::future::pending()) => Some(result),
            () = crash => None,
        }
    })
}

/// Keeps a compute thread busy until its task is stopped.
pub fn hang(stop: &AtomicBool) {
    while !stop.load(std::sync::atomic::Ordering::Relaxed) {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
}
