//! The bodies of a placement in the order in which they go in, each with its tier.

use phipack_common::{Draft, Instance, LEAST_CONTACT, Object, Stands, Supports};

/// One body that is in.
pub(crate) struct Step {
    pub body: usize,
    /// Its place in the order of loading, from 1. A fixed body has none, as it is there already.
    pub number: Option<usize>,
    /// The floor or a plinth is tier 1, and a body on others is a tier above the highest of them. One that
    /// stands on nothing has none.
    pub tier: Option<usize>,
    /// The steps of the bodies that it stands on.
    pub under: Vec<usize>,
    /// The mass that rests on it in all.
    pub load: f64,
}

/// Whether an instance is a room to lay out, and no load: its bodies stand side by side, under no rule of shipping.
pub(crate) fn is_room(instance: &Instance) -> bool {
    let is_cargo = |object: &Object| object.may_be_stacked() || object.stop.is_some();
    instance.is_standing()
        && instance.spec().door.is_none()
        && !instance.has_shipping_rules()
        && !instance.objects().iter().any(is_cargo)
}

/// The fixed bodies, and then the others from the far end. Each container of an order counts by itself, and
/// `under` then numbers the steps of that one alone.
pub(crate) fn steps(instance: &Instance, placement: &Draft) -> Vec<Step> {
    if !placement.homes.is_empty() {
        let of_loads = placement.loads(instance).flat_map(|load| {
            let steps = steps(&load.instance, &load.draft).into_iter();
            steps.map(move |step| Step { body: load.bodies[step.body], ..step })
        });
        return of_loads.collect();
    }
    let fixed = instance.objects().iter().filter(|object| object.at.is_some());
    let fixed = fixed.map(|object| (object.bodies.start, None));
    let order: Vec<(usize, Option<usize>)> =
        fixed.chain(placement.loading_order(instance).into_iter().zip((1..).map(Some))).collect();
    let bodies: Vec<_> = order
        .iter()
        .map(|&(body, _)| (placement.object(instance, body), placement.positions[body]))
        .collect();
    let mut supports = Supports::new(&bodies, instance.tolerance());
    supports.under.iter_mut().for_each(|under| under.retain(|&(_, share)| share > LEAST_CONTACT));
    let mut tiers: Vec<Option<usize>> = vec![None; order.len()];
    for &index in &supports.rising {
        let (object, at) = bodies[index];
        let highest = supports.under[index].iter().filter_map(|&(lower, _)| tiers[lower]).max();
        let is_down = at[2] <= object.footroom() + instance.tolerance()
            || instance.container().plinth_under(object, at, instance.tolerance()).is_some();
        let is_held = supports.holds(instance, index) && object.stands != Stands::Floor;
        tiers[index] =
            if is_down { Some(1) } else { highest.filter(|_| is_held).map(|tier| tier + 1) };
    }
    let step = |(index, (body, number)): (usize, (usize, Option<usize>))| {
        let mut under: Vec<usize> = supports.under[index].iter().map(|&(lower, _)| lower).collect();
        under.sort_unstable();
        // A body that only touches a rim hands down a trace of its mass.
        let load =
            Some(supports.loads[index]).filter(|&load| load > LEAST_CONTACT * bodies[index].0.mass);
        Step { body, number, tier: tiers[index], under, load: load.unwrap_or(0.0) }
    };
    order.into_iter().enumerate().map(step).collect()
}

/// The steps of each tier, from the floor up, and then those that have none.
pub(crate) fn tiers(steps: &[Step]) -> Vec<Vec<&Step>> {
    let mut sorted: Vec<&Step> = steps.iter().collect();
    sorted.sort_by_key(|step| step.tier.unwrap_or(usize::MAX));
    sorted.chunk_by(|a, b| a.tier == b.tier).map(<[_]>::to_vec).collect()
}

impl Step {
    /// The name of its tier, as a heading.
    pub fn tier_name(&self) -> String {
        match self.tier {
            Some(1) => "Tier 1, on the floor".to_owned(),
            Some(tier) => format!("Tier {tier}"),
            None => "Bodies that stand on nothing".to_owned(),
        }
    }
}
