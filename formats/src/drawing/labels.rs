//! Writes names on the bodies of one view, wherever one can stand without covering another.

use crate::escape::markup;
use std::io::{self, Write};

const LINE: f64 = 12.0;
/// The width of a character, on the wide side.
const CHARACTER: f64 = 6.4;
const LONGEST: usize = 18;
/// A body whose radius on the page is less than this is too small to tell which a label means.
const SMALLEST: f64 = 7.0;

/// The centre and half the width of each label so far.
#[derive(Default)]
pub(super) struct Labels(Vec<([f64; 2], f64)>);

impl Labels {
    pub fn write(
        &mut self,
        name: &str,
        [x, y]: [f64; 2],
        radius: f64,
        out: &mut impl Write,
    ) -> io::Result<()> {
        if radius < SMALLEST {
            return Ok(());
        }
        let text = shortened(name);
        let half = text.chars().count() as f64 * CHARACTER / 2.0;
        let is_free = |y: &f64| {
            self.0
                .iter()
                .all(|(at, other)| (at[0] - x).abs() > half + other || (at[1] - y).abs() >= LINE)
        };
        let shifts = [0.0, 1.0, -1.0, 2.0, -2.0].into_iter().map(|lines: f64| lines * (LINE + 1.0));
        let Some(y) =
            shifts.filter(|shift| shift.abs() < radius).map(|shift| y + shift).find(is_free)
        else {
            return Ok(());
        };
        self.0.push(([x, y], half));
        writeln!(
            out,
            r#"<text class="label" x="{x:.1}" y="{:.1}">{}</text>"#,
            y + 4.0,
            markup(&text)
        )
    }
}

/// A long name loses its middle, since its end tells the copies apart.
fn shortened(name: &str) -> String {
    let characters: Vec<char> = name.chars().collect();
    if characters.len() <= LONGEST {
        return name.to_owned();
    }
    let (start, end) = (&characters[..LONGEST - 6], &characters[characters.len() - 5..]);
    start.iter().chain(&['…']).chain(end).collect()
}
