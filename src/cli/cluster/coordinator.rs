//! `phipack coordinator`: a run on other processes' cores.

use super::access::{self, Credentials};
use crate::cli::progress::ProgressLine;
use crate::cli::run_flags::RunFlags;
use crate::cli::{Failure, signals, values};
use phipack_coordinator::cluster::{Cluster, PortError, PortOptions, Ports, Tls};
use std::net::SocketAddr;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const LEASES: RangeInclusive<Duration> = Duration::from_millis(100)..=Duration::from_secs(86_400);
const POLL: Duration = Duration::from_millis(50);

#[derive(clap::Args)]
#[command(
    after_help = "With neither --time nor --evaluations, the search goes on until it is stopped.\n\
                        The same command with the same --out resumes a run."
)]
pub struct Coordinator {
    /// Where workers connect; any address but loopback needs a token or --insecure
    #[arg(long, value_name = "ADDR", env = "PHIPACK_LISTEN", default_value = "127.0.0.1:7411")]
    #[arg(value_parser = access::socket_address)]
    listen: SocketAddr,
    /// Where probes, metrics and the status are served [default: the next port, on loopback]
    #[arg(long, value_name = "ADDR", env = "PHIPACK_HTTP", value_parser = access::socket_address)]
    http: Option<SocketAddr>,
    /// How long a worker may be silent before its tasks go to others
    #[arg(long, value_name = "TIME", env = "PHIPACK_LEASE", default_value = "20s")]
    #[arg(value_parser = lease)]
    lease: Duration,
    /// How long to stay up after the end, for waiting workers and for fetching the results
    #[arg(long, value_name = "TIME", env = "PHIPACK_LINGER", default_value = "5s")]
    #[arg(value_parser = values::time)]
    linger: Duration,
    /// Save the run and exit 1 after this long without a worker [default: never]
    // A variable of its own, since a job may give one environment to all its processes.
    #[arg(long, value_name = "TIME", env = "PHIPACK_COORDINATOR_GIVE_UP_AFTER")]
    #[arg(value_parser = values::time)]
    give_up_after: Option<Duration>,
    #[command(flatten)]
    flags: RunFlags,
    #[command(flatten)]
    credentials: Credentials,
    /// Let in only clients whose certificate this one (PEM) has signed
    #[arg(long, value_name = "FILE", env = "PHIPACK_TLS_CLIENT_CA", help_heading = "Security")]
    #[arg(requires = "tls_cert")]
    tls_client_ca: Option<PathBuf>,
    /// Listen beyond loopback without a token
    #[arg(long, env = "PHIPACK_INSECURE", help_heading = "Security")]
    #[arg(value_parser = clap::builder::BoolishValueParser::new())]
    insecure: bool,
}

impl Coordinator {
    pub fn run(self) -> Result<ExitCode, Failure> {
        let ports = Ports::bind(self.port_options()?)?;
        let mut run = self.flags.open(None)?;
        let interrupted = signals::interruption()?;
        let mut progress = ProgressLine::new(&run);
        let watch = &mut |status: &_| progress.show(status);
        let (cluster, ending) =
            Cluster::drive(&mut run, ports, self.lease, self.give_up_after, &interrupted, watch)?;
        drop(progress);
        let code = self.flags.conclude(run, ending);
        cluster.announce_end();
        if code.is_ok() {
            linger(self.linger, &interrupted);
        }
        code
    }

    fn port_options(&self) -> Result<PortOptions, Failure> {
        let client_authority = self.tls_client_ca.as_deref();
        let client_authority = client_authority
            .map(|path| access::certificates("--tls-client-ca", path))
            .transpose()?;
        let identity = self.credentials.identity()?;
        Ok(PortOptions {
            listen: self.listen,
            http: self.http,
            token: self.credentials.token()?,
            insecure: self.insecure,
            tls: identity.map(|(certificate, key)| Tls { certificate, key, client_authority }),
        })
    }
}

fn lease(text: &str) -> Result<Duration, &'static str> {
    let lease = values::time(text).ok().filter(|lease| LEASES.contains(lease));
    lease.ok_or("give a time from 100ms to 24h")
}

fn linger(time: Duration, interrupted: &AtomicBool) {
    let ended = Instant::now();
    let stays = || ended.elapsed() < time && !interrupted.load(Ordering::Relaxed);
    if stays() {
        tracing::info!("the results are written; still serving until --linger is over");
    }
    while stays() {
        std::thread::sleep(POLL);
    }
}

impl From<PortError> for Failure {
    fn from(error: PortError) -> Self {
        if error.is_bad_input() { Self::Input(error.into()) } else { Self::Run(error.into()) }
    }
}
