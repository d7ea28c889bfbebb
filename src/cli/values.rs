//! Reads the values of flags.

use crate::driver::MOST_THREADS;
use phipack_formats::Length;
use std::time::Duration;
use thiserror::Error;

#[derive(Debug, Error, PartialEq)]
pub enum ValueError {
    #[error("give a time such as 90s, 10m, 1h30m or 2d, or the word unlimited")]
    Time,
    #[error("give a number above 0, such as 2.4 or 2400mm")]
    Positive,
    #[error("give a whole number from 1 to {0}")]
    Count(u64),
}

/// A time with units, a number of seconds, or `unlimited`.
pub fn time(text: &str) -> Result<Duration, ValueError> {
    let time = match text.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) if text == "unlimited" => Some(Duration::MAX),
        // To humantime a lone `M` is months, which a user who meant minutes would learn too late.
        Err(_) => humantime::parse_duration(&text.to_lowercase()).ok(),
    };
    time.ok_or(ValueError::Time)
}

/// A number above 0, perhaps with a unit of length.
pub fn size(text: &str) -> Result<Length, ValueError> {
    let plain = text.parse::<f64>().ok().map(Length::bare);
    plain
        .or_else(|| text.parse().ok())
        .filter(|length: &Length| length.is_positive())
        .ok_or(ValueError::Positive)
}

pub fn evaluations(text: &str) -> Result<u64, ValueError> {
    count(text, 1 << 53)
}

pub fn threads(text: &str) -> Result<usize, ValueError> {
    count(text, MOST_THREADS as u64).map(|threads| threads as usize)
}

fn count(text: &str, most: u64) -> Result<u64, ValueError> {
    text.parse().ok().filter(|count| (1..=most).contains(count)).ok_or(ValueError::Count(most))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_times_as_users_write_them() {
        let good = [("90s", 90.0), ("90", 90.0), ("0.5s", 0.5), ("10M", 600.0), ("1h 30m", 5400.0)];
        for (text, seconds) in good {
            assert_eq!(time(text), Ok(Duration::from_secs_f64(seconds)), "{text}");
        }
        for text in ["", "-1", "nan", "inf", "1e300", "soon", "99999999999999999999h"] {
            assert_eq!(time(text), Err(ValueError::Time), "{text}");
        }
    }
}
