//! The solution file. Fields that it does not know are passed over, since other tools add theirs.

use super::layout::{Document, numbers};
use super::parse::{Versioned, parse};
use super::scalar::{Id, Whole};
use crate::escape::json_string;
use crate::number::Exact;
use crate::roster::{Reading, Roster, Sizes};
use crate::{Problem, Summary, left_out_names, misfit_reason};
use phipack_common::{Figures, Fit, Goal, Instance, Placement};
use serde::Deserialize;
use std::fmt::Write;

#[derive(Deserialize)]
#[serde(expecting = "a solution in braces")]
struct SolutionFile {
    format_version: Option<Whole>,
    height: f64,
    length: Option<f64>,
    scale: Option<f64>,
    placements: Vec<PlacementRow>,
    #[serde(default)]
    left_out: Vec<Id>,
}

#[derive(Deserialize)]
#[serde(expecting = "a placement in braces")]
struct PlacementRow {
    id: Id,
    x: f64,
    y: f64,
    z: f64,
    container: Option<Whole>,
    turned: Option<bool>,
}

impl Versioned for SolutionFile {
    fn version(&self) -> Option<Whole> {
        self.format_version
    }
}

pub(crate) fn parse_solution(text: &str, mut roster: Roster) -> Result<Reading, Problem> {
    let file: SolutionFile = parse(text)?;
    for (index, row) in file.placements.iter().enumerate() {
        let (place, home) =
            (|| format!("placement {}", index + 1), row.container.map(|it| it.0 as f64));
        roster.put(&row.id.0, Some([row.x, row.y, row.z]), place)?;
        roster.turn(&row.id.0, row.turned.unwrap_or(false), place)?;
        roster.house(&row.id.0, home, place)?;
    }
    for (index, id) in file.left_out.iter().enumerate() {
        roster.put(&id.0, None, || format!("left_out, entry {}", index + 1))?;
    }
    roster.finish(Sizes { height: Some(file.height), length: file.length, scale: file.scale }, true)
}

/// The solution's file, with every digit.
pub fn solution_json(instance: &Instance, placement: &Placement, summary: &Summary) -> String {
    let mut document = Document::new();
    let (figures, goal) = (Figures::of(instance, placement), instance.goal());
    document.field("height", Exact(figures.height));
    if goal != Goal::Height {
        document.field(goal.measure(), Exact(figures.measure));
    }
    figures.containers.into_iter().for_each(|count| document.field("containers", count));
    figures.link_length.into_iter().for_each(|length| document.field("link_length", Exact(length)));
    if let Some(unit) = &instance.spec().unit {
        document.field("unit", json_string(unit));
    }
    if goal == Goal::Fill {
        let fit = Fit::of(instance, placement);
        document.field("fits", json_string(fit.word()));
        if let Fit::No(misfit) = fit {
            document.field("reason", json_string(&misfit_reason(instance, misfit)));
        }
        let names: Vec<String> =
            left_out_names(instance, placement).map(|name| json_string(&name)).collect();
        document.field("left_out", format_args!("[{}]", names.join(", ")));
    }
    if let mass @ f64::MIN_POSITIVE.. = placement.mass(instance) {
        document.field("mass", Exact(mass));
        placement
            .centre_of_mass(instance)
            .into_iter()
            .for_each(|at| document.field("centre_of_mass", numbers(&at)));
    }
    document.field("density", Exact(figures.density));
    document.field("lower_bound", Exact(summary.lower_bound));
    document.field("method", json_string(&summary.method));
    document.field("seed", summary.seed);
    document.field("evaluations", summary.evaluations);
    document.field("seconds", Exact(summary.seconds));
    if let Some(reason) = &summary.stopped {
        document.field("stopped", json_string(reason));
    }
    if let Some(ensemble) = &summary.ensemble {
        document.field("ensemble", serde_json::json!(ensemble));
    }
    document.rows("placements", placement.placed(), |out, (body, at)| {
        let object = placement.object(instance, body);
        let (id, [x, y, z]) =
            (json_string(&instance.body_name(body)), object.form().position(at).map(Exact));
        write!(out, "{{\"id\": {id}, \"x\": {x}, \"y\": {y}, \"z\": {z}")?;
        if object.is_turned {
            out.write_str(", \"turned\": true")?;
        }
        if instance.is_order() {
            write!(out, ", \"container\": {}", placement.home(body) + 1)?;
        }
        out.write_char('}')
    });
    document.rows("history", &summary.history, |out, &(seconds, height)| {
        out.write_str(&numbers(&[seconds, height]))
    });
    document.finish()
}
