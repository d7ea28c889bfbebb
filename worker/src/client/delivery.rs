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

/// Delivers the pieces in their order, until there are no more or a call has failed twice.
pub(super) async fn deliver(
    mut client: Client,
    mut pieces: UnboundedReceiver<Piece>,
) -> Result<(), Status> {
    while let Some(first) = pieces.recv().await {
        let mut unanswered = vec![first];
        // A proxy retires a connection after so many calls, and the next one finds it closed.
        if call(&mut client, &mut unanswered, &mut pieces).await.is_err() {
            call(&mut client, &mut unanswered, &mut pieces).await?;
        }
    }
    Ok(())
}

/// Sends the unanswered pieces, and adds to them for as long as the call has room and time.
async fn call(
    client: &mut Client,
    unanswered: &mut Vec<Piece>,
    pieces: &mut UnboundedReceiver<Piece>,
) -> Result<(), Status> {
    let (sender, body) = unbounded_channel();
    let fill = async move {
        // When the call has failed, its answer says why.
        let send = |piece: &Piece| {
            sender.send(piece.clone()).ok();
            piece.part.len() + FRAMING_BYTES
        };
        let end = Instant::now() + CALL_TIME;
        let mut bytes: usize = unanswered.iter().map(send).sum();
        while bytes + PIECE_BYTES + FRAMING_BYTES <= CALL_BYTES
            && let Ok(Some(piece)) = timeout_at(end, pieces.recv()).await
        {
            bytes += send(&piece);
            unanswered.push(piece);
        }
        Ok(())
    };
    tokio::try_join!(client.deliver(UnboundedReceiverStream::new(body)), fill).map(drop)
}
