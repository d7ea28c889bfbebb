//! One rule of a draft, as a figure and what that must be.

use crate::problem::{Breach, Face};

/// What a body keeps its distance from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Other {
    /// Another body.
    Body(usize),
    /// A face.
    Face(Face),
    /// The place of a fixed body, from which its distance counts as less than none.
    Place,
    /// What should hold the body up. Its height above its place on the floor counts as less than none.
    Support,
    /// The mass that rests on the body. That counts as required, and its `max_load` as the distance.
    Load,
    /// The same for the mass of all bodies and the container's `max_mass`. The body is any one.
    Mass,
    /// The door. The body's height or width counts as required, and the door's as the distance.
    Door,
    /// How far the centre of mass is off the middle along an axis, and may be. The body is any one.
    Balance(usize),
    /// A rule between bodies. The figures are the two masses, numbers of tiers or stops.
    Breach(Breach),
    /// The containers that are used, and those that there are. The body is any one.
    Containers,
}

/// One distance of a draft.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gap {
    /// The body.
    pub body: usize,
    /// What it keeps its distance from.
    pub other: Other,
    /// The distance as placed. It is negative where they overlap.
    pub distance: f64,
    /// The distance that the instance requires.
    pub required: f64,
}

impl Gap {
    /// The same among other numbers for the bodies.
    #[must_use]
    pub fn renumbered(self, number: impl Fn(usize) -> usize) -> Self {
        let other = match self.other {
            Other::Body(body) => Other::Body(number(body)),
            Other::Breach(Breach::OnLighter(body)) => {
                Other::Breach(Breach::OnLighter(number(body)))
            }
            Other::Breach(Breach::OnSooner(body)) => Other::Breach(Breach::OnSooner(number(body))),
            Other::Breach(Breach::InTheWay(body)) => Other::Breach(Breach::InTheWay(number(body))),
            other => other,
        };
        Self { body: number(self.body), other, ..self }
    }

    /// The room to spare, which is negative when the distance is too short.
    pub fn slack(&self) -> f64 {
        self.distance - self.required
    }
}
