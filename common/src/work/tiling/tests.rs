//! Tiles under any order of return, in a container with walls and in a periodic box.

use super::*;
use crate::placement::gaps_below;
use crate::problem::{Goal, Periodic};
use crate::samples::{Samples, over_rectangle, spheres};
use crate::{Jamming, Other};
use rand::SeedableRng;
use std::collections::HashSet;
use std::ops::ControlFlow;

fn periodic_cube() -> Instance {
    let mut spec =
        over_rectangle([12.0; 2], vec![spheres(590, 0.6), spheres(10, 2.0)]).spec().clone();
    (spec.height, spec.minimise, spec.periodic) =
        (Some(12.0), Some(Goal::Size), Some(Periodic::Xyz));
    Instance::new(spec).unwrap()
}

#[test]
fn no_body_is_free_twice_each_has_its_turns_and_none_touches_one_that_its_tile_lacks() {
    for instance in [Samples::new(1).instance(600), periodic_cube()] {
        let (container, mut random) = (instance.container(), Xoshiro256PlusPlus::seed_from_u64(1));
        let mut tiling = Tiling::new(&instance, Draft::scattered(&instance, &mut random));
        let (mut out, mut turns) = (Vec::<Region>::new(), vec![0; 600]);
        for _ in 0..200 {
            while out.len() < 8
                && let Some(tile) = tiling.claim(container, 9, &mut random)
            {
                let free: HashSet<u32> =
                    tile.bodies[..tile.free as usize].iter().copied().collect();
                let others = out.iter().flat_map(|other| &other.bodies[..other.free as usize]);
                assert!(others.clone().all(|body| !free.contains(body)));
                assert_eq!(tile.bodies.iter().collect::<HashSet<_>>().len(), tile.bodies.len());
                let _ = gaps_below(&instance, &tiling.draft(container), 0.0, |gap| {
                    if let Other::Body(other) = gap.other {
                        let pair = [gap.body as u32, other as u32];
                        let has_free = pair.iter().any(|body| free.contains(body));
                        assert!(!has_free || pair.iter().all(|body| tile.bodies.contains(body)));
                    }
                    ControlFlow::Continue(())
                });
                free.iter().for_each(|&body| turns[body as usize] += 1);
                out.push(tile);
            }
            let tile = out.swap_remove(random.random_range(0..out.len()));
            let mut positions = tile.draft.positions[..tile.free as usize].to_vec();
            positions.rotate_left(1);
            tiling.give_back(
                container,
                &tile,
                &Recipe::RELEASE,
                Some(&Draft::whole(0.99 * tile.draft.size, positions)),
            );
        }
        assert!(turns.iter().all(|&turns| turns >= 5), "{turns:?}");
    }
}

#[test]
fn a_tile_that_never_comes_back_holds_up_no_other() {
    let (instance, mut random) =
        (Samples::new(2).instance(900), Xoshiro256PlusPlus::seed_from_u64(2));
    let mut tiling = Tiling::new(&instance, Draft::scattered(&instance, &mut random));
    let lost = tiling.claim(instance.container(), 9, &mut random).unwrap();
    let mut moved: HashSet<u32> = HashSet::new();
    for _ in 0..60 {
        let tile = tiling.claim(instance.container(), 9, &mut random).unwrap();
        moved.extend(&tile.bodies[..tile.free as usize]);
        tiling.give_back(instance.container(), &tile, &Recipe::RELEASE, None);
    }
    assert_eq!(moved.len(), 900 - lost.free as usize);
}

#[test]
fn a_tile_moves_the_size_by_its_share_and_all_bodies_keep_their_place_under_it() {
    let (instance, mut random) =
        (over_rectangle([9.0; 2], vec![spheres(4, 1.0)]), Xoshiro256PlusPlus::seed_from_u64(3));
    let column = |size: f64, shares: [f64; 4]| {
        Draft::whole(size, shares.map(|share| [1.0, 1.0, share * size]).into())
    };
    let mut tiling = Tiling::new(&instance, column(16.0, [0.125, 0.375, 0.625, 0.875]));
    let tile = tiling.claim(instance.container(), 2, &mut random).unwrap();
    assert_eq!(tile.bodies[..tile.free as usize], [0, 1]);
    let part = Draft::whole(12.0, vec![[1.0, 1.0, 4.0], [1.0, 1.0, 8.0]]);
    tiling.give_back(instance.container(), &tile, &Recipe::RELEASE, Some(&part));
    assert_eq!(tiling.draft(instance.container()), column(14.0, [0.25, 0.5, 0.625, 0.875]));
}

#[test]
fn the_size_grows_to_the_most_that_any_parting_tile_asks_for() {
    let (instance, mut random) =
        (Samples::new(1).instance(600), Xoshiro256PlusPlus::seed_from_u64(1));
    let mut tiling = Tiling::new(&instance, Draft::scattered(&instance, &mut random));
    let jamming = Some(Jamming { holds_size: true, ..Jamming::rigid(1, [0.001; 2]) });
    let (recipe, size) = (Recipe { jamming, ..Recipe::RELEASE }, tiling.size());
    let tiles = [1.01, 1.02, 1.0]
        .map(|by| (tiling.claim(instance.container(), 9, &mut random).unwrap(), by));
    for (tile, by) in tiles {
        let part = Draft::whole(by * size, tile.draft.positions[..tile.free as usize].to_vec());
        tiling.give_back(instance.container(), &tile, &recipe, Some(&part));
    }
    assert!((tiling.size() / size - 1.02).abs() < 1e-12);
}
