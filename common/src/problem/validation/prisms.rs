//! Checks the base, the goal and the obstacles.

use super::fields::{FieldFault, at_top, length, name};
use crate::problem::container::Obstacles;
use crate::problem::distances::Distances;
use crate::problem::limits::{
    MAX_ID_BYTES, MAX_OBSTACLE_CORNERS, MAX_OBSTACLES, MAX_OFFSET, MAX_RATIO,
};
use crate::problem::{
    Circle, Container, Fault, Footprint, Goal, InstanceError, InstanceSpec, Obstacle, ObstacleSpec,
    OutlineFault, Polygon,
};
use std::sync::Arc;

pub(super) fn goal(spec: &InstanceSpec, largest: f64) -> Result<Goal, FieldFault> {
    let Some(height) = spec.height else {
        return match spec.minimise {
            None | Some(Goal::Height) => Ok(Goal::Height),
            _ => Err((
                "minimise",
                Fault::Contradicts(
                    "needs the container's height; without one, it is the height that is minimised",
                ),
            )),
        };
    };
    if length("container.height", height, largest)? == 0.0 {
        return Err(("container.height", Fault::Zero));
    }
    match spec.minimise {
        Some(Goal::Height) => {
            Err(("minimise", Fault::Contradicts("the height cannot be both given and minimised")))
        }
        Some(Goal::Length) if spec.circle.is_some() => Err((
            "minimise",
            Fault::Contradicts("a circle has no length to minimise; minimise its \"base\""),
        )),
        goal => Ok(goal.unwrap_or(Goal::Fill)),
    }
}

pub(super) fn base(spec: &InstanceSpec, largest: f64) -> Result<Footprint, FieldFault> {
    footprint(["container.base", "container.circle"], &spec.base, spec.circle, largest)
}

pub(super) fn container(
    spec: &InstanceSpec,
    base: Footprint,
    goal: Goal,
    distances: Arc<Distances>,
    largest: f64,
) -> Result<Container, InstanceError> {
    if spec.obstacles.len() > MAX_OBSTACLES {
        return Err(at_top(("container.obstacles", Fault::TooManyEntries(MAX_OBSTACLES))));
    }
    if spec.obstacles.iter().map(|obstacle| obstacle.base.len()).sum::<usize>()
        > MAX_OBSTACLE_CORNERS
    {
        return Err(at_top((
            "the corners of container.obstacles",
            Fault::TooManyEntries(MAX_OBSTACLE_CORNERS),
        )));
    }
    let ceiling = spec.height.filter(|_| goal != Goal::Size).unwrap_or(f64::INFINITY);
    let checked =
        |(given, row): (&ObstacleSpec, usize)| {
            let id = given.id.clone().unwrap_or_else(|| row.to_string());
            let shown = id.chars().take(MAX_ID_BYTES).collect();
            obstacle(given, id, ceiling, largest)
                .map_err(|(field, fault)| InstanceError::Obstacle { row, id: shown, field, fault })
        };
    let list = spec.obstacles.iter().zip(1..).map(checked).collect::<Result<_, _>>()?;
    let obstacles = Obstacles::new(list, spec.wall_distance, distances);
    let crosses = "the base would cross itself as its corners at the greatest x move away";
    Container::new(base, goal, spec.height.unwrap_or(0.0), spec.is_ball, spec.periodic, obstacles)
        .ok_or(at_top(("minimise", Fault::Contradicts(crosses))))
}

fn obstacle(
    given: &ObstacleSpec,
    id: String,
    ceiling: f64,
    largest: f64,
) -> Result<Obstacle, FieldFault> {
    name("id", &id)?;
    let footprint = footprint(["base", "circle"], &given.base, given.circle, largest)?;
    let bottom = length("bottom", given.bottom.unwrap_or(0.0), largest)?;
    let top = given.top.map_or(Ok(f64::INFINITY), |top| length("top", top, largest))?;
    if top <= bottom {
        return Err(("top", Fault::Contradicts("must be above the obstacle's bottom")));
    }
    if given.is_plinth && top >= ceiling {
        return Err(("top", Fault::Contradicts("a plinth needs a top that is below the ceiling")));
    } else if given.is_plinth && bottom > 0.0 {
        return Err(("bottom", Fault::Contradicts("a plinth stands on the floor")));
    }
    let span = [
        if bottom > 0.0 { bottom } else { f64::NEG_INFINITY },
        if top < ceiling { top } else { f64::INFINITY },
    ];
    Ok(Obstacle::prism(
        id,
        footprint,
        span,
        length("clearance", given.clearance, largest)?,
        given.is_plinth,
    ))
}

/// The fields are the names of the corners and of the circle.
fn footprint(
    fields: [&'static str; 2],
    corners: &[[f64; 2]],
    circle: Option<Circle>,
    largest: f64,
) -> Result<Footprint, FieldFault> {
    let field = fields[usize::from(circle.is_some())];
    let footprint = match circle {
        None if corners.is_empty() => {
            return Err((
                field,
                Fault::Contradicts("is missing; give its corners, or a \"circle\" in its place"),
            ));
        }
        None => Footprint::Polygon(Polygon::new(corners).map_err(|fault| (field, fault.into()))?),
        Some(_) if !corners.is_empty() => {
            return Err((
                field,
                Fault::Contradicts("stands in place of \"base\", so give only one of them"),
            ));
        }
        Some(circle) if length(field, circle.radius, largest)? == 0.0 => {
            return Err((field, Fault::Zero));
        }
        Some(circle) => Footprint::Circle(circle),
    };
    let [low, high] = footprint.bounds();
    if (0..2).any(|axis| high[axis] - low[axis] > MAX_RATIO * largest) {
        Err((field, OutlineFault::TooWide.into()))
    } else if !low.iter().chain(&high).all(|value| value.abs() <= MAX_OFFSET * largest) {
        Err((field, OutlineFault::TooFar.into()))
    } else if footprint.area() > 0.0 && low[0] < high[0] && low[1] < high[1] {
        Ok(footprint)
    } else {
        Err((field, OutlineFault::NoArea.into()))
    }
}
