//! Reads one of a coordinator's HTTP routes, from either of its ports.

use axum::body::{Body, to_bytes};
use axum::http::{HeaderValue, Request, StatusCode, header};
use phipack_formats::limits::MAX_FILE_BYTES;
use phipack_worker::client::{Address, explain};
use std::error::Error;
use std::time::Duration;
use thiserror::Error;
use tonic::codegen::Service;

const ANSWER: Duration = Duration::from_secs(10);
const DOWNLOAD: Duration = Duration::from_secs(600);

#[derive(Debug, Error)]
pub enum FetchError {
    #[error("cannot reach a coordinator at {address}: {reason}")]
    Unreachable { address: String, reason: String },
    #[error("{address} answered {code}: {reason}")]
    Refused { address: String, code: StatusCode, reason: String },
}

pub async fn get(address: &Address, route: &str) -> Result<Vec<u8>, FetchError> {
    let (code, body) = exchange(address, route).await.map_err(|error| FetchError::Unreachable {
        address: address.to_string(),
        reason: explain(&*error),
    })?;
    if code.is_success() {
        return Ok(body);
    }
    let text = String::from_utf8_lossy(&body);
    let reason = text.lines().next().unwrap_or_default().chars().take(200).collect();
    Err(FetchError::Refused { address: address.to_string(), code, reason })
}

async fn exchange(address: &Address, route: &str) -> Result<(StatusCode, Vec<u8>), Box<dyn Error>> {
    let mut request = Request::get(route).body(tonic::body::Body::empty())?;
    if let Some(token) = address.token() {
        let mut value = HeaderValue::from_bytes(token.header().as_bytes())?;
        value.set_sensitive(true);
        request.headers_mut().insert(header::AUTHORIZATION, value);
    }
    let answer = async {
        let mut channel = address.connect().await?;
        std::future::poll_fn(|context| channel.poll_ready(context)).await?;
        channel.call(request).await
    };
    let response = tokio::time::timeout(ANSWER, answer).await.or(Err("no answer came"))??;
    let code = response.status();
    let body = to_bytes(Body::new(response.into_body()), MAX_FILE_BYTES as usize);
    let body = tokio::time::timeout(DOWNLOAD, body).await.or(Err("the answer never ended"))??;
    Ok((code, body.into()))
}
