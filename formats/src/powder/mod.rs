//! Makes an instance of spheres from a distribution of their sizes.

mod curve;
mod record;

pub use curve::Basis;
pub(crate) use curve::{Class, Curve};

use crate::length::Unit;
use crate::number::{brief, significant};
use crate::{CodePage, DecimalMark, Length, Outline, Overrides, Problem};
use phipack_common::limits::MAX_BODIES;
use phipack_common::{
    Footprint, Goal, Instance, InstanceSpec, ObjectSpec, Periodic, Polygon, ShapeName,
};

/// Without a base, the grains get a square one over which they would fill a cube to this density.
const CUBE_DENSITY: f64 = 0.62;

/// The sizes of a powder.
#[derive(Clone, Debug)]
pub struct Distribution {
    pub(crate) curve: Curve,
    pub(crate) unit: Option<&'static Unit>,
    /// How many diameters it has, if it is a list of them.
    pub(crate) listed: Option<usize>,
    /// What was assumed in reading it.
    pub notes: Vec<String>,
}

/// The answers to what a table of sizes may leave open.
#[derive(Clone, Debug, Default)]
pub struct SieveChoices {
    /// What the shares measure.
    pub basis: Option<Basis>,
    /// The lower end of what passes the finest sieve.
    pub smallest: Option<Length>,
    /// The upper end of what stays on the coarsest.
    pub largest: Option<Length>,
    /// The table's decimal mark.
    pub decimal_mark: Option<DecimalMark>,
    /// The sheet of a workbook that holds the table.
    pub sheet: Option<String>,
    /// The encoding of a text file that has no byte-order mark.
    pub encoding: Option<CodePage>,
}

/// How many grains to make.
#[derive(Clone, Copy, Debug)]
pub enum Amount {
    /// So many.
    Count(usize),
    /// As many as fill this share of a box.
    Density(f64),
}

/// An instance, and how near its grains come to the curve.
#[derive(Debug)]
pub struct Powder {
    /// The grains and their container.
    pub instance: Instance,
    /// The greatest difference between the share that passes a sieve and the share that should.
    pub distance: f64,
    /// A name and a text for each figure.
    pub rows: Vec<(&'static str, String)>,
}

impl Distribution {
    /// A log-normal, from its median and the standard deviation of the logarithm.
    pub fn log_normal(median: Length, sigma: f64, basis: Basis) -> Result<Self, Problem> {
        Self::around(median, [sigma; 2], basis)
    }

    /// A log-normal on each side of the median, through d10 and d90.
    pub fn through(deciles: [Length; 3], basis: Basis) -> Result<Self, Problem> {
        let unit = deciles.iter().find_map(|decile| decile.unit);
        let [low, value, high] =
            deciles.map(|decile| decile.converted(unit).unwrap_or(decile.value));
        if !(0.0 < low && low < value && value < high) {
            return Err(Problem::Flags("--d10, --d50 and --d90 must be above zero, and must rise"));
        }
        Self::around(
            Length { value, unit },
            [value / low, high / value].map(|ratio| libm::log(ratio) / curve::DECILE),
            basis,
        )
    }

    fn around(median: Length, sigmas: [f64; 2], basis: Basis) -> Result<Self, Problem> {
        if !(1e-15..=1e15).contains(&median.value)
            || !sigmas.iter().all(|sigma| (0.0..=2.0).contains(sigma))
        {
            return Err(Problem::Flags(
                "the median must be above zero, and the logarithm's standard deviation from 0 to 2",
            ));
        }
        Ok(Self {
            curve: Curve::log_normal(median.value, sigmas, basis),
            unit: median.unit,
            listed: None,
            notes: Vec::new(),
        })
    }

    /// Grains that follow the curve. Without an amount, a list gives its own grains. Without a base,
    /// a box that is periodic along all axes is a cube that is to be as small as possible.
    pub fn powder(
        &self,
        amount: Option<Amount>,
        base: Option<Outline>,
        periodic: Option<Periodic>,
    ) -> Result<Powder, Problem> {
        let (mut spec, unit) =
            (InstanceSpec::default(), self.unit.or(base.as_ref().and_then(|base| base.unit)));
        Overrides { base, periodic, ..Overrides::default() }.apply(
            &mut spec,
            unit,
            &mut Vec::new(),
        )?;
        let count = match amount.or(self.listed.map(Amount::Count)) {
            None => {
                return Err(Problem::Flags(
                    "say how many grains to make, with --count or --density",
                ));
            }
            Some(Amount::Count(count)) => count,
            Some(Amount::Density(density)) => {
                (density * volume(&spec)? / self.curve.mean_volume()).round() as usize
            }
        };
        if !(1..=MAX_BODIES).contains(&count) {
            return Err(Problem::Size {
                field: "the number of grains",
                reason: format!("is {count}, and must be from 1 to {MAX_BODIES}"),
            });
        }
        let diameters: Vec<f64> =
            self.curve.grains(count).into_iter().map(|diameter| brief(diameter).0).collect();
        let object = |alike: &[f64]| ObjectSpec {
            count: alike.len() as u64,
            ..ObjectSpec::new(ShapeName::Sphere, alike[0] / 2.0, 0.0)
        };
        spec.objects = diameters.chunk_by(|a, b| a == b).map(object).collect();
        spec.size_curve = Some(record::of(&self.curve));
        if spec.base.is_empty() && spec.circle.is_none() {
            let solid: f64 = diameters
                .iter()
                .map(|diameter| std::f64::consts::FRAC_PI_6 * diameter * diameter * diameter)
                .sum();
            let side = brief(libm::cbrt(solid / CUBE_DENSITY).max(1.01 * diameters[count - 1])).0;
            spec.base = vec![[0.0, 0.0], [side, 0.0], [side, side], [0.0, side]];
            if periodic == Some(Periodic::Xyz) {
                (spec.height, spec.minimise) = (Some(side), Some(Goal::Size));
            }
        }
        let (instance, drawn) =
            (Instance::new(spec)?, Curve::of_grains(&diameters, self.curve.basis));
        let (distance, unit) = (self.curve.distance(&drawn), crate::unit_suffix(&instance));
        let by = if drawn.basis == Basis::Mass { "mass" } else { "number" };
        let deciles = |curve: &Curve| {
            let sizes = curve.quantiles([0.1, 0.5, 0.9].into_iter());
            let sizes: Vec<String> =
                sizes.iter().map(|diameter| brief(significant(*diameter, 4)).to_string()).collect();
            format!("{}{unit} for d10, d50 and d90 by {by}", sizes.join(", "))
        };
        let rows = vec![
            (
                "grains",
                format!(
                    "{count}, from {} to {}{unit} across",
                    brief(diameters[0]),
                    brief(diameters[count - 1])
                ),
            ),
            ("asked", deciles(&self.curve)),
            ("made", deciles(&drawn)),
            (
                "difference",
                format!("at most {:.2}% of the {by}, at any size of the curve", 100.0 * distance),
            ),
        ];
        Ok(Powder { instance, distance, rows })
    }
}

fn volume(spec: &InstanceSpec) -> Result<f64, Problem> {
    let base = spec.circle.map(Footprint::Circle);
    let base = base.or_else(|| Polygon::new(&spec.base).ok().map(Footprint::Polygon));
    let share = if spec.is_ball { 2.0 / 3.0 } else { 1.0 };
    let volume = spec.height.zip(base).map(|(height, base)| share * height * base.area());
    volume.ok_or(Problem::Flags("--density needs a box, as in --base 5x5x5mm"))
}
