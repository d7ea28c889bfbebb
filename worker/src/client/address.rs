//! Where a coordinator is, and how to be let in.

use super::{Tls, explain, plain_http};
use axum::body::Body;
use axum::http::{self, HeaderValue, header};
use phipack_proto::v1::coordinator_client::CoordinatorClient;
use phipack_proto::{MAX_MESSAGE_BYTES, Token};
use std::error::Error;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;
use thiserror::Error;
use tonic::codegen::Service;
use tonic::service::Interceptor;
use tonic::service::interceptor::InterceptedService;
use tonic::transport::{self, Certificate, Channel, ClientTlsConfig, Endpoint, Identity, Uri};
use tonic::{Request, Status};

/// Heartbeats notice a dead coordinator sooner. This closes the socket that they leave behind.
const KEEPALIVE: Duration = Duration::from_secs(60);

pub(super) type Client = CoordinatorClient<InterceptedService<Channel, Authorization>>;

/// A coordinator's URL, with the token and certificates to use there.
#[derive(Clone)]
pub struct Address {
    endpoint: Endpoint,
    token: Option<Token>,
    tls: Option<Arc<Tls>>,
}

/// Why a URL cannot be used.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
pub enum AddressError {
    #[error("the coordinator's URL must be like http://HOST:PORT or https://HOST:PORT")]
    Form,
    #[error("the coordinator's URL must not hold a password; set PHIPACK_TOKEN or --token-file")]
    Credentials,
    #[error("an https:// URL needs --tls-ca, the certificate that signed the coordinator's")]
    NoAuthority,
    #[error("--tls-ca was given, so the coordinator's URL must begin with https://")]
    NotHttps,
    #[error("the TLS certificates or key cannot be used: {0}")]
    Tls(String),
}

impl Address {
    /// Checks a URL. One without a scheme gets the scheme that `tls` implies.
    pub fn new(url: &str, token: Option<Token>, tls: Option<Tls>) -> Result<Self, AddressError> {
        let implied = if tls.is_some() { "https" } else { "http" };
        let (scheme, rest) = url.trim().split_once("://").unwrap_or((implied, url.trim()));
        if rest.contains('@') {
            return Err(AddressError::Credentials);
        }
        let uri: Uri = format!("{scheme}://{rest}").parse().map_err(|_| AddressError::Form)?;
        let host = uri.host().filter(|host| !host.is_empty()).ok_or(AddressError::Form)?;
        let port_is_valid = uri.port().is_some() || rest.trim_end_matches('/') == host;
        if !port_is_valid || uri.path() != "/" || uri.query().is_some() {
            return Err(AddressError::Form);
        }
        let endpoint = Endpoint::from(uri.clone())
            .http2_keep_alive_interval(KEEPALIVE)
            .keep_alive_timeout(KEEPALIVE)
            .keep_alive_while_idle(true);
        let endpoint = match (uri.scheme_str(), &tls) {
            (Some("http"), None) => endpoint,
            (Some("http"), Some(_)) => return Err(AddressError::NotHttps),
            (Some("https"), None) => return Err(AddressError::NoAuthority),
            (Some("https"), Some(tls)) => {
                let mut config = ClientTlsConfig::new()
                    .domain_name(host.trim_matches(['[', ']']))
                    .ca_certificate(Certificate::from_pem(&tls.authority));
                if let Some((certificate, key)) = &tls.identity {
                    config = config.identity(Identity::from_pem(certificate, key));
                }
                endpoint.tls_config(config).map_err(|error| AddressError::Tls(explain(&error)))?
            }
            _ => return Err(AddressError::Form),
        };
        Ok(Self { endpoint, token, tls: tls.map(Arc::new) })
    }

    /// Asks for one of the coordinator's HTTP routes. A proxy on the way may speak only HTTP/2 or
    /// only HTTP/1.1, so each is tried.
    pub async fn get(&self, route: &str) -> Result<http::Response<Body>, Box<dyn Error>> {
        let request = || -> Result<http::Request<()>, http::Error> {
            let mut request = http::Request::get(route);
            if let Some(token) = &self.token {
                let mut value = HeaderValue::from_bytes(token.header().as_bytes())?;
                value.set_sensitive(true);
                request = request.header(header::AUTHORIZATION, value);
            }
            request.body(())
        };
        let (first, second) = (request()?, request()?);
        let over_http_2 = async {
            let mut channel = self.endpoint.connect().await?;
            std::future::poll_fn(|context| channel.poll_ready(context)).await?;
            channel.call(first.map(|()| tonic::body::Body::empty())).await
        };
        if let Ok(response) = over_http_2.await {
            return Ok(response.map(Body::new));
        }
        let request = second.map(|()| Body::empty());
        plain_http::ask(self.endpoint.uri(), self.tls.as_deref(), request).await
    }

    pub(super) async fn client(&self) -> Result<Client, transport::Error> {
        let channel = self.endpoint.connect().await?;
        let authorization = Authorization(self.token.clone());
        let client = CoordinatorClient::with_interceptor(channel, authorization);
        Ok(client.max_decoding_message_size(MAX_MESSAGE_BYTES))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.endpoint.uri().to_string().trim_end_matches('/'))
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

#[derive(Clone)]
pub(super) struct Authorization(Option<Token>);

impl Interceptor for Authorization {
    fn call(&mut self, mut request: Request<()>) -> Result<Request<()>, Status> {
        if let Some(token) = &self.0 {
            request.metadata_mut().insert("authorization", token.header());
        }
        Ok(request)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn urls_are_taken_as_people_type_them() {
        for (typed, meant) in [
            ("http://head:7411", "http://head:7411"),
            ("head:7411", "http://head:7411"),
            (" http://[::1]:7411/ ", "http://[::1]:7411"),
            ("http://head", "http://head"),
        ] {
            assert_eq!(Address::new(typed, None, None).unwrap().to_string(), meant);
        }
    }

    #[test]
    fn a_url_that_could_never_work_is_refused_without_being_echoed() {
        let urls = ["", "http://", "ftp://head:1", "head:99999", "head:x", "head:1/secret", "a b"];
        for url in urls.into_iter().chain(["http://me:secret@head:1", "https://head:1"]) {
            let error = Address::new(url, None, None).unwrap_err();
            assert!(!error.to_string().contains("secret"), "{url}");
        }
    }
}
