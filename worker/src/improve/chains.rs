//! Frees chains of bodies that are too long for the room between two faces, as stacks of flat ends often are.
//! One body of each trades places with a smaller one that has room to spare, wherever that may be.

use super::places::Places;
use phipack_common::{Draft, Other, power};

/// The most chains that are freed at once, the bodies of each that are tried, and about the places for each.
const MOST_CHAINS: usize = 32;
const MOST_BODIES: usize = 24;
const MOST_PLACES: usize = 20_000;
/// A chain that is too long by less than this share of the size is left to a slight growth.
const SLIGHT: f64 = 2e-4;
/// An overlap in a chain weighs this many times one elsewhere, where neighbours can give way.
const WEIGHT: f64 = 10.0;
/// No further body is tried once a trade leaves only this share of the strain.
const ENOUGH: f64 = 0.003;

/// A body, with what it overlaps and by how much.
struct Link {
    body: usize,
    overlaps: Vec<(Other, f64)>,
}

/// Bodies that overlap each other, the most pressed first, and the sum of their overlaps.
struct Chain {
    links: Vec<Link>,
    excess: f64,
}

/// Makes one trade for each of the longest chains through some bodies, where that helps. It gives the bodies
/// that were traded, which may overlap slightly.
pub(super) fn shorten(
    places: &mut Places,
    draft: &mut Draft,
    overlapping: &[usize],
    stopped: &dyn Fn() -> bool,
) -> Vec<usize> {
    let mut is_seen = vec![false; draft.positions.len()];
    let chains = overlapping.iter().map(|&body| Chain::through(body, places, draft, &mut is_seen));
    let mut chains: Vec<Chain> =
        chains.filter(|chain| chain.excess > SLIGHT * draft.size).collect();
    chains.sort_by(|a, b| b.excess.total_cmp(&a.excess));
    let longest = chains.iter().take(MOST_CHAINS).take_while(|_| !stopped());
    let traded = longest
        .filter_map(|chain| chain.best_trade(places, draft).inspect(|&it| places.trade(draft, it)));
    traded.flatten().collect()
}

impl Link {
    fn load(&self) -> f64 {
        self.overlaps.iter().map(|&(_, depth)| depth).sum()
    }

    /// The sum of the squared overlaps of a guest in its place, and the room which that gives to the chain.
    fn try_out(&self, guest: usize, places: &Places, draft: &Draft) -> (f64, f64) {
        let (mut strain, mut relief) = (0.0, 0.0);
        places.each_gap(draft, [guest, self.body], |other, slack| {
            let before = self.overlaps.iter().find(|overlap| overlap.0 == other);
            strain += power(slack.min(0.0), 2);
            relief += before.map_or(0.0, |&(_, depth)| slack + depth);
        });
        (strain, relief)
    }
}

impl Chain {
    /// It is empty if the body has been seen.
    fn through(first: usize, places: &Places, draft: &Draft, is_seen: &mut [bool]) -> Self {
        let (mut links, mut reached) = (Vec::new(), vec![first]);
        while let Some(body) = reached.pop() {
            if std::mem::replace(&mut is_seen[body], true) {
                continue;
            }
            let mut overlaps = Vec::new();
            places.each_gap(draft, [body; 2], |other, slack| {
                overlaps.extend((slack < 0.0).then_some((other, -slack)));
                if let (Other::Body(next), true) = (other, slack < 0.0) {
                    reached.push(next);
                }
            });
            links.push(Link { body, overlaps });
        }
        links.sort_by(|a, b| b.load().total_cmp(&a.load()));
        Self { excess: links.iter().map(Link::load).sum::<f64>() / 2.0, links }
    }

    /// The trade that leaves the least strain, with what is left of the excess.
    fn best_trade(&self, places: &Places, draft: &Draft) -> Option<[usize; 2]> {
        let (count, strain) = (draft.positions.len(), WEIGHT * power(self.excess, 2));
        let (mut least, mut best) = (strain, None);
        let object = |body: usize| places.model.instance.object_index(body);
        let others: Vec<usize> = (0..count).step_by(count.div_ceil(MOST_PLACES)).collect();
        for link @ &Link { body, .. } in self.links.iter().take(MOST_BODIES) {
            for copies in others.chunk_by(|&a, &b| object(a) == object(b)) {
                if least < ENOUGH * strain {
                    return best;
                } else if !(places.suits(body, copies[0]) && places.suits(copies[0], body)) {
                    continue;
                }
                let (here, relief) = link.try_out(copies[0], places, draft);
                let left = here + WEIGHT * power((self.excess - relief).max(0.0), 2);
                for &other in copies {
                    if left < least
                        && other != body
                        && places.neighbours(body).all(|it| it != other)
                    {
                        let there = Link { body: other, overlaps: Vec::new() };
                        let all = left + there.try_out(body, places, draft).0;
                        if all < least {
                            (least, best) = (all, Some([body, other]));
                        }
                    }
                }
            }
        }
        best
    }
}
