//! Matches the named positions of a file with the bodies of an instance.

use crate::Problem;
use crate::escape::{as_in_a_table, excerpt};
use phipack_common::{Instance, Point};
use std::collections::HashMap;

/// The bodies of an instance, and the positions that have been read for them so far.
pub(crate) struct Roster<'a> {
    instance: &'a Instance,
    bodies: HashMap<String, usize>,
    positions: Vec<Option<Point>>,
}

impl<'a> Roster<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let count = instance.body_count();
        let bodies = (0..count).map(|body| (instance.body_name(body), body)).collect();
        Self { instance, bodies, positions: vec![None; count] }
    }

    /// Finds a name also after a spreadsheet has trimmed it or changed its line ends. A name that
    /// two bodies would then share stays as it is.
    pub fn allow_for_spreadsheets(&mut self) {
        let mut changed: HashMap<String, Option<usize>> = HashMap::new();
        for (name, &body) in self.bodies.iter().filter(|(name, _)| as_in_a_table(name) != **name) {
            changed
                .entry(as_in_a_table(name))
                .and_modify(|slot| *slot = None)
                .or_insert(Some(body));
        }
        for (name, body) in changed.into_iter().filter_map(|(name, body)| Some((name, body?))) {
            self.bodies.entry(name).or_insert(body);
        }
    }

    pub fn has(&self, id: &str) -> bool {
        self.bodies.contains_key(id)
    }

    /// Records a position. `place` says where in the file it stands.
    pub fn put(&mut self, id: &str, at: Point, place: impl Fn() -> String) -> Result<(), Problem> {
        let Some(&body) = self.bodies.get(id) else {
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
