//! The two ports, and what is served on each.

use super::access::Gate;
use super::http;
use super::service::Service;
use super::sockets::{connections, listener};
use super::tls::{Tls, secured};
use super::view::View;
use phipack_proto::v1::coordinator_server::CoordinatorServer;
use phipack_proto::{DESCRIPTORS, MAX_MESSAGE_BYTES, Token};
use std::io;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;
use thiserror::Error;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::sync::watch;
use tokio_rustls::rustls::ServerConfig;
use tokio_stream::{Stream, StreamExt};
use tonic::service::Routes;
use tonic::service::interceptor::InterceptedService;
use tonic::transport::Server;
use tonic::transport::server::Connected;
use tonic_health::ServingStatus;
use tonic_health::server::HealthReporter;
use tracing::{error, info, warn};

/// Leases notice a dead worker sooner. This closes the socket that it leaves behind.
const KEEPALIVE: Duration = Duration::from_secs(60);
const OPEN_FILES: u64 = 1 << 20;

/// Where to listen, and whom to let in.
pub struct PortOptions {
    /// The gRPC port.
    pub listen: SocketAddr,
    /// The HTTP port. Without one it is the next port, on loopback.
    pub http: Option<SocketAddr>,
    /// The secret that workers and watchers must present.
    pub token: Option<Token>,
    /// Whether to listen beyond loopback even without a token.
    pub insecure: bool,
    /// TLS for the gRPC port.
    pub tls: Option<Tls>,
}

/// Why the servers cannot start.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
pub enum PortError {
    #[error(
        "{flag} {address} can be reached from other machines, so it needs a token: set \
         PHIPACK_TOKEN or give --token-file, or give --insecure to let anyone in"
    )]
    Exposed { flag: &'static str, address: SocketAddr },
    #[error("the TLS certificates or key cannot be used: {0}")]
    Tls(String),
    #[error("cannot listen on {address}: {source}; choose another address with {flag}")]
    Bind { flag: &'static str, address: SocketAddr, source: io::Error },
    #[error("cannot start the servers: {0}")]
    Start(io::Error),
}

impl PortError {
    /// Whether the user's flags are at fault.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::Exposed { .. } | Self::Tls(_))
    }
}

/// Ports that are bound but not yet served, so that a bad address fails before a run is begun.
pub struct Ports {
    grpc: TcpListener,
    http: TcpListener,
    tls: Option<Arc<ServerConfig>>,
    token: Option<Token>,
}

impl Ports {
    /// Checks the options and takes the ports.
    pub fn bind(options: PortOptions) -> Result<Self, PortError> {
        let PortOptions { listen, http, token, insecure, tls } = options;
        let next_port = if listen.port() == 0 { 0 } else { listen.port().wrapping_add(1) };
        let http = http.unwrap_or((Ipv4Addr::LOCALHOST, next_port).into());
        for (flag, address) in [("--listen", listen), ("--http", http)] {
            if token.is_none() && !address.ip().to_canonical().is_loopback() {
                if !insecure {
                    return Err(PortError::Exposed { flag, address });
                }
                warn!("{address} has no token, so anyone who can reach it is let in");
            }
        }
        let tls = tls.as_ref().map(Tls::config).transpose();
        let tls = tls.map_err(|error| PortError::Tls(error.to_string()))?;
        // Each worker takes one, and the usual soft limit is 1024. Without more, fewer can join.
        let _ = rlimit::increase_nofile_limit(OPEN_FILES);
        let bind = |flag, address| {
            listener(address).map_err(|source| PortError::Bind { flag, address, source })
        };
        let (grpc, http) = (bind("--listen", listen)?, bind("--http", http)?);
        Ok(Self { grpc, http, tls, token })
    }

    /// The address of the gRPC port.
    pub fn address(&self) -> io::Result<SocketAddr> {
        self.grpc.local_addr()
    }

    pub(super) async fn serve(self, service: Service) -> Result<(), PortError> {
        let grpc = self.address().map_err(PortError::Start)?;
        let http = self.http.local_addr().map_err(PortError::Start)?;
        let refusals = service.refusals.clone();
        let gate = Gate::new(self.token, refusals.clone());
        let pages = http::routes(service.instance.clone(), service.view.clone(), gate.clone());
        let (health, health_service) = tonic_health::server::health_reporter();
        health.set_serving::<CoordinatorServer<Service>>().await;
        tokio::spawn(report_shutdown(service.view.clone(), health));
        let reflection = || {
            tonic_reflection::server::Builder::configure()
                .register_encoded_file_descriptor_set(DESCRIPTORS)
                .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
        };
        let unreadable = |error| PortError::Start(io::Error::other(error));
        let service = CoordinatorServer::new(service).max_decoding_message_size(MAX_MESSAGE_BYTES);
        // The pages are here too, so that under TLS the token need never travel in the clear.
        let routes = Routes::from(pages.clone())
            .add_service(InterceptedService::new(service, gate))
            .add_service(health_service)
            .add_service(reflection().build_v1().map_err(unreadable)?)
            .add_service(reflection().build_v1alpha().map_err(unreadable)?);
        let scheme = if self.tls.is_some() { "https" } else { "http" };
        let workers = connections(self.grpc).map_err(PortError::Start)?;
        match self.tls {
            Some(config) => spawn(routes, secured(workers, config, refusals.clone())),
            None => spawn(routes, workers),
        }
        let pages = http::turn_workers_away(pages, grpc.port(), refusals);
        spawn(pages.into(), connections(self.http).map_err(PortError::Start)?);
        let (grpc, http) = (format!("{scheme}://{grpc}"), format!("http://{http}"));
        info!(%grpc, %http, "listening");
        Ok(())
    }
}

/// Keeps gRPC's health in step with `/readyz`, for the service and for the whole server.
async fn report_shutdown(mut view: watch::Receiver<View>, health: HealthReporter) {
    drop(view.wait_for(|view| !view.is_ready()).await);
    health.set_not_serving::<CoordinatorServer<Service>>().await;
    health.set_service_status("", ServingStatus::NotServing).await;
}

fn spawn<Io>(routes: Routes, connections: impl Stream<Item = Io> + Send + 'static)
where
    Io: AsyncRead + AsyncWrite + Connected + Send + Unpin + 'static,
{
    let serving = Server::builder()
        .accept_http1(true)
        .http2_keepalive_interval(Some(KEEPALIVE))
        .http2_keepalive_timeout(Some(KEEPALIVE))
        .add_routes(routes)
        .serve_with_incoming(connections.map(io::Result::Ok));
    tokio::spawn(async move {
        if let Err(error) = serving.await {
            error!("a server has stopped: {error:?}");
        }
    });
}
