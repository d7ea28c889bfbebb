//! Matches the named positions of a file with the bodies of an instance.

use crate::Problem;
use crate::escape::{as_in_a_table, excerpt};
use phipack_common::{Instance, Point};
use std::cell::OnceCell;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// The bodies of an instance, and the positions that have been read for them so far.
pub(crate) struct Roster<'a> {
    instance: &'a Instance,
    exact: HashMap<String, usize>,
    /// By [`loosely`], with no body under a name that two would share.
    loose: OnceCell<HashMap<String, Option<usize>>>,
    positions: Vec<Option<Point>>,
}

/// A name without what saving it may change: outer spaces, line ends, and how accents are encoded.
fn loosely(name: &str) -> String {
    as_in_a_table(name).nfc().collect()
}

impl<'a> Roster<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let count = instance.body_count();
        let exact = (0..count).map(|body| (instance.body_name(body), body)).collect();
        Self { instance, exact, loose: OnceCell::new(), positions: vec![None; count] }
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        let index = || {
            let mut loose = HashMap::new();
            for (name, &body) in &self.exact {
                loose.entry(loosely(name)).and_modify(|slot| *slot = None).or_insert(Some(body));
            }
            loose
        };
        self.exact.get(id).copied().or_else(|| *self.loose.get_or_init(index).get(&loosely(id))?)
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
