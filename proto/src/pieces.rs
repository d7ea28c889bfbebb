//! A report in pieces that are small enough for any proxy.

use crate::v1::{Piece, Report};
use crate::{MAX_MESSAGE_BYTES, Malformed};
use prost::Message;

/// The most bytes of a report in one piece.
pub const PIECE_BYTES: usize = 64 << 10;

/// Cuts up the reports of one Work stream.
pub struct Cutter {
    delivery: u64,
    cut: u64,
}

impl Cutter {
    /// For the stream whose Hello has this `delivery`.
    pub fn new(delivery: u64) -> Self {
        Self { delivery, cut: 0 }
    }

    /// The pieces of the next report.
    pub fn cut(&mut self, report: &Report) -> Vec<Piece> {
        let bytes = report.encode_to_vec();
        let (delivery, first) = (self.delivery, self.cut);
        self.cut += bytes.len().div_ceil(PIECE_BYTES) as u64;
        let piece = |(number, part): (u64, &[u8])| Piece {
            delivery,
            part: part.into(),
            last: number + 1 == self.cut,
            number,
        };
        (first..).zip(bytes.chunks(PIECE_BYTES)).map(piece).collect()
    }
}

/// The pieces of the report that is on its way.
#[derive(Default)]
pub struct ReportPieces {
    bytes: Vec<u8>,
    taken: u64,
}

impl ReportPieces {
    /// Gives the report when this piece is its last.
    pub fn add(&mut self, piece: Piece) -> Result<Option<Report>, Malformed> {
        if piece.number < self.taken {
            return Ok(None);
        } else if piece.number > self.taken {
            return Err(Malformed("number"));
        } else if self.bytes.len() + piece.part.len() > MAX_MESSAGE_BYTES {
            return Err(Malformed("part"));
        }
        self.taken += 1;
        self.bytes.extend(piece.part);
        let whole = piece.last.then(|| std::mem::take(&mut self.bytes));
        whole.map(|bytes| Report::decode(&*bytes).or(Err(Malformed("part")))).transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::v1::{Failure, report};

    #[test]
    fn reports_of_any_length_come_out_once_even_if_their_pieces_come_twice() {
        let (mut cutter, mut pieces) = (Cutter::new(7), ReportPieces::default());
        for length in (PIECE_BYTES - 20..PIECE_BYTES).chain([0, 3 * PIECE_BYTES]) {
            let failure = Failure { task: 1, reason: "x".repeat(length) };
            let report = Report { kind: Some(report::Kind::Failure(failure)), ahead: 2 };
            let sent = cutter.cut(&report).into_iter().flat_map(|piece| [piece.clone(), piece]);
            let taken: Vec<Report> = sent.filter_map(|piece| pieces.add(piece).unwrap()).collect();
            assert_eq!(taken, [report]);
        }
    }

    #[test]
    fn a_gap_or_a_report_above_the_limit_on_messages_is_refused() {
        let mut pieces = ReportPieces::default();
        let piece = Piece { part: vec![0; MAX_MESSAGE_BYTES / 2], ..Piece::default() };
        let answers = [0, 2, 1, 2].map(|number| pieces.add(Piece { number, ..piece.clone() }));
        assert_eq!(answers, [Ok(None), Err(Malformed("number")), Ok(None), Err(Malformed("part"))]);
    }
}
