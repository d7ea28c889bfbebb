//! The worker's own `/healthz`.

use axum::Router;
use axum::routing::get;
use tokio::net::TcpListener;

/// Answers for as long as the thread that keeps the heartbeats does, with or without a coordinator.
pub async fn serve_health(listener: TcpListener) -> std::io::Result<()> {
    axum::serve(listener, Router::new().route("/healthz", get(async || "ok\n"))).await
}
