//! Whether all the bodies of a fill fit.

use super::bound::{padded_floor, padded_volume};
use super::{Draft, lower_bound};
use crate::problem::Instance;

/// A sum must pass its limit by this share to prove anything.
const PROOF: f64 = 1e-7;

/// The answer to whether all counted bodies fit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fit {
    /// They are all in.
    Yes,
    /// They cannot all be.
    No(Misfit),
    /// Some are left out, and nothing proves that they must be.
    NotFound,
}

/// A proof that the counted bodies do not all fit. Objects are numbered from 0.
#[allow(missing_docs, reason = "what is needed, with the distances, and what there is")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Misfit {
    TooTall { object: usize, needed: f64, available: f64 },
    TooWide { object: usize },
    Door { object: usize, way: &'static str, needed: f64, available: f64 },
    TooHeavy { object: usize, available: f64 },
    Containers { needed: f64, available: f64 },
    TooMany { object: usize, most: usize },
    Mass { needed: f64, available: f64 },
    Volume { needed: f64, available: f64 },
    Floor { needed: f64, available: f64 },
    Stack { needed: f64, available: f64 },
}

impl Fit {
    /// The answer that a placement of a fill gives.
    pub fn of(instance: &Instance, placement: &Draft) -> Self {
        if placement.left_out.iter().all(|&body| instance.body(body as usize).is_filler) {
            return Self::Yes;
        }
        Misfit::of(instance).map_or(Self::NotFound, Self::No)
    }

    /// The word for it in JSON.
    pub fn word(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::No(_) => "no",
            Self::NotFound => "not_found",
        }
    }
}

impl Misfit {
    /// The plainest proof that there is.
    pub fn of(instance: &Instance) -> Option<Self> {
        let container = instance.container();
        let (ceiling, area) = (container.ceiling(0.0), container.given_base().area());
        let over = |needed: f64, available: f64| {
            (needed > available * (1.0 + PROOF)).then_some((needed, available))
        };
        let counted = instance.objects().iter().filter(|object| !object.is_filler);
        let needed: f64 = counted.map(|object| object.mass * object.bodies.len() as f64).sum();
        if let Some(available) = instance
            .spec()
            .max_mass
            .filter(|_| !instance.is_order() && needed > instance.max_mass())
        {
            return Some(Self::Mass { needed, available });
        }
        let short = instance
            .objects()
            .iter()
            .enumerate()
            .filter(|(_, object)| object.most_copies < object.bodies.len());
        let of_one_object =
            short.min_by_key(|(_, object)| object.most_copies).map(|(object, row)| {
                let needed = row.footroom() + row.headroom();
                let door =
                    instance.spec().door.and_then(|door| door.refuses(row, instance.tolerance()));
                match (row.most_copies, door, instance.spec().max_mass) {
                    (0, ..) if needed > ceiling => {
                        Self::TooTall { object, needed, available: ceiling }
                    }
                    (0, Some((way, needed, available)), _) => {
                        Self::Door { object, way, needed, available }
                    }
                    (0, _, Some(available)) if row.mass > available => {
                        Self::TooHeavy { object, available }
                    }
                    (0, ..) => Self::TooWide { object },
                    (most, ..) => Self::TooMany { object, most },
                }
            });
        if instance.is_order() {
            let short = over(lower_bound(instance), instance.most_containers());
            return of_one_object
                .or(short.map(|(needed, available)| Self::Containers { needed, available }));
        }
        of_one_object
            .or_else(|| {
                over(padded_floor(instance)?, area)
                    .map(|(needed, available)| Self::Floor { needed, available })
            })
            .or_else(|| {
                over(padded_volume(instance), area * ceiling)
                    .map(|(needed, available)| Self::Volume { needed, available })
            })
            .or_else(|| {
                over(lower_bound(instance), ceiling)
                    .map(|(needed, available)| Self::Stack { needed, available })
            })
    }
}

/// Whether a fill has in all that could possibly be in.
pub fn is_full(instance: &Instance, placement: &Draft) -> bool {
    let most: usize = instance.objects().iter().map(|object| object.most_copies).sum();
    placement.placed_count() >= most
}

/// Whether a fill has in all that was chosen for its `max_mass`.
pub fn is_laden(instance: &Instance, placement: &Draft) -> bool {
    instance
        .objects()
        .iter()
        .zip(placement.counts(instance))
        .all(|(object, count)| count >= object.quota)
}
