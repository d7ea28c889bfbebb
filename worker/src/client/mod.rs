//! The worker's side of a cluster: it finds the coordinator, computes its tasks, and outlives
//! broken connections, restarts of the coordinator and the end of a run.

mod address;
mod backoff;
mod compute;
mod delivery;
mod error;
mod health;
mod pace;
mod plain_http;
mod pool;
mod session;
mod tls;

pub use address::{Address, AddressError};
pub use compute::{Compute, Prepare, with_solver};
pub use error::{WorkerError, explain};
pub use health::{Readiness, serve_health};
pub use tls::Tls;

use backoff::Backoff;
use error::Trouble;
use pace::Pace;
use phipack_common::Instance;
use phipack_proto::v1::{GetInstanceRequest, GetRunRequest, Hello};
use phipack_proto::{InstanceParts, PROTOCOL, RELEASE};
use pool::Pool;
use session::{Parting, Session};
use std::hash::{BuildHasher, RandomState};
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::time::{Duration, Instant};
use tracing::info;

/// How long the coordinator may take over one step before there is a lease to go by.
const PATIENCE: Duration = Duration::from_secs(10);

/// What a user chooses about a worker.
#[derive(Clone, Debug)]
pub struct Options {
    /// Where the coordinator is, and how to be let in.
    pub address: Address,
    /// How many tasks to compute at once.
    pub threads: u32,
    /// Return when the run has finished, instead of waiting for the next one.
    pub exit_when_done: bool,
    /// Fail after this long without a coordinator.
    pub give_up_after: Option<Duration>,
    /// Where the worker says whether it has been let in.
    pub readiness: Readiness,
}

type Shutdown<'a> = Pin<&'a mut (dyn Future<Output = ()> + Send)>;

/// Works for the coordinator until `shutdown` completes, and then hands its tasks back.
pub async fn work(
    options: Options,
    prepare: Prepare,
    shutdown: impl Future<Output = ()> + Send,
) -> Result<(), WorkerError> {
    let mut shutdown: Shutdown = pin!(shutdown);
    let id = RandomState::new().hash_one(std::process::id());
    let mut backoff = Backoff::new(id);
    let mut worker = Worker { id, options, prepare, run: None, contact: Instant::now() };
    let mut told_of_end = false;
    loop {
        match worker.visit(&mut shutdown, &mut backoff).await {
            Ok(Parting::Shutdown) => return Ok(()),
            Ok(Parting::Finished) if worker.options.exit_when_done => {
                info!("the run has finished");
                return Ok(());
            }
            Ok(Parting::Finished) => {
                let is_first = !std::mem::replace(&mut told_of_end, true);
                if worker.run.take().is_some() || is_first {
                    info!("the run has finished; waiting for the next one at this address");
                }
            }
            Ok(Parting::Interrupted) => {
                worker.run = None;
                info!("the coordinator has stopped; waiting for it to resume");
            }
            Err(Trouble::Final(error)) => return Err(error),
            Err(Trouble::Passing(reason)) => match worker.options.give_up_after {
                Some(after) if worker.contact.elapsed() >= after => {
                    return Err(WorkerError::GaveUp { after, reason });
                }
                _ => backoff.complain(&worker.options.address, reason),
            },
        }
        tokio::select! {
            () = &mut shutdown => return Ok(()),
            () = tokio::time::sleep(backoff.next_delay()) => {}
        }
    }
}

struct Worker {
    id: u64,
    options: Options,
    prepare: Prepare,
    run: Option<Engagement>,
    /// When a coordinator last answered.
    contact: Instant,
}

/// What a worker keeps of a run between connections, so that its tasks go on meanwhile.
struct Engagement {
    run_id: u64,
    pool: Pool,
    pace: Pace,
}

impl Worker {
    /// One connection, from its start to its end.
    async fn visit(
        &mut self,
        shutdown: &mut Shutdown<'_>,
        backoff: &mut Backoff,
    ) -> Result<Parting, Trouble> {
        let session = tokio::select! {
            () = &mut *shutdown => return Ok(Parting::Shutdown),
            session = self.connect() => session?,
        };
        let (Some(mut session), Some(run)) = (session, &mut self.run) else {
            return Ok(Parting::Finished);
        };
        info!(coordinator = %self.options.address, threads = self.options.threads, "joined the run");
        let readiness = &self.options.readiness;
        let parting = session.serve(&mut run.pool, &mut run.pace, readiness, shutdown).await;
        readiness.set(false);
        self.contact = Instant::now();
        backoff.reset();
        parting
    }

    /// `None` means that the run there has finished.
    async fn connect(&mut self) -> Result<Option<Session>, Trouble> {
        // A new channel resolves the name again.
        let mut client = within(PATIENCE, self.options.address.client()).await?;
        let request = GetRunRequest { protocol: PROTOCOL, release: RELEASE.to_owned() };
        let run = within(PATIENCE, client.get_run(request)).await?.into_inner();
        self.contact = Instant::now();
        if run.finished {
            return Ok(None);
        }
        let (run_id, lease) = (run.run_id, Duration::from_millis(run.lease_millis));
        let engagement = match self.run.take().filter(|known| known.run_id == run_id) {
            Some(known) => known,
            None => self.engage(&mut client, run_id, lease.max(PATIENCE)).await?,
        };
        let held = self.run.insert(engagement).pool.held();
        let (worker_id, threads) = (self.id, self.options.threads);
        let delivery = RandomState::new().hash_one(worker_id).max(1);
        let hello = Hello { run_id, worker_id, threads, held, delivery };
        within(PATIENCE, Session::open(client, hello, lease)).await.map(Some)
    }

    async fn engage(
        &self,
        client: &mut address::Client,
        run_id: u64,
        patience: Duration,
    ) -> Result<Engagement, Trouble> {
        let request = client.get_instance(GetInstanceRequest { run_id });
        let mut stream = within(patience, request).await?.into_inner();
        let mut parts = InstanceParts::default();
        while let Some(part) = within(patience, stream.message()).await? {
            parts.add(part)?;
        }
        let (prepare, threads) = (self.prepare.clone(), self.options.threads);
        let build = move || {
            let instance = Instance::new(parts.into_spec()).map_err(WorkerError::Instance)?;
            info!(bodies = instance.body_count(), "fetched the instance");
            Pool::new(prepare(Arc::new(instance)), threads).map_err(WorkerError::Threads)
        };
        let pool = tokio::task::spawn_blocking(build).await;
        let pool = pool.map_err(|error| WorkerError::Threads(error.into()))??;
        Ok(Engagement { run_id, pool, pace: Pace::new(threads) })
    }
}

async fn within<T, E: Into<Trouble>>(
    patience: Duration,
    step: impl Future<Output = Result<T, E>>,
) -> Result<T, Trouble> {
    let result = tokio::time::timeout(patience, step).await;
    result.map_err(|_| Trouble::silence(patience))?.map_err(Into::into)
}
