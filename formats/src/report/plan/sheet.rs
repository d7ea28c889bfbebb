//! The plan of a room, to a round scale on paper, with its dimensions and a scale bar.

use super::dimensions::{Dimensions, Ordinate};
use crate::drawing::{Numbered, View};
use crate::escape::markup;
use crate::length::Unit;
use crate::number::brief;
use crate::prism::Prism;
use crate::unit_suffix;
use phipack_common::{Instance, Placement};
use std::io::{self, Write};

/// The drawing's units are CSS pixels, so that it prints at its own size.
const PER_METRE: f64 = 96_000.0 / 25.4;
/// The width of the drawing, which both A4 and Letter have, and the most height of the room in it.
const WIDTH: f64 = 700.0;
const TALLEST: f64 = 640.0;
const LEFT: f64 = 68.0;
const RIGHT: f64 = 32.0;
const ABOVE: f64 = 32.0;
const BELOW: f64 = 104.0;
/// The scales of a scale rule, in each power of ten.
const RATIOS: [f64; 10] = [1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 7.5, 10.0];
const BAR: f64 = 120.0;
const BAR_PARTS: usize = 5;
/// A floor with more corners is taken for a curve, whose corners get no dimensions.
const MOST_CORNERS: usize = 16;

/// The least of the factors, times a power of ten, that is not below a number.
fn round_up(least: f64, factors: impl IntoIterator<Item = f64>) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    factors.into_iter().map(|factor| factor * power).find(|&it| it >= least).unwrap_or(10.0 * power)
}

/// The greatest round scale that is within `most`, and its ratio. An instance without a unit has none.
fn round_scale(unit: Option<&Unit>, most: f64) -> (f64, Option<String>) {
    let Some(full_size) = unit.map(|unit| unit.metres() * PER_METRE) else { return (most, None) };
    let least = full_size / most;
    let ratio = round_up(
        least,
        RATIOS.into_iter().filter(|it| {
            least >= 100.0 || least >= 10.0 && *it != 1.25 || [1.0, 2.0, 5.0].contains(it)
        }),
    );
    let words = if ratio >= 1.0 {
        format!("1:{}", brief(ratio))
    } else {
        format!("{}:1", brief(1.0 / ratio))
    };
    (full_size / ratio, Some(words))
}

pub(super) fn write(
    instance: &Instance,
    placement: &Placement,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let [low, high] = instance.container().bounds(placement.size);
    let (length, width, room) = (high[0] - low[0], high[1] - low[1], WIDTH - LEFT - RIGHT);
    let (scale, ratio) = round_scale(Unit::of(instance), (room / length).min(TALLEST / width));
    let (left, bottom) = (LEFT + (room - length * scale) / 2.0, ABOVE + width * scale);
    let view =
        View { instance, placement, axis: 1, left, bottom, low, high, scale, by_stop: false };
    let ratio = ratio
        .map_or(String::new(), |it| format!(", scale {it} <small>when printed at 100%</small>"));
    let height = (bottom + BELOW).ceil();
    writeln!(out, "<figure><figcaption>Plan{ratio}</figcaption>")?;
    writeln!(
        out,
        r#"<svg class="drawing to-scale" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img">"#
    )?;
    for axis in [0, 1] {
        let dimensions = Dimensions { view: &view, axis };
        dimensions.write_overall(out)?;
        dimensions.write_ordinates(ordinates(&view, axis), out)?;
    }
    let bodies: Vec<Numbered> =
        placement.placed().map(|(body, _)| (body, Some(body + 1))).collect();
    view.write(&bodies, &[], out)?;
    write_bar(&view, height - 20.0, out)?;
    writeln!(out, "</svg></figure>")
}

/// The coordinates of the bodies and of the floor's corners along an axis.
fn ordinates(view: &View, axis: usize) -> Vec<Ordinate> {
    let floor = Prism::container(view.instance, view.placement.size).polygon;
    let corners: Vec<[f64; 2]> = match floor.sides().len() {
        ..=MOST_CORNERS => floor.sides().iter().map(|side| side.corner).collect(),
        _ => floor
            .bounds()
            .map(|mut corner| {
                corner[1 - axis] = view.low[1 - axis];
                corner
            })
            .to_vec(),
    };
    let points = view.placement.placed().map(|(_, [x, y, _])| [x, y]).chain(corners);
    points.map(|at| Ordinate { value: at[axis], from: at[1 - axis] }).collect()
}

fn write_bar(view: &View, y: f64, out: &mut Vec<u8>) -> io::Result<()> {
    let step = round_up(BAR / BAR_PARTS as f64 / view.scale, [1.0, 2.0, 5.0]);
    let width = step * view.scale;
    for part in 0..BAR_PARTS {
        let (x, fill) = (LEFT + part as f64 * width, ["#1c2530", "#fff"][part % 2]);
        writeln!(
            out,
            r#"<rect class="bar" x="{x:.2}" y="{y}" width="{width:.2}" height="4" fill="{fill}"/>"#
        )?;
    }
    let (unit, y) = (markup(&unit_suffix(view.instance)), y + 15.0);
    for (part, unit) in [(0.0, ""), (1.0, ""), (BAR_PARTS as f64, &unit)] {
        let (x, value) = (LEFT + part * width, brief(part * step));
        writeln!(out, r#"<text class="size label" x="{x:.2}" y="{y}">{value}{unit}</text>"#)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_room_gets_the_greatest_round_scale_that_fits() {
        let ratio = |unit, length: f64| round_scale(Unit::named(unit), 600.0 / length).1;
        let ratios = [("m", 15.75), ("m", 19.0), ("mm", 31350.0), ("cm", 170.0), ("mm", 40.0)];
        let ratios = ratios.map(|(unit, length)| ratio(unit, length).unwrap());
        assert_eq!(ratios, ["1:100", "1:125", "1:200", "1:15", "2:1"]);
        assert_eq!(round_scale(None, 7.0), (7.0, None));
    }
}
