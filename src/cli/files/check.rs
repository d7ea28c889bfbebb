//! `phipack check`: measures a placement against its instance.

use super::InstanceArgs;
use crate::cli::Failure;
use crate::cli::summary::{length, print};
use phipack_common::{Breach, Draft, Figures, Gap, Goal, Instance, Other, faults};
use phipack_formats::{
    Tightest, left_out_names, mass_text, other_name, printable, printable_json, read_placement,
    unit_suffix,
};
use serde_json::json;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

/// The search gives up here, since bodies piled on one spot violate a distance for every pair.
const MOST_COUNTED: usize = 2_000_000;
/// Violations that are listed without `--all`.
const MOST_LISTED: usize = 50;
const AXES: [&str; 2] = ["x", "y"];

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    instance: InstanceArgs,
    /// The placement: a solution in JSON, or a table with the columns id, x, y and z
    #[arg(value_hint = clap::ValueHint::FilePath)]
    solution: PathBuf,
    /// By how much a distance may be short [default: 1e-9 of the largest radius]
    #[arg(long, value_name = "LENGTH", value_parser = tolerance, allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// List every violation, and not only the worst 50
    #[arg(long)]
    all: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    let value = text.trim().parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0);
    value.ok_or("expected a length that is not negative, such as 1e-6")
}

struct Verdict {
    figures: Figures,
    left_out: Vec<String>,
    tolerance: f64,
    violations: usize,
    worst: Vec<Gap>,
}

impl Check {
    pub fn run(self) -> Result<ExitCode, Failure> {
        let instance = self.instance.load()?;
        let placement = read_placement(&self.solution, &instance)?;
        let verdict = self.measure(&instance, &placement);
        print(&if self.json { verdict.json(&instance) } else { verdict.text(&instance) })?;
        Ok(if verdict.violations == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }

    fn measure(&self, instance: &Instance, placement: &Draft) -> Verdict {
        let tolerance = self.tolerance.unwrap_or(instance.tolerance());
        let mut worst = Tightest::new(if self.all { MOST_COUNTED } else { MOST_LISTED });
        let mut violations = 0;
        let _ = faults(instance, placement, tolerance, |gap| {
            worst.offer(gap);
            violations += 1;
            if violations < MOST_COUNTED {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        let (figures, left_out) =
            (Figures::of(instance, placement), left_out_names(instance, placement).collect());
        Verdict { figures, left_out, tolerance, violations, worst: worst.finish() }
    }
}

impl Verdict {
    fn text(&self, instance: &Instance) -> String {
        let Figures { height, measure, placed, left_out, density, containers, link_length } =
            self.figures;
        let (tolerance, unit) = (format!("{:.1e}", self.tolerance), unit_suffix(instance));
        let size = match instance.goal() {
            Goal::Height | Goal::Fill => format!("height {}{unit}", length(height)),
            Goal::Length => format!("length {}{unit}", length(measure)),
            Goal::Base | Goal::Size => format!("scale {}", length(measure)),
        };
        let size = containers.map_or(size, |count| format!("containers {count}"));
        let links = link_length.map(|links| format!(", link length {}{unit}", length(links)));
        let size = size + &links.unwrap_or_default();
        if self.violations == 0 {
            let density = 100.0 * density;
            let bodies = if left_out > 0 {
                format!("{placed} in and {left_out} left out")
            } else {
                placed.to_string()
            };
            return format!(
                "feasible: {size}, density {density:.2}%, bodies {bodies}, tolerance {tolerance}\n"
            );
        }
        let mut text: String = self.worst.iter().map(|gap| line(instance, gap)).collect();
        if self.violations > self.worst.len() {
            text +=
                &format!("and {} more, which --all lists\n", self.violations - self.worst.len());
        }
        if self
            .worst
            .iter()
            .any(|gap| !matches!(gap.other, Other::Body(_) | Other::Face(_) | Other::Place))
        {
            let rules = if self.violations == 1 { "rule is" } else { "rules are" };
            return text + &format!("infeasible: {} {rules} broken, at {size}\n", self.violations);
        }
        let count = match self.violations {
            1 => "1 distance is".to_owned(),
            MOST_COUNTED => format!("at least {MOST_COUNTED} distances are"),
            count => format!("{count} distances are"),
        };
        text + &format!("infeasible: {count} short by more than {tolerance}, at {size}\n")
    }

    fn json(&self, instance: &Instance) -> String {
        let violation = |gap: &Gap| {
            let (body, (distance, required)) =
                (instance.body_name(gap.body), (gap.distance, gap.required));
            let key = match gap.other {
                Other::Support => {
                    return json!({"rule": "stands", "body": body, "above_floor": -distance});
                }
                Other::Load => {
                    return json!({"rule": "max_load", "body": body, "mass": required, "most": distance});
                }
                Other::Mass => {
                    return json!({"rule": "max_mass", "mass": required, "most": distance});
                }
                Other::Door => {
                    return json!({"rule": "door", "body": body, "size": required, "most": distance});
                }
                Other::Balance(axis) => {
                    let axis = AXES[axis];
                    return json!({"rule": "balance", "axis": axis, "offset": required, "most": distance});
                }
                Other::Containers => {
                    return json!({"rule": "count", "containers": required, "most": distance});
                }
                Other::Breach(Breach::Tiers(tiers)) => {
                    return json!({"rule": "max_tiers", "body": body, "tiers": tiers, "most": distance});
                }
                Other::Breach(Breach::OnLighter(other)) => {
                    return json!({"rule": "heavy_below", "body": body, "other": instance.body_name(other)});
                }
                Other::Breach(Breach::OnSooner(other) | Breach::InTheWay(other)) => {
                    return json!({"rule": "stop", "body": body, "other": instance.body_name(other)});
                }
                Other::Body(_) => "other",
                Other::Face(_) | Other::Place => "face",
            };
            json!({
                "rule": "distance", "body": body, key: other_name(instance, gap.other),
                "distance": distance, "required": required,
            })
        };
        let measure = |name| (instance.goal().measure() == name).then_some(self.figures.measure);
        let result = json!({
            "feasible": self.violations == 0,
            "height": self.figures.height,
            "length": measure("length"),
            "scale": measure("scale"),
            "value": measure("value"),
            "unit": instance.spec().unit,
            "placed": self.figures.placed,
            "containers": self.figures.containers,
            "link_length": self.figures.link_length,
            "left_out": self.left_out,
            "density": self.figures.density,
            "tolerance": self.tolerance,
            "violations": self.violations,
            "worst": self.worst.iter().map(violation).collect::<Vec<_>>(),
        });
        printable_json(&result) + "\n"
    }
}

/// Bodies are in quotes, so that one named `floor` is not taken for the floor.
fn line(instance: &Instance, gap: &Gap) -> String {
    let (body, other) = (instance.body_name(gap.body), other_name(instance, gap.other));
    let other =
        if matches!(gap.other, Other::Body(_)) { format!("{other:?}") } else { printable(&other) };
    let [most, mass] = [gap.distance, gap.required].map(|mass| mass_text(instance, mass));
    match gap.other {
        Other::Place => return format!("{body:?} is {:.3e} away from {other}\n", -gap.distance),
        Other::Support => {
            let up = length(-gap.distance) + &unit_suffix(instance);
            let why = match instance.body(gap.body).may_be_stacked() {
                true => format!(
                    "less than {} of its bottom lies on flat tops",
                    instance.support_share()
                ),
                false => "it must stand on the floor".to_owned(),
            };
            let plinth = if instance.container().has_plinths() {
                ", unless all of it is on a plinth"
            } else {
                ""
            };
            return format!("{body:?} hangs {up} up: {why}{plinth}\n");
        }
        Other::Load => {
            return format!("{body:?} is crushed: it carries {mass}, and its max_load is {most}\n");
        }
        Other::Mass => {
            return format!("the bodies weigh {mass}, and the container's max_mass is {most}\n");
        }
        Other::Door | Other::Balance(_) | Other::Containers | Other::Breach(_) => {
            return shipping_line(instance, gap);
        }
        Other::Body(_) | Other::Face(_) => {}
    }
    let figure = |value: f64| if value == 0.0 { "0".to_owned() } else { signed(value) };
    format!(
        "{body:?} and {other}: short by {:.3e} (distance {}, required {})\n",
        -gap.slack(),
        figure(gap.distance),
        figure(gap.required),
    )
}

fn shipping_line(instance: &Instance, gap: &Gap) -> String {
    let (body, (most, found)) = (instance.body_name(gap.body), (gap.distance, gap.required));
    let [allowed, size] = [most, found].map(|size| length(size) + &unit_suffix(instance));
    let name = |other: usize| instance.body_name(other);
    match gap.other {
        Other::Balance(axis) => format!(
            "the centre of mass of the load with {body:?} is {size} off the middle in {}, and the balance allows {allowed}\n",
            AXES[axis]
        ),
        Other::Containers => format!("{found} containers are used, and the count is {most}\n"),
        Other::Breach(Breach::Tiers(_)) => {
            format!("{body:?} is the lowest of {found} tiers, and its max_tiers is {most}\n")
        }
        Other::Breach(Breach::OnLighter(other)) => {
            format!("{body:?} rests on the lighter {:?}, which heavy_below forbids\n", name(other))
        }
        Other::Breach(Breach::OnSooner(other)) => {
            format!("{body:?} for stop {found} rests on {:?} for stop {most}\n", name(other))
        }
        Other::Breach(Breach::InTheWay(other)) => {
            format!(
                "{body:?} for stop {found} is in the way of {:?} for stop {most}\n",
                name(other)
            )
        }
        _ => {
            format!("{body:?} does not pass the door: it measures {size}, and the door {allowed}\n")
        }
    }
}

fn signed(value: f64) -> String {
    format!("{}{}", if value < 0.0 { "-" } else { "" }, length(value.abs()))
}
