//! The order in which bodies go into their container.

use super::Draft;
use super::piles::Piles;
use crate::geometry::Point;
use crate::problem::Instance;

impl Draft {
    /// The bodies of one container that are not fixed: those for the last stop first, and from the end at the
    /// least x. Each comes after all that are under it.
    pub fn loading_order(&self, instance: &Instance) -> Vec<usize> {
        let mut bodies: Vec<(usize, Point)> =
            self.placed().filter(|&(body, _)| instance.body(body).at.is_none()).collect();
        let radius = |body: usize| instance.body(body).shape.least_half_width();
        // Bodies in one row go in from one side, though their x differ a little.
        let grain = bodies.iter().map(|&(body, _)| radius(body)).fold(f64::INFINITY, f64::min);
        let row = |(_, at): (usize, Point)| (at[0] / grain).round();
        let key = |site: (usize, Point)| {
            let object = instance.body(site.0);
            let stop = object.stop.map_or(f64::INFINITY, f64::from);
            [-stop, row(site), site.1[2] - object.shape.down(), site.1[1]]
        };
        bodies.sort_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
        let shapes = bodies.iter().map(|&(body, at)| (at, &self.object(instance, body).shape));
        let mut piles = Piles::new(shapes.collect(), 4.0 * instance.tolerance());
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
}
