//! The rules that say from the words of a heading what its column holds.

use super::heading::Heading;
use super::slips;
use crate::field::Field;
use crate::words::Word::{self, *};

/// Of the columns that give one field, those of the lowest rank are read.
pub(super) type Rank = u8;

/// The rank of a size with further words, such as "Drum height".
pub(super) const QUALIFIED: Rank = 2;
/// The rank of a letter or another weak word, which yields to every heading that is spelt out.
pub(super) const WEAK: Rank = 4;
/// The headings of names, best first. Any other that names things comes after them.
const NAMES: [&str; 10] =
    ["id", "name", "tag", "label", "partname", "object", "part", "item", "partnumber", "partno"];
/// The rank from which a column of names is only a description.
pub(super) const DESCRIPTION: Rank = NAMES.len() as Rank;
/// The headings that may hold shapes, best first.
const KINDS: [&str; 5] = ["shape", "geometry", "form", "type", "kind"];
/// The rank from which a column of shapes may be about something else, as "Packaging" may.
pub(super) const PACKAGING: Rank = KINDS.len() as Rank;

/// What columns hold that give no shape and no count. Some of them give extra fields.
const UNREAD: [Word; 9] = [Mass, Load, Stackable, Group, Value, Stands, Volume, BulkUnit, Property];

/// Things that a body may hold as well as be, as a heat exchanger holds tubes.
const INNARDS: [&str; 10] =
    ["tubes", "pipes", "rods", "coils", "discs", "disks", "cartridges", "cores", "lines", "rows"];

/// The words that the heading of a body's own size may have.
const OF_A_SIZE: [Word; 14] = [
    Radius, Diameter, Length, Height, Letter, Size, Outer, Total, Straight, Shell, Greatest,
    Statistic, Unit, Each,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    Sure(Field, Rank),
    /// It may be this field, as "Inside diameter" and "Qty per pallet" may.
    Maybe(Field),
    /// It may be this field, even though another column gives that.
    Rival(Field),
    /// Several sizes in each cell.
    Sizes,
    /// A gap, which may be between two bodies, around each, or to a wall.
    Gap,
    /// Shares of a whole.
    Shares,
    /// Serial numbers, or else a count.
    Numbering,
    Price,
    /// A measure that does not bear on the packing.
    Measure,
    /// Digits that are no measure, or text.
    Code,
    Unknown,
}

impl Heading {
    /// Some words mean one thing over numbers and another over text, as "Units" and "Nombre" do.
    pub(super) fn meaning(&self, over_numbers: bool) -> Meaning {
        if self.tokens.is_empty() {
            return Meaning::Unknown;
        }
        let names_field = self.has(Count) || self.spells_size();
        if self.has(Money) && !names_field {
            return Meaning::Price;
        }
        if self.has(Tolerance) && !names_field {
            return Meaning::Measure;
        }
        let unit = || self.as_unit().filter(|_| !over_numbers);
        (unit().or_else(|| self.as_shares()).or_else(|| self.as_distance()))
            .or_else(|| self.as_cap().filter(|_| over_numbers))
            .or_else(|| self.as_size())
            .or_else(|| self.as_count(over_numbers))
            .or_else(|| self.as_text(over_numbers))
            .unwrap_or_else(|| self.as_unread())
    }

    fn as_unit(&self) -> Option<Meaning> {
        let is_unit =
            self.has(Unit) && self.has_only(&[Unit, Size, Length, Diameter, Height, Count]);
        let is_measure =
            ["unitmeasure", "unidadmedida", "unitemesure", "um"].contains(&&*self.key());
        (is_unit || is_measure).then_some(Meaning::Sure(Field::Unit, 0))
    }

    fn as_shares(&self) -> Option<Meaning> {
        let is_other = self.has_any(&[Property, Limiting]) || !self.sizes().is_empty();
        (self.has_any(&[Share, Percent]) && self.units.is_empty()).then_some(if is_other {
            Meaning::Measure
        } else {
            Meaning::Shares
        })
    }

    fn as_distance(&self) -> Option<Meaning> {
        Some(if self.has(Face) && self.has(Distance) && self.has_only(&[Face, Distance]) {
            Meaning::Sure(Field::FaceDistances, 0)
        } else if self.has(Clearance) && self.has_only(&[Clearance, Least]) {
            Meaning::Sure(Field::Clearance, Rank::from(self.plain().count() > 1))
        } else if self.is_room_for_one() {
            Meaning::Sure(Field::Clearance, 1)
        } else if self.has(Distance) && self.has_only(&[Distance, Least, Wall, Shell]) {
            Meaning::Gap
        } else if (self.has_any(&[Clearance, Distance]) && !self.has(Property))
            || (self.has(Room) && !self.has_any(&UNREAD) && !self.has(Count) && !self.spells_size())
        {
            Meaning::Maybe(Field::Clearance)
        } else {
            return None;
        })
    }

    /// Room for upkeep, and room around a body, belong to that body alone.
    fn is_room_for_one(&self) -> bool {
        let is_own = self.has(Around)
            || ["service", "maintenance", "wartungs"].iter().any(|text| self.has_text(text));
        is_own
            && self.has_any(&[Clearance, Distance, Room])
            && self.has_only(&[Clearance, Distance, Room, Around, Least])
    }

    fn as_cap(&self) -> Option<Meaning> {
        if self.has(Head) && self.has_only(&[Head, Top, Bottom, Height, Extent]) {
            return Some(Meaning::Maybe(Field::Caps));
        }
        let field = match (self.has(Top), self.has(Bottom)) {
            (true, false) => Field::CapTop,
            (false, true) => Field::CapBottom,
            _ => Field::Caps,
        };
        let is_capacity = self.has(BulkUnit) || self.has_text("l");
        (self.has(Cap) && self.has_only(&[Cap, Top, Bottom, Height]))
            .then_some(Meaning::Sure(field, 0))
            .or((self.has(Cap) && is_capacity).then_some(Meaning::Measure))
    }

    fn as_size(&self) -> Option<Meaning> {
        let is_spelt = self.spells_size();
        // In "Volume L" and "Qty (L)" the letter is a unit.
        if !is_spelt && (self.has_any(&UNREAD) || self.has_any(&[Count, Code])) {
            return None;
        }
        let field = match self.sizes()[..] {
            [] => return self.as_unnamed_size(),
            [field] => field,
            _ => return Some(Meaning::Sizes),
        };
        // In French, "Total HT" is a sum before tax.
        let is_sum = self.has(Total) && !is_spelt && self.units.is_empty();
        let is_odd_unit = self.odd_unit().is_some() && self.plain().count() == 1;
        if is_sum || !(self.has_only(&OF_A_SIZE) || is_odd_unit) {
            return (is_spelt || !self.units.is_empty()).then_some(Meaning::Maybe(field));
        }
        let is_whole = self.has_any(&[Outer, Total]);
        let field = match field {
            Field::Length if is_whole => Field::Height,
            Field::Height if self.has_any(&[Straight, Shell]) => Field::Length,
            field => field,
        };
        // Without a unit, OD may be an optical density.
        let rank = if (is_spelt && is_whole) || (self.has_text("od") && !self.units.is_empty()) {
            0
        } else if !is_spelt {
            WEAK + Rank::from(self.plain().all(|token| token.text.len() == 1))
        } else if self
            .plain()
            .all(|token| matches!(token.word, Radius | Diameter | Length | Height | Straight))
        {
            1
        } else {
            QUALIFIED
        };
        Some(Meaning::Sure(field, rank))
    }

    /// A heading that speaks of a size, but does not say which.
    fn as_unnamed_size(&self) -> Option<Meaning> {
        Some(if self.has(Size) && self.has(Sphere) && self.has_only(&[Size, Statistic]) {
            Meaning::Sure(Field::Diameter, QUALIFIED + 1)
        } else if self.has(Size) && self.has_only(&[Size, Outer]) {
            Meaning::Sizes
        } else if self.has(Fitting)
            || (self.has_any(&[Wall, Shell]) && self.has_only(&[Wall, Shell, Extent]))
        {
            Meaning::Measure
        } else if self.has(Extent) {
            Meaning::Maybe(Field::Height)
        } else if self.has(Id) && !self.units.is_empty() {
            Meaning::Maybe(Field::Diameter)
        } else {
            return None;
        })
    }

    fn as_count(&self, over_numbers: bool) -> Option<Meaning> {
        let has_many = self.has_plural(|word| word.is_thing() || word == Unit);
        let has_number = self.has_any(&[Number, NumberSign]) || self.has_text("n");
        let rank = if self.has(Count) || (self.has(Pieces) && over_numbers) {
            0
        } else if !over_numbers {
            return None;
        } else if self.has(Nombre) || (has_many && !self.ends_in_number()) {
            Rank::from(!has_number && self.has(Item))
        } else if self.has(Amount) {
            WEAK
        } else if self.has_text("n") && self.plain().count() == 1 {
            WEAK + 1
        } else {
            let is_plural_bulk = self.has_plural(|word| matches!(word, Cuboid | Place));
            let counts_something =
                has_number && !self.ends_in_number() && !self.has_any(&[Item, Code, Name]);
            let is_batch =
                (self.has(Size) && self.has_any(&[Code, Group]) && self.units.is_empty())
                    || self.tokens[0].text == "per"
                    || self.has_only(&[Each]) && self.has(Each);
            return (self.has(Tally) || is_plural_bulk || counts_something || is_batch)
                .then_some(Meaning::Maybe(Field::Count));
        };
        let allowed =
            [Count, Pieces, Each, Amount, Number, NumberSign, Nombre, Unit, Total, Letter];
        let is_unsure = self.has_text("l") || INNARDS.iter().any(|text| self.has_text(text));
        Some(if self.has_only(&allowed) && self.units.is_empty() && !is_unsure {
            Meaning::Sure(Field::Count, rank)
        } else if !self.has(Count) && self.has_any(&[Mass, Volume, BulkUnit, Property]) {
            Meaning::Measure
        } else {
            Meaning::Maybe(Field::Count)
        })
    }

    /// Names, shapes and orientations.
    fn as_text(&self, over_numbers: bool) -> Option<Meaning> {
        let key = self.key();
        let place =
            |keys: &[&str]| keys.iter().position(|known| *known == key).map(|at| at as Rank);
        if let Some(rank) = place(&NAMES) {
            return Some(Meaning::Sure(Field::Id, rank));
        }
        if let Some(rank) = place(&KINDS).filter(|&rank| rank == 0 || !over_numbers) {
            return Some(Meaning::Sure(Field::Shape, rank));
        }
        if self.has(Orientation) || (self.has(Vertical) && self.has(Horizontal)) {
            return Some(Meaning::Sure(Field::Orientation, 0));
        }
        if self.has_any(&[Shape, Kind]) && self.has_only(&[Shape, Kind, Place]) && !over_numbers {
            return Some(Meaning::Sure(Field::Shape, PACKAGING + Rank::from(!self.has(Shape))));
        }
        if !over_numbers && slips::resembles_name(self) {
            return Some(Meaning::Sure(Field::Id, DESCRIPTION + 1));
        }
        if !self.has_only(&[Id, Name, Nombre, Number, NumberSign]) || !self.units.is_empty() {
            return None;
        }
        let is_named = self.has_any(&[Id, Name, Nombre]);
        let is_numbered = self.has(NumberSign) && self.plain().count() > 1;
        if self.tokens.iter().all(|token| matches!(token.word, Neutral | Unknown)) {
            None
        } else if !over_numbers {
            Some(Meaning::Sure(Field::Id, DESCRIPTION + Rank::from(!is_named && !is_numbered)))
        } else if is_named || is_numbered || self.has(Item) {
            Some(Meaning::Code)
        } else {
            Some(Meaning::Numbering)
        }
    }

    fn as_unread(&self) -> Meaning {
        if self.has_any(&UNREAD) || self.has(Axis) {
            Meaning::Measure
        } else if self.has(Unknown) && !self.units.is_empty() {
            Meaning::Unknown
        } else if self.has_any(&[Code, Id, Name, Kind, Place]) || self.ends_in_number() {
            Meaning::Code
        } else {
            Meaning::Unknown
        }
    }
}
