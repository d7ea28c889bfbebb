//! The solution file. Fields that it does not know are passed over, since other tools add theirs.

use super::layout::{Document, numbers};
use super::parse::{Versioned, parse};
use super::scalar::{Id, Whole};
use crate::escape::json_string;
use crate::number::Exact;
use crate::roster::Roster;
use crate::{Problem, Summary};
use phipack_common::{Draft, Instance, Placement};
use serde::Deserialize;
use std::fmt::Write;

#[derive(Deserialize)]
#[serde(expecting = "a solution in braces")]
struct SolutionFile {
    format_version: Option<Whole>,
    height: f64,
    placements: Vec<PlacementRow>,
}

#[derive(Deserialize)]
#[serde(expecting = "a placement in braces")]
struct PlacementRow {
    id: Id,
    x: f64,
    y: f64,
    z: f64,
}

impl Versioned for SolutionFile {
    fn version(&self) -> Option<Whole> {
        self.format_version
    }
}

pub(crate) fn parse_solution(text: &str, instance: &Instance) -> Result<Draft, Problem> {
    let file: SolutionFile = parse(text)?;
    let mut roster = Roster::new(instance);
    for (index, row) in file.placements.iter().enumerate() {
        roster.put(&row.id.0, [row.x, row.y, row.z], || format!("placement {}", index + 1))?;
    }
    Ok(Draft { height: file.height, positions: roster.finish()? })
}

/// The solution's file, with every digit.
pub fn solution_json(instance: &Instance, placement: &Placement, summary: &Summary) -> String {
    let mut document = Document::new();
    document.field("height", Exact(placement.height));
    document.field("density", Exact(instance.density(placement.height)));
    document.field("lower_bound", Exact(summary.lower_bound));
    document.field("method", json_string(&summary.method));
    document.field("seed", summary.seed);
    document.field("evaluations", summary.evaluations);
    document.field("seconds", Exact(summary.seconds));
    if let Some(reason) = &summary.stopped {
        document.field("stopped", json_string(reason));
    }
    document.rows("placements", placement.positions.iter().enumerate(), |out, (body, at)| {
        let (id, [x, y, z]) = (json_string(&instance.body_name(body)), at.map(Exact));
        write!(out, "{{\"id\": {id}, \"x\": {x}, \"y\": {y}, \"z\": {z}}}")
    });
    document.rows("history", &summary.history, |out, &(seconds, height)| {
        out.write_str(&numbers(&[seconds, height]))
    });
    document.finish()
}
