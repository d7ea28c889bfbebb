//! Judges from all the numbers of a table whether `1,250` is a fraction or a whole number.

use super::CellFault;
use crate::escape::excerpt;
use crate::numeral::{DecimalMark, Numeral};

/// A reading fits when it is within this factor of the sizes around it,
const NEAR: f64 = 10.0;
/// and the other reading is at least this far from them.
const FAR: f64 = 50.0;

/// The decimal marks that some numbers speak for.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks([bool; 2]);

impl Marks {
    fn add(&mut self, mark: DecimalMark) {
        self.0[mark as usize] = true;
    }

    /// Adds the mark of a number that can be read in only one way.
    pub fn see(&mut self, numeral: Numeral) {
        if let Numeral::Plain(_, Some(mark)) = numeral {
            self.add(mark);
        }
    }

    fn has(self, mark: DecimalMark) -> bool {
        self.0[mark as usize]
    }

    fn is_empty(self) -> bool {
        self.0 == [false; 2]
    }

    fn single(self) -> Option<DecimalMark> {
        [DecimalMark::Point, DecimalMark::Comma]
            .into_iter()
            .find(|&it| self.has(it) && !self.has(it.other()))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Sizes of bodies, which are seldom a thousand times one another. It has their unit's name.
    Size(&'static str),
    Count,
    /// Numbers whose magnitude says nothing, such as positions.
    Free,
}

/// The numbers of one column and unit, each after its digits as they were typed.
pub(super) struct Sample<'a> {
    pub role: Role,
    pub numbers: Vec<(&'a str, Numeral)>,
}

impl Sample<'_> {
    fn plain(&self) -> impl Iterator<Item = (&str, f64)> {
        self.numbers.iter().filter_map(|&(digits, numeral)| match numeral {
            Numeral::Plain(value, _) if value > 0.0 => Some((digits, value)),
            _ => None,
        })
    }
}

/// The sizes that can be read in only one way.
struct Span {
    least: f64,
    greatest: f64,
    /// Whether they are all whole, and none has thousands without a mark.
    suits_groups: bool,
}

impl Span {
    fn new<'a>(sizes: impl Iterator<Item = (&'a str, f64)>) -> Option<Self> {
        let mut span = Self { least: f64::INFINITY, greatest: 0.0, suits_groups: true };
        for (digits, value) in sizes {
            let is_ungrouped = digits.len() > 3 && digits.bytes().all(|byte| byte.is_ascii_digit());
            (span.least, span.greatest) = (span.least.min(value), span.greatest.max(value));
            span.suits_groups &= value.fract() == 0.0 && !is_ungrouped;
        }
        (span.greatest > 0.0).then_some(span)
    }

    /// The factor by which a value lies outside.
    fn distance(&self, value: f64) -> f64 {
        (self.least / value).max(value / self.greatest).max(1.0)
    }
}

/// What the magnitudes of the numbers with two meanings speak for.
#[derive(Default)]
struct Hints {
    marks: Marks,
    /// Those that would overrule even a mark that other cells show.
    strong: Marks,
    /// Whether something speaks against the usual mark, but not enough to choose the other.
    is_uneasy: bool,
}

impl Hints {
    fn new(samples: &[Sample], usual: DecimalMark, separator: Option<char>) -> Self {
        let mut hints = Self::default();
        let is_bare = |(digits, _): (&str, f64)| !digits.contains(['.', ',']);
        let has_bare = samples.iter().any(|sample| sample.plain().any(is_bare));
        for sample in samples {
            let sampled = Span::new(sample.plain());
            let has_own = sampled.is_some();
            let alike = samples.iter().filter(|other| other.role == sample.role);
            let span = sampled.or_else(|| Span::new(alike.flat_map(Sample::plain)));
            let has_bare_count = sample.role == Role::Count && sample.plain().any(is_bare);
            for &(digits, numeral) in &sample.numbers {
                let Numeral::Twofold { mark, fraction, whole } = numeral else { continue };
                // No spreadsheet shows 1.520 beside 880 if it means 1.52.
                let is_padded = digits.ends_with('0');
                match (sample.role, &span) {
                    (Role::Count, _) if has_bare_count || fraction.fract() != 0.0 => {
                        hints.add(mark.other(), fraction.fract() == 0.0);
                    }
                    (Role::Count, _) => hints.is_uneasy |= has_bare,
                    (Role::Size(_), Some(span)) => {
                        let [small, large] = [fraction, whole].map(|it| span.distance(it.abs()));
                        let may_overrule = has_own && (is_padded || separator != Some(','));
                        if large <= NEAR
                            && small >= FAR
                            && span.suits_groups
                            && (mark != usual || may_overrule)
                        {
                            hints.add(mark.other(), has_own && is_padded);
                        } else if small <= NEAR && large >= FAR && (mark == usual || has_own) {
                            hints.add(mark, false);
                        } else {
                            hints.is_uneasy |= large < small;
                        }
                    }
                    _ => {}
                }
            }
        }
        hints.is_uneasy |= hints.marks.is_empty() && look_like_large_bodies(samples, separator);
        hints
    }

    fn add(&mut self, mark: DecimalMark, is_strong: bool) {
        self.marks.add(mark);
        if is_strong {
            self.strong.add(mark);
        }
    }
}

/// Whether the sizes are mostly like `1,200` mm, which is a tank as well as a pellet. Beads between
/// commas, which have one size, are written so too often to be doubted.
fn look_like_large_bodies(samples: &[Sample], separator: Option<char>) -> bool {
    let sizes = || samples.iter().filter(|sample| sample.role == Role::Size("mm"));
    let numbers = sizes().flat_map(|sample| &sample.numbers);
    let twofold = numbers.filter(|(_, numeral)| matches!(numeral, Numeral::Twofold { .. }));
    let (round, other): (Vec<&(&str, Numeral)>, Vec<_>) =
        twofold.partition(|(digits, _)| digits.ends_with('0'));
    round.len() > other.len() && (separator != Some(',') || sizes().count() > 1)
}

pub(super) struct Decimals {
    chosen: Option<DecimalMark>,
    /// The mark that the table shows beyond doubt.
    judged: Option<DecimalMark>,
    /// The mark that is usual with the file's separator, if nothing speaks against it.
    usual: Option<DecimalMark>,
}

impl Decimals {
    /// The cells that are read decide first, then those that are not, and then the magnitudes.
    pub fn new(
        samples: &[Sample],
        unread: Marks,
        separator: Option<char>,
        chosen: Option<DecimalMark>,
        notes: &mut Vec<String>,
    ) -> Self {
        let numbers = || samples.iter().flat_map(|sample| &sample.numbers);
        let mut column_marks = Marks::default();
        numbers().for_each(|(_, numeral)| column_marks.see(*numeral));
        let usual = if separator == Some(';') { DecimalMark::Comma } else { DecimalMark::Point };
        let hints = Hints::new(samples, usual, separator);
        let shown = if column_marks.is_empty() { unread } else { column_marks };
        let judged = match shown.single() {
            Some(mark) => Some(mark).filter(|mark| !hints.strong.has(mark.other())),
            None => hints
                .marks
                .single()
                .filter(|&mark| column_marks.is_empty() && !(hints.is_uneasy && mark == usual)),
        };
        let is_silent = shown.is_empty() && hints.marks.is_empty() && !hints.is_uneasy;
        let decimals = Self { chosen, judged, usual: is_silent.then_some(usual) };
        for mark in [DecimalMark::Point, DecimalMark::Comma] {
            let has_mark = |it: &&(&str, Numeral)| matches!(it.1, Numeral::Twofold { mark: column_marks, .. } if column_marks == mark);
            let is_usual = mark == usual && separator == Some(',') && judged != Some(mark.other());
            if let Some(&(digits, numeral)) = numbers().find(has_mark)
                && chosen.is_none()
                && shown.single() != Some(mark)
                && !is_usual
                && let Ok(value) = decimals.read(digits, numeral)
            {
                notes.push(format!(
                    "{digits:?} was read as {value}, and its like in the same way; \
                     if that is wrong, use --decimal-mark"
                ));
            }
        }
        decimals
    }

    /// The value of a numeral that was typed with these digits.
    pub fn read(&self, digits: &str, numeral: Numeral) -> Result<f64, CellFault> {
        match numeral {
            Numeral::Plain(_, Some(mark)) if self.chosen.is_some_and(|chosen| chosen != mark) => {
                Err(CellFault::OtherMark(excerpt(digits)))
            }
            Numeral::Plain(value, _) => Ok(value),
            Numeral::Twofold { mark, fraction, whole } => match self.chosen.or(self.judged) {
                Some(known) => Ok(if known == mark { fraction } else { whole }),
                None if self.usual == Some(mark) => Ok(fraction),
                None => Err(CellFault::Twofold { text: excerpt(digits), fraction, whole }),
            },
        }
    }
}
