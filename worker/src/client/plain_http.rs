//! HTTP/1.1, for a watcher behind a proxy that speaks nothing else.

use super::Tls;
use axum::body::Body;
use axum::http::{Request, Response, Uri, header};
use hyper_util::rt::TokioIo;
use std::error::Error;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;

pub(super) async fn ask(
    server: &Uri,
    tls: Option<&Tls>,
    mut request: Request<Body>,
) -> Result<Response<Body>, Box<dyn Error>> {
    let authority = server.authority().ok_or("the URL names no host")?;
    request.headers_mut().insert(header::HOST, authority.as_str().parse()?);
    let host = authority.host().trim_matches(['[', ']']);
    let port = authority.port_u16().unwrap_or(if tls.is_some() { 443 } else { 80 });
    let stream = TcpStream::connect((host, port)).await?;
    let Some(tls) = tls else { return exchange(stream, request).await };
    let handshake = tls.connector()?.connect(host.to_owned().try_into()?, stream);
    exchange(handshake.await?, request).await
}

async fn exchange(
    stream: impl AsyncRead + AsyncWrite + Send + Unpin + 'static,
    request: Request<Body>,
) -> Result<Response<Body>, Box<dyn Error>> {
    let (mut sender, connection) =
        hyper::client::conn::http1::handshake(TokioIo::new(stream)).await?;
    tokio::spawn(connection);
    Ok(sender.send_request(request).await?.map(Body::new))
}
