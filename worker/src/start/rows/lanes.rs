//! The patterns in which like piles stand: square rows, or rows that nest in each other.

use super::pile::Pile;
use phipack_common::Instance;

/// Evenly spaced lines along the container, about its middle. Nested rows take every other one in turn.
#[derive(Clone, Copy)]
pub(super) struct Lanes {
    pub count: usize,
    spacing: f64,
    nests: bool,
    /// The distance from one row to the next.
    pitch: f64,
}

impl Lanes {
    /// It has no lane if the pile is too wide.
    pub fn square(instance: &Instance, pile: &Pile) -> Self {
        let (span, apart) = (span(instance, pile), pile.apart(instance, pile));
        let count = ((span + instance.tolerance() / 4.0) / apart + 1.0).max(0.0) as usize;
        Self { count, spacing: apart, nests: false, pitch: apart }
    }

    /// The pattern that has most of so many piles with their axes in a length, and then is the shortest.
    pub fn densest(instance: &Instance, pile: &Pile, piles: usize, length: f64) -> Self {
        let (square, span) = (Self::square(instance, pile), span(instance, pile));
        let apart = square.spacing;
        let nested = |count: usize| {
            let spacing = span / (count - 1) as f64;
            let pitch = ((apart - spacing) * (apart + spacing)).sqrt().max(apart / 2.0);
            Self { count, spacing, nests: true, pitch }
        };
        let most = ((2.0 * span / apart) as usize + 1).max(2);
        let patterns = (square.count.max(1) + 1..=most).map(nested);
        let cost = |lanes: &Self| {
            let rows =
                ((length + instance.tolerance() / 4.0) / lanes.pitch + 1.0).max(0.0) as usize;
            let held = lanes.held(rows).min(piles);
            let used = (0..=rows).find(|&rows| lanes.held(rows) >= held).unwrap_or(rows);
            (piles - held, (used as f64 - 1.0) * lanes.pitch)
        };
        patterns.fold(square, |best, next| if cost(&next) < cost(&best) { next } else { best })
    }

    fn held(&self, rows: usize) -> usize {
        if self.nests {
            (rows * self.count + rows % 2 * (self.count % 2)) / 2
        } else {
            rows * self.count
        }
    }

    /// How far each of up to so many piles in a row is from the middle line. A short row stands in the middle.
    pub fn row(&self, number: usize, most: usize) -> Vec<f64> {
        let (first, step) = if self.nests { (number % 2, 2) } else { (0, 1) };
        let count = if self.nests { self.count } else { self.count.min(most) };
        let offset = |lane: usize| (lane as f64 - (count as f64 - 1.0) / 2.0) * self.spacing;
        let all: Vec<f64> = (first..count).step_by(step).map(offset).collect();
        all.iter().copied().skip(all.len().saturating_sub(most) / 2).take(most).collect()
    }
}

/// The width that the pile's axis has.
pub(super) fn span(instance: &Instance, pile: &Pile) -> f64 {
    let [low, high] = instance.container().given_base().bounds();
    high[1] - low[1] - 2.0 * pile.inset(1)
}
