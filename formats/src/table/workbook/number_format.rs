//! What the number format of a cell says of its number, such as the unit in `0.0" cm"`.

use crate::escape::trimmed;
use std::rc::Rc;

/// Bytes of a label. A longer text is no unit.
const LONGEST_LABEL: usize = 40;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct NumberFormat {
    pub is_date: bool,
    pub label: Option<Rc<str>>,
}

impl NumberFormat {
    /// Reads the part of a format's code that is for positive numbers.
    pub fn new(code: &str) -> Self {
        let code = code.replace("General", "0").replace("GENERAL", "0");
        let (mut chars, mut shown) = (code.chars(), String::new());
        let (mut is_date, mut is_scaled) = (false, false);
        while let Some(c) = chars.next() {
            match c {
                ';' => break,
                '"' => shown.extend(chars.by_ref().take_while(|&c| c != '"')),
                '\\' => shown.extend(chars.next()),
                '_' | '*' => _ = chars.next(),
                '[' => _ = chars.by_ref().find(|&c| c == ']'),
                '0' | '#' | '?' => {
                    shown.push('0');
                    is_scaled = false;
                }
                ',' => is_scaled = true,
                _ if "dmyhsDMYHS".contains(c) => is_date = true,
                _ => shown.push(c),
            }
        }
        // After a last comma thousands are shown, so the unit is not that of the stored number.
        Self { is_date, label: label_in(&shown).filter(|_| !is_scaled) }
    }

    /// One of the formats that a workbook uses by its number, without a code.
    pub fn built_in(id: u16) -> Self {
        let is_date = matches!(id, 14..=22 | 27..=36 | 45..=47 | 50..=58);
        Self { is_date, label: matches!(id, 9 | 10).then(|| "%".into()) }
    }
}

/// The text that is shown after a number, or failing that before it.
pub(super) fn label_in(shown: &str) -> Option<Rc<str>> {
    let is_digit = |c: char| c.is_ascii_digit();
    let (before, _) = shown.split_once(is_digit)?;
    let (_, after) = shown.rsplit_once(is_digit)?;
    let mut labels = [after, before].map(|text| trimmed(text.trim_matches(['.', ','])));
    labels.sort_by_key(|label| label.is_empty());
    (1..=LONGEST_LABEL).contains(&labels[0].len()).then(|| labels[0].into())
}

#[cfg(test)]
mod tests {
    use super::NumberFormat;

    #[test]
    fn a_label_is_what_the_format_shows_beside_the_digits() {
        for (code, label) in [
            ("0.0\" cm\"", Some("cm")),
            ("0.0\\\"", Some("\"")),
            ("General\\ \\m\\m", Some("mm")),
            ("\"Ø \"#,##0\" mm\";[Red]-0", Some("mm")),
            ("# ?/?\\\"", Some("\"")),
            ("0%", Some("%")),
            ("#\\'##0", None),
            ("0.00E+00", None),
            ("0.0,\" m\"", None),
        ] {
            let expected = NumberFormat { is_date: false, label: label.map(Into::into) };
            assert_eq!(NumberFormat::new(code), expected, "{code}");
        }
        assert!(NumberFormat::new("[$-407]dd\\.mm\\.yy").is_date);
    }
}
