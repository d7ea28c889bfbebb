//! What the name of a column means.

use crate::length::Unit;

/// Characters of a heading that are looked at. No known name is near as long.
const LONGEST: usize = 100;

/// What a column of a parts list holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Field {
    Id,
    Shape,
    Radius,
    Diameter,
    Length,
    Height,
    CapTop,
    CapBottom,
    /// One height for both caps.
    Caps,
    Count,
    Clearance,
    FaceDistances,
}

impl Field {
    pub fn is_length(self) -> bool {
        !matches!(self, Self::Id | Self::Shape | Self::Count)
    }
}

/// Each field with the names that surely mean it, and those that mean it only when no column has
/// a better one, best first.
type Names = (Field, &'static [&'static str], &'static [&'static str]);

#[rustfmt::skip]
const NAMES: [Names; 12] = [
    (Field::Id, &["id"], &["name", "tag", "label", "part_name", "object", "part", "item", "part_number", "part_no"]),
    (Field::Shape, &["shape"], &["geometry", "form", "type", "kind"]),
    (Field::Radius, &["radius", "outer_radius"], &["r"]),
    (Field::Diameter, &["diameter", "outer_diameter", "outside_diameter", "diam", "dia", "ø", "⌀"], &["od", "d"]),
    (Field::Length, &["length", "straight_length"], &["len", "l"]),
    (Field::Height, &["total_height", "overall_height", "total_length", "overall_length", "height"], &["h"]),
    (Field::CapTop, &["cap_top", "top_cap"], &[]),
    (Field::CapBottom, &["cap_bottom", "bottom_cap"], &[]),
    (Field::Caps, &["caps", "cap", "cap_height"], &[]),
    (Field::Count, &["count", "quantity", "qty", "copies"], &["pieces", "pcs", "amount", "n"]),
    (Field::Clearance, &["clearance"], &[]),
    (Field::FaceDistances, &["face_distances"], &[]),
];

/// Real headings that are near a known name, and no slip of the pen.
const INNOCENT: [&str; 14] = [
    "weight",
    "weights",
    "quality",
    "mount",
    "county",
    "share",
    "shade",
    "same",
    "cad",
    "map",
    "capex",
    "parameter",
    "perimeter",
    "containerheight",
];

/// The name of a column, in lower case and apart from its unit.
pub(super) struct Heading {
    words: Vec<String>,
    /// What stood in brackets, or the unit that ended the name.
    pub remark: Option<String>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let text: String = text.chars().take(LONGEST).collect();
        let (name, remark) = match text.split_once(['(', '[', '{']) {
            Some((name, rest)) => {
                (name, Some(rest.trim_end_matches([')', ']', '}', '*', ':', ' '])))
            }
            None => (&text[..], None),
        };
        let words = |text: &str| -> Vec<String> {
            let words = text.split(|c: char| !c.is_alphanumeric() && c != '⌀');
            words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
        };
        let whole = Self { words: words(&text), remark: None };
        let (mut words, mut remark) = (words(name), remark.map(str::to_owned));
        if remark.is_none() && words.len() > 1 {
            remark = words.pop_if(|last| Unit::named(last).is_some());
            words.pop_if(|last| remark.is_some() && last == "in");
        }
        if whole.meaning().is_some() { whole } else { Self { words, remark } }
    }

    /// The name without spaces, so that `cap_top`, `Cap top` and `capTop` are one.
    pub fn key(&self) -> String {
        self.words.concat()
    }

    /// The field, and the rank of this name among its names. Rank 0 is sure.
    pub fn meaning(&self) -> Option<(Field, usize)> {
        let key = self.key();
        let is_key = |name: &&str| name.chars().filter(|&c| c != '_').eq(key.chars());
        NAMES.iter().find_map(|(field, sure, likely)| {
            let rank = sure.iter().any(is_key).then_some(0);
            Some((*field, rank.or_else(|| Some(1 + likely.iter().position(is_key)?))?))
        })
    }

    /// The known name that this unknown one is a slip of. A longer name that holds a known one,
    /// such as `service clearance`, counts when no column gives that field.
    pub fn resembles(&self, is_given: impl Fn(Field) -> bool) -> Option<&'static str> {
        let key = self.key();
        if INNOCENT.contains(&&key[..]) {
            return None;
        }
        let sure =
            NAMES.iter().flat_map(|(field, sure, _)| sure.iter().map(|name| (*field, *name)));
        let near = |word: &str, name: &str| {
            let name = name.replace('_', "");
            let slips = match name.len() {
                0..=2 => return false,
                3 => return word == format!("{name}s") || (word, &name[..]) == ("qyt", "qty"),
                4..=5 => 1,
                _ => 2,
            };
            !INNOCENT.contains(&word) && strsim::osa_distance(word, &name) <= slips
        };
        let holds = |field: Field, name: &str| {
            let matters = !matches!(field, Field::Id | Field::Shape) && !is_given(field);
            let is_name = |word: &String| word == name || (name.len() > 6 && near(word, name));
            matters && (self.words.iter().any(is_name) || (name.len() > 5 && key.contains(name)))
        };
        let mut names = sure.chain([(Field::Id, "name")]);
        let slip = names.clone().filter(|(_, name)| near(&key, name));
        let slip = slip.min_by_key(|(_, name)| strsim::osa_distance(&key, name));
        slip.or_else(|| names.find(|&(field, name)| holds(field, name))).map(|(_, name)| name)
    }
}
