//! Tiles under any order of return, in a container with walls and in a periodic box, and their market.

use super::*;
use crate::placement::gaps_below;
use crate::problem::{Goal, Periodic};
use crate::samples::{Samples, over_rectangle, spheres};
use crate::{Dynamics, Jamming, Other};
use rand::SeedableRng;
use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;

fn periodic_cube() -> Instance {
    let mut spec =
        over_rectangle([12.0; 2], vec![spheres(590, 0.6), spheres(10, 2.0)]).spec().clone();
    (spec.height, spec.minimise, spec.periodic) =
        (Some(12.0), Some(Goal::Size), Some(Periodic::Xyz));
    Instance::new(spec).unwrap()
}

fn scattered(instance: &Instance, seed: u64) -> (Tiling, Xoshiro256PlusPlus) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    (Tiling::new(instance, &Draft::scattered(instance, &mut random)), random)
}

fn free(tile: &Region) -> &[u32] {
    &tile.bodies[..tile.free as usize]
}

/// The free bodies of a tile where they were, under another size.
fn resized(tile: &Region, by: f64) -> Reworked {
    let positions = tile.draft.positions[..tile.free as usize].to_vec();
    Reworked { draft: Draft::whole(by * tile.draft.size, positions), bodies: Vec::new() }
}

#[test]
fn no_body_is_free_twice_each_has_its_turns_and_none_touches_one_that_its_tile_lacks() {
    for instance in [Samples::new(1).instance(600), periodic_cube()] {
        let (mut tiling, mut random) = scattered(&instance, 1);
        let (mut out, mut turns) = (Vec::<(Ticket, Region)>::new(), vec![0; 600]);
        for _ in 0..200 {
            while out.len() < 8
                && let Some((ticket, tile)) = tiling.claim(&instance, 9, Trade::Closed, &mut random)
            {
                let ours: HashSet<u32> = free(&tile).iter().copied().collect();
                assert!(
                    out.iter().flat_map(|(_, other)| free(other)).all(|body| !ours.contains(body))
                );
                assert_eq!(tile.bodies.iter().collect::<HashSet<_>>().len(), tile.bodies.len());
                let _ = gaps_below(&instance, &tiling.draft(&instance), 0.0, |gap| {
                    if let Other::Body(other) = gap.other {
                        let pair = [gap.body as u32, other as u32];
                        let has_free = pair.iter().any(|body| ours.contains(body));
                        assert!(!has_free || pair.iter().all(|body| tile.bodies.contains(body)));
                    }
                    ControlFlow::Continue(())
                });
                ours.iter().for_each(|&body| turns[body as usize] += 1);
                out.push((ticket, tile));
            }
            let (ticket, tile) = out.swap_remove(random.random_range(0..out.len()));
            let mut part = resized(&tile, 0.99);
            part.draft.positions.rotate_left(1);
            tiling.give_back(&instance, ticket, &tile, &Recipe::RELEASE, Some(&part));
        }
        assert!(turns.iter().all(|&turns| turns >= 5), "{turns:?}");
    }
}

#[test]
fn a_tile_that_never_comes_back_holds_up_no_other() {
    let instance = Samples::new(2).instance(900);
    let (mut tiling, mut random) = scattered(&instance, 2);
    let (_, lost) = tiling.claim(&instance, 9, Trade::Closed, &mut random).unwrap();
    let mut moved: HashSet<u32> = HashSet::new();
    for _ in 0..60 {
        let (ticket, tile) = tiling.claim(&instance, 9, Trade::Closed, &mut random).unwrap();
        moved.extend(free(&tile));
        tiling.give_back(&instance, ticket, &tile, &Recipe::RELEASE, None);
    }
    assert_eq!(moved.len(), 900 - lost.free as usize);
}

#[test]
fn a_tile_goes_out_whenever_none_is_out_wherever_the_bodies_have_gone() {
    let instance = Samples::new(2).instance(900);
    let (mut tiling, mut random) = scattered(&instance, 2);
    for _ in 0..40 {
        let (ticket, tile) = tiling.claim(&instance, 9, Trade::Closed, &mut random).unwrap();
        let mut part = resized(&tile, 1.0);
        part.draft.positions.fill(tile.draft.positions[0]);
        tiling.give_back(&instance, ticket, &tile, &Recipe::RELEASE, Some(&part));
    }
    assert!(tiling.draft(&instance).is_complete(&instance));
}

#[test]
fn a_tile_moves_the_size_by_its_share_and_all_bodies_keep_their_place_under_it() {
    let (instance, mut random) =
        (over_rectangle([9.0; 2], vec![spheres(4, 1.0)]), Xoshiro256PlusPlus::seed_from_u64(3));
    let column = |size: f64, shares: [f64; 4]| {
        Draft::whole(size, shares.map(|share| [1.0, 1.0, share * size]).into())
    };
    let mut tiling = Tiling::new(&instance, &column(16.0, [0.125, 0.375, 0.625, 0.875]));
    let (ticket, tile) = tiling.claim(&instance, 2, Trade::Closed, &mut random).unwrap();
    assert_eq!(free(&tile), [0, 1]);
    let draft = Draft::whole(12.0, vec![[1.0, 1.0, 4.0], [1.0, 1.0, 8.0]]);
    let part = Reworked { draft, bodies: Vec::new() };
    tiling.give_back(&instance, ticket, &tile, &Recipe::RELEASE, Some(&part));
    assert_eq!(tiling.draft(&instance), column(14.0, [0.25, 0.5, 0.625, 0.875]));
}

#[test]
fn the_size_grows_to_the_most_that_any_parting_tile_asks_for() {
    let instance = Samples::new(1).instance(600);
    let (mut tiling, mut random) = scattered(&instance, 1);
    let jamming = Some(Jamming { holds_size: true, ..Jamming::rigid(1, [0.001; 2]) });
    let (recipe, size) = (Recipe { jamming, ..Recipe::RELEASE }, tiling.size());
    let tiles = [1.01, 1.02, 1.0]
        .map(|by| (tiling.claim(&instance, 9, Trade::Closed, &mut random).unwrap(), by));
    for ((ticket, tile), by) in tiles {
        tiling.give_back(&instance, ticket, &tile, &recipe, Some(&resized(&tile, by)));
    }
    assert!((tiling.size() / size - 1.02).abs() < 1e-12);
}

/// Twelve near sizes, and one far from them.
fn classes() -> Instance {
    let near = (0..12).map(|rank| spheres(50, 0.6 + 0.04 * f64::from(rank)));
    over_rectangle([14.0; 2], near.chain([spheres(20, 0.1)]).collect())
}

/// How many bodies of a draft stand in a place that the tiles left to another kind.
fn misplaced(instance: &Instance, tiling: &Tiling) -> usize {
    let (places, draft) = (tiling.reworked(instance.container()), tiling.draft(instance));
    let key = |at: &Point| at.map(f64::to_bits);
    let mut kinds: HashMap<_, _> =
        places.draft.positions.iter().map(key).zip(places.bodies).collect();
    let is_misplaced = |&(body, at): &(usize, &Point)| {
        let meant = kinds.remove(&key(at)).expect("each place has one body");
        instance.object_index(meant as usize) != instance.object_index(body)
    };
    draft.positions.iter().enumerate().filter(is_misplaced).count()
}

#[test]
fn whatever_tiles_take_or_lose_every_body_has_a_place_and_in_the_end_one_of_its_kind() {
    let instance = classes();
    let (mut tiling, mut random) = scattered(&instance, 4);
    let (mut out, mut worst) = (Vec::new(), 0);
    for turn in 0..400 {
        let trade = [Trade::Open, Trade::Closing, Trade::Closed, Trade::Closed][turn / 100];
        while out.len() < 4
            && let Some(claimed) = tiling.claim(&instance, 5, trade, &mut random)
        {
            out.push(claimed);
        }
        let (ticket, tile) = out.swap_remove(random.random_range(0..out.len()));
        let mut part = resized(&tile, 1.0);
        if tile.terms.is_some() {
            part.bodies = free(&tile).to_vec();
            part.bodies[..20].fill_with(|| random.random_range(0..620));
        }
        let part = random.random_bool(0.8).then_some(&part);
        tiling.give_back(&instance, ticket, &tile, &Recipe::RELEASE, part);
        worst = worst.max(misplaced(&instance, &tiling));
    }
    assert!(worst > 20, "only {worst} were ever owed");
    assert_eq!(misplaced(&instance, &tiling), 0);
}

/// A tile comes back from dynamics, with one body of the second of the near kinds turned into the first.
fn take_one(instance: &Instance, tiling: &mut Tiling, (ticket, tile): (Ticket, Region)) {
    let mut part = Reworked { bodies: free(&tile).to_vec(), ..resized(&tile, 1.0) };
    *part.bodies.iter_mut().find(|body| (50..100).contains(*body)).unwrap() = 0;
    let dynamics =
        Dynamics { steps: 1, squeeze: [0.05; 2], temperature: [0.03; 2], margin: [1.0; 2] };
    let recipe = Recipe { dynamics: Some(dynamics), ..Recipe::RELEASE };
    tiling.give_back(instance, ticket, &tile, &recipe, Some(&part));
}

#[test]
fn a_draft_is_in_debt_until_the_last_payment_is_back_and_reopens_with_its_early_prices() {
    let instance = classes();
    let (mut tiling, mut random) = scattered(&instance, 6);
    let mut claim =
        |tiling: &mut Tiling, trade| tiling.claim(&instance, 1, trade, &mut random).unwrap();
    let prices = |(_, tile): &(Ticket, Region)| tile.terms.clone().unwrap().prices;
    let mut asked = Vec::new();
    assert!(!tiling.is_in_debt());
    for _ in 0..9 {
        let tile = claim(&mut tiling, Trade::Open);
        assert!(tiling.is_in_debt());
        asked.push(prices(&tile));
        take_one(&instance, &mut tiling, tile);
    }
    let (ticket, tile) = claim(&mut tiling, Trade::Closing);
    assert!(tiling.is_in_debt(), "all debts are booked as paid, but the tile may not pay");
    let bodies = (0..620).collect();
    let paid = Reworked { bodies, ..resized(&tile, 1.0) };
    tiling.give_back(&instance, ticket, &tile, &Recipe::RELEASE, Some(&paid));
    assert!(!tiling.is_in_debt());
    assert_ne!(asked[5], asked[8]);
    tiling.reopen();
    assert_eq!(prices(&claim(&mut tiling, Trade::Open)), asked[5]);
}

#[test]
fn few_tiles_trade_at_first_and_a_kind_in_demand_becomes_dear_and_due() {
    let instance = classes();
    let (mut tiling, mut random) = scattered(&instance, 5);
    let mut out: Vec<_> =
        (0..5).map(|_| tiling.claim(&instance, 9, Trade::Open, &mut random).unwrap()).collect();
    assert_eq!(out.iter().filter(|(_, tile)| tile.terms.is_some()).count(), 2);
    take_one(&instance, &mut tiling, out.swap_remove(0));
    let terms = tiling.claim(&instance, 9, Trade::Open, &mut random).unwrap().1.terms.unwrap();
    // By rising size, the far kind comes first.
    assert_eq!(terms.dues[..4], [0, 1, -1, 0]);
    assert!(terms.prices[1] > terms.prices[3] && terms.prices[3] > terms.prices[2]);
}
