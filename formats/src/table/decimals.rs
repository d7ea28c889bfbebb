//! Reads the numbers of one table, whose cells together show which decimal mark it uses.

use super::CellFault;
use crate::escape::excerpt;
use crate::numeral::{DecimalMark, Numeral};

pub(super) struct Decimals {
    chosen: Option<DecimalMark>,
    /// The mark of every cell that can be read in only one way.
    shown: Option<DecimalMark>,
    /// The mark that is usual with the file's separator, unless the cells show both.
    usual: Option<DecimalMark>,
}

impl Decimals {
    pub fn new<'a>(
        texts: impl Iterator<Item = &'a str>,
        separator: Option<char>,
        chosen: Option<DecimalMark>,
        notes: &mut Vec<String>,
    ) -> Self {
        let (mut point, mut comma, mut twofold) = (false, false, [None; 2]);
        for text in texts.filter(|text| text.contains(['.', ','])) {
            match Numeral::parse(text) {
                Some(Numeral::Plain(_, Some(DecimalMark::Point))) => point = true,
                Some(Numeral::Plain(_, Some(DecimalMark::Comma))) => comma = true,
                Some(Numeral::Twofold { mark, .. }) => {
                    _ = twofold[mark as usize].get_or_insert(text)
                }
                _ => {}
            }
        }
        let usual = if separator == Some(';') { DecimalMark::Comma } else { DecimalMark::Point };
        let (shown, usual) = match (point, comma) {
            (true, true) => (None, None),
            (true, false) => (Some(DecimalMark::Point), None),
            (false, true) => (Some(DecimalMark::Comma), None),
            (false, false) => (None, Some(usual)),
        };
        let decimals = Self { chosen, shown, usual };
        for (text, mark) in twofold.into_iter().zip([DecimalMark::Point, DecimalMark::Comma]) {
            let is_plain = shown == Some(mark) || (usual == Some(mark) && separator == Some(','));
            if let Some(text) = text.filter(|_| chosen.is_none() && !is_plain)
                && let Ok(value) = decimals.read(text)
            {
                notes.push(format!(
                    "{text:?} was read as {value}, and its like in the same way; \
                     if that is wrong, use --decimal-mark"
                ));
            }
        }
        decimals
    }

    pub fn read(&self, text: &str) -> Result<f64, CellFault> {
        match Numeral::parse(text).ok_or_else(|| CellFault::NotANumber(excerpt(text)))? {
            Numeral::Plain(_, Some(mark)) if self.chosen.is_some_and(|chosen| chosen != mark) => {
                Err(CellFault::OtherMark(excerpt(text)))
            }
            Numeral::Plain(value, _) => Ok(value),
            Numeral::Twofold { mark, fraction, whole } => match self.chosen.or(self.shown) {
                Some(known) => Ok(if known == mark { fraction } else { whole }),
                None if self.usual == Some(mark) => Ok(fraction),
                None => Err(CellFault::Twofold { text: excerpt(text), fraction, whole }),
            },
        }
    }
}
