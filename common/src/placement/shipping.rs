//! Whether the load of one container keeps the rules of shipping.

use super::{Draft, Gap, Other};
use crate::problem::limits::USUAL_BALANCE;
use crate::problem::{Breach, Instance, Object, Supports, breaches};
use std::ops::ControlFlow;

impl Draft {
    /// Along x and y, how far the centre of mass is beyond the middle of the base, if there is any mass.
    pub fn offsets(&self, instance: &Instance) -> Option<[f64; 2]> {
        let centre = self.centre_of_mass(instance).filter(|_| self.mass(instance) > 0.0)?;
        let middle = instance.container().base(self.size).middle();
        Some([0, 1].map(|axis| centre[axis] - middle[axis]))
    }

    /// How far it may be from there, by the instance's `balance` or else by the usual one.
    pub fn leeway(&self, instance: &Instance) -> [f64; 2] {
        let [low, high] = instance.container().bounds(self.size);
        let share = instance.spec().balance.unwrap_or(USUAL_BALANCE);
        [0, 1].map(|axis| share * (high[axis] - low[axis]))
    }

    /// Whether it is further than that.
    pub fn is_off_balance(&self, instance: &Instance) -> bool {
        self.imbalances(instance, instance.tolerance()).next().is_some()
    }

    pub(super) fn imbalances(
        &self,
        instance: &Instance,
        tolerance: f64,
    ) -> impl Iterator<Item = Gap> {
        let (offsets, leeway) = (self.offsets(instance).unwrap_or_default(), self.leeway(instance));
        let body = self.placed().next().map_or(0, |(body, _)| body);
        let gap = move |axis: usize| Gap {
            body,
            other: Other::Balance(axis),
            distance: leeway[axis],
            required: offsets[axis].abs(),
        };
        (0..2).map(gap).filter(move |gap| gap.slack() < -tolerance)
    }
}

/// Visits each body that cannot pass the door or breaks a rule between bodies, and then the balance.
pub(super) fn shipping_faults(
    instance: &Instance,
    draft: &Draft,
    tolerance: f64,
    visit: &mut dyn FnMut(Gap) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let spec = instance.spec();
    if let Some(door) = spec.door {
        for (body, _) in draft.placed() {
            if let Some((_, required, distance)) = door.refuses(instance.body(body), tolerance) {
                visit(Gap { body, other: Other::Door, distance, required })?;
            }
        }
    }
    let has_tiers = |object: &Object| object.max_tiers < u32::MAX;
    let limits_stacks = spec.heavy_below || instance.objects().iter().any(has_tiers);
    if instance.is_standing() && limits_stacks || instance.has_stops() {
        let (bodies, numbers): (_, Vec<usize>) =
            (draft.bodies(instance), draft.placed().map(|(body, _)| body).collect());
        breaches(&bodies, &Supports::new(&bodies, tolerance), tolerance, |body, breach| {
            let stop = |body: usize| f64::from(bodies[body].0.stop.unwrap_or(0));
            let (distance, required) = match breach {
                Breach::OnLighter(lower) => (bodies[lower].0.mass, bodies[body].0.mass),
                Breach::Tiers(tiers) => (f64::from(bodies[body].0.max_tiers), f64::from(tiers)),
                Breach::OnSooner(other) | Breach::InTheWay(other) => (stop(other), stop(body)),
            };
            let gap = Gap { body, other: Other::Breach(breach), distance, required };
            visit(gap.renumbered(|body| numbers[body]))
        })?;
    }
    match spec.balance {
        Some(_) => draft.imbalances(instance, tolerance).try_for_each(visit),
        None => ControlFlow::Continue(()),
    }
}
