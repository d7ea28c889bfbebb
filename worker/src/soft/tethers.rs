//! Links that pull bodies toward each other in the plan, while each body keeps its height.

use super::real::{Quad, Real};

/// Ends that are nearer than this pull ever less, so that the energy has no kink.
const SLACK: f64 = 1e-3;

/// The slots at the ends of each link with its weight, and the force on a link of unit weight.
#[derive(Default)]
pub(crate) struct Tethers {
    pub links: Vec<([usize; 2], f64)>,
    pub pull: f64,
}

impl Tethers {
    /// Adds their part of the gradient, takes all that is upward out of it, and returns their energy.
    #[inline(never)]
    pub(super) fn evaluate<R: Real>(&self, positions: &[Quad<R>], gradient: &mut [Quad<R>]) -> f64 {
        let mut length = 0.0;
        for &([a, b], weight) in &self.links {
            let [x, y] = [0, 1].map(|axis| (positions[b][axis] - positions[a][axis]).wide());
            let span = (x * x + y * y + SLACK * SLACK).sqrt();
            length += weight * span;
            for (axis, part) in [x, y].into_iter().enumerate() {
                let force = R::of(self.pull * weight * part / span);
                gradient[a][axis] -= force;
                gradient[b][axis] += force;
            }
        }
        gradient.iter_mut().for_each(|slope| slope[2] = R::ZERO);
        self.pull * length
    }
}
