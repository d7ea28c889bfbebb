//! The names of a drawing's layers and entities, as text.

use super::records::{Drawing, Record};
use crate::error::{EntityFault, FloorProblem};
use crate::escape::excerpt;
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// Characters of a layer's name that go into an obstacle's id.
const ID_CHARACTERS: usize = 40;

#[derive(Clone, Copy)]
pub(super) struct Names(&'static Encoding);

impl Names {
    pub fn of(drawing: &Drawing) -> Self {
        let value = |name| drawing.variable(name).map_or(&[][..], |tag| tag.value);
        if value("$ACADVER") >= &b"AC1021"[..] {
            return Self(UTF_8);
        }
        let page = String::from_utf8_lossy(value("$DWGCODEPAGE")).to_uppercase();
        let label = match page.trim_start_matches("ANSI_") {
            "932" => "shift_jis".to_owned(),
            "936" => "gbk".to_owned(),
            "949" => "euc-kr".to_owned(),
            "950" => "big5".to_owned(),
            number => format!("windows-{number}"),
        };
        Self(Encoding::for_label(label.as_bytes()).unwrap_or(WINDOWS_1252))
    }

    /// Some programs write UTF-8 whatever the header says.
    fn text(self, bytes: &[u8]) -> String {
        let encoding = if str::from_utf8(bytes).is_ok() { UTF_8 } else { self.0 };
        unescaped(&encoding.decode_without_bom_handling(bytes).0)
    }

    pub fn layer(self, entity: Record) -> String {
        entity.get(8).map_or("0".to_owned(), |tag| self.text(tag.value))
    }

    fn handle(self, entity: Record) -> Option<String> {
        entity.get(5).map(|tag| self.text(tag.value).chars().take(16).collect())
    }

    /// The id of the obstacle that an entity gives, by which CAD can find the entity.
    pub fn id(self, entity: Record) -> String {
        let layer: String = self.layer(entity).chars().take(ID_CHARACTERS).collect();
        let mark = self.handle(entity).unwrap_or_else(|| format!("at line {}", entity.line));
        format!("{layer} {mark}")
    }

    /// An entity, for a message.
    pub fn place(self, entity: Record) -> String {
        let (layer, kind) = (excerpt(&self.layer(entity)), excerpt(&self.text(entity.kind)));
        let handle = self.handle(entity).map_or(String::new(), |it| format!("handle {it}, "));
        format!("layer {layer:?}, {kind} ({handle}line {})", entity.line)
    }

    pub fn blame(self, entity: Record, fault: EntityFault) -> FloorProblem {
        FloorProblem::Entity { entity: self.place(entity), fault }
    }
}

/// A character that the code page lacks is written as `\U+` and four digits.
fn unescaped(text: &str) -> String {
    let mut parts = text.split("\\U+");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let number = part.get(..4).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        match number.and_then(char::from_u32) {
            Some(character) => plain += &format!("{character}{}", &part[4..]),
            None => plain += &format!("\\U+{part}"),
        }
    }
    plain
}
