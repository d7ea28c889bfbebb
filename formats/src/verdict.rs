//! What a placement comes to, in words: its size, and whether all of a fill fits.

use crate::number::brief;
use phipack_common::{
    Draft, Figures, Fit, Footprint, Goal, Instance, Load, Misfit, Periodic, is_full, lower_bound,
};

/// How many objects are named among those that are left out.
const MOST_NAMED: usize = 8;

/// A space and the instance's unit, or nothing if it has none.
pub fn unit_suffix(instance: &Instance) -> String {
    instance.spec().unit.as_ref().map_or(String::new(), |unit| format!(" {unit}"))
}

/// A mass with the instance's unit for it, if it has one.
pub fn mass_text(instance: &Instance, mass: f64) -> String {
    let unit = instance.spec().mass_unit.as_ref();
    format!("{}{}", brief(mass), unit.map_or(String::new(), |unit| format!(" {unit}")))
}

/// What the bodies weigh and what they may weigh, if the instance gives either.
pub fn mass_words(instance: &Instance, placement: &Draft) -> Option<String> {
    let mass = placement.mass(instance);
    match instance.spec().max_mass {
        _ if instance.objects().iter().all(|object| object.mass == 0.0) => None,
        Some(most) if placement.homes.is_empty() => {
            Some(format!("{}, of at most {}", mass_text(instance, mass), mass_text(instance, most)))
        }
        _ => Some(mass_text(instance, mass)),
    }
}

/// Where the centre of mass is, and how far that is from the middle of the floor.
pub fn centre_words(instance: &Instance, placement: &Draft) -> Option<String> {
    let at = placement.centre_of_mass(instance).filter(|_| placement.mass(instance) > 0.0)?;
    let middle = instance.container().base(placement.size).middle();
    let [x, y, z] = at.map(|value| rounded(instance, value));
    let [along, across] = [0, 1].map(|axis| rounded(instance, (at[axis] - middle[axis]).abs()));
    let unit = unit_suffix(instance);
    Some(format!("x {x}, y {y}, z {z}{unit}; off the middle by {along} in x and {across} in y"))
}

/// How far a load is off balance beside its limit. Without a `balance` it speaks only of one that is
/// beyond the usual limit, and only of stacked cargo, an order, or a container with a payload.
pub fn balance_words(instance: &Instance, placement: &Draft) -> Option<String> {
    let (spec, [low, high]) = (instance.spec(), instance.container().bounds(placement.size));
    let is_cargo = spec.max_mass.is_some()
        || instance.is_order()
        || instance.objects().iter().any(|it| it.may_be_stacked());
    if !placement.homes.is_empty() {
        let is_off = |load: &Load| load.draft.is_off_balance(&load.instance);
        let off = placement.loads(instance).filter(|load| is_cargo && is_off(load)).count();
        return (off > 0).then(|| {
            format!("OFF BALANCE in {off} of the containers; --balance 5% makes it a rule")
        });
    }
    let offsets = placement.offsets(instance)?;
    let [x, y] = [0, 1].map(|axis| 100.0 * offsets[axis].abs() / (high[axis] - low[axis]));
    let shares = format!("{x:.1}% off the middle in x and {y:.1}% in y");
    match spec.balance {
        Some(most) => Some(format!("{shares}, of at most {}%", brief(100.0 * most))),
        None => (is_cargo && placement.is_off_balance(instance)).then(|| {
            format!("OFF BALANCE: {shares}, where 5% is usual; --balance 5% makes it a rule")
        }),
    }
}

/// How many containers an order uses, and how many it must.
pub fn containers_words(instance: &Instance, placement: &Draft) -> Option<String> {
    let Figures { containers, .. } = Figures::of(instance, placement);
    let (used, least) = (containers?, lower_bound(instance) as usize);
    Some(match is_full(instance, placement) {
        true if used <= least => format!("{used}, and no fewer can hold these bodies"),
        true => format!("{used}; their mass, volume and floor need at least {least}"),
        false => format!("{used}; all the bodies need at least {least}"),
    })
}

/// What one container of an order holds, on one line.
pub fn load_words(load: &Load) -> String {
    let (instance, draft) = (&load.instance, &load.draft);
    let rows: Vec<_> = instance.objects().iter().map(|it| (&it.id[..], it.bodies.len())).collect();
    let mass = Some(draft.mass(instance)).filter(|&mass| mass > 0.0);
    tally(&rows)
        + &mass.map_or(String::new(), |mass| format!("; mass {}", mass_text(instance, mass)))
}

/// A position as finely as anyone would set a body down: to a few thousandths of the largest radius.
pub(crate) fn rounded(instance: &Instance, value: f64) -> String {
    let places = (2.0 - instance.largest_radius().log10().floor()).max(0.0) as usize;
    let places = places + usize::from(instance.spec().unit.as_deref() == Some("m") && places == 2);
    let text = format!("{value:.places$}");
    if text.contains(|c: char| c.is_ascii_digit() && c != '0') { text } else { "0".to_owned() }
}

/// The sizes of the container around a placement, such as `5898 × 2352 × 2393 mm`.
pub fn container_words(instance: &Instance, placement: &Draft) -> String {
    let (container, unit) = (instance.container(), unit_suffix(instance));
    let [low, high] = container.bounds(placement.size);
    let [width, depth, height] = [0, 1, 2].map(|axis| brief(high[axis] - low[axis]));
    let base = container.base(placement.size);
    let words = match &*base {
        _ if container.is_ball() => format!("a sphere, {width}{unit} across"),
        Footprint::Circle(_) => format!("round, {width}{unit} across and {height}{unit} high"),
        _ if base.area() >= (1.0 - 1e-9) * (high[0] - low[0]) * (high[1] - low[1]) => {
            format!("{width} × {depth} × {height}{unit}")
        }
        _ => format!("{} sides, within {width} × {depth} × {height}{unit}", base.side_count()),
    };
    let words = match container.periodic() {
        None => words,
        Some(Periodic::Xy) => words + ", periodic in x and y",
        Some(Periodic::Xyz) => words + ", periodic in x, y and z",
    };
    let counted = |(noun, is_plinth): (&str, bool)| {
        let count = container.obstacles().iter().filter(|it| it.is_plinth == is_plinth).count();
        (count > 0).then(|| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }))
    };
    let within: Vec<String> =
        [("obstacle", false), ("plinth", true)].into_iter().filter_map(counted).collect();
    if within.is_empty() { words } else { format!("{words}, with {}", within.join(" and ")) }
}

/// The weighted length of the links, if all their bodies are in.
pub(crate) fn link_words(instance: &Instance, placement: &Draft) -> Option<String> {
    Some(rounded(instance, placement.link_length(instance)?) + &unit_suffix(instance))
}

/// The answer of a fill, as one sentence. Other goals have none.
pub fn fit_words(instance: &Instance, placement: &Draft) -> Option<String> {
    let Figures { placed, left_out, .. } = Figures::of(instance, placement);
    let objects = instance.objects().iter().zip(placement.counts(instance));
    let fillers: Vec<(&str, usize)> = objects
        .filter(|(object, _)| object.is_filler)
        .map(|(object, count)| (&object.id[..], count))
        .collect();
    let counted = placed - fillers.iter().map(|(_, count)| count).sum::<usize>();
    let more = if fillers.is_empty() {
        String::new()
    } else {
        format!(", with {} besides", tally(&fillers))
    };
    let some = || format!("{counted} of {} bodies are in{more}", counted + left_out);
    (instance.goal() == Goal::Fill).then(|| match Fit::of(instance, placement) {
        Fit::Yes if counted == 0 => format!("yes: the container holds {}", tally(&fillers)),
        Fit::Yes if counted == 1 => format!("yes: the body is in{more}"),
        Fit::Yes => format!("yes: all {counted} bodies are in{more}"),
        Fit::No(misfit) => format!("no: {}; {}", misfit_reason(instance, misfit), some()),
        Fit::NotFound => {
            format!("not found in this time: {}, and nothing proves that more cannot be", some())
        }
    })
}

/// The proof that not all bodies fit.
pub fn misfit_reason(instance: &Instance, misfit: Misfit) -> String {
    let (unit, objects) = (unit_suffix(instance), instance.objects());
    let both = |needed: f64, available: f64, power: &str| {
        let unit = if unit.is_empty() { String::new() } else { format!("{unit}{power}") };
        format!("{}{unit}, and the container has {}{unit}", brief(needed), brief(available))
    };
    match misfit {
        Misfit::TooTall { object, needed, available } => {
            format!("{:?} needs a height of {}", objects[object].id, both(needed, available, ""))
        }
        Misfit::TooWide { object } if objects[object].shape.is_box() => {
            let object = &objects[object];
            let [length, width] = object.shape.core.map(|half| brief(2.0 * half));
            let ways = if object.has_twin() { "turned or not" } else { "and may not be turned" };
            format!(
                "{:?} takes {length} × {width}{unit}, which no place on the base has, {ways}",
                object.id
            )
        }
        Misfit::TooWide { object } => {
            format!("{:?} is too wide for any place on the base", objects[object].id)
        }
        Misfit::Door { object, way, needed, available } => format!(
            "{:?} does not pass the door: it is {}{unit} {way}, and the door {}{unit}",
            objects[object].id,
            brief(needed),
            brief(available)
        ),
        Misfit::TooHeavy { object, available } => format!(
            "one {:?} weighs {}, and a container may hold {}",
            objects[object].id,
            mass_text(instance, objects[object].mass),
            mass_text(instance, available)
        ),
        Misfit::Containers { needed, available } => {
            format!("the bodies need at least {needed} containers, and the count is {available}")
        }
        Misfit::TooMany { object, most } => {
            format!(
                "no more than {most} of the {} copies of {:?} can fit, even with nothing else in",
                objects[object].bodies.len(),
                objects[object].id
            )
        }
        Misfit::Mass { needed, available } => format!(
            "the bodies weigh {}, and the container may hold {}",
            mass_text(instance, needed),
            mass_text(instance, available)
        ),
        Misfit::Floor { needed, available } => format!(
            "the bodies are too tall to stack, so they need a floor of {}",
            both(needed, available, "²")
        ),
        Misfit::Volume { needed, available } => {
            format!("the bodies need a volume of {}", both(needed, available, "³"))
        }
        Misfit::Stack { needed, available } => {
            format!(
                "some bodies are too wide to pass each other, so they need a height of {}",
                both(needed, available, "")
            )
        }
    }
}

/// The names of the counted bodies that a fill leaves out.
pub fn left_out_names(instance: &Instance, placement: &Draft) -> impl Iterator<Item = String> {
    let bodies = placement.left_out.iter().map(|&body| body as usize);
    bodies.filter(|&body| !instance.body(body).is_filler).map(|body| instance.body_name(body))
}

/// The same by their objects, such as `2 × "drum", 1 × "keg"`, if there are any.
pub fn left_out_words(instance: &Instance, placement: &Draft) -> Option<String> {
    let objects = instance.objects().iter().zip(placement.counts(instance));
    let short = objects.filter(|(object, count)| !object.is_filler && *count < object.bodies.len());
    let short: Vec<(&str, usize)> =
        short.map(|(object, count)| (&object.id[..], object.bodies.len() - count)).collect();
    (!short.is_empty()).then(|| tally(&short))
}

fn tally(objects: &[(&str, usize)]) -> String {
    let mut parts: Vec<String> =
        objects.iter().take(MOST_NAMED).map(|(id, count)| format!("{count} × {id:?}")).collect();
    let others: usize = objects.iter().skip(MOST_NAMED).map(|(_, count)| count).sum();
    parts.extend((others > 0).then(|| format!("{others} more")));
    parts.join(", ")
}
