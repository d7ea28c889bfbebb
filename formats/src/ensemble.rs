//! The figures of several beds of the same grains, with their means and standard errors.

use crate::number::Exact;
use crate::texture::hold_word;
use phipack_common::{Figures, Hold, Instance, Placement, Texture};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// The names of the figures in JSON and CSV, and in the summary.
const FIGURES: [(&str, &str); 6] = [
    ("density", "  density"),
    ("porosity", "  porosity"),
    ("inner_porosity", "  inner"),
    ("coordination", "  contacts"),
    ("rattlers", "  rattlers"),
    ("crystal", "  crystal"),
];

/// The beds that a run has made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ensemble {
    /// How many were asked for.
    asked: u32,
    beds: Vec<Member>,
}

/// One bed. With too few spheres it has only a density.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Member {
    /// Its number, from 1.
    bed: usize,
    density: f64,
    inner_porosity: Option<f64>,
    coordination: Option<f64>,
    rattlers: Option<f64>,
    crystal: Option<f64>,
    hold: Option<String>,
}

/// One figure over the beds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Estimate {
    /// Their mean.
    pub mean: f64,
    /// The standard error of that mean, which takes two beds.
    pub standard_error: Option<f64>,
}

impl Estimate {
    fn of(values: &[f64]) -> Option<Self> {
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        let standard_error = (count > 1.0).then(|| (squares / (count - 1.0) / count).sqrt());
        (count > 0.0).then_some(Self { mean, standard_error })
    }
}

impl Member {
    fn new(instance: &Instance, (index, placement): &(usize, Placement)) -> Self {
        let texture = Texture::of(instance, placement);
        let texture = texture.as_ref();
        Self {
            bed: index + 1,
            density: Figures::of(instance, placement).density,
            inner_porosity: texture.and_then(|it| it.inner_porosity),
            coordination: texture.map(|it| it.coordination),
            rattlers: texture.filter(|it| it.hold != Hold::Resting).map(|it| it.rattlers),
            crystal: texture.map(|it| it.crystal),
            hold: texture.map(|it| hold_word(it.hold).to_owned()),
        }
    }

    fn figures(&self) -> [Option<f64>; FIGURES.len()] {
        let Self { density, inner_porosity, coordination, rattlers, crystal, .. } = *self;
        [Some(density), Some(1.0 - density), inner_porosity, coordination, rattlers, crystal]
    }
}

impl Ensemble {
    /// Measures the beds that were made, each of which comes with its number from 0.
    pub fn new(instance: &Instance, asked: u32, beds: &[(usize, Placement)]) -> Self {
        Self { asked, beds: beds.iter().map(|bed| Member::new(instance, bed)).collect() }
    }

    /// Each figure by its name, with its estimate if any bed has that figure.
    pub fn estimates(&self) -> [(&'static str, Option<Estimate>); FIGURES.len()] {
        std::array::from_fn(|figure| {
            let values: Vec<f64> =
                self.beds.iter().filter_map(|bed| bed.figures()[figure]).collect();
            (FIGURES[figure].0, Estimate::of(&values))
        })
    }

    /// What the summary's JSON says of it.
    pub fn json(&self) -> Value {
        let mut fields =
            json!({"asked": self.asked, "made": self.beds.len(), "loose": self.loose()});
        self.estimates().into_iter().for_each(|(name, estimate)| fields[name] = json!(estimate));
        fields
    }

    /// A name and a text for the count of beds, and for each figure.
    pub fn rows(&self) -> Vec<(&'static str, String)> {
        let (made, asked) = (self.beds.len(), self.asked);
        let mut count = match made == asked as usize {
            true => made.to_string(),
            false => format!("only {made} of {asked} made before the run stopped"),
        };
        if let loose @ 1.. = self.loose() {
            count += &format!(", {loose} of them NOT jammed");
        }
        if made > 1 {
            count += "; each figure is their mean ± its standard error";
        }
        let row = |((name, estimate), (_, label)): ((_, Option<Estimate>), _)| {
            let Estimate { mean, standard_error } = estimate?;
            let (factor, unit) = if name == "coordination" { (1.0, "") } else { (100.0, "%") };
            let text = |value: f64| format!("{:.3}{unit}", factor * value);
            let error = standard_error.map_or(String::new(), |error| format!(" ± {}", text(error)));
            let place = if name == "inner_porosity" { " porosity away from the walls" } else { "" };
            Some((label, format!("{}{error}{place}", text(mean))))
        };
        let figures = self.estimates().into_iter().zip(FIGURES).filter_map(row);
        [("beds", count)].into_iter().chain(figures).collect()
    }

    /// A table with a row for each bed.
    pub fn csv(&self) -> String {
        let row = |bed: &Member| {
            let cells =
                bed.figures().map(|it| it.map_or(String::new(), |it| Exact(it).to_string()));
            format!("{},{},{}\r\n", bed.bed, cells.join(","), bed.hold.as_deref().unwrap_or(""))
        };
        let headings = format!("bed,{},hold\r\n", FIGURES.map(|(name, _)| name).join(","));
        headings + &self.beds.iter().map(row).collect::<String>()
    }

    fn loose(&self) -> usize {
        self.beds.iter().filter(|bed| bed.hold.as_deref() == Some(hold_word(Hold::Loose))).count()
    }
}
