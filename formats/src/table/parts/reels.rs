//! Reads the sizes of reels, rolls and coils as their trades list them. The flange is the diameter
//! and the barrel is not. The width is the height, and the wound length is no size at all.

use super::column::Unread;
use super::heading::Heading;
use super::meaning::{Meaning, QUALIFIED};
use super::measure::Measure;
use crate::field::Field;
use crate::length::Unit;
use crate::table::grid::{Cell, Grid, Row};
use crate::words::{Token, Word, tokens};
use std::f64::consts::PI;

const WOUND: &str = "reel spool roll coil bobbin cable rolle spule haspel kabel touret bobine \
    rouleau bobina carrete rollo";
/// How German compounds for such things end.
const WOUND_ENDS: [&str; 5] = ["rolle", "rollen", "spule", "spulen", "kabeltrommel"];
const FLANGE: &str = "flange flansch joue flasque bride ala brida";
/// What lies within the outline.
const INNER: &str = "barrel core hub arbor arbour bore spindle eye kern hulse huelse bohrung \
    mandrin moyeu noyau mandril nucleo";
/// These head the sizes of what is wound up.
const GOODS: &str = "cable kabel gauge caliper";
/// The room between the flanges.
const TRAVERSE: &str = "traverse winding wickel";
const WIDTH: &str = "width wide w breite largeur laize ancho anchura";
/// Columns of one kind that are compared, since each comparison walks the rows.
const MOST_COMPARED: usize = 6;
/// Beside a width, a length of so many diameters is wound up, whatever the goods are called.
const SURELY_WOUND: f64 = 10.0;
/// No roll itself is longer than so many of its diameters.
const LONGEST_ROLL: f64 = 100.0;
/// Sizes that differ by less than this share are the same, as in two units.
const ROUNDING: f64 = 0.01;

fn says(heading: &Heading, words: &str) -> bool {
    heading.tokens.iter().any(|token| token.is_among(words))
}

fn names_wound(cell: &Cell) -> bool {
    let is_compound = |token: &Token| WOUND_ENDS.iter().any(|end| token.text.ends_with(end));
    tokens(cell.words()).iter().any(|token| token.is_among(WOUND) || is_compound(token))
}

pub(super) fn names_wound_goods(row: &Row) -> bool {
    row.cells.iter().any(|(_, cell)| names_wound(cell))
}

/// Whether a heading has one of these words, and no other that changes their meaning.
fn is_just(heading: &Heading, words: &str, with: &[Word]) -> bool {
    let is_idle = |token: &Token| {
        matches!(token.word, Word::Outer | Word::Total | Word::Greatest | Word::Neutral)
            || with.contains(&token.word)
            || token.word.is_thing() && !token.is_among(INNER)
            || token.is_among("bobbin haspel over")
    };
    says(heading, words) && heading.tokens.iter().all(|it| it.is_among(words) || is_idle(it))
}

pub(super) fn is_flange(heading: &Heading) -> bool {
    let is_across = heading.sizes().iter().all(|size| *size == Field::Diameter);
    is_across
        && is_just(heading, FLANGE, &[Word::Diameter, Word::Size, Word::Letter])
        && !heading.has_text("over")
        && !heading.has_text("flanges")
}

fn is_width(heading: &Heading) -> bool {
    let with: &[Word] = if heading.has_text("over") { &[Word::Fitting] } else { &[] };
    is_just(heading, WIDTH, with)
}

/// A column whose sizes are compared before they are read.
#[derive(Clone, Copy)]
struct Sizes {
    /// Its place among the columns that are reviewed.
    at: usize,
    index: usize,
    unit: Option<&'static Unit>,
    /// What makes a radius a diameter.
    factor: f64,
}

impl Sizes {
    fn measure<'a>(&self, row: &'a Row) -> Option<Measure<'a>> {
        let measure = Measure::length(row.get(self.index)?).filter(|it| it.readings()[0] > 0.0)?;
        Some(Measure { unit: measure.unit.or(self.unit), ..measure })
    }

    /// The least and the greatest that its size over the other's can be, whatever the decimal mark.
    fn ratio(&self, other: &Self, row: &Row) -> Option<[f64; 2]> {
        let (above, below) = (self.measure(row)?, other.measure(row)?);
        let units = above.unit.zip(below.unit).map_or(1.0, |(a, b)| a.metres() / b.metres());
        let [a, b] = [0, 1].map(|reading| {
            units * self.factor / other.factor * above.readings()[reading]
                / below.readings()[reading]
        });
        Some([a.min(b), a.max(b)])
    }

    fn exceeds(&self, other: &Self, factor: f64, row: &Row) -> bool {
        self.ratio(other, row).is_some_and(|[least, _]| least > factor * (1.0 + ROUNDING))
    }

    fn may_exceed(&self, other: &Self, row: &Row) -> bool {
        self.ratio(other, row).is_some_and(|[_, most]| most > 1.0 + ROUNDING)
    }

    fn equals(&self, other: &Self, row: &Row) -> bool {
        let is_one = |ratio: &f64| (ratio - 1.0).abs() <= ROUNDING;
        self.ratio(other, row).is_some_and(|ratios| ratios.iter().any(is_one))
    }
}

struct Review<'a> {
    grid: &'a Grid<'a>,
    all: &'a mut [Unread],
    /// The columns whose fields are settled, as by `--column`.
    chosen: &'a [usize],
    /// Whether the headings or the titles say that the goods are wound.
    is_wound: bool,
}

pub(super) fn review(grid: &Grid, all: &mut [Unread], chosen: &[usize]) {
    let has = |test: &dyn Fn(&Heading) -> bool| all.iter().any(|column| test(&column.heading));
    let has_inner = has(&|heading| says(heading, INNER) || says(heading, TRAVERSE));
    let mut headings = grid.titles.iter().chain([&grid.header]).flat_map(|row| &row.cells);
    let signs = [has_inner, has(&is_flange), has(&is_width)];
    let is_wound = signs.into_iter().filter(|&sign| sign).count() > 1
        || headings.any(|(_, cell)| names_wound(cell));
    let mut review = Review { grid, all, chosen, is_wound };
    review.set_inner_sizes_aside();
    review.take_flange();
    review.doubt_flanges();
    if let Some(diameter) = review.diameters().first() {
        review.drop_lesser_diameters(diameter);
        review.set_wound_length_aside(diameter);
        review.take_width(diameter);
    }
}

impl Review<'_> {
    fn is_wound(&self, row: &Row) -> bool {
        self.is_wound || names_wound_goods(row)
    }

    fn is_chosen(&self, index: usize) -> bool {
        self.chosen.contains(&index)
    }

    /// The columns of which the test holds, if they have any size.
    fn find(&self, test: impl Fn(&Unread) -> bool) -> Vec<Sizes> {
        let sizes = |(at, column): (usize, &Unread)| Sizes {
            at,
            index: column.index,
            unit: column.heading.units.first().copied(),
            factor: if matches!(column.meaning, Meaning::Sure(Field::Radius, _)) {
                2.0
            } else {
                1.0
            },
        };
        let found = self.all.iter().enumerate().filter(|(_, it)| test(it)).take(MOST_COMPARED);
        found.map(sizes).filter(|it| self.rows_of(it).next().is_some()).collect()
    }

    fn rows_of(&self, sizes: &Sizes) -> impl Iterator<Item = &Row<'_>> {
        self.grid.rows.iter().filter(|row| sizes.measure(row).is_some())
    }

    /// The columns that give these fields, best first.
    fn sure(&self, fields: &[Field]) -> Vec<Sizes> {
        let rank = |column: &Unread| match column.meaning {
            Meaning::Sure(field, rank) if fields.contains(&field) => Some(rank),
            _ => None,
        };
        let mut found = self.find(|column| rank(column).is_some());
        found.sort_by_key(|sizes| rank(&self.all[sizes.at]));
        found
    }

    fn diameters(&self) -> Vec<Sizes> {
        self.sure(&[Field::Diameter, Field::Radius])
    }

    fn set(&mut self, columns: &[Sizes], meaning: Meaning) {
        for sizes in columns {
            if !self.is_chosen(sizes.index) {
                self.all[sizes.at].meaning = meaning;
            }
        }
    }

    /// A barrel of oil and a core of rock are bodies, but those of a reel are not.
    fn set_inner_sizes_aside(&mut self) {
        let is_size = |column: &Unread| match column.meaning {
            Meaning::Sure(field, _) => field.is_length() && field != Field::Clearance,
            meaning => meaning == Meaning::Unknown,
        };
        let is_inner = |it: &Unread| says(&it.heading, INNER) || says(&it.heading, TRAVERSE);
        // As in "Cable (m)".
        let is_goods = |it: &Unread| it.meaning == Meaning::Unknown && says(&it.heading, GOODS);
        for sizes in self.find(|column| is_size(column) && is_inner(column) || is_goods(column)) {
            let Unread { heading, meaning, .. } = &self.all[sizes.at];
            let meaning = match *meaning {
                Meaning::Sure(field, _) => Meaning::Maybe(field),
                _ if says(heading, TRAVERSE) => Meaning::Maybe(Field::Height),
                _ if says(heading, INNER) => Meaning::Maybe(Field::Diameter),
                _ => Meaning::Measure,
            };
            if self.rows_of(&sizes).all(|row| self.is_wound(row)) {
                self.set(&[sizes], meaning);
            }
        }
    }

    fn drop_lesser_diameters(&mut self, diameter: &Sizes) {
        let mut lesser = self.find(|Unread { heading, meaning, .. }| {
            *meaning == Meaning::Maybe(Field::Diameter)
                && (says(heading, INNER) || says(heading, GOODS))
        });
        lesser.retain(|inner| !self.rows_of(inner).any(|row| inner.exceeds(diameter, 1.0, row)));
        self.set(&lesser, Meaning::Measure);
    }

    /// The flange of a tank's nozzle is less than the tank, and is passed over.
    fn take_flange(&mut self) {
        let flanges = self.find(|it| is_flange(&it.heading) && !self.is_chosen(it.index));
        let others = self.diameters();
        let Some(flange) = flanges.first() else { return };
        let is_within =
            |other: &Sizes| !self.rows_of(other).any(|row| other.exceeds(flange, 1.0, row));
        let yields = |other: &Sizes| {
            !self.is_chosen(other.index)
                && self.rows_of(other).all(|row| flange.measure(row).is_some())
        };
        let is_outline = |row| {
            self.is_wound(row)
                || self.is_length(flange) && others.iter().any(|it| flange.exceeds(it, 1.0, row))
        };
        let unsure = self.find(|column| column.meaning == Meaning::Maybe(Field::Diameter));
        if others.iter().chain(&unsure).all(is_within)
            && self.all.iter().all(|column| column.meaning != Meaning::Sizes)
            && others.iter().all(yields)
            && self.rows_of(flange).all(is_outline)
        {
            self.set(&others, Meaning::Measure);
            self.set(&flanges, Meaning::Sure(Field::Diameter, QUALIFIED + 1));
        }
    }

    /// A bare number may be the class of a pipe's flange.
    fn is_length(&self, flange: &Sizes) -> bool {
        flange.unit.is_some() || self.all[flange.at].heading.has(Word::Diameter)
    }

    /// No size of a flange that is not read may stand out beyond the diameter that is.
    fn doubt_flanges(&mut self) {
        let diameter = self.diameters().first().copied();
        if diameter.is_some_and(|diameter| self.is_chosen(diameter.index)) {
            return;
        }
        let mut flanges = self.find(|Unread { heading, meaning, .. }| {
            says(heading, FLANGE)
                && matches!(meaning, Meaning::Measure | Meaning::Maybe(_) | Meaning::Unknown)
                && !heading.has_any(&[Word::Extent, Word::Mass, Word::BulkUnit, Word::Property])
        });
        flanges.retain(|flange| {
            let sizes = self.all[flange.at].heading.sizes();
            let is_across = self.is_length(flange) && sizes.iter().all(|size| size.is_width());
            self.rows_of(flange).any(|row| {
                diameter.is_none_or(|diameter| flange.may_exceed(&diameter, row))
                    && (is_across || self.is_wound(row))
            })
        });
        self.set(&flanges, Meaning::Rival(Field::Diameter));
    }

    /// What is wound is measured in metres, feet or yards, and goes round more than once.
    fn set_wound_length_aside(&mut self, diameter: &Sizes) {
        let widths = self.find(|column| is_width(&column.heading));
        let (lengths, heights): (Vec<_>, Vec<_>) = (self.sure(&[Field::Length, Field::Height]))
            .into_iter()
            .partition(|sizes| self.all[sizes.at].heading.sizes() == [Field::Length]);
        for length in lengths {
            let is_running = |row: &&Row| {
                let unit = |sizes: &Sizes| sizes.measure(row).and_then(|measure| measure.unit);
                let has_width =
                    widths.iter().any(|it| it.measure(row).is_some() && !it.equals(diameter, row));
                let Some(unit) = unit(&length) else {
                    return unit(diameter).is_some() && has_width && self.is_wound(row);
                };
                unit.metres() > 0.3
                    && (length.exceeds(diameter, PI, row) && self.is_wound(row)
                        || length.exceeds(diameter, SURELY_WOUND, row) && has_width)
            };
            // A roll that lies is as wide and as high as its diameter, and its length is its own.
            let may_lie = |row: &Row| {
                widths.iter().chain(&heights).any(|other| other.equals(diameter, row))
                    && !length.exceeds(diameter, LONGEST_ROLL, row)
            };
            let running: Vec<&Row> = self.rows_of(&length).filter(is_running).collect();
            let meaning = match running.iter().any(|row| may_lie(row)) {
                _ if running.is_empty() => continue,
                true => Meaning::Rival(Field::Height),
                false => Meaning::Maybe(Field::Length),
            };
            self.set(&[length], meaning);
            self.is_wound = true;
        }
    }

    fn take_width(&mut self, diameter: &Sizes) {
        let mut widths = self.find(|it| is_width(&it.heading) && !self.is_chosen(it.index));
        let is_whole = |sizes: &Sizes| {
            let heading = &self.all[sizes.at].heading;
            heading.has_any(&[Word::Outer, Word::Total]) || heading.has_text("over")
        };
        if widths.iter().any(is_whole) {
            widths.retain(is_whole);
        }
        let Some(width) = widths.first() else { return };
        let heights = self.sure(&[Field::Height, Field::Length]);
        if heights.iter().any(|height| self.is_chosen(height.index)) {
            return;
        }
        if heights.is_empty() {
            let mut rows = self.rows_of(width).filter(|row| diameter.measure(row).is_some());
            if rows.all(|row| self.is_wound(row)) {
                drop(rows);
                self.set(&widths, Meaning::Sure(Field::Height, QUALIFIED + 1));
            }
            return;
        }
        // A reel on its rim is as high as its diameter, and its width is what it will stand to.
        let is_rival = |row: &Row| {
            let mut given = heights.iter().filter(|height| height.measure(row).is_some());
            diameter.measure(row).is_some()
                && !width.equals(diameter, row)
                && !given.clone().any(|height| width.equals(height, row))
                && given.any(|height| {
                    height.equals(diameter, row)
                        || self.all[height.at].heading.sizes() == [Field::Length]
                        || width.exceeds(height, 1.0, row) && self.is_wound(row)
                })
        };
        if self.rows_of(width).any(is_rival) {
            self.set(&widths, Meaning::Rival(Field::Height));
        }
    }
}
