//! Matches the named positions of a file with the bodies of an instance.

use crate::Problem;
use crate::escape::{as_in_a_table, excerpt, printable, trimmed};
use crate::number::Exact;
use phipack_common::{Instance, Point};
use std::cell::OnceCell;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// The bodies of an instance, and the positions that have been read for them so far.
pub(crate) struct Roster<'a> {
    instance: &'a Instance,
    exact: HashMap<String, usize>,
    /// For each of [`LIKENESSES`], the bodies by that key, with none under a key that two share.
    alike: [OnceCell<HashMap<String, Option<usize>>>; LIKENESSES.len()],
    positions: Vec<Option<Point>>,
}

/// Keys that a name keeps when a table is written and saved again, the closest first.
const LIKENESSES: [fn(&str) -> String; 4] =
    [printable, as_saved, |name| as_saved(&printable(name)), as_a_value];

/// A name without what saving it may change: outer spaces, line ends, and how accents are encoded.
fn as_saved(name: &str) -> String {
    as_in_a_table(name).nfc().collect()
}

/// A spreadsheet takes `007` for 7, `1.10` for 1.1 and `true` for TRUE, and shows its own mark.
fn as_a_value(name: &str) -> String {
    let name = trimmed(name);
    match name.replace(',', ".").parse::<f64>() {
        Ok(value) if value.is_finite() => Exact(value).to_string(),
        _ if ["true", "false"].contains(&&*name.to_lowercase()) => name.to_lowercase(),
        _ => name.to_owned(),
    }
}

impl<'a> Roster<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let count = instance.body_count();
        let exact = (0..count).map(|body| (instance.body_name(body), body)).collect();
        Self { instance, exact, alike: Default::default(), positions: vec![None; count] }
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        let index = |key: fn(&str) -> String| {
            let mut bodies = HashMap::new();
            for (name, &body) in &self.exact {
                bodies.entry(key(name)).and_modify(|slot| *slot = None).or_insert(Some(body));
            }
            bodies
        };
        let mut indexes = LIKENESSES.into_iter().zip(&self.alike);
        self.exact.get(id).copied().or_else(|| {
            indexes.find_map(|(key, bodies)| *bodies.get_or_init(|| index(key)).get(&key(id))?)
        })
    }

    /// Records a position. `place` says where in the file it stands.
    pub fn put(&mut self, id: &str, at: Point, place: impl Fn() -> String) -> Result<(), Problem> {
        let Some(body) = self.find(id) else {
            return Err(Problem::UnknownBody { place: place(), id: excerpt(id) });
        };
        match self.positions[body].replace(at) {
            Some(_) => Err(Problem::RepeatedBody { place: place(), id: excerpt(id) }),
            None => Ok(()),
        }
    }

    /// The positions in the order of the bodies, if every body has one.
    pub fn finish(self) -> Result<Vec<Point>, Problem> {
        let total = self.positions.len();
        let first = self.positions.iter().position(Option::is_none);
        let found: Vec<Point> = self.positions.into_iter().flatten().collect();
        match first.map(|body| self.instance.body_name(body)) {
            Some(id) => Err(Problem::MissingBodies { count: total - found.len(), total, id }),
            None => Ok(found),
        }
    }
}
