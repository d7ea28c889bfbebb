//! What an earlier release made of the same flags, so that its runs can be resumed.

use crate::{Overrides, Shipping};
use phipack_common::InstanceSpec;

impl Overrides {
    /// Whether a stored description is what release 0.3.0 made of the command that now gives `spec`. Its
    /// `--container` set no rules and a lesser payload, and it read no stops or tiers from a table.
    pub fn formerly_gave(
        &self,
        stored: &InstanceSpec,
        spec: &InstanceSpec,
        is_table: bool,
    ) -> bool {
        let Shipping { balance: None, door: None, heavy_below: None, containers: None } =
            self.shipping
        else {
            return false;
        };
        let mut former = InstanceSpec { name: stored.name.clone(), ..spec.clone() };
        let is_same = former == *stored;
        if let Some(freight) = self.freight {
            (former.balance, former.door, former.heavy_below) = (None, None, false);
            let share = if self.max_mass.is_none() { freight.former_share() } else { 1.0 };
            let is_near = |(old, new): (f64, f64)| (old - share * new).abs() <= 1e-9 * old;
            if stored.max_mass.zip(former.max_mass).is_some_and(is_near) {
                former.max_mass = stored.max_mass;
            }
        }
        for row in former.objects.iter_mut().filter(|_| is_table) {
            (row.max_tiers, row.stop) = (None, None);
        }
        !is_same && former == *stored
    }
}
