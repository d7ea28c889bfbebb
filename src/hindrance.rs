//! Finds the rule of shipping that keeps bodies out of a fill, by topping the load up without each in turn.

use phipack_common::{Draft, Fit, Goal, Instance, InstanceSpec, ObjectSpec};
use std::sync::Arc;

/// A larger fill would hold up the summary.
const MOST_BODIES: usize = 5000;

/// The name of a rule in JSON, and how to drop it.
type Rule = (&'static str, fn(&mut InstanceSpec));

const RULES: [Rule; 4] = [
    ("balance", |spec| spec.balance = None),
    ("stop", |spec| spec.objects.iter_mut().for_each(|row| row.stop = None)),
    ("heavy_below", |spec| spec.heavy_below = false),
    ("max_tiers", |spec| spec.objects.iter_mut().for_each(|row| row.max_tiers = None)),
];

/// A rule without which more of an object goes in.
pub struct Hindrance {
    pub rule: &'static str,
    pub id: String,
    pub copies: usize,
}

impl Hindrance {
    /// Looks only where bodies are left out for no reason that is proven.
    pub fn of(instance: &Instance, best: &Draft) -> Option<Self> {
        let is_open = instance.goal() == Goal::Fill && Fit::of(instance, best) == Fit::NotFound;
        let is_crowded =
            instance.is_order() && best.homes_in_use().len() as f64 >= instance.most_containers();
        if !is_open || is_crowded || instance.body_count() > MOST_BODIES {
            return None;
        }
        // What an order lacks is tried in an empty container.
        let spec = InstanceSpec { containers: None, ..instance.spec().clone() };
        let (spec, load) = if instance.is_order() {
            left_over(instance, spec, best)
        } else {
            (spec, best.clone())
        };
        let topped_up = |spec: InstanceSpec| {
            let fill = Arc::new(Instance::new(spec).ok().filter(|fill| load.is_sound(fill))?);
            Some((phipack_worker::adopt(&fill, &load)?.counts(&fill), fill))
        };
        let loosened = RULES.into_iter().filter_map(|(rule, drop)| {
            let mut looser = spec.clone();
            drop(&mut looser);
            (looser != spec).then_some((rule, looser))
        });
        let loosened: Vec<_> = loosened.collect();
        let (held, _) = loosened.first().and_then(|_| topped_up(spec.clone()))?;
        loosened.into_iter().find_map(|(rule, looser)| {
            let (more, fill) = topped_up(looser)?;
            let row = (0..held.len())
                .find(|&row| more[row] > held[row] && !fill.objects()[row].is_filler)?;
            Some(Self { rule, id: fill.objects()[row].id.clone(), copies: more[row] - held[row] })
        })
    }

    pub fn words(&self) -> String {
        let Self { rule, id, copies } = self;
        format!("the rule {rule}; without it, there is room for {copies} more of {id:?}")
    }
}

/// The bodies that an order leaves out, and a draft that has none of them in.
fn left_over(order: &Instance, spec: InstanceSpec, best: &Draft) -> (InstanceSpec, Draft) {
    let rows = spec.objects.iter().zip(order.objects()).zip(best.counts(order));
    let lacking =
        rows.filter(|((_, object), held)| !object.is_filler && *held < object.bodies.len());
    let objects: Vec<ObjectSpec> = lacking
        .map(|((row, object), held)| ObjectSpec {
            id: Some(object.id.clone()),
            count: row.count - held as u64,
            ..row.clone()
        })
        .collect();
    let empty =
        Draft::partial(best.size, objects.iter().flat_map(|row| (0..row.count).map(|_| None)));
    (InstanceSpec { objects, pair_distances: Vec::new(), ..spec }, empty)
}
