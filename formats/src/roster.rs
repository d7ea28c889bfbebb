//! Matches the named positions of a file with the bodies of an instance.

use crate::Problem;
use crate::escape::{as_in_a_table, excerpt, printable, trimmed};
use crate::number::Exact;
use phipack_common::limits::MAX_BODIES;
use phipack_common::{Draft, Figures, Goal, Instance, Point};
use std::cell::OnceCell;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// A start that gives no size for its periodic box gets one in which the bodies are this dense.
const LOOSE_DENSITY: f64 = 0.6;

/// The bodies of an instance, and the positions that have been read for them so far.
pub(crate) struct Roster<'a> {
    instance: &'a Instance,
    exact: HashMap<String, usize>,
    /// For each of [`LIKENESSES`], the bodies by that key, with none under a key that two share.
    alike: [OnceCell<HashMap<String, Option<usize>>>; LIKENESSES.len()],
    positions: Vec<Option<Point>>,
    homes: Vec<u32>,
    turned: Vec<bool>,
    is_named: Vec<bool>,
    /// The names that no body has, if those are allowed. Bodies may then be missing too.
    strangers: Option<Vec<String>>,
}

/// A placement as it was read.
pub struct Reading {
    /// The positions of the bodies that the file has.
    pub draft: Draft,
    /// The names in the file that no body has.
    pub strangers: Vec<String>,
}

/// The sizes that a file states.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sizes {
    pub height: Option<f64>,
    pub length: Option<f64>,
    pub scale: Option<f64>,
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
        Self {
            instance,
            exact,
            alike: Default::default(),
            positions: vec![None; count],
            homes: vec![0; if instance.is_order() { count } else { 0 }],
            turned: vec![false; count],
            is_named: vec![false; count],
            strangers: None,
        }
    }

    pub fn lenient(instance: &'a Instance) -> Self {
        Self { strangers: Some(Vec::new()), ..Self::new(instance) }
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
        // A count that has changed from 1 or to it renames the first copy.
        let renamed = || {
            let other = id.strip_suffix("#1").map_or_else(|| format!("{id}#1"), str::to_owned);
            self.exact.get(&other).copied().filter(|_| self.strangers.is_some())
        };
        self.exact.get(id).copied().or_else(renamed).or_else(|| {
            indexes.find_map(|(key, bodies)| *bodies.get_or_init(|| index(key)).get(&key(id))?)
        })
    }

    /// Records a position, or that a body is left out. `place` says where in the file it stands.
    pub fn put(
        &mut self,
        id: &str,
        at: Option<Point>,
        place: impl Fn() -> String,
    ) -> Result<(), Problem> {
        let Some(body) = self.find(id) else {
            let strangers = self
                .strangers
                .as_mut()
                .ok_or_else(|| Problem::UnknownBody { place: place(), id: excerpt(id) })?;
            strangers.extend(at.map(|_| excerpt(id)));
            return Ok(());
        };
        if std::mem::replace(&mut self.is_named[body], true) {
            return Err(Problem::RepeatedBody { place: place(), id: excerpt(id) });
        }
        if at.is_none() && self.instance.body(body).at.is_some() && self.strangers.is_none() {
            return Err(Problem::FixedLeftOut(excerpt(id)));
        }
        let lift = self.instance.body(body).form().lift();
        self.positions[body] = at.map(|[x, y, z]| [x, y, z - lift]);
        Ok(())
    }

    /// Records whether a body has a quarter turn, which means nothing for one that is round and upright.
    pub fn turn(
        &mut self,
        id: &str,
        is_turned: bool,
        place: impl Fn() -> String,
    ) -> Result<(), Problem> {
        let Some(body) = self.instance.has_boxes().then(|| self.find(id)).flatten() else {
            return Ok(());
        };
        let object = self.instance.body(body);
        if is_turned && object.shape.is_box() && !object.has_twin() && self.strangers.is_none() {
            return Err(Problem::NeverTurns { place: place(), id: excerpt(id) });
        }
        self.turned[body] = object.has_twin() && is_turned != object.is_turned;
        Ok(())
    }

    /// Records the container of a body, from 1. A start for one container has only the bodies of the first.
    pub fn house(
        &mut self,
        id: &str,
        number: Option<f64>,
        place: impl Fn() -> String,
    ) -> Result<(), Problem> {
        let Some((number, body)) =
            number.filter(|&it| it != 1.0).and_then(|it| Some((it, self.find(id)?)))
        else {
            return Ok(());
        };
        if number.fract() != 0.0 || !(1.0..=MAX_BODIES as f64).contains(&number) {
            return Err(Problem::BadContainer(place()));
        }
        match self.homes.get_mut(body) {
            Some(home) => *home = number as u32 - 1,
            None if self.strangers.is_some() => self.positions[body] = None,
            None => return Err(Problem::OnlyOneContainer(place())),
        }
        Ok(())
    }

    /// Whether a turn means anything for some body.
    pub fn has_turns(&self) -> bool {
        self.instance.has_boxes()
    }

    /// Whether the instance is an order.
    pub fn has_homes(&self) -> bool {
        self.instance.is_order()
    }

    /// The draft, if no body is missing. `lists_left_out` tells whether the file had to name those.
    pub fn finish(self, sizes: Sizes, lists_left_out: bool) -> Result<Reading, Problem> {
        let (instance, is_strict) = (self.instance, self.strangers.is_none());
        let is_missing = |&body: &usize| {
            let object = instance.body(body);
            let may_go = instance.goal() == Goal::Fill && object.at.is_none();
            self.positions[body].is_none()
                && !(may_go && (object.is_filler || self.is_named[body] || !lists_left_out))
        };
        let mut missing = (0..instance.body_count()).filter(is_missing);
        if let Some(first) = missing.next().filter(|_| is_strict) {
            let (count, total) = (1 + missing.count(), instance.body_count());
            return Err(Problem::MissingBodies { count, total, id: instance.body_name(first) });
        }
        let mut draft =
            Draft::partial(0.0, self.positions).with_homes(self.homes).with_turns(self.turned);
        draft.size = match sizes.of(instance, lists_left_out && is_strict) {
            Ok(Some(size)) => size,
            Err(problem) if is_strict => return Err(problem),
            _ if instance.container().has_moving_walls() => draft.least_size(instance),
            _ => instance.size_at_density(LOOSE_DENSITY),
        };
        Ok(Reading { draft, strangers: self.strangers.unwrap_or_default() })
    }
}

/// A draft of one instance as the start of another, just as if it had been written and read.
pub fn carry_over(from: &Instance, draft: &Draft, to: &Instance) -> Result<Reading, Problem> {
    let (mut roster, figures) = (Roster::lenient(to), Figures::of(from, draft));
    for (body, at) in draft.placed() {
        let (name, place) = (from.body_name(body), || "the start".to_owned());
        let object = draft.object(from, body);
        roster.put(&name, Some(object.form().position(at)), place)?;
        roster.turn(&name, object.is_turned, place)?;
        roster.house(&name, Some(f64::from(draft.home(body) + 1)), place)?;
    }
    let [length, scale] =
        ["length", "scale"].map(|name| (from.goal().measure() == name).then_some(figures.measure));
    roster.finish(Sizes { height: Some(figures.height), length, scale }, true)
}

impl Sizes {
    /// The size that the instance's goal asks for, if it is stated.
    fn of(self, instance: &Instance, is_required: bool) -> Result<Option<f64>, Problem> {
        let (container, field) = (instance.container(), instance.goal().measure());
        let refuse = |field, reason: String| Err(Problem::Size { field, reason });
        let size = match instance.goal() {
            Goal::Height if container.has_moving_walls() => return Ok(self.height),
            Goal::Height => self.height,
            Goal::Fill => Some(container.ceiling(0.0)),
            Goal::Length => self.length,
            Goal::Base | Goal::Size => self.scale.map(|scale| scale * container.gauge()),
        };
        match size {
            None if !container.has_moving_walls() => refuse(
                field,
                "is missing, and positions alone do not give the size of a periodic box".to_owned(),
            ),
            None if is_required => refuse(
                field,
                format!("is missing, and the instance minimises its {}", instance.goal().word()),
            ),
            Some(size) if !(container.has_size(size) && size.is_finite()) => {
                refuse(field, "is too small to give the base an outline".to_owned())
            }
            Some(size)
                if self
                    .height
                    .is_some_and(|height| height > container.ceiling(size) * (1.0 + 1e-12)) =>
            {
                refuse(
                    "height",
                    format!("is above the container's ceiling, {}", Exact(container.ceiling(size))),
                )
            }
            size => Ok(size),
        }
    }
}
