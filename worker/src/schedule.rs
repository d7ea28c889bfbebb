//! How the pressure and the temperature of a recipe fall as its steps are spent.

use phipack_common::Recipe;

/// A stretch of hops at one pressure and temperature.
pub(crate) struct Rung {
    pub squeeze: f64,
    pub temperature: f64,
    pub last_step: u64,
}

pub(crate) struct Schedule {
    recipe: Recipe,
    rungs: u32,
}

impl Schedule {
    pub(crate) fn new(recipe: &Recipe, rungs: u32) -> Self {
        Self { recipe: *recipe, rungs }
    }

    /// The temperature falls by a fixed ratio. The pressure falls late, as hops need it to be high.
    pub(crate) fn rung(&self, index: u32) -> Rung {
        let between = |[first, last]: [f64; 2], share: f64| first * libm::pow(last / first, share);
        let share = f64::from(index) / f64::from(self.rungs - 1);
        Rung {
            squeeze: between(self.recipe.squeeze, libm::pow(share, 2.0)),
            temperature: between(self.recipe.temperature, share),
            last_step: self.recipe.steps / u64::from(self.rungs) * u64::from(index + 1),
        }
    }
}
