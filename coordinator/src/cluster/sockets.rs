//! Listens on an address, and accepts its connections.

use socket2::{Domain, Socket, Type};
use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener};
use std::time::Duration;
use tokio::net::TcpStream;
use tokio_stream::wrappers::TcpListenerStream;
use tokio_stream::{Stream, StreamExt};

/// A whole fleet may connect at once.
const BACKLOG: i32 = 4096;

/// A listener that does not block. `[::]` stands for every address that the machine has, whether it
/// has IPv4, IPv6 or both.
pub fn listener(address: SocketAddr) -> io::Result<TcpListener> {
    let is_everywhere = address.ip() == Ipv6Addr::UNSPECIFIED;
    let socket = match Socket::new(Domain::for_address(address), Type::STREAM, None) {
        Err(_) if is_everywhere => return listener((Ipv4Addr::UNSPECIFIED, address.port()).into()),
        socket => socket?,
    };
    if is_everywhere {
        // A system that keeps the two apart still serves IPv6.
        socket.set_only_v6(false).ok();
    }
    // On Windows this would let a second process take the same port.
    socket.set_reuse_address(cfg!(not(windows)))?;
    socket.bind(&address.into())?;
    socket.listen(BACKLOG)?;
    socket.set_nonblocking(true)?;
    Ok(socket.into())
}

/// After a failure this pauses, where tonic would spin for as long as files are short.
pub(super) fn connections(
    listener: TcpListener,
) -> io::Result<impl Stream<Item = TcpStream> + Send + 'static> {
    let listener = tokio::net::TcpListener::from_std(listener)?;
    let accepted = TcpListenerStream::new(listener).then(async |accepted| {
        if let Err(error) = &accepted {
            tracing::warn!("cannot accept a connection: {error}");
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
        accepted.and_then(|stream| stream.set_nodelay(true).map(|()| stream))
    });
    Ok(accepted.filter_map(Result::ok))
}
