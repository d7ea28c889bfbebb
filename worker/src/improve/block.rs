//! A team of threads shares one region in memory. It is cut into tiles for a few short rounds, as the whole
//! draft is for longer ones. Tiles are taken back in the order in which they went out, so the outcome does not
//! depend on the threads' timing.

use super::rework::rework;
use crate::soft::model::Model;
use phipack_common::{Draft, Point, Recipe, Region, Reworked, Team, Terms, Tiling, Trade};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Mutex, PoisonError};

/// There is a spare tile under way for so many threads, so that none waits for the oldest tile.
const THREADS_PER_SPARE: usize = 6;

/// A tile, its random numbers, and where its outcome goes.
type Order = (Region, Xoshiro256PlusPlus, Sender<(Reworked, u64)>);

/// The same as [`rework`], by a team.
pub(crate) fn run(
    model: &Model,
    block: &Region,
    recipe: &Recipe,
    team: Team,
    mut random: Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> (Reworked, u64) {
    let (container, threads) = (model.instance.container(), team.threads as usize);
    let width = threads + threads / THREADS_PER_SPARE;
    let mut left = threads * team.rounds as usize;
    let recipe = recipe.shortened(1.0 / left as f64);
    let kinship = block.terms.as_ref().and(model.relatives()).map(|all| all.kinship.clone());
    let mut tiling = Tiling::within(&model.instance, block, kinship);
    let is_open = block.terms.as_ref().is_some_and(|terms| terms.stiffness.is_some());
    let (tiles, trade) =
        (Tiling::tiles_for(width), if is_open { Trade::Open } else { Trade::Closing });
    let (orders, queue) = channel::<Order>();
    let (queue, is_stopped, mut hops) = (Mutex::new(queue), AtomicBool::new(false), 0);
    std::thread::scope(|scope| {
        // The threads end when this is dropped.
        let orders = orders;
        for _ in 0..threads {
            scope.spawn(|| {
                let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).recv();
                while let Ok((tile, random, answer)) = next() {
                    let _ = answer.send(rework(model, &tile, &recipe, random, &|| {
                        is_stopped.load(Ordering::Relaxed)
                    }));
                }
            });
        }
        let mut under_way = VecDeque::new();
        loop {
            while left > 0
                && under_way.len() < width
                && let Some((ticket, mut tile)) =
                    tiling.claim(&model.instance, tiles, trade, &mut random)
            {
                let terms = tile.terms.take().zip(block.terms.clone());
                tile.terms = terms.map(|(Terms { dues, .. }, all)| Terms { dues, ..all });
                let (answer, outcome) = channel();
                let _ = orders.send((tile.clone(), random.fork(), answer));
                under_way.push_back((ticket, tile, outcome));
                left -= 1;
            }
            let Some((ticket, tile, outcome)) = under_way.pop_front() else { break };
            // A thread that gives no answer has panicked, which the scope passes on.
            let Ok((part, tile_hops)) = outcome.recv() else { break };
            tiling.give_back(&model.instance, ticket, &tile, &recipe, Some(&part));
            hops += tile_hops;
            if stopped() {
                is_stopped.store(true, Ordering::Relaxed);
                left = 0;
            }
        }
    });
    let Reworked { draft, bodies } = tiling.reworked(container);
    let (from, [low, high]) = (block.draft.size, block.bounds);
    let inside = |&at: &Point| {
        let at = container.stretched(at, draft.size, from);
        [0, 1, 2].map(|axis| at[axis].max(low[axis]).min(high[axis]))
    };
    let size =
        draft.size.clamp(from * (1.0 - Region::MOST_STRETCH), from * (1.0 + Region::MOST_STRETCH));
    let draft = Draft::whole(size, draft.positions.iter().map(inside).collect());
    (Reworked { draft, bodies }, hops)
}
