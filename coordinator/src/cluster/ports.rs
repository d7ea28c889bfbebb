//! The two ports, and what is served on each.

use super::access::Gate;
use super::http;
use super::service::Service;
use phipack_proto::v1::coordinator_server::CoordinatorServer;
use phipack_proto::{DESCRIPTORS, MAX_MESSAGE_BYTES, Token};
use std::error::Error;
use std::io;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::time::Duration;
use thiserror::Error;
use tokio::net::TcpStream;
use tokio_stream::wrappers::TcpListenerStream;
use tokio_stream::{Stream, StreamExt};
use tonic::service::Routes;
use tonic::service::interceptor::InterceptedService;
use tonic::transport::{Certificate, Identity, Server, ServerTlsConfig};
use tracing::{error, info, warn};

/// Leases notice a dead worker sooner. This closes the socket that it leaves behind.
const KEEPALIVE: Duration = Duration::from_secs(60);
const HANDSHAKE: Duration = Duration::from_secs(10);
/// A whole fleet may connect at once.
const BACKLOG: i32 = 4096;
const OPEN_FILES: u64 = 1 << 20;

/// The contents of the PEM files that the coordinator needs for TLS.
pub struct Tls {
    /// Its certificate, followed by any intermediate ones.
    pub certificate: Vec<u8>,
    /// That certificate's private key.
    pub key: Vec<u8>,
    /// With this, only clients whose certificate it has signed may connect.
    pub client_authority: Option<Vec<u8>>,
}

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
    grpc_server: Server,
    scheme: &'static str,
    gate: Gate,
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
        let (scheme, grpc_server) = match tls {
            Some(tls) => ("https", with_tls(tls)?),
            None => ("http", server()),
        };
        // Each worker takes one, and the usual soft limit is 1024. Without more, fewer can join.
        let _ = rlimit::increase_nofile_limit(OPEN_FILES);
        let bind = |flag, address| {
            listener(address).map_err(|source| PortError::Bind { flag, address, source })
        };
        let (grpc, http) = (bind("--listen", listen)?, bind("--http", http)?);
        Ok(Self { grpc, http, grpc_server, scheme, gate: Gate::new(token) })
    }

    /// The address of the gRPC port.
    pub fn address(&self) -> io::Result<SocketAddr> {
        self.grpc.local_addr()
    }

    pub(super) async fn serve(self, service: Service) -> Result<(), PortError> {
        let grpc = self.address().map_err(PortError::Start)?;
        let http = self.http.local_addr().map_err(PortError::Start)?;
        let pages = http::routes(service.instance.clone(), service.view.clone(), self.gate.clone());
        let (health, health_service) = tonic_health::server::health_reporter();
        health.set_serving::<CoordinatorServer<Service>>().await;
        let reflection = || {
            tonic_reflection::server::Builder::configure()
                .register_encoded_file_descriptor_set(DESCRIPTORS)
                .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
        };
        let unreadable = |error| PortError::Start(io::Error::other(error));
        let service = CoordinatorServer::new(service).max_decoding_message_size(MAX_MESSAGE_BYTES);
        // The pages are here too, so that under TLS the token need never travel in the clear.
        let routes = Routes::from(pages.clone())
            .add_service(InterceptedService::new(service, self.gate))
            .add_service(health_service)
            .add_service(reflection().build_v1().map_err(unreadable)?)
            .add_service(reflection().build_v1alpha().map_err(unreadable)?);
        spawn(self.grpc_server, routes, self.grpc)?;
        spawn(server(), http::turn_workers_away(pages, grpc.port()).into(), self.http)?;
        let (grpc, http) = (format!("{}://{grpc}", self.scheme), format!("http://{http}"));
        info!(%grpc, %http, "listening");
        Ok(())
    }
}

fn listener(address: SocketAddr) -> io::Result<TcpListener> {
    let listener = TcpListener::bind(address)?;
    socket2::SockRef::from(&listener).listen(BACKLOG)?;
    listener.set_nonblocking(true)?;
    Ok(listener)
}

fn server() -> Server {
    Server::builder()
        .accept_http1(true)
        .http2_keepalive_interval(Some(KEEPALIVE))
        .http2_keepalive_timeout(Some(KEEPALIVE))
}

fn with_tls(tls: Tls) -> Result<Server, PortError> {
    let identity = Identity::from_pem(tls.certificate, tls.key);
    let mut config = ServerTlsConfig::new().identity(identity).timeout(HANDSHAKE);
    if let Some(authority) = tls.client_authority {
        config = config.client_ca_root(Certificate::from_pem(authority));
    }
    let cause = |error: &dyn Error| error.source().unwrap_or(error).to_string();
    server().tls_config(config).map_err(|error| PortError::Tls(cause(&error)))
}

fn spawn(mut server: Server, routes: Routes, listener: TcpListener) -> Result<(), PortError> {
    let incoming = connections(listener).map_err(PortError::Start)?;
    let serving = server.add_routes(routes).serve_with_incoming(incoming);
    tokio::spawn(async move {
        if let Err(error) = serving.await {
            error!("a server has stopped: {error:?}");
        }
    });
    Ok(())
}

/// After a failure this pauses, where tonic would spin for as long as files are short.
fn connections(listener: TcpListener) -> io::Result<impl Stream<Item = io::Result<TcpStream>>> {
    let listener = tokio::net::TcpListener::from_std(listener)?;
    Ok(TcpListenerStream::new(listener).then(async |accepted| {
        if let Err(error) = &accepted {
            warn!("cannot accept a connection: {error}");
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
        accepted.and_then(|stream| stream.set_nodelay(true).map(|()| stream))
    }))
}
