//! Numbers as text, with every digit.

use std::fmt;

/// Shows the shortest text that reads back as the same number, in a form that JSON accepts.
pub(crate) struct Exact(pub f64);

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-5..1e15).contains(&self.0.abs()) {
            write!(f, "{}", self.0)
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}

/// The value rounded at the fifteenth digit of `scale`. After a little arithmetic on decimals,
/// such as 3.3 − 0.8, this is the number that a person would have typed.
pub(crate) fn tidy(value: f64, scale: f64) -> f64 {
    if value == 0.0 || !value.is_finite() || !scale.is_normal() {
        return value;
    }
    let magnitude = |number: f64| number.abs().log10().floor() as i32;
    match usize::try_from(14 + magnitude(value) - magnitude(scale)) {
        Ok(digits) => format!("{value:.digits$e}").parse().unwrap_or(value),
        Err(_) => 0.0,
    }
}

/// The value rounded to this many significant digits.
pub(crate) fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The value to six digits, for a message or a label.
pub(crate) fn brief(value: f64) -> Exact {
    Exact(significant(value, 6))
}
