//! TLS on the gRPC port. Tonic's own offers only HTTP/2, which many watchers do not speak.

use super::refusals::Refusals;
use std::error::Error;
use std::io::{self, ErrorKind};
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;
use tokio::net::TcpStream;
use tokio::sync::mpsc::unbounded_channel;
use tokio_rustls::LazyConfigAcceptor;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::rustls::server::{Acceptor, WebPkiClientVerifier};
use tokio_rustls::rustls::{RootCertStore, ServerConfig, crypto};
use tokio_rustls::server::TlsStream;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tokio_stream::{Stream, StreamExt};

const HANDSHAKE: Duration = Duration::from_secs(10);

/// The contents of the PEM files that the coordinator needs for TLS.
pub struct Tls {
    /// Its certificate, followed by any intermediate ones.
    pub certificate: Vec<u8>,
    /// That certificate's private key.
    pub key: Vec<u8>,
    /// With this, only clients whose certificate it has signed may connect.
    pub client_authority: Option<Vec<u8>>,
}

impl Tls {
    pub(super) fn config(&self) -> Result<Arc<ServerConfig>, Box<dyn Error>> {
        let certificates = |pem| CertificateDer::pem_slice_iter(pem).collect::<Result<Vec<_>, _>>();
        #[allow(deprecated, reason = "ring is what tonic uses for the workers' side")]
        let provider = Arc::new(crypto::ring::default_provider());
        let clients = match &self.client_authority {
            Some(authority) => {
                let mut roots = RootCertStore::empty();
                roots.add_parsable_certificates(certificates(authority)?);
                WebPkiClientVerifier::builder_with_provider(roots.into(), provider.clone())
                    .build()?
            }
            None => WebPkiClientVerifier::no_client_auth(),
        };
        let key = PrivateKeyDer::from_pem_slice(&self.key)?;
        let mut config = ServerConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()?
            .with_client_cert_verifier(clients)
            .with_single_cert(certificates(&self.certificate)?, key)?;
        config.alpn_protocols = ["h2", "http/1.1", "http/1.0"].map(Vec::from).into();
        Ok(Arc::new(config))
    }
}

/// The connections whose handshake succeeds. A slow one holds up no other.
pub(super) fn secured(
    connections: impl Stream<Item = TcpStream> + Send + 'static,
    config: Arc<ServerConfig>,
    refusals: Refusals,
) -> impl Stream<Item = TlsStream<TcpStream>> {
    let (sender, secured) = unbounded_channel();
    tokio::spawn(async move {
        let mut connections = pin!(connections);
        while let Some(connection) = connections.next().await {
            let secured = handshake(connection, config.clone(), refusals.clone());
            let sender = sender.clone();
            tokio::spawn(async move {
                if let Ok(Ok(stream)) = tokio::time::timeout(HANDSHAKE, secured).await {
                    sender.send(stream).ok();
                }
            });
        }
    });
    UnboundedReceiverStream::new(secured)
}

/// A failure counts as a refused worker, unless it is a probe that closes the port again or a
/// watcher, such as a browser that distrusts the certificate. No worker offers HTTP/1.1.
async fn handshake(
    connection: TcpStream,
    config: Arc<ServerConfig>,
    refusals: Refusals,
) -> io::Result<TlsStream<TcpStream>> {
    let address = connection.peer_addr().ok();
    let note = |error: &io::Error| {
        if error.kind() == ErrorKind::InvalidData {
            refusals.note(address, format_args!("the TLS handshake failed ({error})"));
        }
    };
    let begun = LazyConfigAcceptor::new(Acceptor::default(), connection).await.inspect_err(note)?;
    let is_watcher = begun
        .client_hello()
        .alpn()
        .is_none_or(|mut offers| offers.any(|offer| offer == b"http/1.1"));
    let (error, mut connection) = match begun.into_stream(config).into_fallible().await {
        Ok(secured) => return Ok(secured),
        Err(refused) => refused,
    };
    if !is_watcher {
        note(&error);
    }
    // Closing it with bytes unread would reset it, and the client would never learn the reason.
    tokio::io::copy(&mut connection, &mut tokio::io::sink()).await?;
    Err(error)
}
