//! Tiles that trade bodies with each other, driven as a search drives them.

use phipack_common::samples::{Samples, over_rectangle, spheres};
use phipack_common::{
    Draft, Dynamics, Found, Instance, Jamming, Job, Recipe, Region, Rejection, Task, Team, Terms,
    Tiling, Trade, Trials, Verified,
};
use phipack_worker::Solver;
use rand::RngExt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

const KINDS: usize = 60;
const COPIES: usize = 10;
const COOLING: Dynamics =
    Dynamics { steps: 0, squeeze: [0.07, 0.015], temperature: [0.03, 0.016], margin: [1.2, 2.0] };

fn instance() -> Arc<Instance> {
    let class = |rank| spheres(COPIES as u64, 0.5 + 0.7 * rank as f64 / KINDS as f64);
    Arc::new(over_rectangle([14.0; 2], (0..KINDS).map(class).collect()))
}

fn task(seed: u64, region: &Region, recipe: Recipe, team: Team) -> Task {
    let job = Job::Rework { region: region.clone(), recipe, team };
    Task { id: 0, seed, selection: Default::default(), job }
}

fn warm(share: f64, steps: u64) -> Recipe {
    let now = COOLING.at(share);
    let [squeeze, temperature, margin] =
        [now.squeeze, now.temperature, now.margin].map(|value| [value; 2]);
    Recipe { dynamics: Some(Dynamics { steps, squeeze, temperature, margin }), ..Recipe::RELEASE }
}

/// Cools a draft in so many tiles. Gives how many bodies are of the wrong kind after each round, and how many
/// the tasks have changed.
fn cool(tiles: usize, team: Team, open_rounds: usize) -> (Vec<usize>, usize) {
    let (instance, mut random, rounds) = (instance(), Samples::new(1).0, 30);
    let (solver, trials) = (Solver::new(instance.clone()), Trials::new(instance.clone()));
    let mut tiling = Tiling::new(&instance, &Draft::scattered_evenly(&instance, &mut random));
    let (mut debts, mut changed) = (Vec::new(), 0);
    for round in 0..rounds {
        let steps = (2_000 * KINDS * COPIES / tiles) as u64;
        let settling =
            Recipe { jamming: Some(Jamming::rigid(steps, [0.07; 2])), ..Recipe::RELEASE };
        let (recipe, trade) = match round {
            0 => (settling, Trade::Closed),
            _ if round <= open_rounds => (warm(round as f64 / rounds as f64, steps), Trade::Open),
            _ => (warm(round as f64 / rounds as f64, steps), Trade::Closing),
        };
        for _ in 0..tiles {
            let (ticket, tile) = tiling.claim(&instance, tiles, trade, &mut random).unwrap();
            let task = task(random.random(), &tile, recipe, team);
            let outcome = solver.run(&task, &AtomicBool::new(false)).unwrap().outcome;
            let verified = Verified::new(&trials, &task, outcome).unwrap();
            let Found::Region(part) = verified.found() else {
                panic!("a tile gave something else")
            };
            let objects = |body: &u32| instance.object_index(*body as usize);
            changed += part
                .bodies
                .iter()
                .zip(&tile.bodies)
                .filter(|(a, b)| objects(a) != objects(b))
                .count();
            tiling.give_back(&instance, ticket, &tile, &recipe, Some(part));
        }
        let mut counts = [0usize; KINDS];
        for body in tiling.reworked(instance.container()).bodies {
            counts[instance.object_index(body as usize)] += 1;
        }
        debts.push(counts.iter().map(|count| count.saturating_sub(COPIES)).sum());
    }
    (debts, changed)
}

#[test]
fn debts_stay_small_and_are_paid_while_the_bodies_are_warm() {
    for (tiles, team) in [(1, Team::ALONE), (5, Team::ALONE), (1, Team { threads: 2, rounds: 1 })] {
        let (debts, changed) = cool(tiles, team, 18);
        let worst = *debts.iter().max().unwrap();
        assert!(changed > 2 * KINDS * COPIES, "{tiles} {team:?}: only {changed} changed");
        assert!((1..KINDS * COPIES / 5).contains(&worst), "{tiles} {team:?}: {debts:?}");
        assert_eq!(debts.last(), Some(&0), "{tiles} {team:?}: {debts:?}");
    }
}

#[test]
fn no_body_changes_in_a_market_that_never_opens() {
    assert_eq!(cool(5, Team::ALONE, 0), (vec![0; 30], 0));
}

#[test]
fn terms_and_bodies_that_do_not_fit_are_refused() {
    let (instance, mut random) = (instance(), Samples::new(2).0);
    let (solver, trials) = (Solver::new(instance.clone()), Trials::new(instance.clone()));
    let mut tiling = Tiling::new(&instance, &Draft::scattered(&instance, &mut random));
    let (_, tile) = tiling.claim(&instance, 3, Trade::Open, &mut random).unwrap();
    let with_terms = |terms| task(1, &Region { terms, ..tile.clone() }, warm(0.0, 0), Team::ALONE);
    let run = |task: &Task| solver.run(task, &AtomicBool::new(false));
    let short = tile.terms.clone().map(|terms| Terms { prices: vec![0.0; 3], ..terms });
    assert!(run(&with_terms(short)).is_err());

    let trading = with_terms(tile.terms.clone());
    let honest = run(&trading).unwrap().outcome;
    let verdict = |task: &Task, change: fn(&mut Vec<u32>)| {
        let mut outcome = honest.clone();
        change(&mut outcome.bodies);
        Verified::new(&trials, task, outcome).err()
    };
    assert_eq!(verdict(&trading, |_| {}), None);
    assert_eq!(verdict(&with_terms(None), |_| {}), Some(Rejection::Malformed));
    assert_eq!(verdict(&trading, |bodies| bodies.truncate(1)), Some(Rejection::Malformed));
    assert_eq!(verdict(&trading, |bodies| bodies[0] = 600), Some(Rejection::Malformed));
    assert_eq!(verdict(&trading, |bodies| bodies.fill(599)), Some(Rejection::FalseDraft));
}
