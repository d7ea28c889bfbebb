//! The one place that reads an instance and a method, and picks a goal and a schedule.

use super::findings::Holdings;
use super::goals::{Filling, Fines, Order, Pursuit, Stacks, Thinning, Tiering};
use super::schedules::{
    Bed, Course, DescentCourse, Descents, Hybrid, Paper, Population, Schedule, Source, Start,
    Tiles, Work, longest_random,
};
use super::settings::{Method, Part, Settings};
use super::thresholds::{
    ALIKE_WHOLE_UP_TO, PRESSED_WHOLE_UP_TO, QUICK_VOXELS_UP_TO, WHOLE_DESCENTS_UP_TO, WHOLE_UP_TO,
};
use phipack_common::{Goal, Instance, Object, Scales, Spread, are_alike, can_be_graded};

/// Crystals that are tried before tiles begin on such bodies.
const LATTICES: usize = 3;
/// Bodies of more taper than this count as rods.
const RODS: f64 = 0.4;

/// How to pursue an instance's goal. `trial` is the instance of all its bodies that can move.
pub(super) fn pursuit(instance: &Instance, trial: &Instance, settings: &Settings) -> Pursuit {
    let is_fill = instance.goal() == Goal::Fill;
    let tiers = Tiering::suits(instance, trial).then(Tiering::default);
    if instance.is_order() {
        Pursuit::Order(Box::new(Order::new(instance)))
    } else if scatters(instance, settings) && is_fill && settings.method != Method::Poured {
        Pursuit::Thinning(Thinning::new())
    } else if scatters(instance, settings) || settings.method == Method::Paper {
        Pursuit::Smallest { tiers: None, fines: None }
    } else if instance.has_stops() {
        Pursuit::Route(Tiering::alone(instance))
    } else if instance.is_standing() {
        Pursuit::Stacks(Box::new(Stacks::new(instance)))
    } else if is_fill {
        Pursuit::Fill { tiers, filling: Filling::default() }
    } else {
        Pursuit::Smallest { tiers, fines: Fines::of(instance) }
    }
}

/// How to work on a trial, from what earlier work has left.
pub(super) fn schedule(trial: &Instance, settings: &Settings, holdings: Holdings) -> Schedule {
    if settings.method == Method::Paper {
        Schedule::Paper(Box::new(Paper::new(&settings.paper, holdings)))
    } else if scatters(trial, settings) {
        from_random_points(trial, settings, holdings)
    } else {
        Schedule::Hybrid(Box::new(from_starts(trial, settings, holdings)))
    }
}

fn from_random_points(trial: &Instance, settings: &Settings, holdings: Holdings) -> Schedule {
    let (course, is_fill) =
        (DescentCourse::of(trial, settings.method), trial.container().enough().is_some());
    let most = match course {
        _ if settings.method == Method::Poured || settings.is_ensemble() => usize::MAX,
        // Tiles would hold the large spheres of a wide mixture in place.
        _ if settings.method == Method::Random
            && Spread::of(trial).is_some_and(Spread::is_wide) =>
        {
            usize::MAX
        }
        DescentCourse::Pressed { .. } => PRESSED_WHOLE_UP_TO,
        _ => WHOLE_DESCENTS_UP_TO,
    };
    // The first descent of a fill may find that the bodies need no jamming at all.
    if trial.body_count() <= most || is_fill && holdings.steps == 0 {
        return match settings.method.makes_beds() {
            true => Schedule::Bed(Bed::new(trial, settings.method, &holdings)),
            false => Schedule::Descents(Box::new(Descents::new(trial, settings, &holdings, false))),
        };
    }
    let course = if let DescentCourse::Shaken { .. } = course {
        Course::Shaken
    } else {
        Course::Jammed(course)
    };
    let longest = if settings.method.is_disordered() { longest_random(trial) } else { f64::MAX };
    let tiles = Tiles::new(trial, vec![course], Some(longest), Source::Scatter, &holdings);
    let starts =
        if is_fill || holdings.draft.is_some() { Vec::new() } else { vec![Start::Shelves] };
    Schedule::Hybrid(Box::new(Hybrid::new(starts, None, Work::Large(Box::new(tiles)), None)))
}

fn from_starts(trial: &Instance, settings: &Settings, holdings: Holdings) -> Hybrid {
    let (count, are_alike) = (trial.body_count(), are_alike(trial));
    let lattices = are_alike && settings.has(Part::Lattices);
    if count <= if are_alike { ALIKE_WHOLE_UP_TO } else { WHOLE_UP_TO } {
        let is_new = holdings.draft.is_none() && holdings.partial.is_none();
        let starts = if is_new { vec![Start::Voxels] } else { Vec::new() };
        let work = Work::Whole(Population::new(trial, settings, lattices, &holdings));
        return Hybrid::new(starts, None, work, holdings.rounds);
    }
    let mut starts = Vec::new();
    if holdings.draft.is_none() {
        if lattices {
            starts.push(Start::Compacted);
            starts.extend(vec![Start::Lattice; LATTICES]);
        }
        starts.push(holdings.partial.clone().map_or(Start::Voxels, Start::Around));
        starts.extend(
            (count > QUICK_VOXELS_UP_TO && holdings.partial.is_none()).then_some(Start::Shelves),
        );
    }
    let (mut courses, mut grading) = (vec![Course::Shaken, Course::Hops], None);
    let grades_in_tiles = can_be_graded(trial) && count > WHOLE_DESCENTS_UP_TO;
    if grades_in_tiles {
        courses.insert(0, Course::Jammed(DescentCourse::Graded { is_warm: true }));
    } else if can_be_graded(trial) && holdings.draft.is_none() {
        grading = Some(Descents::new(trial, settings, &Holdings::default(), true));
    }
    let has_earlier = holdings.partial.is_some() || !holdings.placements.is_empty();
    // Scattered groups take long to come apart, and scattered rods wedge.
    let is_tangled = trial.objects().iter().any(Object::is_paired) || Scales::taper(trial) > RODS;
    let is_quick = count <= QUICK_VOXELS_UP_TO && !grades_in_tiles;
    let has_lead = lattices || grading.is_some() || has_earlier || is_tangled;
    let first = match (has_lead, is_quick) {
        (true, _) => Source::Lowest,
        (_, true) => Source::Start,
        _ => Source::Scatter,
    };
    let tiles = Tiles::new(trial, courses, None, first, &holdings);
    Hybrid::new(starts, grading, Work::Large(Box::new(tiles)), holdings.rounds)
}

/// Whether all work on an instance begins from random points.
fn scatters(instance: &Instance, settings: &Settings) -> bool {
    settings.method.is_disordered() || instance.container().periodic().is_some()
}
