//! Whole tasks: each passes the coordinator's check, repeats exactly, and does what it is for.

use phipack_common::samples::{Samples, over_rectangle, spheres};
use phipack_common::{
    Directions, Draft, Dynamics, Figures, Instance, Jamming, Job, ObjectSpec, Origin, Recipe,
    Region, Reworked, ShapeName, Task, Team, Tiling, Trade, Trials, Verified, violations,
};
use phipack_worker::Solver;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

const RECIPE: Recipe = Recipe {
    jamming: None,
    dynamics: None,
    steps: 2_000_000,
    squeeze: [0.01, 0.001],
    temperature: [0.2, 0.02],
    margin: 1.0,
    spared: 0.6,
    freed: 6,
    learning: true,
};

const DYNAMICS: Dynamics = Dynamics {
    steps: 1_000_000,
    squeeze: [0.04, 0.002],
    temperature: [0.03, 0.01],
    margin: [1.1, 3.0],
};

fn run_or_stop(instance: &Instance, seed: u64, job: Job, stop: bool) -> Arc<Draft> {
    let task = Task { selection: Default::default(), id: 0, seed, job };
    let attempt =
        Solver::new(Arc::new(instance.clone())).run(&task, &AtomicBool::new(stop)).unwrap();
    assert_eq!(attempt.complete, !stop);
    Verified::new(&Trials::new(Arc::new(instance.clone())), &task, attempt.outcome.clone())
        .unwrap();
    Arc::new(attempt.outcome.draft)
}

fn run(instance: &Instance, seed: u64, job: Job) -> Arc<Draft> {
    run_or_stop(instance, seed, job, false)
}

fn in_order(instance: &Instance) -> Vec<u32> {
    (0..instance.body_count() as u32).collect()
}

fn voxel(instance: &Instance) -> Arc<Draft> {
    run(instance, 0, Job::Voxel { ordering: in_order(instance), grid_step: None })
}

fn anneal(origin: Origin, recipe: Recipe) -> Job {
    Job::Anneal { origin, recipe, bar: None }
}

#[test]
fn every_job_passes_the_check_and_repeats_even_when_it_is_stopped() {
    for (seed, bodies) in (0..12).zip([1, 2, 3, 9, 17, 40].into_iter().cycle()) {
        let instance = Samples::new(seed).instance(bodies);
        let start = voxel(&instance);
        let jobs = [
            anneal(Origin::Ordering(in_order(&instance)), RECIPE),
            anneal(Origin::Draft(start.clone()), Recipe { dynamics: Some(DYNAMICS), ..RECIPE }),
            Job::Shelve,
            anneal(Origin::Lattice, Recipe { freed: u32::MAX, ..RECIPE }),
            anneal(Origin::Draft(start.clone()), Recipe { steps: 0, ..RECIPE }),
            Job::Lower { start: start.clone(), directions: Directions::WithSlack, programmes: 3 },
            Job::Compact { draft: start, recipe: RECIPE },
        ];
        for job in jobs {
            assert_eq!(run(&instance, seed, job.clone()), run(&instance, seed, job.clone()));
            run_or_stop(&instance, seed, job, true);
        }
    }
}

#[test]
fn compaction_lowers_a_start_and_hops_lower_it_further() {
    let instance = Samples::new(1).instance(60);
    let height = |steps| {
        run(&instance, 1, anneal(Origin::Ordering(in_order(&instance)), Recipe { steps, ..RECIPE }))
            .size
    };
    assert!(height(0) < 0.98 * voxel(&instance).size);
    assert!(height(30_000_000) < 0.95 * height(0));
}

#[test]
fn dynamics_lowers_a_compacted_start_and_slower_cooling_lowers_it_further() {
    let instance = Samples::new(1).instance(200);
    let height = |steps| {
        let dynamics = (steps > 0).then_some(Dynamics { steps, ..DYNAMICS });
        let recipe = Recipe { dynamics, steps: 0, squeeze: [0.002, 0.001], ..RECIPE };
        run(&instance, 1, anneal(Origin::Ordering(in_order(&instance)), recipe)).size
    };
    let heights = [0, 5_000_000, 150_000_000].map(height);
    assert!(heights[1] < 0.99 * heights[0] && heights[2] < 0.99 * heights[1], "{heights:?}");
}

#[test]
fn a_region_asks_for_a_lower_ceiling_when_loose_and_a_higher_one_when_crushed() {
    let instance = Samples::new(2).instance(150);
    let recipe = Recipe { steps: 20_000_000, squeeze: [0.02; 2], ..RECIPE };
    let draft = run(&instance, 0, Job::Compact { draft: voxel(&instance), recipe });
    let dynamics =
        Some(Dynamics { squeeze: [0.02; 2], temperature: [0.01; 2], margin: [1.0; 2], ..DYNAMICS });
    let asked = |stretch: f64| {
        let height = stretch * draft.size;
        let positions = draft.positions.iter().map(|&[x, y, z]| [x, y, stretch * z]).collect();
        let (draft, bounds) = (Draft::whole(height, positions), [[-99.0; 3], [99.0; 3]]);
        let region = Region { bodies: in_order(&instance), free: 120, draft, bounds, terms: None };
        let recipe = Recipe { dynamics, steps: 0, ..recipe };
        run(&instance, 0, Job::Rework { region, recipe, team: Team::ALONE }).size / height
    };
    assert!(asked(1.2) < 0.99 && asked(0.85) > 1.01, "{} {}", asked(1.2), asked(0.85));
}

#[test]
fn a_lattice_start_finds_the_crystal_that_fills_a_cube() {
    // 256 spheres are a face-centred crystal of 8 layers each way.
    let side = 2.0 + 7.0 * 2f64.sqrt();
    let instance = over_rectangle([side + 1e-9; 2], vec![spheres(256, 1.0)]);
    let recipe = Recipe { steps: 40_000_000, temperature: [0.03, 0.01], ..RECIPE };
    let heights = (0..3).map(|seed| run(&instance, seed, anneal(Origin::Lattice, recipe)).size);
    assert!(heights.fold(f64::INFINITY, f64::min) < side * (1.0 + 1e-6));
}

#[test]
fn a_lattice_that_gets_no_steps_is_denser_than_any_random_packing() {
    let instance = over_rectangle([30.0, 27.0], vec![spheres(3000, 1.0)]);
    let recipe = Recipe { steps: 0, squeeze: [0.001; 2], ..RECIPE };
    for seed in 0..2 {
        let job = Job::Anneal { origin: Origin::Lattice, recipe, bar: Some(0.0) };
        let density = Figures::of(&instance, &run(&instance, seed, job)).density;
        assert!(density > 0.645, "{density}");
    }
}

#[test]
fn bodies_wedged_between_the_sides_are_freed_without_a_tower() {
    // The lower row is 0.02 too long. Changing a wide drum for a narrow one makes both rows fit.
    let drums =
        |count, radius| ObjectSpec { count, ..ObjectSpec::new(ShapeName::Cylinder, radius, 3.0) };
    let instance = over_rectangle([3.98, 2.0], vec![drums(2, 1.0), drums(2, 0.96)]);
    let positions = vec![[1.0, 1.0, 1.5], [2.98, 1.0, 1.5], [1.0, 1.0, 4.5], [2.98, 1.0, 4.5]];
    let wedged = Origin::Draft(Arc::new(Draft::whole(6.0, positions)));
    let freed = run(&instance, 1, anneal(wedged, Recipe { steps: 0, ..RECIPE }));
    assert!(freed.size < 6.001, "{}", freed.size);
}

#[test]
fn reworking_a_region_lowers_its_strain() {
    let instance = Samples::new(2).instance(150);
    let recipe = Recipe {
        steps: 20_000_000,
        squeeze: [0.02; 2],
        temperature: [0.005; 2],
        margin: 0.0,
        ..RECIPE
    };
    let draft = run(&instance, 0, Job::Compact { draft: voxel(&instance), recipe });
    let region = Region {
        bodies: in_order(&instance),
        free: 120,
        draft: (*draft).clone(),
        bounds: [[-99.0; 3], [99.0; 3]],
        terms: None,
    };
    let mut reworked = (*draft).clone();
    reworked.positions[..120].copy_from_slice(
        &run(&instance, 0, Job::Rework { region, recipe, team: Team::ALONE }).positions,
    );
    let strain = |layout| {
        violations(&instance, layout, 0.0, usize::MAX)
            .iter()
            .map(|gap| gap.slack() * gap.slack())
            .sum::<f64>()
    };
    assert!(strain(&reworked) < 0.7 * strain(&draft));
}

#[test]
fn a_team_relaxes_a_region_and_gives_the_same_outcome_each_time() {
    let instance = Samples::new(2).instance(600);
    let draft = Draft::scattered(&instance, &mut Samples::new(1).0);
    let jamming = Some(Jamming::rigid(6_000_000, [0.02; 2]));
    let region = Region {
        bodies: in_order(&instance),
        free: 600,
        draft: draft.clone(),
        bounds: [[-999.0; 3], [999.0; 3]],
        terms: None,
    };
    let job = Job::Rework {
        region,
        recipe: Recipe { jamming, ..Recipe::RELEASE },
        team: Team { threads: 4, rounds: 4 },
    };
    let part = run(&instance, 0, job.clone());
    assert_eq!(part, run(&instance, 0, job));
    let strain = |positions: &[[f64; 3]]| {
        let gaps =
            violations(&instance, &Draft::whole(draft.size, positions.into()), 0.0, usize::MAX);
        gaps.iter().map(|gap| gap.slack() * gap.slack()).sum::<f64>()
    };
    assert!(strain(&part.positions) < 0.2 * strain(&draft.positions));
}

#[test]
fn a_region_that_only_parts_may_ask_for_a_higher_ceiling_but_never_for_a_lower() {
    let instance = Samples::new(2).instance(300);
    let size = |stretch: f64, holds_size| {
        let mut draft = Draft::scattered(&instance, &mut Samples::new(1).0);
        draft.positions.iter_mut().for_each(|at| at[2] *= stretch);
        draft.size *= stretch;
        let region = Region {
            bodies: in_order(&instance),
            free: 300,
            draft: draft.clone(),
            bounds: [[-999.0; 3], [999.0; 3]],
            terms: None,
        };
        let jamming = Jamming { holds_size, ..Jamming::rigid(1_000_000, [0.02; 2]) };
        let recipe = Recipe { jamming: Some(jamming), ..Recipe::RELEASE };
        run(&instance, 0, Job::Rework { region, recipe, team: Team::ALONE }).size / draft.size
    };
    assert!(size(2.0, false) < 0.95);
    assert!((size(2.0, true) - 1.0).abs() < 1e-6);
    assert!(size(0.7, true) > 1.01);
}

#[test]
fn a_slight_overlap_of_upright_sides_is_cleared_without_lifting_a_body() {
    let can = ObjectSpec { count: 6, ..ObjectSpec::new(ShapeName::Cylinder, 1.0, 5.0) };
    let instance = over_rectangle([12.1, 2.0], vec![can]);
    let row = |body: u32| [1.0 + 1.999 * f64::from(body), 1.0, 2.5];
    let draft = Arc::new(Draft::whole(5.0, (0..6).map(row).collect()));
    let height = run(&instance, 0, Job::Clear { draft, squeeze: 2e-4 }).size;
    assert!(height < 5.01, "{height}");
}

#[test]
fn a_stack_that_is_too_tall_trades_a_body_for_a_shorter_one_that_has_room() {
    let cans =
        |count, length| ObjectSpec { count, ..ObjectSpec::new(ShapeName::Cylinder, 1.0, length) };
    // The shorter ones have room around each, or only above them all.
    for (length, pitch) in [(1.8, 1.98), (1.6, 1.6)] {
        let instance = over_rectangle([4.0, 2.0], vec![cans(5, 2.0), cans(5, length)]);
        let stack = |x, pitch: f64| (0..5).map(move |k| [x, 1.0, pitch * (f64::from(k) + 0.5)]);
        let draft = Draft::whole(9.9, stack(1.0, 1.98).chain(stack(3.0, pitch)).collect());
        let height = run(&instance, 0, Job::Clear { draft: Arc::new(draft), squeeze: 2e-4 }).size;
        assert!(height < 9.91, "{height} beside cans of {length}");
    }
}

#[test]
fn a_tile_of_graded_spheres_carries_on_without_swelling() {
    let grain = |rank: u32| spheres(1, 0.5 + 0.5 * f64::from(rank) / 1500.0);
    let instance = over_rectangle([16.0; 2], (0..1500).map(grain).collect());
    let recipe = |steps| {
        let jamming = Jamming { softness: [3.0; 2], ..Jamming::rigid(steps, [0.02; 2]) };
        Recipe { jamming: Some(jamming), ..Recipe::RELEASE }
    };
    let random = &mut Samples::new(1).0;
    let mut tiling = Tiling::new(&instance, &Draft::scattered(&instance, random));
    let mut growth_in = |tiles, recipe| {
        let (ticket, region) = tiling.claim(&instance, tiles, Trade::Closed, random).unwrap();
        let job = Job::Rework { region: region.clone(), recipe, team: Team::ALONE };
        let part = Reworked { draft: (*run(&instance, 0, job)).clone(), bodies: Vec::new() };
        tiling.give_back(&instance, ticket, &region, &recipe, Some(&part));
        part.draft.size / region.draft.size - 1.0
    };
    (0..10).for_each(|_| _ = growth_in(1, recipe(4_000_000)));
    let growth = growth_in(3, recipe(1));
    assert!(growth.abs() < 0.008, "{growth}");
}

#[test]
fn a_task_for_another_instance_is_refused() {
    let solver = Solver::new(Arc::new(Samples::new(0).instance(3)));
    let short = Arc::new(Draft::whole(1.0, vec![[0.0; 3]]));
    let region = Region {
        bodies: vec![3],
        free: 1,
        draft: (*short).clone(),
        bounds: [[0.0; 3]; 2],
        terms: None,
    };
    let jobs = [
        Job::Voxel { ordering: vec![0, 1, 1], grid_step: None },
        anneal(Origin::Draft(short), RECIPE),
        anneal(Origin::Lattice, Recipe { squeeze: [f64::NAN; 2], ..RECIPE }),
        Job::Rework { region, recipe: RECIPE, team: Team::ALONE },
    ];
    for job in jobs {
        assert!(
            solver
                .run(
                    &Task { selection: Default::default(), id: 0, seed: 0, job },
                    &AtomicBool::new(false)
                )
                .is_err()
        );
    }
}

/// The density after a graded descent of 600 spheres, whose radii are spread evenly over a share of the largest.
fn graded_density(spread: f64, warmth: f64) -> f64 {
    let grain = |rank: u32| spheres(1, 1.0 - spread * f64::from(rank) / 600.0);
    let instance = over_rectangle([16.0 * (1.0 - spread / 2.0); 2], (0..600).map(grain).collect());
    let jamming =
        Jamming { softness: [2.0, 2.5], warmth, ..Jamming::rigid(40_000_000, [0.105, 0.0006]) };
    let recipe = Recipe { jamming: Some(jamming), margin: 1.1, ..Recipe::RELEASE };
    Figures::of(&instance, &run(&instance, 1, anneal(Origin::Scatter, recipe))).density
}

#[test]
fn grading_ends_denser_with_heat() {
    let (cold, warm) = (graded_density(0.6, 0.0), graded_density(0.6, 0.27));
    assert!(warm > cold + 0.003, "{warm} against {cold}");
}

#[test]
fn spheres_that_hardly_differ_are_graded_into_a_jam() {
    for warmth in [0.0, 0.27] {
        let density = graded_density(0.08, warmth);
        assert!(density > 0.57, "{density} at a warmth of {warmth}");
    }
}
