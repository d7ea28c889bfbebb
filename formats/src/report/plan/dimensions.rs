//! The dimensions around the plan of a room: its overall size, and the coordinates of what is in it.

use crate::drawing::View;
use crate::escape::markup;
use crate::unit_suffix;
use crate::verdict::rounded;
use std::io::{self, Write};

/// The room that a figure takes along the edge.
const PITCH: f64 = 10.5;
/// How far from the plan the overall dimension is, and the line of the coordinates, and their figures.
const OVERALL: f64 = 14.0;
const LINE: f64 = 8.0;
const FIGURES: f64 = 20.0;

/// A coordinate, and the other coordinate of the point that has it.
pub(super) struct Ordinate {
    pub value: f64,
    pub from: f64,
}

/// The dimensions along x or y.
pub(super) struct Dimensions<'a> {
    pub view: &'a View<'a>,
    pub axis: usize,
}

impl Dimensions<'_> {
    /// The point of the page that is so far along the axis, and so far across it, from the least corner.
    fn point(&self, along: f64, across: f64) -> String {
        let (x, y) = if self.axis == 0 { (along, across) } else { (across, along) };
        format!("{:.2} {:.2}", self.view.left + x, self.view.bottom - y)
    }

    fn offset(&self, axis: usize, value: f64) -> f64 {
        (value - self.view.low[axis]) * self.view.scale
    }

    /// Above the plan for x, and to its right for y.
    pub fn write_overall(&self, out: &mut Vec<u8>) -> io::Result<()> {
        let (View { instance, low, high, .. }, axis) = (self.view, self.axis);
        let [length, edge] = [axis, 1 - axis].map(|axis| self.offset(axis, high[axis]));
        let line = edge + OVERALL;
        let ends = [0.0, length].map(|end| {
            let [foot, head, tick] = [edge + 3.0, line + 4.0, line].map(|it| self.point(end, it));
            format!("M{foot}L{head}M{tick}m-3 3l6 -6")
        });
        let [from, to] = [0.0, length].map(|end| self.point(end, line));
        writeln!(out, r#"<path class="dimension" d="M{from}L{to}{}"/>"#, ends.concat())?;
        let (beyond, turn) = [(4.0, 0), (12.0, -90)][axis];
        writeln!(
            out,
            r#"<text class="size label" font-weight="bold" transform="translate({}) rotate({turn})">{}</text>"#,
            self.point(length / 2.0, line + beyond),
            rounded(instance, high[axis] - low[axis]) + &markup(&unit_suffix(instance))
        )
    }

    /// Below the plan for x, and to its left for y. Each has a faint line from the furthest point that has it.
    pub fn write_ordinates(&self, mut all: Vec<Ordinate>, out: &mut Vec<u8>) -> io::Result<()> {
        let (view, axis) = (self.view, self.axis);
        let text = |ordinate: &Ordinate| rounded(view.instance, ordinate.value);
        all.sort_by(|a, b| a.value.total_cmp(&b.value));
        all.dedup_by(|next, kept| {
            let is_same = text(next) == text(kept);
            if is_same {
                kept.from = kept.from.max(next.from);
            }
            is_same
        });
        let length = self.offset(axis, view.high[axis]);
        if all.len() as f64 * PITCH > length + 2.0 * PITCH {
            all.dedup_by(|next, kept| (next.value - kept.value) * view.scale < PITCH);
        }
        let ticks: Vec<f64> = all.iter().map(|it| self.offset(axis, it.value)).collect();
        let [from, to] = [0.0, length].map(|end| self.point(end, -LINE));
        writeln!(out, r#"<path class="dimension" d="M{from}L{to}"/>"#)?;
        for ((ordinate, &tick), place) in all.iter().zip(&ticks).zip(spread(&ticks, length)) {
            let [from, edge, line] = [self.offset(1 - axis, ordinate.from), 0.0, -LINE - 2.0]
                .map(|it| self.point(tick, it));
            let [bend, figure] = [2.0 - FIGURES, -FIGURES].map(|it| self.point(place, it));
            writeln!(out, r#"<path class="axis" d="M{from}L{edge}"/>"#)?;
            writeln!(out, r#"<path class="dimension" d="M{edge}L{line}L{bend}"/>"#)?;
            writeln!(
                out,
                r#"<text class="size ordinate" dy="3.3" transform="translate({figure}) rotate({})">{}</text>"#,
                [-90, 0][axis],
                text(ordinate)
            )?;
        }
        let name = self.point(length + 2.0 * PITCH, -LINE);
        writeln!(
            out,
            r#"<text class="size label axis-name" dy="3" transform="translate({name})">{}</text>"#,
            ["x", "y"][axis]
        )
    }
}

/// Places near some rising ones that are a pitch apart, and hardly beyond the edge's length.
fn spread(wanted: &[f64], length: f64) -> Vec<f64> {
    // Each run of figures is centred on its ticks, and takes in the run before it if they meet.
    let mut runs: Vec<(f64, f64)> = Vec::new();
    for &place in wanted {
        let (mut first, mut count) = (place, 1.0);
        while let Some((start, more)) = runs.pop_if(|run| run.0 + run.1 * PITCH > first) {
            first = (start * more + (first - more * PITCH) * count) / (more + count);
            count += more;
        }
        runs.push((first, count));
    }
    let places = runs
        .into_iter()
        .flat_map(|(first, count)| (0..count as u32).map(move |k| first + f64::from(k) * PITCH));
    let within = |(index, place): (usize, f64)| {
        let (before, after) = (index as f64, (wanted.len() - 1 - index) as f64);
        place.min(length + (1.0 - after) * PITCH).max((before - 1.0) * PITCH)
    };
    places.enumerate().map(within).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_that_would_meet_move_apart_evenly() {
        let places = spread(&[0.0, 50.0, 51.0, 52.0, 100.0], 100.0);
        assert_eq!(places, [0.0, 51.0 - PITCH, 51.0, 51.0 + PITCH, 100.0]);
    }
}
