//! Reads a cell that answers a question with yes or no.

use crate::error::CellFault;
use crate::escape::excerpt;
use crate::table::grid::Cell;
use crate::words::tokens;

const YES: [&str; 12] =
    ["yes", "y", "true", "1", "x", "ja", "j", "wahr", "oui", "vrai", "si", "verdadero"];
const NO: [&str; 9] = ["no", "n", "false", "0", "nein", "falsch", "non", "faux", "falso"];

pub(super) fn is_yes(cell: &Cell) -> Result<bool, CellFault> {
    let text = cell.text()?;
    match &tokens(&text)[..] {
        [only] if YES.contains(&&*only.text) => Ok(true),
        [only] if NO.contains(&&*only.text) => Ok(false),
        _ if cell.words() == "✓" => Ok(true),
        _ => Err(neither(&text)),
    }
}

pub(super) fn neither(text: &str) -> CellFault {
    CellFault::NotOneOf { text: excerpt(text), expected: "yes or no" }
}
