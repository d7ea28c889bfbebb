//! What a tile is told of the market in which the tiles of a draft trade bodies.

use crate::problem::Kinship;
use serde::{Deserialize, Serialize};

/// The terms on which a task may change the kinds of its free bodies. Each list is by the kinds of the
/// instance's [`Kinship`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Terms {
    /// What a body of each kind costs beyond the room that it takes, in the unit of temperature.
    pub prices: Vec<f32>,
    /// How many bodies of each kind the task should give up, or if negative, take on.
    pub dues: Vec<i32>,
    /// How strongly it is held to its dues, if it may make any change that it likes. At 1, a kind's count may
    /// stray by about its square root.
    pub stiffness: Option<f64>,
    /// Otherwise it only pays its dues, and earns this many temperatures for each change.
    pub premium: f64,
}

impl Terms {
    /// Whether a market of these kinds could have given them.
    pub fn fit(&self, kinship: &Kinship) -> bool {
        let kinds = kinship.kinds();
        let bodies: u32 = kinds.iter().map(|kin| kin.count).sum();
        self.prices.len() == kinds.len()
            && self.dues.len() == kinds.len()
            && self.dues.iter().all(|due| due.unsigned_abs() <= bodies)
    }
}
