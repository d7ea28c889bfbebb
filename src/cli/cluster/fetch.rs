//! Reads one of a coordinator's HTTP routes, from either of its ports.

use axum::body::to_bytes;
use axum::http::StatusCode;
use phipack_formats::limits::MAX_FILE_BYTES;
use phipack_worker::client::{Address, explain};
use std::error::Error;
use std::time::Duration;
use thiserror::Error;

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
    let answer = tokio::time::timeout(ANSWER, address.get(route)).await;
    let response = answer.or(Err("no answer came"))??;
    let code = response.status();
    let body = to_bytes(response.into_body(), MAX_FILE_BYTES as usize);
    let body = tokio::time::timeout(DOWNLOAD, body).await.or(Err("the answer never ended"))??;
    Ok((code, body.into()))
}
