//! Which body stands in each place of a tiling. Tiles that trade leave a place to a body of another kind, which
//! is known only by its kind until a draft is made.

use super::market::{Account, Market, Trade};
use super::patch::{Member, Patch};
use crate::problem::{Instance, Kinship};
use crate::work::Terms;

/// The terms for a tile that goes out.
pub(super) fn lend(
    instance: &Instance,
    market: &mut Market,
    tile: &mut Patch,
    trade: Trade,
) -> Option<Terms> {
    if trade != Trade::Open && !market.has_debts() {
        return None;
    }
    let kinds = tile.members.iter().map(|member| kind(instance, &market.kinship, member.body));
    let (kinds, mut stock) = (Vec::from_iter(kinds), vec![0; market.kinship.kinds().len()]);
    kinds.iter().for_each(|&kind| stock[kind] += 1);
    if trade != Trade::Closed {
        return market.deal(stock, trade);
    }
    let mut payments = vec![Vec::new(); stock.len()];
    for [from, to] in market.payments(stock, 1.0, f64::INFINITY) {
        payments[from].push(to);
    }
    for (index, kind) in kinds.into_iter().enumerate() {
        if let Some(to) = payments[kind].pop() {
            put(&market.kinship, &mut tile.members[index], to);
            tile.allow_for(tile.members[index].halves);
        }
    }
    None
}

/// Takes the bodies that a task has left in its places. One that is no relative of the last is passed over.
pub(super) fn take_back(
    instance: &Instance,
    market: &mut Market,
    (members, bodies): (&mut [Member], &[u32]),
    terms: &Terms,
    share: f64,
    work: Option<(f64, f64)>,
) {
    let kinship = &market.kinship;
    let mut growth = vec![0; kinship.kinds().len()];
    for (member, &body) in members.iter_mut().zip(bodies) {
        let [from, to] = [member.body, body].map(|body| kind(instance, kinship, body));
        if from != to && kinship.kinds()[from].family == kinship.kinds()[to].family {
            growth[from] -= 1;
            growth[to] += 1;
            put(kinship, member, to);
        }
    }
    market.settle(Account { terms, growth, share, work });
}

/// The place of each body, from the body whose kind each place of a whole draft has. While there are debts, a
/// few bodies get places that were meant for the next larger or smaller kind.
pub(super) fn places(instance: &Instance, kinship: &Kinship, bodies: &[u32]) -> Vec<u32> {
    let (mut places, count) = (Vec::from_iter(0..bodies.len() as u32), kinship.kinds().len());
    let (mut movers, mut vacancies) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for (place, &body) in (0..).zip(bodies) {
        let [first, now] = [place, body].map(|body| kind(instance, kinship, body));
        if first != now {
            movers[first].push(place);
            vacancies[now].push(place);
        }
    }
    for (body, place) in movers.into_iter().flatten().zip(vacancies.into_iter().flatten()) {
        places[body as usize] = place;
    }
    places
}

#[inline]
fn put(kinship: &Kinship, member: &mut Member, kind: usize) {
    (member.body, member.halves) = (kinship.kinds()[kind].body, kinship.kinds()[kind].halves);
}

#[inline]
fn kind(instance: &Instance, kinship: &Kinship, body: u32) -> usize {
    kinship.of_object(instance.object_index(body as usize))
}
