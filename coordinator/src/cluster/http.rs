//! The HTTP routes: probes, metrics, the status, the best solution and the live page.

use super::access::Gate;
use super::metrics;
use super::refusals::Refusals;
use super::view::{Phase, View};
use axum::body::Body;
use axum::extract::{Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{Next, from_fn_with_state, map_response};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use phipack_common::Instance;
use phipack_formats::{Fleet, live_page, live_scene_json, live_status_json, solution_json};
use std::sync::Arc;
use std::time::Duration;
use tokio::sync::{Semaphore, watch};

/// A dispatcher that has published nothing for this long is stuck.
const STUCK_AFTER: Duration = Duration::from_secs(60);

#[derive(Clone)]
struct Pages {
    instance: Arc<Instance>,
    view: watch::Receiver<View>,
    /// Large pages are made one at a time, so that watchers cannot hold up the check of results.
    making: Arc<Semaphore>,
}

pub(super) fn routes(instance: Arc<Instance>, view: watch::Receiver<View>, gate: Gate) -> Router {
    let needs_token = gate.check(None).is_err();
    Router::new()
        .route("/status", get(status))
        .route("/solution", get(solution))
        .route("/live/status", get(live_status))
        .route("/live/scene", get(live_scene))
        .route_layer(from_fn_with_state(gate, guard))
        .route("/", get(async move || Html(live_page(needs_token))))
        .route("/healthz", get(health))
        .route("/readyz", get(readiness))
        .route("/metrics", get(scrape))
        .layer(map_response(with_headers))
        .with_state(Pages { instance, view, making: Arc::new(Semaphore::new(1)) })
}

/// Tells a worker that was given the HTTP port which one it should have had.
pub(super) fn turn_workers_away(routes: Router, grpc_port: u16, refusals: Refusals) -> Router {
    let advice = format!("this is its HTTP port, and workers connect to port {grpc_port}");
    let refuse = async move || {
        refusals.note(None, format_args!("it came to the HTTP port, not to port {grpc_port}"));
        tonic::Status::failed_precondition(advice).into_http::<Body>()
    };
    routes.route("/phipack.v1.Coordinator/{method}", post(refuse))
}

async fn guard(State(gate): State<Gate>, request: Request, next: Next) -> Response {
    match gate.check(request.headers().get(header::AUTHORIZATION).map(HeaderValue::as_bytes)) {
        Ok(()) => next.run(request).await,
        Err(denial) => {
            let challenge = [(header::WWW_AUTHENTICATE, "Bearer")];
            (StatusCode::UNAUTHORIZED, challenge, format!("{denial}\n")).into_response()
        }
    }
}

async fn with_headers(response: Response) -> impl IntoResponse {
    let headers = [
        (header::CACHE_CONTROL, "no-store"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CONTENT_SECURITY_POLICY, "frame-ancestors 'none'"),
    ];
    (headers, response)
}

async fn health(State(pages): State<Pages>) -> (StatusCode, &'static str) {
    let view = pages.view.borrow();
    probe(view.phase != Phase::Running || view.taken.elapsed() < STUCK_AFTER, "stuck\n")
}

async fn readiness(State(pages): State<Pages>) -> (StatusCode, &'static str) {
    probe(pages.view.borrow().is_ready(), "stopping\n")
}

fn probe(well: bool, otherwise: &'static str) -> (StatusCode, &'static str) {
    if well { (StatusCode::OK, "ok\n") } else { (StatusCode::SERVICE_UNAVAILABLE, otherwise) }
}

async fn scrape(State(pages): State<Pages>) -> Result<Response, StatusCode> {
    let text = metrics::text(&pages.view.borrow()).or(Err(StatusCode::INTERNAL_SERVER_ERROR))?;
    Ok(([(header::CONTENT_TYPE, metrics::CONTENT_TYPE)], text).into_response())
}

async fn status(State(pages): State<Pages>) -> Response {
    Json(pages.view.borrow().report()).into_response()
}

async fn solution(State(pages): State<Pages>) -> Response {
    let make = |instance: &Instance, view: &View| match &view.best {
        Some(best) => json(solution_json(instance, best, &view.record)),
        None => (StatusCode::NOT_FOUND, "the run has no placement yet\n").into_response(),
    };
    pages.make(make).await.into_response()
}

async fn live_status(State(pages): State<Pages>) -> Response {
    let View { status, record, census, rate, busy_share, useful_threads, .. } =
        &*pages.view.borrow();
    let fleet = Fleet {
        workers: census.workers,
        threads: census.threads,
        busy_share: *busy_share,
        useful_threads: *useful_threads,
        tasks_per_second: *rate,
        waiting_seconds: status.absence.present,
    };
    json(live_status_json(status.figures, record, &fleet))
}

async fn live_scene(State(pages): State<Pages>) -> Response {
    let make =
        |instance: &Instance, view: &View| json(live_scene_json(instance, view.best.as_deref()));
    pages.make(make).await.into_response()
}

fn json(text: String) -> Response {
    ([(header::CONTENT_TYPE, "application/json")], text).into_response()
}

impl Pages {
    async fn make(self, make: fn(&Instance, &View) -> Response) -> Result<Response, StatusCode> {
        let turn = self.making.acquire_owned().await;
        let view = self.view.borrow().clone();
        let made = tokio::task::spawn_blocking(move || (make(&self.instance, &view), turn).0);
        made.await.or(Err(StatusCode::INTERNAL_SERVER_ERROR))
    }
}
