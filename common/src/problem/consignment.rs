//! The part of an order that is offered to one container.

use super::{Instance, InstanceSpec, Object};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

/// Pairs of an object's number and so many of its copies, by rising number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Consignment(pub Vec<[u32; 2]>);

impl Consignment {
    /// Takes pairs in any order, and adds up those of one object.
    pub fn of(copies: impl IntoIterator<Item = [u32; 2]>) -> Self {
        let mut pairs: Vec<[u32; 2]> = copies.into_iter().filter(|&[_, count]| count > 0).collect();
        pairs.sort();
        let sum = |same: &[[u32; 2]]| [same[0][0], same.iter().map(|&[_, count]| count).sum()];
        Self(pairs.chunk_by(|a, b| a[0] == b[0]).map(sum).collect())
    }

    /// Each object's number, and its copies.
    pub fn rows(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.0.iter().map(|&[object, copies]| (object as usize, copies as usize))
    }

    /// The copies of one object.
    pub fn copies(&self, object: usize) -> usize {
        let found = self.0.binary_search_by_key(&object, |&[object, _]| object as usize);
        found.map_or(0, |row| self.0[row][1] as usize)
    }

    /// Whether a search could make it for this instance.
    pub(super) fn fits(&self, order: &Instance) -> bool {
        let is_allowed = |(object, copies): (usize, usize)| {
            order.objects.get(object).is_some_and(|row| (1..=row.most_copies).contains(&copies))
        };
        order.is_order()
            && !self.0.is_empty()
            && self.0.is_sorted_by(|a, b| a[0] < b[0])
            && self.rows().all(is_allowed)
    }

    /// The fill of one container with these bodies, under the order's rules. It has an object for each row.
    pub fn fill(&self, order: &Instance) -> Instance {
        let (mut objects, mut object_of_body, mut kinds) = (Vec::new(), Vec::new(), HashMap::new());
        for (row, copies) in self.rows() {
            let (given, first) = (&order.objects[row], object_of_body.len());
            object_of_body.resize(first + copies, objects.len() as u32);
            let most_copies = copies.min(given.most_in_one);
            objects.push(Object {
                bodies: first..first + copies,
                kind: *kinds.entry(given.kind).or_insert(objects.len()),
                most_copies,
                quota: most_copies,
                ..given.clone()
            });
            objects.last_mut().into_iter().for_each(Object::renew_twin);
        }
        let InstanceSpec { support_share, max_mass, balance, door, heavy_below, .. } = order.spec;
        let spec = InstanceSpec {
            objects: self.rows().map(|(row, _)| order.spec.objects[row].clone()).collect(),
            mass_unit: order.spec.mass_unit.clone(),
            support_share,
            max_mass,
            balance,
            door,
            heavy_below,
            ..InstanceSpec::default()
        };
        let (container, distances) = (order.container.clone(), order.distances.clone());
        Instance {
            spec,
            container,
            objects,
            object_of_body,
            distances,
            links: Vec::new(),
            ..*order
        }
    }
}
