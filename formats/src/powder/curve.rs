//! A distribution of diameters, and grains that follow it.

/// A range is cut into this many parts to turn its mass into a number, and a log-normal into this many.
const PARTS: usize = 64;
const NORMAL_PARTS: usize = 60;
/// A log-normal ends this many standard deviations from its median.
const TAIL: f64 = 3.0;
/// The standard deviations between the median and d10 or d90.
pub(super) const DECILE: f64 = 1.281_551_565_544_600_4;

/// What the shares of a distribution measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// The mass or the volume of the grains.
    Mass,
    /// Their number.
    Number,
}

/// Diameters that are spread evenly over the logarithms between two ends, which may be the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Class {
    pub ends: [f64; 2],
    pub share: f64,
}

impl Class {
    pub fn is_range(&self) -> bool {
        self.ends[0] < self.ends[1]
    }

    fn at(&self, along: f64) -> f64 {
        self.ends[0] * libm::pow(self.ends[1] / self.ends[0], along)
    }
}

/// Classes in rising order, whose shares add up to one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curve {
    pub classes: Vec<Class>,
    pub basis: Basis,
}

impl Curve {
    /// The ends are above zero, and so is some share.
    pub fn new(mut classes: Vec<Class>, basis: Basis) -> Self {
        classes.retain(|class| class.share > 0.0);
        classes.sort_by(|a, b| a.ends[0].total_cmp(&b.ends[0]));
        let sum: f64 = classes.iter().map(|class| class.share).sum();
        classes.iter_mut().for_each(|class| class.share /= sum);
        Self { classes, basis }
    }

    /// Each side of the median has its own standard deviation of the logarithm.
    pub fn log_normal(median: f64, sigmas: [f64; 2], basis: Basis) -> Self {
        let deviations = |part: usize| TAIL * (2.0 * part as f64 / NORMAL_PARTS as f64 - 1.0);
        let class = |part: usize| {
            let ends = [part, part + 1].map(deviations);
            let [below, above] = ends.map(|end| libm::erf(end / std::f64::consts::SQRT_2));
            Class {
                ends: ends.map(|end| median * libm::exp(end * sigmas[usize::from(end > 0.0)])),
                share: above - below,
            }
        };
        Self::new((0..NORMAL_PARTS).map(class).collect(), basis)
    }

    /// The curve of these very grains.
    pub fn of_grains(diameters: &[f64], basis: Basis) -> Self {
        let class = |&diameter: &f64| Class {
            ends: [diameter; 2],
            share: if basis == Basis::Mass { diameter * diameter * diameter } else { 1.0 },
        };
        Self::new(diameters.iter().map(class).collect(), basis)
    }

    fn by_number(&self) -> Self {
        let parts = self.classes.iter().flat_map(|class| {
            let count = if class.is_range() { PARTS } else { 1 };
            (0..count).map(move |part| {
                let [low, middle, high] =
                    [0.0, 0.5, 1.0].map(|step| class.at((part as f64 + step) / count as f64));
                let each = if self.basis == Basis::Mass { middle * middle * middle } else { 1.0 };
                Class { ends: [low, high], share: class.share / count as f64 / each }
            })
        });
        Self::new(parts.collect(), Basis::Number)
    }

    pub fn mean_volume(&self) -> f64 {
        let cubes = self
            .by_number()
            .classes
            .into_iter()
            .map(|class| class.share * phipack_common::power(class.at(0.5), 3));
        std::f64::consts::FRAC_PI_6 * cubes.sum::<f64>()
    }

    /// The diameters below which these shares are. The shares rise.
    pub fn quantiles(&self, shares: impl Iterator<Item = f64>) -> Vec<f64> {
        let (mut index, mut before) = (0, 0.0);
        let quantile = |share: f64| {
            while index + 1 < self.classes.len() && before + self.classes[index].share < share {
                (before, index) = (before + self.classes[index].share, index + 1);
            }
            self.classes[index].at(((share - before) / self.classes[index].share).clamp(0.0, 1.0))
        };
        shares.map(quantile).collect()
    }

    /// Rising diameters, at even steps of the curve by number. That comes nearer than a random draw.
    pub fn grains(&self, count: usize) -> Vec<f64> {
        self.by_number().quantiles((0..count).map(|rank| (rank as f64 + 0.5) / count as f64))
    }

    /// The greatest difference in the share that passes, at the upper end of any of its classes.
    pub fn distance(&self, grains: &Self) -> f64 {
        let (mut theirs, mut asked, mut passed) = (grains.classes.iter().peekable(), 0.0, 0.0);
        let sieves = self.classes.chunk_by(|a, b| a.ends == b.ends);
        let difference = |alike: &[Class]| {
            asked += alike.iter().map(|class| class.share).sum::<f64>();
            while let Some(grain) =
                theirs.next_if(|grain| grain.ends[1] <= alike[0].ends[1] * (1.0 + 1e-5))
            {
                passed += grain.share;
            }
            (asked - passed).abs()
        };
        sieves.map(difference).fold(0.0, f64::max)
    }
}
