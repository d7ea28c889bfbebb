//! The one place that reads an instance and a method, and picks a goal and a schedule.

use super::findings::Holdings;
use super::goals::{Filling, Fines, Pursuit, Stacks, Thinning, Tiering};
use super::schedules::{
    Descents, Hybrid, Paper, Population, Regions, Schedule, Work, can_be_graded,
};
use super::settings::{Method, Part, Settings};
use super::thresholds::{ALIKE_WHOLE_UP_TO, WHOLE_UP_TO};
use phipack_common::{Goal, Instance};

/// Bodies whose sizes are all within this ratio may pack best as a crystal.
const ALIKE_RATIO: f64 = 1.15;

/// How to pursue an instance's goal. `trial` is the instance of all its bodies that can move.
pub(super) fn pursuit(instance: &Instance, trial: &Instance, settings: &Settings) -> Pursuit {
    let is_fill = instance.goal() == Goal::Fill;
    let tiers = Tiering::suits(instance, trial).then(Tiering::default);
    if scatters(instance, settings) && is_fill {
        Pursuit::Thinning(Thinning::new())
    } else if scatters(instance, settings) || settings.method == Method::Paper {
        Pursuit::Smallest { tiers: None, fines: None }
    } else if instance.is_standing() {
        Pursuit::Stacks(Box::new(Stacks::new(instance)))
    } else if is_fill {
        Pursuit::Fill { tiers, filling: Filling::new() }
    } else {
        Pursuit::Smallest { tiers, fines: Fines::of(instance) }
    }
}

/// How to work on a trial, from what earlier work has left.
pub(super) fn schedule(trial: &Instance, settings: &Settings, holdings: Holdings) -> Schedule {
    if settings.method == Method::Paper {
        return Schedule::Paper(Box::new(Paper::new(&settings.paper, holdings)));
    }
    if scatters(trial, settings) {
        return Schedule::Descents(Box::new(Descents::new(trial, settings, &holdings, false)));
    }
    let are_alike = are_alike(trial);
    let lattices = are_alike && settings.has(Part::Lattices);
    let is_whole = trial.body_count() <= if are_alike { ALIKE_WHOLE_UP_TO } else { WHOLE_UP_TO };
    let work = match is_whole {
        true => Work::Whole(Population::new(trial, settings, lattices, &holdings)),
        false => Work::Large(Regions::new(trial, lattices, &holdings)),
    };
    let grading = (!is_whole && holdings.draft.is_none() && can_be_graded(trial))
        .then(|| Descents::new(trial, settings, &Holdings::default(), true));
    Schedule::Hybrid(Box::new(Hybrid::new(trial, work, grading, holdings)))
}

/// Whether all work on an instance begins from random points.
fn scatters(instance: &Instance, settings: &Settings) -> bool {
    settings.method == Method::Random || instance.container().periodic().is_some()
}

fn are_alike(instance: &Instance) -> bool {
    let extents = || instance.objects().iter().map(|object| object.extent(0.0));
    let within_ratio = |sizes: Vec<f64>| {
        let least = sizes.iter().copied().fold(f64::INFINITY, f64::min);
        sizes.iter().all(|&size| size <= ALIKE_RATIO * least)
    };
    within_ratio(extents().map(|extent| extent.across).collect())
        && within_ratio(extents().map(|extent| extent.along).collect())
}
