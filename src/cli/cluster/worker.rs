//! `phipack worker`: this machine's cores, for a coordinator's run.

use super::access::{self, ClientFlags};
use crate::cli::{Failure, signals, values};
use crate::driver;
use phipack_coordinator::cluster::listener;
use phipack_worker::client::{Options, Readiness, serve_health, with_solver, work};
use std::net::SocketAddr;
use std::process::ExitCode;
use std::sync::atomic::Ordering;
use std::time::Duration;
use tokio::net::TcpListener;

const POLL: Duration = Duration::from_millis(100);

#[derive(clap::Args)]
#[command(
    after_help = "A worker may start before its coordinator, and finds it again after any break.\n\
                        On Ctrl-C or SIGTERM it hands its tasks back and exits 0."
)]
pub struct Worker {
    /// The coordinator's --listen address, such as http://head:7411
    #[arg(long, value_name = "URL", env = "PHIPACK_COORDINATOR", hide_env_values = true)]
    coordinator: String,
    /// How many threads compute [default: one for each core]
    #[arg(long, value_name = "N", env = "PHIPACK_THREADS", value_parser = values::threads)]
    threads: Option<usize>,
    /// Exit when the run has finished, instead of waiting for the next one at that address
    #[arg(long, env = "PHIPACK_EXIT_WHEN_DONE")]
    #[arg(value_parser = clap::builder::BoolishValueParser::new())]
    exit_when_done: bool,
    /// Fail after this long without a coordinator [default: never]
    #[arg(long, value_name = "TIME", env = "PHIPACK_GIVE_UP_AFTER", value_parser = values::time)]
    give_up_after: Option<Duration>,
    /// Serve /healthz and /readyz at this address, for probes
    #[arg(long, value_name = "ADDR", env = "PHIPACK_HEALTH")]
    #[arg(value_parser = access::socket_address)]
    health: Option<SocketAddr>,
    /// The exit code after Ctrl-C or SIGTERM, to tell a scheduler that the run is not finished
    #[arg(long, value_name = "CODE", default_value_t = 0)]
    interrupted_exit_code: u8,
    #[command(flatten)]
    client: ClientFlags,
}

impl Worker {
    pub fn run(self) -> Result<ExitCode, Failure> {
        let readiness = Readiness::default();
        let options = Options {
            address: self.client.address(&self.coordinator)?,
            threads: self.threads.unwrap_or_else(driver::cores) as u32,
            exit_when_done: self.exit_when_done,
            give_up_after: self.give_up_after,
            readiness: readiness.clone(),
        };
        let interrupted = signals::interruption()?;
        let shutdown = async {
            while !interrupted.load(Ordering::Relaxed) {
                tokio::time::sleep(POLL).await;
            }
        };
        super::block_on(async {
            if let Some(address) = self.health {
                let busy = |error| format!("cannot listen on --health {address}: {error}");
                let listener = listener(address).and_then(TcpListener::from_std);
                let listener = listener.map_err(|error| Failure::Run(busy(error).into()))?;
                let health = listener.local_addr().map(|at| format!("http://{at}"));
                tracing::info!(health = health.ok().map(tracing::field::display), "listening");
                tokio::spawn(serve_health(listener, readiness));
            }
            work(options, with_solver(), shutdown).await.map_err(|error| Failure::Run(error.into()))
        })?;
        let was_interrupted = interrupted.load(Ordering::Relaxed);
        Ok(ExitCode::from(if was_interrupted { self.interrupted_exit_code } else { 0 }))
    }
}
