//! The flags for addresses, tokens and certificates.

use crate::cli::Failure;
use phipack_proto::{BadToken, Token};
use phipack_worker::client::{Address, Tls};
use std::io::{self, Read};
use std::net::{SocketAddr, ToSocketAddrs};
use std::path::{Path, PathBuf};
use thiserror::Error;

const TOKEN_VARIABLE: &str = "PHIPACK_TOKEN";
/// Far above any bundle of certificates.
const MOST_FILE_BYTES: u64 = 16 << 20;

#[derive(Debug, Error)]
pub enum AccessError {
    #[error("give an address such as 127.0.0.1:7411, 0.0.0.0:7411 or [::]:7411 ({0})")]
    Address(io::Error),
    #[error("cannot read {flag} {path:?}: {source}")]
    Read { flag: &'static str, path: PathBuf, source: io::Error },
    #[error("{flag} {path:?} holds no {what} in PEM form")]
    NotPem { flag: &'static str, path: PathBuf, what: &'static str },
    #[error("--tls-cert needs --tls-ca, the certificate that signed the coordinator's")]
    NoAuthority,
    #[error("{TOKEN_VARIABLE}: {0}")]
    TokenVariable(BadToken),
    #[error("--token-file {0:?}: {1}")]
    TokenFile(PathBuf, BadToken),
}

impl From<AccessError> for Failure {
    fn from(error: AccessError) -> Self {
        Self::Input(error.into())
    }
}

/// The token itself is no flag, as every user of a machine can read its command lines.
#[derive(clap::Args)]
pub struct Credentials {
    /// A file with the shared token; without it, PHIPACK_TOKEN holds the token
    #[arg(long, value_name = "FILE", env = "PHIPACK_TOKEN_FILE", help_heading = "Security")]
    token_file: Option<PathBuf>,
    /// This side's own TLS certificate (PEM)
    #[arg(long, value_name = "FILE", env = "PHIPACK_TLS_CERT", help_heading = "Security")]
    #[arg(requires = "tls_key")]
    tls_cert: Option<PathBuf>,
    /// That certificate's private key (PEM)
    #[arg(long, value_name = "FILE", env = "PHIPACK_TLS_KEY", help_heading = "Security")]
    #[arg(requires = "tls_cert")]
    tls_key: Option<PathBuf>,
}

/// A certificate and its key.
type Identity = (Vec<u8>, Vec<u8>);

impl Credentials {
    pub fn token(&self) -> Result<Option<Token>, AccessError> {
        if let Some(path) = &self.token_file {
            let token = Token::new(&String::from_utf8_lossy(&read("--token-file", path)?));
            return token.map(Some).map_err(|error| AccessError::TokenFile(path.clone(), error));
        }
        let text = std::env::var_os(TOKEN_VARIABLE).filter(|text| !text.is_empty());
        let token = text.map(|text| Token::new(&text.to_string_lossy()));
        token.transpose().map_err(AccessError::TokenVariable)
    }

    pub fn identity(&self) -> Result<Option<Identity>, AccessError> {
        let (Some(certificate), Some(key)) = (&self.tls_cert, &self.tls_key) else {
            return Ok(None);
        };
        let certificate = certificates("--tls-cert", certificate)?;
        Ok(Some((certificate, pem("--tls-key", key, "private key")?)))
    }
}

/// What a worker or a watcher needs in order to be let in.
#[derive(clap::Args)]
pub struct ClientFlags {
    #[command(flatten)]
    credentials: Credentials,
    /// The certificate (PEM) that signed the coordinator's, for an https:// URL
    #[arg(long, value_name = "FILE", env = "PHIPACK_TLS_CA", help_heading = "Security")]
    tls_ca: Option<PathBuf>,
}

impl ClientFlags {
    pub fn address(&self, url: &str) -> Result<Address, Failure> {
        let tls = match &self.tls_ca {
            Some(path) => {
                let authority = certificates("--tls-ca", path)?;
                Some(Tls { authority, identity: self.credentials.identity()? })
            }
            // Beside a coordinator, its own certificate is in the environment. A URL that asks for
            // plain HTTP is then no mistake.
            None if self.credentials.tls_cert.is_some() && !url.starts_with("http://") => {
                return Err(AccessError::NoAuthority.into());
            }
            None => None,
        };
        let address = Address::new(url, self.credentials.token()?, tls);
        address.map_err(|error| Failure::Input(error.into()))
    }
}

/// An address to listen on, which may be given by name.
pub fn socket_address(text: &str) -> Result<SocketAddr, AccessError> {
    let addresses = text.to_socket_addrs().map_err(AccessError::Address)?;
    let first = addresses.min_by_key(SocketAddr::is_ipv6);
    first.ok_or_else(|| AccessError::Address(io::ErrorKind::NotFound.into()))
}

pub fn certificates(flag: &'static str, path: &Path) -> Result<Vec<u8>, AccessError> {
    pem(flag, path, "certificate")
}

/// The TLS library would take a file of the wrong kind as an empty list, and fail much later.
fn pem(flag: &'static str, path: &Path, what: &'static str) -> Result<Vec<u8>, AccessError> {
    let contents = read(flag, path)?;
    if String::from_utf8_lossy(&contents).contains(&format!("{}-----", what.to_uppercase())) {
        Ok(contents)
    } else {
        Err(AccessError::NotPem { flag, path: path.to_owned(), what })
    }
}

fn read(flag: &'static str, path: &Path) -> Result<Vec<u8>, AccessError> {
    let mut contents = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(MOST_FILE_BYTES).read_to_end(&mut contents));
    read.map_err(|source| AccessError::Read { flag, path: path.to_owned(), source })?;
    Ok(contents)
}
