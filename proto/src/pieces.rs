//! A report in pieces that are small enough for any proxy.

use crate::v1::{Piece, Report};
use crate::{MAX_MESSAGE_BYTES, Malformed};
use prost::Message;

/// The most bytes of a report in one piece.
pub const PIECE_BYTES: usize = 64 << 10;

/// Cuts a report up for the Work stream whose Hello has this `delivery`.
pub fn report_pieces(report: &Report, delivery: u64) -> Vec<Piece> {
    let bytes = report.encode_to_vec();
    let count = bytes.len().div_ceil(PIECE_BYTES);
    let piece =
        |(place, part): (_, &[u8])| Piece { delivery, part: part.into(), last: place + 1 == count };
    bytes.chunks(PIECE_BYTES).enumerate().map(piece).collect()
}

/// The pieces of the report that is on its way.
#[derive(Default)]
pub struct ReportPieces(Vec<u8>);

impl ReportPieces {
    /// Gives the report when this piece is its last.
    pub fn add(&mut self, piece: Piece) -> Result<Option<Report>, Malformed> {
        if self.0.len() + piece.part.len() > MAX_MESSAGE_BYTES {
            return Err(Malformed("part"));
        }
        self.0.extend(piece.part);
        let whole = piece.last.then(|| std::mem::take(&mut self.0));
        whole.map(|bytes| Report::decode(&*bytes).or(Err(Malformed("part")))).transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::v1::{Failure, report};

    #[test]
    fn reports_of_any_length_come_out_as_they_went_in() {
        let mut pieces = ReportPieces::default();
        for length in (PIECE_BYTES - 20..PIECE_BYTES).chain([0, 3 * PIECE_BYTES]) {
            let failure = Failure { task: 1, reason: "x".repeat(length) };
            let report = Report { kind: Some(report::Kind::Failure(failure)), ahead: 2 };
            let sent = report_pieces(&report, 7).into_iter();
            let taken: Vec<Report> = sent.filter_map(|piece| pieces.add(piece).unwrap()).collect();
            assert_eq!(taken, [report]);
        }
    }

    #[test]
    fn a_report_without_an_end_is_refused_at_the_limit_on_messages() {
        let mut pieces = ReportPieces::default();
        let piece = Piece { delivery: 7, part: vec![0; MAX_MESSAGE_BYTES / 2], last: false };
        let answers = [(); 3].map(|()| pieces.add(piece.clone()));
        assert_eq!(answers, [Ok(None), Ok(None), Err(Malformed("part"))]);
    }
}
