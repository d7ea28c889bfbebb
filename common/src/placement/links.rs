//! The length of the pipes and cables between bodies.

use super::Draft;
use crate::problem::{Instance, Link, is_one_layer};

impl Draft {
    /// The distance in the plan between the ends of a link, if both are in.
    pub fn span(&self, link: &Link) -> Option<f64> {
        let is_in = |body: usize| self.left_out.binary_search(&(body as u32)).is_err();
        let [a, b] = link.bodies.map(|body| self.positions[body]);
        link.bodies.into_iter().all(is_in).then(|| libm::hypot(a[0] - b[0], a[1] - b[1]))
    }

    /// The sum of each link's weight times its span, if there are links and all have both ends in.
    pub fn link_length(&self, instance: &Instance) -> Option<f64> {
        let links = Some(instance.links()).filter(|links| !links.is_empty())?;
        links.iter().map(|link| Some(link.weight * self.span(link)?)).sum()
    }
}

/// A length of the links that no placement is below. Bodies in one layer cannot be nearer than side by side.
pub fn least_link_length(instance: &Instance) -> f64 {
    let is_flat = is_one_layer(instance);
    let least = |link: &Link| {
        let [a, b] = link.bodies.map(|body| instance.body(body));
        let span = match (a.at, b.at) {
            (Some(a), Some(b)) => libm::hypot(a[0] - b[0], a[1] - b[1]),
            (None, None) if is_flat => {
                a.shape.least_half_width()
                    + b.shape.least_half_width()
                    + instance.distance_between(a, b)
            }
            _ => 0.0,
        };
        link.weight * span
    };
    instance.links().iter().map(least).sum()
}
