//! Which body stands in each place of a tiling. Tiles that trade leave a place to a body of another kind, which
//! is known only by its kind until a draft is made.

use super::market::{Account, Market, Trade};
use crate::problem::{Instance, Kinship};
use crate::work::Terms;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Guises {
    /// A body of the kind that is in each place.
    pub bodies: Vec<u32>,
    /// Half of its width and of its height.
    pub halves: Vec<[f32; 2]>,
    market: Option<Market>,
}

impl Guises {
    /// A block has the terms that it was given.
    pub(super) fn new(
        instance: &Instance,
        bodies: Vec<u32>,
        kinship: Option<Arc<Kinship>>,
        terms: Option<&Terms>,
    ) -> Self {
        let halves = bodies.iter().map(|&body| instance.body(body as usize).halves()).collect();
        Self { bodies, halves, market: kinship.map(|kinship| Market::new(kinship, terms)) }
    }

    pub(super) fn has_market(&self) -> bool {
        self.market.is_some()
    }

    /// The terms for the free places of a tile.
    pub(super) fn lend(
        &mut self,
        instance: &Instance,
        places: &[u32],
        trade: Trade,
    ) -> Option<Terms> {
        let market =
            self.market.as_mut().filter(|market| trade == Trade::Open || market.has_debts())?;
        let kinship = market.kinship.clone();
        let mut stock = vec![0; kinship.kinds().len()];
        for &place in places {
            stock[kind(instance, &kinship, self.bodies[place as usize])] += 1;
        }
        if trade != Trade::Closed {
            return market.deal(stock, trade);
        }
        let mut payments = vec![Vec::new(); stock.len()];
        for [from, to] in market.payments(stock, 1.0, f64::INFINITY) {
            payments[from].push(kinship.kinds()[to].body);
        }
        for &place in places {
            if let Some(body) =
                payments[kind(instance, &kinship, self.bodies[place as usize])].pop()
            {
                self.put(instance, place, body);
            }
        }
        None
    }

    /// Takes the bodies that a task has left in its places. One that is no relative of the last is passed over.
    pub(super) fn take_back(
        &mut self,
        instance: &Instance,
        (places, bodies): (&[u32], &[u32]),
        terms: &Terms,
        share: f64,
        work: Option<(f64, f64)>,
    ) {
        let Some(kinship) = self.market.as_ref().map(|market| market.kinship.clone()) else {
            return;
        };
        let mut growth = vec![0; kinship.kinds().len()];
        for (&place, &body) in places.iter().zip(bodies) {
            let [from, to] =
                [self.bodies[place as usize], body].map(|body| kind(instance, &kinship, body));
            if from != to && kinship.kinds()[from].family == kinship.kinds()[to].family {
                growth[from] -= 1;
                growth[to] += 1;
                self.put(instance, place, body);
            }
        }
        if let Some(market) = &mut self.market {
            market.settle(Account { terms, growth, share, work });
        }
    }

    /// The place of each body, where the places are those of a whole draft. While there are debts, a few bodies
    /// get places that were meant for the next larger or smaller kind.
    pub(super) fn places(&self, instance: &Instance) -> Vec<u32> {
        let mut places: Vec<u32> = (0..self.bodies.len() as u32).collect();
        let Some(Market { kinship, .. }) = &self.market else { return places };
        let count = kinship.kinds().len();
        let (mut movers, mut vacancies) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (place, &body) in (0..).zip(&self.bodies) {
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

    fn put(&mut self, instance: &Instance, place: u32, body: u32) {
        self.bodies[place as usize] = body;
        self.halves[place as usize] = instance.body(body as usize).halves();
    }
}

#[inline]
fn kind(instance: &Instance, kinship: &Kinship, body: u32) -> usize {
    kinship.of_object(instance.object_index(body as usize))
}
