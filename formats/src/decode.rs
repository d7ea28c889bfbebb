//! Turns the bytes of any text file into text. This is the one place that knows of encodings.

use crate::Problem;
use crate::escape::excerpt;
use crate::words::is_known;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::str::FromStr;

/// Words outside ASCII that the guess of a code page looks at.
const SAMPLED_WORDS: usize = 2000;
/// The first character past the Latin script.
const GREEK: char = '\u{370}';

/// An encoding that the user names, such as `windows-1251`.
#[derive(Clone, Copy, Debug)]
pub struct CodePage(&'static Encoding);

/// A name that no encoding has.
#[derive(Debug, thiserror::Error)]
#[error("this is no known encoding; try a name such as windows-1252, macintosh or shift_jis")]
pub struct UnknownEncoding;

impl FromStr for CodePage {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        Encoding::for_label_no_replacement(label.as_bytes()).map(Self).ok_or(UnknownEncoding)
    }
}

pub(crate) struct Decoded<'a> {
    text: Cow<'a, str>,
    /// The code page, where nothing in the file says which it is.
    pub guess: Option<&'static str>,
}

impl Decoded<'_> {
    /// The text without the marks that editors leave at its ends.
    pub fn text(&self) -> &str {
        self.text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0'])
    }

    /// Says which code page was guessed, with a word by which the user can judge the guess.
    pub fn note(&self) -> Option<String> {
        let name = self.guess?;
        let mut words = self.text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric());
        let word = excerpt(words.find(|word| !word.is_ascii()).unwrap_or_default());
        Some(format!(
            "the file is not UTF-8, and was read as {name}, which gives {word:?}; \
             if that is wrong, name the code page with --encoding"
        ))
    }
}

/// Follows a byte-order mark first, then the user's choice, and then the look of the bytes.
pub(crate) fn decode(bytes: &[u8], chosen: Option<CodePage>) -> Result<Decoded<'_>, Problem> {
    let known = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let known = known.or(chosen.map(|page| page.0)).or_else(|| unmarked_utf16(bytes));
    let (text, guess) = match (bytes, known) {
        ([0xff, 0xfe, 0, 0, ..], _) => (utf32(bytes, u32::from_le_bytes)?.into(), None),
        ([0, 0, 0xfe, 0xff, ..], _) => (utf32(bytes, u32::from_be_bytes)?.into(), None),
        (_, Some(encoding)) => (strictly(bytes, encoding)?, None),
        (_, None) => match str::from_utf8(bytes) {
            Ok(text) => (text.into(), None),
            Err(_) if bytes.contains(&0) => return Err(not_text(bytes)),
            Err(_) => {
                let encoding = guess_code_page(bytes);
                (strictly(bytes, encoding)?, Some(encoding.name()))
            }
        },
    };
    let decoded = Decoded { text, guess };
    if decoded.text().contains('\0') {
        Err(not_text(decoded.text().as_bytes()))
    } else {
        Ok(decoded)
    }
}

fn not_text(bytes: &[u8]) -> Problem {
    let before = bytes.iter().take_while(|&&byte| byte != 0);
    Problem::NotText(1 + before.filter(|&&byte| byte == b'\n').count())
}

/// Digits and separators are ASCII, so UTF-16 has a zero in every other byte of them.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(512);
    let zeros = |at: usize| pairs().filter(|pair| pair[at] == 0 && pair[1 - at] != 0).count();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find_map(|(at, encoding)| (3 * zeros(at) > pairs().count()).then_some(encoding))
}

fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let (mut utf8, mut other) = (0, 0);
    let words = bytes.split(|byte| b"\r\n\t,;\"".contains(byte)).filter(|word| !word.is_ascii());
    for word in words.filter(|word| word.len() < 1000).take(SAMPLED_WORDS) {
        for chunk in word.utf8_chunks() {
            utf8 += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
            other += chunk.invalid().len();
        }
        detector.feed(word, false);
        detector.feed(b" ", false);
    }
    // UTF-8 with a few foreign bytes is damaged, and any code page would garble the rest of it.
    if utf8 > other {
        return UTF_8;
    }
    let guess = detector.guess(None, Utf8Detection::Deny);
    if reads_better_as_western(bytes, guess) { WINDOWS_1252 } else { guess }
}

/// A few signs such as `Ø` and `µ` say little to the detector, but make known words of a heading.
/// One of them is enough against another Latin code page, and most words against another script.
fn reads_better_as_western(bytes: &[u8], guess: &'static Encoding) -> bool {
    let (mut known, mut unknown, mut is_latin) = (0, 0, true);
    let words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric());
    let words: BTreeSet<_> = words.filter(|word| !word.is_ascii()).take(SAMPLED_WORDS).collect();
    for word in words.into_iter().filter(|word| word.len() < 1000) {
        let [western, guessed] =
            [WINDOWS_1252, guess].map(|page| page.decode_without_bom_handling(word).0);
        is_latin &= guessed.chars().all(|c| c < GREEK || !c.is_alphabetic());
        if western != guessed {
            *(if is_known(&western) { &mut known } else { &mut unknown }) += 1;
        }
    }
    known > 0 && (is_latin || known >= unknown)
}

fn strictly<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Result<Cow<'a, str>, Problem> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(|| {
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let (mut rest, mut line) = (bytes, 1);
        loop {
            let mut part = String::with_capacity(1 << 16);
            let (result, read) =
                decoder.decode_to_string_without_replacement(rest, &mut part, true);
            (rest, line) = (&rest[read..], line + part.matches('\n').count());
            if result != DecoderResult::OutputFull {
                return Problem::BadBytes { line, encoding: encoding.name() };
            }
        }
    })
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Result<String, Problem> {
    let mut text = String::new();
    for chunk in bytes.chunks(4) {
        let Some(c) = chunk.try_into().ok().map(number).and_then(char::from_u32) else {
            let line = 1 + text.matches('\n').count();
            return Err(Problem::BadBytes { line, encoding: "UTF-32" });
        };
        text.push(c);
    }
    Ok(text)
}
