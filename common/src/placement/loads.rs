//! A draft of several containers, taken apart into their loads and put together again.

use super::{Draft, Pose};
use crate::geometry::Point;
use crate::problem::{Consignment, Instance};
use serde::{Deserialize, Serialize};

/// What one container of a draft holds, as a fill of its own that has all its bodies in.
#[derive(Debug)]
pub struct Load {
    /// The container's number, from 0.
    pub home: u32,
    /// The fill of its bodies.
    pub instance: Instance,
    /// Their positions.
    pub draft: Draft,
    /// The number that each of them has in the order.
    pub bodies: Vec<usize>,
}

/// A way to load one container, with any copies of an order's objects.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stowage {
    /// How many copies of each object it holds.
    pub held: Consignment,
    /// Their positions, object by object.
    #[serde(with = "crate::geometry::packed")]
    pub positions: Vec<Point>,
    /// Whether each of them is turned.
    pub turned: Vec<bool>,
}

impl Stowage {
    /// What a draft of a consignment's fill has in.
    pub fn of(offered: &Consignment, fill: &Instance, draft: &Draft) -> Self {
        let rows = offered.0.iter().zip(draft.counts(fill));
        let held = Consignment::of(rows.map(|(&[object, _], count)| [object, count as u32]));
        let (positions, turned) = draft.poses().flatten().map(|it| (it.at, it.turned)).unzip();
        Self { held, positions, turned }
    }

    fn poses(&self) -> impl Iterator<Item = Pose> {
        self.positions.iter().zip(&self.turned).map(|(&at, &turned)| Pose { at, turned })
    }

    /// The same as a draft of the fill of a consignment that has all its bodies.
    pub fn within(&self, offered: &Consignment, fill: &Instance) -> Draft {
        let is_in = offered.rows().flat_map(|(object, copies)| {
            let held = self.held.copies(object);
            (0..copies).map(move |copy| copy < held)
        });
        let mut poses = self.poses();
        let slots = is_in.map(|is_in| if is_in { poses.next() } else { None });
        Draft::posed(fill.container().ceiling(0.0), slots)
    }
}

impl Load {
    /// The objects of its bodies.
    pub fn held(&self, order: &Instance) -> Consignment {
        consignment(order, &self.bodies)
    }
}

fn consignment(order: &Instance, bodies: &[usize]) -> Consignment {
    Consignment::of(bodies.iter().map(|&body| [order.object_index(body) as u32, 1]))
}

impl Draft {
    /// A container for each stowage. The order must have enough copies for them all.
    pub fn of_stowages<'a>(order: &Instance, stowages: impl Iterator<Item = &'a Stowage>) -> Self {
        let (mut slots, mut homes) = (vec![None; order.body_count()], vec![0; order.body_count()]);
        let mut unused: Vec<_> =
            order.objects().iter().map(|object| object.bodies.clone()).collect();
        for (stowage, home) in stowages.filter(|it| !it.positions.is_empty()).zip(0..) {
            let objects =
                stowage.held.rows().flat_map(|(row, copies)| std::iter::repeat_n(row, copies));
            for (body, pose) in objects.filter_map(|row| unused[row].next()).zip(stowage.poses()) {
                (slots[body], homes[body]) = (Some(pose), home);
            }
        }
        Self::posed(order.container().ceiling(0.0), slots).with_homes(homes)
    }

    /// The same with a container for each body.
    #[must_use]
    pub fn with_homes(self, homes: Vec<u32>) -> Self {
        Self { homes: if homes.iter().all(|&home| home == 0) { Vec::new() } else { homes }, ..self }
    }

    /// The container of a body that is in, from 0.
    pub fn home(&self, body: usize) -> u32 {
        self.homes.get(body).copied().unwrap_or(0)
    }

    /// The containers that hold a body, in rising order.
    pub fn homes_in_use(&self) -> Vec<u32> {
        if self.homes.is_empty() {
            return if self.placed_count() > 0 { vec![0] } else { Vec::new() };
        }
        let mut homes: Vec<u32> = self.placed().map(|(body, _)| self.homes[body]).collect();
        homes.sort();
        homes.dedup();
        homes
    }

    /// The load of each of those.
    pub fn loads<'a>(&'a self, order: &'a Instance) -> impl Iterator<Item = Load> + 'a {
        let mut bodies: Vec<usize> = self.placed().map(|(body, _)| body).collect();
        bodies.sort_by_key(|&body| self.home(body));
        let by_home = bodies.chunk_by(|&a, &b| self.home(a) == self.home(b));
        by_home.map(<[usize]>::to_vec).collect::<Vec<_>>().into_iter().map(move |bodies| Load {
            home: self.home(bodies[0]),
            instance: consignment(order, &bodies).fill(order),
            draft: Self::posed(self.size, bodies.iter().map(|&body| Some(self.pose(body)))),
            bodies,
        })
    }

    /// The bodies of one container alone, with their own numbers.
    #[must_use]
    pub fn only(&self, home: u32) -> Self {
        let slots =
            self.poses().enumerate().map(|(body, at)| at.filter(|_| self.home(body) == home));
        Self::posed(self.size, slots)
    }
}
