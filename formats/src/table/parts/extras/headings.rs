//! Finds the columns that give extra fields.

use crate::field::Field;
use crate::mass::MassUnit;
use crate::table::parts::heading::Heading;
use crate::table::parts::meaning::{Meaning, Rank};
use crate::words::Word::{self, *};

/// Words for a mass that is only a part of what is lifted.
const NET: [&str; 4] = ["net", "nett", "netto", "neto"];
const TARE: [&str; 2] = ["tare", "tara"];
const GROSS: [&str; 4] = ["gross", "brutto", "brut", "bruto"];
/// Units that have several meanings, or measure a force.
const ODD_UNITS: [&str; 7] = ["ton", "tons", "mt", "kn", "n", "dan", "cwt"];
/// Words for a load that say by themselves that it is a limit.
const BEARABLE: [&str; 2] = ["traglast", "auflast"];
/// Words for a stop on a route, and those that may stand beside them.
const STOPS: [&str; 8] =
    ["stop", "stopp", "drop", "entladestelle", "abladestelle", "arret", "parada", "unloading"];
const ABOUT_STOPS: [&str; 9] =
    ["no", "nr", "number", "delivery", "order", "sequence", "seq", "off", "point"];
/// Words for the bodies in a stack, of which the last few say by themselves that they are a limit.
const TIERS: [&str; 9] = [
    "tiers",
    "tier",
    "layers",
    "high",
    "lagen",
    "niveaux",
    "niveles",
    "stapelfaktor",
    "stapellagen",
];
/// Words that say what a group is kept apart for.
const KEPT_APART: [&str; 6] =
    ["hazard", "segregation", "storage", "compatibility", "lager", "gefahr"];

impl Heading {
    /// The extra field that it gives or may give.
    pub(super) fn extra(&self, over_numbers: bool) -> Option<Meaning> {
        (self.as_position().or_else(|| self.as_word(over_numbers)))
            .or_else(|| self.as_rank().filter(|_| over_numbers))
            .or_else(|| self.as_load(over_numbers))
            .or_else(|| self.as_mass().filter(|_| over_numbers))
    }

    /// The units of mass that it names.
    pub(super) fn mass_units(&self) -> impl Iterator<Item = Result<&'static MassUnit, &str>> {
        self.tokens.iter().filter_map(move |token| match MassUnit::named(&token.text) {
            None => ODD_UNITS.contains(&&token.text[..]).then_some(Err(&token.text[..])),
            unit => unit.map(Ok),
        })
    }

    /// Whether it says that its figure is that of one body.
    pub(super) fn is_for_one(&self) -> bool {
        self.has_any(&[Each, Unit, Pieces]) || self.has_one_of(&["per", "pro", "je", "par", "por"])
    }

    /// Whether it gives the mass of what one package holds.
    pub(super) fn is_net_of_one(&self) -> bool {
        self.has_one_of(&NET) && self.says_only(&[Mass], &[])
    }

    /// Whether a yes under it means that nothing may rest on the body.
    pub(super) fn forbids_stacking(&self) -> bool {
        self.has_text("fragile")
            || self.has_text("unstackable")
            || self.has(Stackable) && (self.has(Not) || self.tokens[0].text == "no")
    }

    fn has_one_of(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.has_text(text))
    }

    /// Whether it has nothing but these words and these texts, and those for a unit and for "each".
    fn says_only(&self, words: &[Word], texts: &[&str]) -> bool {
        self.tokens.iter().all(|token| {
            words.contains(&token.word)
                || token.word.is_thing() && token.text != "line"
                || matches!(token.word, Neutral | Each | Unit | Pieces)
                || MassUnit::named(&token.text).is_some()
                || ODD_UNITS.contains(&&token.text[..])
                || ["per", "pro", "je", "par", "por"]
                    .iter()
                    .chain(texts)
                    .any(|word| *word == token.text)
        })
    }

    fn as_position(&self) -> Option<Meaning> {
        let around = ["centre", "center", "coordinate", "coord", "fixed", "at"];
        let mut axes = self.tokens.iter().filter(|token| token.word == Axis);
        let field = match (&axes.next()?.text[..], axes.next()) {
            ("x", None) => Field::X,
            ("y", None) => Field::Y,
            ("z", None) => Field::Z,
            ("elevation", None) => Field::Elevation,
            _ => return None,
        };
        self.says_only(&[Axis], &around).then_some(Meaning::Sure(field, 0))
    }

    fn as_word(&self, over_numbers: bool) -> Option<Meaning> {
        let is_value = self.has_one_of(&["value", "wert", "valeur", "valor"]);
        let field = match () {
            () if self.has(Stands) && self.says_only(&[Stands], &["on"]) => Field::Stands,
            () if self.has(Group) && self.says_only(&[Group], &KEPT_APART) => {
                let rank = if self.has_one_of(&KEPT_APART) {
                    0
                } else {
                    1 + Rank::from(self.key().contains("ategor"))
                };
                return Some(Meaning::Sure(Field::Group, rank));
            }
            // A sum of money is as often that of the whole row.
            () if is_value
                && over_numbers
                && self.says_only(&[Value, Money], &[])
                && (self.is_for_one() || !self.has(Money)) =>
            {
                Field::Value
            }
            () => return None,
        };
        Some(Meaning::Sure(field, 0))
    }

    /// The stop or the limit on tiers that it gives.
    pub(in crate::table::parts) fn as_rank(&self) -> Option<Meaning> {
        let is_limit = self.has_any(&[Greatest, Stackable])
            || self.has_one_of(&TIERS[7..])
            || self.has_text("limit");
        if self.has_one_of(&STOPS) && self.says_only(&[], &[&STOPS[..], &ABOUT_STOPS].concat()) {
            Some(Meaning::Sure(Field::Stop, 0))
        } else if self.has_one_of(&TIERS)
            && self.says_only(
                &[Greatest, Stackable],
                &[&TIERS[..], &["limit", "no", "of", "number"]].concat(),
            )
        {
            is_limit.then_some(Meaning::Sure(Field::MaxTiers, 0))
        } else {
            None
        }
    }

    fn as_load(&self, over_numbers: bool) -> Option<Meaning> {
        let is_asked = self.tokens.iter().any(|token| {
            token.word == Stackable && !token.text.starts_with("stack") || token.text == "stackable"
        });
        let is_limit = self.has_any(&[Greatest, Top, Stackable]) || self.has_one_of(&BEARABLE);
        let is_load = self.has(Load) && self.key() != "loadorder"
            || self.has(Mass) && self.has_any(&[Top, Stackable]);
        let around = [
            "on",
            "lid",
            "allowed",
            "allowable",
            "permitted",
            "limit",
            "zul",
            "zulassige",
            "admissible",
            "admisible",
        ];
        Some(
            if is_load
                && is_limit
                && self.says_only(&[Load, Mass, Greatest, Top, Stackable], &around)
            {
                Meaning::Sure(Field::MaxLoad, 0)
            } else if self.has(Stackable)
                && (is_asked || !over_numbers)
                && self
                    .says_only(&[Stackable, Not], &["do", "y", "n", "yes", "no", "ja", "nein", "j"])
            {
                Meaning::Sure(Field::Stackable, 0)
            } else if is_load || self.has(Stackable) || self.has_text("fragile") {
                Meaning::Maybe(if over_numbers { Field::MaxLoad } else { Field::Stackable })
            } else {
                return None;
            },
        )
    }

    fn as_mass(&self) -> Option<Meaning> {
        let is_bare_unit = self.mass_units().next().is_some() && self.says_only(&[Total], &[]);
        if !self.has(Mass) && !is_bare_unit || self.has_any(&[Money, Percent, Share, Property]) {
            return None;
        }
        let field = if self.has(Total) && !self.is_for_one() || self.has_text("line") {
            Field::TotalMass
        } else {
            Field::Mass
        };
        Some(
            match self
                .says_only(&[Mass, Total], &["line", "full", "filled", "voll", "plein", "lleno"])
                && !self.has_one_of(&NET)
            {
                true if self.has_one_of(&TARE) && field == Field::Mass => {
                    Meaning::Maybe(Field::Tare)
                }
                true if self.has_one_of(&TARE) => return None,
                true if self.has_one_of(&GROSS) => Meaning::Sure(field, 0),
                true => Meaning::Sure(field, 1),
                false => Meaning::Maybe(field),
            },
        )
    }
}
