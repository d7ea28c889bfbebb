//! Finds the known name of which an unknown heading is a slip of the pen.

use super::heading::Heading;
use crate::field::Field;
use crate::words::Word;
use strsim::osa_distance;

const NAMES: [(Field, &str); 21] = [
    (Field::Shape, "shape"),
    (Field::Radius, "radius"),
    (Field::Diameter, "diameter"),
    (Field::Diameter, "durchmesser"),
    (Field::Length, "length"),
    (Field::Length, "straight_length"),
    (Field::Height, "height"),
    (Field::Height, "total_height"),
    (Field::CapTop, "cap_top"),
    (Field::CapTop, "top_cap"),
    (Field::CapBottom, "cap_bottom"),
    (Field::CapBottom, "bottom_cap"),
    (Field::Caps, "cap_height"),
    (Field::Count, "count"),
    (Field::Count, "quantity"),
    (Field::Count, "qty"),
    (Field::Count, "copies"),
    (Field::Clearance, "clearance"),
    (Field::Clearance, "min_distance"),
    (Field::Clearance, "wall_distance"),
    (Field::FaceDistances, "face_distances"),
];

/// Whether a heading is one letter from "name", as it is in several languages.
pub(super) fn resembles_name(heading: &Heading) -> bool {
    matches!(&heading.tokens[..], [only] if only.word == Word::Unknown && only.text.len() < 6 && osa_distance(&only.text, "name") == 1)
}

/// The field and the name that a heading, or an unknown word in it, is nearest to.
pub(super) fn resembled(heading: &Heading) -> Option<(Field, &'static str)> {
    let unknown = || heading.plain().filter(|token| token.word == Word::Unknown);
    unknown().next()?;
    let key = heading.key();
    let words = unknown().map(|token| &*token.text).filter(|word| word.len() > 6);
    let mut best = None;
    for word in words.chain([&*key]) {
        for (field, name) in NAMES {
            let bare = name.replace('_', "");
            let allowed = match bare.len() {
                ..=3 => usize::from(word == "qyt"),
                4..=6 => 1,
                _ => 2,
            };
            if word.len().abs_diff(bare.len()) <= allowed
                && let slips = osa_distance(word, &bare)
                && slips <= allowed
                && best.is_none_or(|(fewest, _)| slips < fewest)
            {
                best = Some((slips, (field, name)));
            }
        }
    }
    best.map(|(_, found)| found)
}
