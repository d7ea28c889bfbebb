//! Sends reports in a chain of short calls, since a proxy may limit the size and the time of each.

use super::address::Client;
use phipack_proto::PIECE_BYTES;
use phipack_proto::v1::Piece;
use std::time::Duration;
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tokio::time::{Instant, timeout_at};
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::Status;

/// Under nginx's default of 1 MiB. The next call waits for the answer, so less would slow a far worker.
const CALL_BYTES: usize = 960 << 10;
/// More than a piece takes beside its part.
const FRAMING_BYTES: usize = 32;
/// Well under the minute for which proxies wait for an answer.
const CALL_TIME: Duration = Duration::from_secs(10);

/// Delivers the pieces in their order, until there are no more or a call fails.
pub(super) async fn deliver(
    mut client: Client,
    mut pieces: UnboundedReceiver<Piece>,
) -> Result<(), Status> {
    while let Some(first) = pieces.recv().await {
        let (call, body) = unbounded_channel();
        let fill = async {
            let (call, end) = (call, Instant::now() + CALL_TIME);
            let (mut next, mut bytes) = (Some(first), 0);
            while let Some(piece) = next.take() {
                bytes += piece.part.len() + FRAMING_BYTES;
                if call.send(piece).is_ok() && bytes + PIECE_BYTES + FRAMING_BYTES <= CALL_BYTES {
                    next = timeout_at(end, pieces.recv()).await.ok().flatten();
                }
            }
            Ok(())
        };
        tokio::try_join!(client.deliver(UnboundedReceiverStream::new(body)), fill)?;
    }
    Ok(())
}
