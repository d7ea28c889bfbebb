//! Brings the lengths of a table, in whatever units it names, to the unit of the base.

use super::{CellFault, TableProblem};
use crate::length::Unit;

pub(super) struct Units {
    /// The unit of the instance, if anything names one.
    pub target: Option<&'static Unit>,
    /// The units that the table names.
    named: Vec<&'static Unit>,
}

impl Units {
    pub fn new(
        found: impl Iterator<Item = &'static Unit>,
        of_base: Option<&'static Unit>,
        notes: &mut Vec<String>,
    ) -> Result<Self, TableProblem> {
        let mut named = Vec::new();
        for unit in found {
            if !named.contains(&unit) {
                named.push(unit);
            }
        }
        notes.extend(match (&named[..], of_base) {
            ([], None) => None,
            ([], Some(base)) => {
                Some(format!("the table names no unit, so it was taken to be in {base}"))
            }
            ([unit], None) => {
                Some(format!("lengths are in {unit}, and so are --base and the results"))
            }
            ([unit], Some(base)) if *unit == base => None,
            ([first, second, ..], None) => {
                return Err(TableProblem::MixedUnits(first.to_string(), second.to_string()));
            }
            (_, Some(base)) => {
                Some(format!("lengths were converted to {base}, the unit of --base"))
            }
        });
        Ok(Self { target: of_base.or(named.first().copied()), named })
    }

    /// The unit of a bare number under a bare header, where the rest of the table has just one.
    pub fn assumed(&self) -> Option<&'static Unit> {
        if let [unit] = self.named[..] { Some(unit) } else { None }
    }

    pub fn convert(&self, value: f64, unit: Option<&Unit>) -> Result<f64, CellFault> {
        match (unit.or(self.assumed()), self.target) {
            (Some(from), Some(to)) => Ok(from.convert(value, to)),
            _ if self.named.is_empty() || value == 0.0 => Ok(value),
            _ => Err(CellFault::NoUnit),
        }
    }
}
