//! What the heading of one column says of sizes or of shares.

use crate::length::Unit;
use crate::powder::Basis;
use crate::table::grid::{Cell, Row};
use crate::table::parts::Heading;
use crate::words::{Token, Word, tokens};
use unicode_normalization::UnicodeNormalization;

const SIEVE: &str = "sieve mesh aperture opening sieb siebweite maschenweite tamis tamiz abertura";
const PASSING: &str = "passing pass passed finer smaller under undersize below durchgang \
    durchgangs siebdurchgang passant tamisat pasante pasa";
const RETAINED: &str = "retained oversize ruckstand ruckstands siebruckstand refus retenido";
/// Unlike what is retained, these always mean all that is coarser.
const COARSER: &str = "over above coarser larger";
/// How the words for a running sum begin.
const CUMULATIVE: [&str; 5] = ["cum", "accum", "acum", "kum", "summe"];
const LOWER: &str =
    "lower low start from von unten untere untergrenze inferieur inferieure inferior desde";
const UPPER: &str =
    "upper high end to bis oben obere obergrenze superieur superieure superior hasta";
const MIDDLE: &str =
    "mid middle midpoint center centre mean average mitte klassenmitte moyen medio";
const CLASS: &str = "class channel bin edge limit bound boundary klasse kanal grenze classe clase";
const TARE: &str = "tare tara empty before initial leer leergewicht siebmasse vide vacio";
/// Beside a sieve, these mean what lies on it.
const CONTENT: &str = "on per net netto soil sample powder material residue auf sur";
const GROSS: &str = "gross after final brutto brut bruto";
/// Characters of a heading that are looked at.
const LONGEST: usize = 160;

/// Where in its class a row's size lies.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Edge {
    Lower,
    Middle,
    Upper,
}

/// What a running sum adds up.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sum {
    Finer,
    Coarser,
}

/// A symbol of ISO 9276, such as `Q3` for the running sum by volume or `p0` for a share by number.
#[derive(Clone, Copy)]
struct Symbol {
    is_sum: bool,
    /// The power of the diameter by which the grains are weighted.
    power: Option<u32>,
}

impl Symbol {
    fn named(word: &str) -> Option<Self> {
        let bare = word.trim_start_matches(['d', 'Δ']);
        let power = match bare.strip_prefix(['Q', 'q', 'P', 'p'])? {
            "" if bare.eq_ignore_ascii_case("q") => None,
            digit @ ("0" | "1" | "2" | "3") => digit.parse().ok(),
            _ => return None,
        };
        Some(Self { is_sum: word.starts_with('Q'), power })
    }
}

#[derive(Clone)]
pub(super) struct Column {
    pub index: usize,
    /// The units of length that it names.
    pub units: Vec<&'static Unit>,
    /// The heading without its spaces, for the signs in it.
    signs: String,
    tokens: Vec<Token>,
    symbol: Option<Symbol>,
}

impl Column {
    pub fn new(index: usize, title: &str) -> Self {
        let plain: String = title.chars().take(LONGEST).nfkc().collect();
        Self {
            index,
            units: Heading::new(title).units,
            signs: plain.split_whitespace().collect(),
            tokens: tokens(title),
            symbol: plain.split(|c: char| !c.is_alphanumeric()).find_map(Symbol::named),
        }
    }

    pub fn all(header: &Row) -> Vec<Self> {
        header.cells.iter().map(|(index, cell)| Self::new(*index, cell.words())).collect()
    }

    pub fn cell<'a>(&self, row: &'a Row) -> Option<&'a Cell<'a>> {
        row.get(self.index)
    }

    /// Whether it has one of these words, which spaces part.
    pub fn says(&self, words: &str) -> bool {
        self.tokens.iter().any(|token| is_among(token, words))
    }

    pub fn has(&self, words: &[Word]) -> bool {
        self.tokens.iter().any(|token| words.contains(&token.word))
    }

    pub fn names_sieves(&self) -> bool {
        self.says(SIEVE)
    }

    /// Whether it names something in which grains are weighed.
    fn names_vessel(&self) -> bool {
        self.names_sieves() || self.says("pan dish tray container bowl beaker schale")
    }

    pub fn is_size(&self) -> bool {
        let is_amount = self.has(&[Word::Mass, Word::Volume, Word::BulkUnit]) || self.is_gross();
        let is_of_an_edge = |token: &Token| {
            [LOWER, UPPER, CLASS, "min max"].iter().any(|words| is_among(token, words))
        };
        let is_bare_edge = self.bound().is_some() && self.tokens.iter().all(is_of_an_edge);
        let names_size = self.has(&[Word::Size, Word::Diameter, Word::Radius])
            && (!self.says("under over") || !self.units.is_empty());
        !self.has(&[Word::Percent])
            && !self.is_density()
            && (names_size
                || is_bare_edge
                || !is_amount && (!self.units.is_empty() || self.names_sieves()))
    }

    /// Mesh numbers and phi grow as the grains get finer.
    pub fn is_on_a_scale(&self) -> bool {
        self.units.is_empty()
            && (self.says("mesh phi")
                || self.tokens.iter().any(|token| token.is_bracketed && token.text == "φ")
                || self.names_sieves() && self.has(&[Word::Number, Word::NumberSign]))
    }

    pub fn edge(&self) -> Option<Edge> {
        match (self.says(LOWER), self.says(UPPER)) {
            (true, false) => Some(Edge::Lower),
            (false, true) => Some(Edge::Upper),
            _ => self.says(MIDDLE).then_some(Edge::Middle),
        }
    }

    /// The edge that it gives beside another column. Alone, `Feret min` is a way to measure a grain.
    pub fn bound(&self) -> Option<Edge> {
        let least = self.has(&[Word::Least]).then_some(Edge::Lower);
        self.edge().or(least).or(self.has(&[Word::Greatest]).then_some(Edge::Upper))
    }

    pub fn is_share(&self) -> bool {
        let numbers_rows = self.says(CLASS) && self.ends_with("number");
        !self.is_size()
            && !numbers_rows
            && (self.has(&[Word::Share, Word::Percent])
                || self.says("diff differential")
                || self.symbol.is_some()
                || self.basis().is_some()
                || self.is_sifted()
                || self.is_gross()
                || self.is_tare())
    }

    /// Why its numbers are no shares of the mass or of the number, if they are none.
    pub fn unfitness(&self) -> Option<&'static str> {
        let power = self.symbol.and_then(|symbol| symbol.power);
        if self.is_density() {
            Some("gives a density; save the share of each class, or the running sum")
        } else if self.says("surface area intensity") || matches!(power, Some(1 | 2)) {
            Some("gives shares of neither mass nor number; save the distribution by volume")
        } else if self.is_tare() {
            Some("gives the empty sieves, and no column gives them with what they retained")
        } else {
            None
        }
    }

    /// Whether it gives a share for each unit of size, or of its logarithm.
    fn is_density(&self) -> bool {
        let is_for_each_unit = ["%/", "(1/", "[1/"].iter().any(|sign| self.signs.contains(sign));
        let signs = self.signs.to_lowercase();
        (is_for_each_unit && !self.units.is_empty())
            || ["/dlog", "/dln", "q3*", "q3l"].iter().any(|sign| signs.contains(sign))
    }

    /// Whether it speaks of what passes a size, or of what does not.
    pub fn is_sifted(&self) -> bool {
        self.says(PASSING) || self.is_retained()
    }

    pub fn is_retained(&self) -> bool {
        self.says(RETAINED) || self.says(COARSER)
    }

    pub fn is_cumulative(&self) -> bool {
        let is_sum = |token: &Token| CUMULATIVE.iter().any(|start| token.text.starts_with(start));
        self.says(PASSING)
            || self.says(COARSER)
            || self.signs.contains(['<', '>'])
            || self.symbol.is_some_and(|symbol| symbol.is_sum)
            || self.tokens.iter().any(is_sum)
    }

    /// What it adds up, if it is a running sum and says so.
    pub fn direction(&self) -> Option<Sum> {
        if self.is_retained() || self.signs.contains('>') || self.is_complement() {
            Some(Sum::Coarser)
        } else {
            let is_symbol = self.symbol.is_some_and(|symbol| symbol.is_sum);
            (self.says(PASSING) || self.signs.contains('<') || is_symbol).then_some(Sum::Finer)
        }
    }

    /// As in `1 - Q3`.
    pub fn is_complement(&self) -> bool {
        let signs = self.signs.to_lowercase().replace(['−', '–'], "-");
        signs.contains("1-q") || signs.contains("100-q")
    }

    /// Whether it says that its shares make 100 or 1.
    pub fn is_relative(&self) -> bool {
        self.has(&[Word::Percent]) || self.says("fraction") || self.symbol.is_some()
    }

    /// Laser instruments put `% Volume In` beside the size at which each class begins.
    pub fn is_within(&self) -> bool {
        let mut words = self.tokens.iter().filter(|token| token.word != Word::Percent);
        self.basis().is_some() && words.next_back().is_some_and(|last| last.text == "in")
    }

    pub fn basis(&self) -> Option<Basis> {
        let power = self.symbol.and_then(|symbol| symbol.power);
        if self.has(&[Word::Mass, Word::Volume]) || self.says("massen gewichts") || power == Some(3)
        {
            Some(Basis::Mass)
        } else {
            (self.has(&[Word::Count, Word::Number, Word::Tally]) || power == Some(0))
                .then_some(Basis::Number)
        }
    }

    /// Whether it gives the mass of each sieve together with what stays on it.
    pub fn is_gross(&self) -> bool {
        let adds = self.signs.contains(['+', '&']) || self.says("and plus with und mit avec con");
        let is_weighed = self.has(&[Word::Mass, Word::BulkUnit]);
        !self.is_relative()
            && self.units.is_empty()
            && !self.has(&[Word::Size, Word::Diameter])
            && (is_weighed && self.says(GROSS) || adds && (self.names_vessel() || self.says(TARE)))
    }

    /// Whether it gives the mass of each empty sieve.
    pub fn is_tare(&self) -> bool {
        let is_weighed = self.has(&[Word::Mass, Word::BulkUnit]);
        (self.says(TARE) || self.names_vessel() && is_weighed && !self.says(CONTENT))
            && !self.is_gross()
            && !self.is_relative()
            && !self.is_sifted()
    }

    /// Whether it surely leaves out the mass of the sieves.
    pub fn is_net(&self) -> bool {
        let is_of_grains = self.is_relative()
            || self.is_cumulative()
            || self.is_sifted()
            || self.says("net netto neto")
            || self.basis() == Some(Basis::Number);
        is_of_grains && !self.is_gross()
    }

    pub fn mass_unit(&self) -> Option<&str> {
        self.tokens.iter().find(|token| token.word == Word::BulkUnit).map(|token| &*token.text)
    }

    /// Whether it has no word but units and signs.
    pub fn is_only_units(&self) -> bool {
        let is_unit = |token: &Token| {
            token.unit.is_some() || matches!(token.word, Word::Percent | Word::BulkUnit)
        };
        !self.tokens.is_empty() && self.tokens.iter().all(is_unit)
    }

    fn ends_with(&self, word: &str) -> bool {
        self.tokens.last().is_some_and(|last| last.text == word)
    }
}

fn is_among(token: &Token, words: &str) -> bool {
    words.split(' ').any(|word| word == token.text)
}
