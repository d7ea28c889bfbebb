//! The secret that a coordinator shares with its workers and watchers.

use subtle::ConstantTimeEq;
use thiserror::Error;
use tonic::metadata::AsciiMetadataValue;

const SCHEME: &str = "Bearer ";
const MAX_BYTES: usize = 4096;

/// A shared secret. It has no `Display`, and its `Debug` hides it, so it cannot reach a log.
#[derive(Clone)]
pub struct Token(AsciiMetadataValue);

/// Text that cannot be sent as a token.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[error("a token must be one line of 1 to {MAX_BYTES} printable ASCII characters")]
pub struct BadToken;

impl Token {
    /// Takes a token, less the byte order mark and white space that editors put around it.
    pub fn new(text: &str) -> Result<Self, BadToken> {
        let text = text.trim_start_matches('\u{feff}').trim();
        let printable = text.bytes().all(|byte| byte == b' ' || byte.is_ascii_graphic());
        if !printable || !(1..=MAX_BYTES).contains(&text.len()) {
            return Err(BadToken);
        }
        let mut value: AsciiMetadataValue =
            format!("{SCHEME}{text}").parse().map_err(|_| BadToken)?;
        value.set_sensitive(true);
        Ok(Self(value))
    }

    /// The value of the `authorization` header.
    pub fn header(&self) -> AsciiMetadataValue {
        self.0.clone()
    }

    /// Compares in a time that does not depend on where the two differ.
    pub fn matches(&self, presented: &[u8]) -> bool {
        self.0.as_bytes()[SCHEME.len()..].ct_eq(presented).into()
    }
}

impl std::fmt::Debug for Token {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("Token(hidden)")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_whole_token_matches() {
        let token = Token::new("\u{feff}open sesame\r\n").unwrap();
        assert!(token.matches(b"open sesame"));
        for wrong in ["", "open", "open sesame!", "open sesamE"] {
            assert!(!token.matches(wrong.as_bytes()));
        }
        assert!(!format!("{token:?} {:?}", token.header()).contains("sesame"));
    }

    #[test]
    fn text_that_no_header_can_carry_is_refused() {
        for text in ["", " \n", "two\nlines", "naïve", &"x".repeat(MAX_BYTES + 1)] {
            assert_eq!(Token::new(text).err(), Some(BadToken));
        }
    }
}
