//! How a placement goes into its container: in which order, and where a part load is best.

use super::piles::Piles;
use super::{Draft, Placement};
use crate::geometry::Point;
use crate::problem::{Goal, Instance, last_that_holds};

impl Placement {
    /// The bodies that are in and not fixed, from the end at the least x. Each comes after all
    /// that are under it.
    pub fn loading_order(&self, instance: &Instance) -> Vec<usize> {
        let mut bodies: Vec<(usize, Point)> =
            self.placed().filter(|&(body, _)| instance.body(body).at.is_none()).collect();
        let radius = |body: usize| instance.body(body).shape.radius;
        // Bodies in one row go in from one side, though their x differ a little.
        let grain = bodies.iter().map(|&(body, _)| radius(body)).fold(f64::INFINITY, f64::min);
        let row = |(_, at): (usize, Point)| (at[0] / grain).round();
        let key = |site: (usize, Point)| {
            [row(site), site.1[2] - instance.body(site.0).shape.down(), site.1[1]]
        };
        bodies.sort_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
        let discs = bodies.iter().map(|&(body, at)| (at, radius(body)));
        let mut piles = Piles::new(discs.collect(), 4.0 * instance.tolerance());
        let (mut order, mut is_in) = (Vec::new(), vec![false; bodies.len()]);
        let mut due: Vec<usize> = (0..bodies.len()).rev().collect();
        while let Some(index) = due.pop() {
            if is_in[index] {
                continue;
            }
            if let Some(first) = piles.first_under(index) {
                due.extend([index, first]);
            } else {
                piles.take(index);
                is_in[index] = true;
                order.push(bodies[index].0);
            }
        }
        order
    }

    /// A load in a given container, moved as a whole so that its centre of mass is as near the middle
    /// of the floor as the walls allow. Anything else stays as it is.
    #[must_use]
    pub fn centred(self, instance: &Instance) -> Self {
        let is_load =
            instance.objects().iter().any(|object| object.may_be_stacked() || object.mass > 0.0);
        let centre = self.centre_of_mass(instance);
        let Some(centre) =
            centre.filter(|_| is_load && instance.is_standing() && instance.goal() == Goal::Fill)
        else {
            return self;
        };
        let middle = instance.container().given_base().middle();
        (0..2).fold(self, |placement, axis| {
            placement.shifted(instance, axis, middle[axis] - centre[axis])
        })
    }

    fn shifted(self, instance: &Instance, axis: usize, most: f64) -> Self {
        let moved = |share: f64| {
            self.slots().zip(instance.bodies()).map(move |(at, object)| {
                let mut at = at?;
                at[axis] += if object.at.is_none() { share * most } else { 0.0 };
                Some(at)
            })
        };
        let is_inside = |share: f64| {
            let mut bodies =
                moved(share).zip(instance.bodies()).filter_map(|(at, object)| Some((object, at?)));
            bodies.all(|(object, at)| {
                instance.container().slack(object, at, self.size, 0.0)
                    >= -0.75 * instance.tolerance()
            })
        };
        let share = match () {
            () if is_inside(1.0) => 1.0,
            () if !is_inside(1e-3) => return self,
            // It stops a hair short, so that it uses none of the tolerance.
            () => {
                (last_that_holds(1e-3, 1.0, is_inside) - instance.tolerance() / most.abs()).max(0.0)
            }
        };
        Self::checked(instance, Draft::partial(self.size, moved(share))).unwrap_or(self)
    }
}
