//! The certificates of a client.

use std::error::Error;
use std::sync::Arc;
use tokio_rustls::TlsConnector;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::rustls::{ClientConfig, RootCertStore, crypto};

/// The contents of the PEM files that a client needs for TLS.
pub struct Tls {
    /// The certificates that may have signed the coordinator's.
    pub authority: Vec<u8>,
    /// The client's own certificate and key.
    pub identity: Option<(Vec<u8>, Vec<u8>)>,
}

impl Tls {
    /// For HTTP/1.1. Tonic makes its own, which insists on HTTP/2.
    pub(super) fn connector(&self) -> Result<TlsConnector, Box<dyn Error>> {
        let certificates = |pem| CertificateDer::pem_slice_iter(pem).collect::<Result<Vec<_>, _>>();
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(certificates(&self.authority)?);
        #[allow(deprecated, reason = "ring is what tonic uses for HTTP/2")]
        let provider = crypto::ring::default_provider();
        let config = ClientConfig::builder_with_provider(provider.into())
            .with_safe_default_protocol_versions()?
            .with_root_certificates(roots);
        let config = match &self.identity {
            Some((certificate, key)) => config.with_client_auth_cert(
                certificates(certificate)?,
                PrivateKeyDer::from_pem_slice(key)?,
            )?,
            None => config.with_no_client_auth(),
        };
        Ok(Arc::new(config).into())
    }
}
