//! The text inside a body: as much of its name and its number as can be read there.

use crate::escape::markup;
use std::io::{self, Write};

/// The least and the greatest size of letters.
const SIZES: [f64; 2] = [8.0, 15.0];
/// The width of a character and the height of a line, as shares of that size.
const CHARACTER: f64 = 0.56;
const LINE: f64 = 1.1;
/// In a body that is so many times as tall as wide, a name is turned to fit, or to be as many times larger.
const SLENDER: f64 = 1.6;

pub(super) struct Label {
    lines: Vec<String>,
    size: f64,
    /// Half its width and half its height.
    half: [f64; 2],
    pub has_name: bool,
    is_number_first: bool,
    /// Whether it reads up the page.
    is_upright: bool,
}

impl Label {
    /// The labels that fit in a body of this half width and half height, the fullest first.
    pub fn choices(
        name: impl FnOnce() -> String,
        number: Option<usize>,
        is_number_first: bool,
        room: [f64; 2],
    ) -> impl Iterator<Item = Self> {
        let mut texts: Vec<(Vec<String>, bool)> = Vec::new();
        let first: Vec<String> =
            number.filter(|_| is_number_first).iter().map(usize::to_string).collect();
        if room[0].min(room[1]) >= SIZES[0] / 2.0 {
            let name = name();
            let (id, copy) =
                name.split_at(name.rfind('#').filter(|&at| at > 0).unwrap_or(name.len()));
            let seam =
                id.match_indices(' ').map(|(at, _)| at).min_by_key(|at| at.abs_diff(id.len() / 2));
            let halves = seam.map(|at| vec![id[..at].to_owned(), id[at + 1..].to_owned()]);
            // Under its own number, a body needs no number of its copy.
            let copy = Some(copy.to_owned()).filter(|copy| !copy.is_empty() && first.is_empty());
            let broken = std::iter::once(vec![id.to_owned()]).chain(halves);
            let broken = broken.map(|lines| lines.into_iter().chain(copy.clone()).collect());
            let ways = std::iter::once(vec![name.clone()]).chain(broken);
            texts.extend(ways.map(|lines| ([first.clone(), lines].concat(), true)));
            texts.extend(number.map(|number| (vec![number.to_string()], false)));
        }
        let is_number_first = !first.is_empty();
        texts.into_iter().filter_map(move |(lines, has_name)| {
            // Letters of the Far East are about twice as wide.
            let width = |line: &String| {
                line.chars().map(|c| if c > '\u{2e7f}' { 2.0 } else { 1.0 }).sum::<f64>()
            };
            let half = [
                CHARACTER * lines.iter().map(width).fold(0.0, f64::max),
                LINE * lines.len() as f64 - 0.3,
            ]
            .map(|side| side / 2.0);
            let fit = |[across, along]: [f64; 2]| {
                (0.97 / (across / room[0]).hypot(along / room[1])).min(SIZES[1])
            };
            let is_upright = has_name
                && fit(half) < SIZES[0].max(fit([half[1], half[0]]) / SLENDER)
                && room[1] > SLENDER * room[0];
            let half = if is_upright { [half[1], half[0]] } else { half };
            let size = fit(half);
            (size >= SIZES[0]).then(|| Self {
                lines,
                size,
                half: half.map(|side| side * size),
                is_upright,
                has_name,
                is_number_first,
            })
        })
    }

    /// Whether a body hides any of it. The body has a radius, a straight half and the height of its ends.
    pub fn is_covered(
        &self,
        centre: [f64; 2],
        (at, [radius, straight, ends]): ([f64; 2], [f64; 3]),
    ) -> bool {
        let [across, along] =
            [0, 1].map(|axis| ((centre[axis] - at[axis]).abs() - self.half[axis]).max(0.0));
        across < radius
            && (along <= straight || (across / radius).hypot((along - straight) / ends) < 1.0)
    }

    pub fn write(&self, [x, y]: [f64; 2], out: &mut impl Write) -> io::Result<()> {
        let turn = if self.is_upright {
            format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#)
        } else {
            String::new()
        };
        for (index, line) in self.lines.iter().enumerate() {
            let y = y + self.size
                * (LINE * (index as f64 - (self.lines.len() - 1) as f64 / 2.0) + 0.35);
            let bold =
                if index == 0 && self.is_number_first { r#" font-weight="bold""# } else { "" };
            writeln!(
                out,
                r#"<text class="label" x="{x:.1}" y="{y:.1}" font-size="{:.1}"{bold}{turn}>{}</text>"#,
                self.size,
                markup(line)
            )?;
        }
        Ok(())
    }
}
