//! What the check of an outcome lets through, and as what.

use phipack_common::samples::{over_rectangle, spheres};
use phipack_common::{
    Draft, Dynamics, Found, Job, Outcome, Point, Recipe, Region, Rejection, Task, Team, Trials,
    Verified,
};
use std::sync::Arc;

const RECIPE: Recipe = Recipe {
    jamming: None,
    dynamics: None,
    steps: 1,
    squeeze: [0.01; 2],
    temperature: [0.1; 2],
    margin: 0.0,
    spared: 0.0,
    freed: 6,
    learning: true,
};

/// Two unit spheres, one above the other.
fn stack(rise: f64) -> Draft {
    Draft::whole(2.0 + rise, vec![[1.0, 1.0, 1.0], [1.0, 1.0, 1.0 + rise]])
}

fn verify(job: Job, placement: Draft) -> Result<Found, Rejection> {
    let instance = over_rectangle([9.0, 2.0], vec![spheres(2, 1.0)]);
    let task = Task { selection: Default::default(), id: 4, seed: 0, job };
    Verified::new(
        &Trials::new(Arc::new(instance)),
        &task,
        Outcome { task: 4, draft: placement, bodies: Vec::new() },
    )
    .map(|verified| verified.found().clone())
}

#[test]
fn a_placement_must_be_whole_feasible_and_of_its_true_height() {
    let verify =
        |placement| verify(Job::Voxel { ordering: vec![0, 1], grid_step: None }, placement);
    assert_eq!(***verify(stack(2.0)).unwrap().placement().unwrap(), stack(2.0));
    assert_eq!(verify(stack(1.999_999)), Err(Rejection::Infeasible));
    assert_eq!(verify(Draft { size: 3.9, ..stack(2.0) }), Err(Rejection::FalseHeight));
    assert_eq!(verify(Draft { size: 4.1, ..stack(2.0) }), Err(Rejection::FalseHeight));
    assert_eq!(verify(stack(f64::NAN)), Err(Rejection::Malformed));
    assert_eq!(verify(Draft::whole(2.0, vec![[1.0; 3]])), Err(Rejection::Malformed));
}

#[test]
fn a_draft_may_overlap_a_little_and_is_never_a_placement() {
    let verify =
        |placement| verify(Job::Compact { draft: Arc::new(stack(2.0)), recipe: RECIPE }, placement);
    assert_eq!(verify(stack(1.98)), Ok(Found::Draft(Arc::new(stack(1.98)))));
    assert_eq!(verify(stack(2.0)).unwrap().placement(), None);
    assert_eq!(verify(stack(0.5)), Err(Rejection::FalseDraft));
    assert_eq!(verify(stack(50.0)), Err(Rejection::FalseDraft));
    assert_eq!(verify(Draft { size: 3.0, ..stack(2.0) }), Err(Rejection::FalseDraft));
}

#[test]
fn heat_excuses_deeper_overlaps_but_no_pile() {
    let hot = Dynamics { steps: 1, squeeze: [0.055; 2], temperature: [0.032; 2], margin: [1.0; 2] };
    let is_sound = |dynamics, rise| {
        let recipe = Recipe { dynamics, ..RECIPE };
        verify(Job::Compact { draft: Arc::new(stack(2.0)), recipe }, stack(rise)).is_ok()
    };
    assert!(!is_sound(None, 1.6) && is_sound(Some(hot), 1.6) && !is_sound(Some(hot), 0.5));
}

#[test]
fn the_free_bodies_of_a_region_stay_in_it_and_clear_of_the_held_ones() {
    let region = Region {
        bodies: vec![0, 1],
        free: 1,
        draft: stack(2.0),
        bounds: [[0.0; 3], [4.0; 3]],
        terms: None,
    };
    let moved = |at: Point| {
        verify(
            Job::Rework { region: region.clone(), recipe: RECIPE, team: Team::ALONE },
            Draft::whole(4.0, vec![at]),
        )
        .err()
    };
    assert_eq!(moved([3.0, 1.0, 1.0]), None);
    assert_eq!(moved([8.0, 1.0, 1.0]), Some(Rejection::FalseDraft));
    assert_eq!(moved([1.0, 1.0, 2.9]), Some(Rejection::FalseDraft));
}
