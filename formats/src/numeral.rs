//! Numbers as people type them: with a decimal point or comma, and perhaps groups of thousands.

/// The character between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// As in 1.5.
    Point,
    /// As in 1,5.
    Comma,
}

impl DecimalMark {
    pub(crate) fn symbol(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    pub(crate) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}

/// What a text means as a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Numeral {
    /// It has one meaning, and may show which decimal mark its writer uses.
    Plain(f64, Option<DecimalMark>),
    /// Like `1,250`, it is a fraction if `mark` is the decimal mark, and whole if not.
    Twofold { mark: DecimalMark, fraction: f64, whole: f64 },
}

impl Numeral {
    /// Reads a finite number.
    pub fn parse(text: &str) -> Option<Self> {
        if let Ok(whole) = text.parse::<u32>() {
            return Some(Self::Plain(whole.into(), None));
        }
        let (point, comma) = (DecimalMark::Point, DecimalMark::Comma);
        match (read_with(text, point), read_with(text, comma)) {
            (Some(a), Some(b)) if a == b => Some(Self::Plain(a, None)),
            (Some(fraction), Some(whole)) if text.contains('.') => {
                Some(Self::Twofold { mark: point, fraction, whole })
            }
            (Some(whole), Some(fraction)) => Some(Self::Twofold { mark: comma, fraction, whole }),
            (Some(value), None) => Some(Self::Plain(value, Some(point))),
            (None, Some(value)) => Some(Self::Plain(value, Some(comma))),
            (None, None) => None,
        }
    }
}

fn read_with(text: &str, mark: DecimalMark) -> Option<f64> {
    let (sign, text) = match text.strip_prefix(['-', '−']) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (digits, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (whole, fraction) = digits.split_once(mark.symbol()).unwrap_or((digits, ""));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let whole = match whole.chars().find(|c| !c.is_ascii_digit()) {
        None => whole.to_owned(),
        Some(gap) if gap == mark.other().symbol() || " '’\u{a0}\u{2009}\u{202f}".contains(gap) => {
            let mut groups = whole.split(gap);
            let first = groups.next()?;
            let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
            let grouped = leads && groups.all(|group| group.len() == 3 && is_digits(group));
            (grouped && exponent.is_empty()).then(|| whole.replace(gap, ""))?
        }
        Some(_) => return None,
    };
    let value: f64 = format!("{sign}{whole}.{fraction}{exponent}").parse().ok()?;
    (is_digits(fraction) && value.is_finite()).then_some(value)
}
