//! Tasks and outcomes, to and from the messages of task.proto.

use crate::{Malformed, v1};
use phipack_common::{
    Consignment, Directions, Draft, Dynamics, Jamming, Job, Origin, Outcome, Recipe, Region,
    Selection, Stacking, Task, Team, Terms,
};
use std::sync::Arc;

impl From<&Task> for v1::Task {
    fn from(task: &Task) -> Self {
        let job = match &task.job {
            Job::Voxel { ordering, grid_step } => v1::task::Job::Voxel(v1::Voxel {
                ordering: ordering.clone(),
                grid_step: *grid_step,
            }),
            Job::Pour => v1::task::Job::Pour(v1::Pour {}),
            Job::Shelve => v1::task::Job::Shelve(v1::Shelve {}),
            Job::Rows { ordering } => v1::task::Job::Rows(v1::Rows { ordering: ordering.clone() }),
            Job::Rearrange { draft, rounds } => v1::task::Job::Rearrange(v1::Rearrange {
                draft: Some(draft.as_ref().into()),
                rounds: *rounds,
            }),
            Job::Shorten { draft, steps } => v1::task::Job::Shorten(v1::Shorten {
                draft: Some(draft.as_ref().into()),
                steps: *steps,
            }),
            Job::Insert { draft, ordering, grows } => v1::task::Job::Insert(v1::Insert {
                draft: Some(draft.as_ref().into()),
                ordering: ordering.clone(),
                grows: *grows,
            }),
            Job::Tier { draft, ordering, style } => v1::task::Job::Tier(v1::Tier {
                draft: draft.as_deref().map(Into::into),
                ordering: ordering.clone(),
                style: *style,
            }),
            Job::Lower { start, directions, programmes } => {
                let directions = match directions {
                    Directions::Published => v1::Directions::Published,
                    Directions::WithSlack => v1::Directions::WithSlack,
                };
                v1::task::Job::Descend(v1::Descend {
                    placement: Some(start.as_ref().into()),
                    directions: directions.into(),
                    programmes: *programmes,
                })
            }
            Job::Anneal { origin, recipe, bar } => v1::task::Job::Anneal(v1::Anneal {
                origin: Some(origin.into()),
                recipe: Some(recipe.into()),
                bar: *bar,
            }),
            Job::Clear { draft, squeeze } => v1::task::Job::Clear(v1::Clear {
                draft: Some(draft.as_ref().into()),
                squeeze: *squeeze,
            }),
            Job::Compact { draft, recipe } => v1::task::Job::Compact(v1::Compact {
                draft: Some(draft.as_ref().into()),
                recipe: Some(recipe.into()),
            }),
            Job::Rework { region, recipe, team } => v1::task::Job::Rework(v1::Rework {
                threads: team.threads,
                rounds: team.rounds,
                bodies: region.bodies.clone(),
                free: region.free,
                layout: Some((&region.draft).into()),
                bounds: region.bounds.as_flattened().to_vec(),
                terms: region.terms.clone().map(|Terms { prices, dues, premium, stiffness }| {
                    v1::Terms { prices, dues, premium, stiffness }
                }),
                recipe: Some(recipe.into()),
            }),
        };
        Self {
            id: task.id,
            seed: task.seed,
            job: Some(job),
            selection: task.selection.runs.as_flattened().to_vec(),
            consignment: task
                .selection
                .consignment
                .as_ref()
                .map_or(Vec::new(), |part| part.0.concat()),
            stacking: task.selection.stacking.as_ref().map(|stacking| v1::Stacking {
                ceiling: stacking.ceiling,
                runs: stacking.runs.as_flattened().to_vec(),
            }),
        }
    }
}

impl TryFrom<v1::Task> for Task {
    type Error = Malformed;

    fn try_from(task: v1::Task) -> Result<Self, Malformed> {
        let job = match task.job.ok_or(Malformed("job"))? {
            v1::task::Job::Voxel(v1::Voxel { ordering, grid_step }) => {
                Job::Voxel { ordering, grid_step }
            }
            v1::task::Job::Pour(_) => Job::Pour,
            v1::task::Job::Shelve(_) => Job::Shelve,
            v1::task::Job::Rows(v1::Rows { ordering }) => Job::Rows { ordering },
            v1::task::Job::Rearrange(v1::Rearrange { draft: start, rounds }) => {
                Job::Rearrange { draft: Arc::new(draft(start)?), rounds }
            }
            v1::task::Job::Shorten(v1::Shorten { draft: start, steps }) => {
                Job::Shorten { draft: Arc::new(draft(start)?), steps }
            }
            v1::task::Job::Insert(v1::Insert { draft: start, ordering, grows }) => {
                Job::Insert { draft: Arc::new(draft(start)?), ordering, grows }
            }
            v1::task::Job::Tier(v1::Tier { draft: start, ordering, style }) => {
                let start = start.map(|start| draft(Some(start))).transpose()?;
                Job::Tier { draft: start.map(Arc::new), ordering, style }
            }
            v1::task::Job::Descend(descend) => Job::Lower {
                directions: match descend.directions() {
                    v1::Directions::Published => Directions::Published,
                    v1::Directions::WithSlack => Directions::WithSlack,
                    v1::Directions::Unspecified => return Err(Malformed("directions")),
                },
                programmes: descend.programmes,
                start: Arc::new(draft(descend.placement)?),
            },
            v1::task::Job::Anneal(anneal) => {
                let mut recipe = recipe(anneal.recipe)?;
                if let Some(v1::anneal::Origin::Grading(_)) = anneal.origin {
                    let steps = std::mem::take(&mut recipe.steps);
                    recipe.jamming = Some(Jamming {
                        softness: [3.0; 2],
                        ..Jamming::rigid(steps, recipe.squeeze)
                    });
                }
                Job::Anneal { origin: origin(anneal.origin)?, recipe, bar: anneal.bar }
            }
            v1::task::Job::Clear(clear) => {
                Job::Clear { draft: Arc::new(draft(clear.draft)?), squeeze: clear.squeeze }
            }
            v1::task::Job::Compact(compact) => Job::Compact {
                draft: Arc::new(draft(compact.draft)?),
                recipe: recipe(compact.recipe)?,
            },
            v1::task::Job::Rework(v1::Rework {
                bodies,
                free,
                layout,
                bounds,
                recipe: how,
                threads,
                rounds,
                terms,
            }) => {
                let (&[low, high], []) = bounds.as_chunks() else {
                    return Err(Malformed("bounds"));
                };
                let terms = terms.map(|v1::Terms { prices, dues, premium, stiffness }| Terms {
                    prices,
                    dues,
                    premium,
                    stiffness,
                });
                let region =
                    Region { bodies, free, draft: draft(layout)?, bounds: [low, high], terms };
                Job::Rework {
                    region,
                    recipe: recipe(how)?,
                    team: Team { threads: threads.max(1), rounds: rounds.max(1) },
                }
            }
        };
        let pairs = |numbers: &[u32]| match numbers.as_chunks() {
            (pairs, []) => Ok(pairs.to_vec()),
            _ => Err(Malformed("selection")),
        };
        let stacking = task.stacking.map(|v1::Stacking { ceiling, runs }| {
            pairs(&runs).map(|runs| Arc::new(Stacking { ceiling, runs }))
        });
        let consignment = Some(pairs(&task.consignment)?).filter(|rows| !rows.is_empty());
        let selection = Selection {
            runs: pairs(&task.selection)?,
            stacking: stacking.transpose()?,
            consignment: consignment.map(|rows| Arc::new(Consignment(rows))),
        };
        Ok(Self { id: task.id, seed: task.seed, selection, job })
    }
}

impl From<&Origin> for v1::anneal::Origin {
    fn from(origin: &Origin) -> Self {
        match origin {
            Origin::Ordering(bodies) => Self::Ordering(v1::Ordering { bodies: bodies.clone() }),
            Origin::Lattice => Self::Lattice(v1::Lattice {}),
            Origin::Scatter => Self::Scatter(v1::Scatter {}),
            Origin::Draft(layout) => Self::Layout(layout.as_ref().into()),
        }
    }
}

fn origin(message: Option<v1::anneal::Origin>) -> Result<Origin, Malformed> {
    Ok(match message.ok_or(Malformed("origin"))? {
        v1::anneal::Origin::Ordering(ordering) => Origin::Ordering(ordering.bodies),
        v1::anneal::Origin::Lattice(_) => Origin::Lattice,
        v1::anneal::Origin::Grading(_) | v1::anneal::Origin::Scatter(_) => Origin::Scatter,
        v1::anneal::Origin::Layout(layout) => Origin::Draft(Arc::new(draft(Some(layout))?)),
    })
}

impl From<&Recipe> for v1::Recipe {
    fn from(recipe: &Recipe) -> Self {
        Self {
            steps: recipe.steps,
            first_squeeze: recipe.squeeze[0],
            last_squeeze: recipe.squeeze[1],
            first_temperature: recipe.temperature[0],
            last_temperature: recipe.temperature[1],
            margin: recipe.margin,
            spared: recipe.spared,
            freed: recipe.freed,
            learning: recipe.learning,
            jamming: recipe.jamming.map(
                |Jamming { steps, squeeze, softness, warmth, holds_size }| v1::Jamming {
                    steps,
                    warmth,
                    holds_size,
                    first_squeeze: squeeze[0],
                    last_squeeze: squeeze[1],
                    first_softness: softness[0],
                    last_softness: softness[1],
                },
            ),
            dynamics: recipe.dynamics.map(|Dynamics { steps, squeeze, temperature, margin }| {
                v1::Dynamics {
                    steps,
                    first_squeeze: squeeze[0],
                    last_squeeze: squeeze[1],
                    first_temperature: temperature[0],
                    last_temperature: temperature[1],
                    first_margin: margin[0],
                    last_margin: margin[1],
                }
            }),
        }
    }
}

fn recipe(message: Option<v1::Recipe>) -> Result<Recipe, Malformed> {
    let message = message.ok_or(Malformed("recipe"))?;
    Ok(Recipe {
        steps: message.steps,
        squeeze: [message.first_squeeze, message.last_squeeze],
        temperature: [message.first_temperature, message.last_temperature],
        margin: message.margin,
        spared: message.spared,
        freed: message.freed,
        learning: message.learning,
        jamming: message.jamming.map(|jamming| Jamming {
            steps: jamming.steps,
            squeeze: [jamming.first_squeeze, jamming.last_squeeze],
            softness: [jamming.first_softness, jamming.last_softness],
            warmth: jamming.warmth,
            holds_size: jamming.holds_size,
        }),
        dynamics: message.dynamics.map(|dynamics| Dynamics {
            steps: dynamics.steps,
            squeeze: [dynamics.first_squeeze, dynamics.last_squeeze],
            temperature: [dynamics.first_temperature, dynamics.last_temperature],
            margin: [dynamics.first_margin, dynamics.last_margin],
        }),
    })
}

impl From<&Outcome> for v1::Outcome {
    fn from(outcome: &Outcome) -> Self {
        Self {
            task: outcome.task,
            placement: Some((&outcome.draft).into()),
            bodies: outcome.bodies.clone(),
        }
    }
}

impl TryFrom<v1::Outcome> for Outcome {
    type Error = Malformed;

    fn try_from(outcome: v1::Outcome) -> Result<Self, Malformed> {
        Ok(Self { task: outcome.task, draft: draft(outcome.placement)?, bodies: outcome.bodies })
    }
}

impl From<&Draft> for v1::Placement {
    fn from(placement: &Draft) -> Self {
        Self {
            height: placement.size,
            coordinates: placement.positions.as_flattened().to_vec(),
            left_out: placement.left_out.clone(),
            turned: placement.turned.clone(),
        }
    }
}

fn draft(message: Option<v1::Placement>) -> Result<Draft, Malformed> {
    let message = message.ok_or(Malformed("placement"))?;
    match message.coordinates.as_chunks() {
        (positions, []) => Ok(Draft {
            left_out: message.left_out,
            turned: message.turned,
            ..Draft::whole(message.height, positions.to_vec())
        }),
        _ => Err(Malformed("coordinates")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use prost::Message;

    fn sample() -> Draft {
        Draft {
            size: 0.1 + 0.2,
            positions: vec![[1e-300, -2.5, 1.0 / 3.0], [4.0, 5.0, 6.0]],
            left_out: vec![1],
            homes: Vec::new(),
            turned: vec![true, false],
        }
    }

    #[test]
    fn every_kind_of_job_survives_the_wire() {
        let descend =
            |directions| Job::Lower { start: Arc::new(sample()), directions, programmes: 7 };
        let recipe = Recipe {
            steps: u64::MAX,
            squeeze: [0.1, 0.2],
            temperature: [0.3, 0.4],
            margin: 0.5,
            spared: 0.6,
            freed: 7,
            learning: true,
            jamming: Some(Jamming {
                steps: 9,
                squeeze: [1.5, 1.6],
                softness: [1.7, 1.8],
                warmth: 0.05,
                holds_size: true,
            }),
            dynamics: Some(Dynamics {
                steps: 8,
                squeeze: [0.9, 1.0],
                temperature: [1.1, 1.2],
                margin: [1.3, 1.4],
            }),
        };
        let bounds = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];
        let terms = Terms { prices: vec![0.5], dues: vec![-2], premium: 3.0, stiffness: Some(4.0) };
        let region =
            Region { bodies: vec![1, 0], free: 1, draft: sample(), bounds, terms: Some(terms) };
        let jobs = [
            Job::Anneal { origin: Origin::Ordering(vec![1, 0]), recipe, bar: None },
            Job::Anneal { origin: Origin::Lattice, recipe, bar: Some(2.5) },
            Job::Anneal { origin: Origin::Draft(Arc::new(sample())), recipe, bar: None },
            Job::Compact { draft: Arc::new(sample()), recipe },
            Job::Rework {
                region,
                recipe: Recipe { dynamics: None, ..recipe },
                team: Team { threads: 4, rounds: 3 },
            },
            Job::Anneal { origin: Origin::Scatter, recipe, bar: None },
            Job::Clear { draft: Arc::new(sample()), squeeze: 0.125 },
            Job::Shelve,
            Job::Pour,
            Job::Rearrange { draft: Arc::new(sample()), rounds: 5 },
            Job::Shorten { draft: Arc::new(sample()), steps: 6 },
            Job::Rows { ordering: vec![1, 0] },
            Job::Tier { draft: None, ordering: vec![1, 0], style: 2 },
            Job::Insert { draft: Arc::new(sample()), ordering: vec![1, 0], grows: true },
            Job::Voxel { ordering: vec![1, 0], grid_step: None },
            Job::Voxel { ordering: vec![0, 1], grid_step: Some(0.25) },
            descend(Directions::Published),
            descend(Directions::WithSlack),
        ];
        for job in jobs {
            let stacking = Some(Arc::new(Stacking { ceiling: 2.5, runs: vec![[1, 4], [0, 2]] }));
            let consignment = Some(Arc::new(Consignment(vec![[0, 7], [3, 1]])));
            let selection = Selection { stacking, consignment, ..Selection::of([0, 1, 5]) };
            let task = Task { id: 3, seed: u64::MAX, selection, job };
            let bytes = v1::Task::from(&task).encode_to_vec();
            assert_eq!(v1::Task::decode(&bytes[..]).unwrap().try_into(), Ok(task));
        }
    }

    #[test]
    fn an_outcome_survives_the_wire() {
        let outcome = Outcome { task: 9, draft: sample(), bodies: vec![4, 4] };
        let bytes = v1::Outcome::from(&outcome).encode_to_vec();
        assert_eq!(v1::Outcome::decode(&bytes[..]).unwrap().try_into(), Ok(outcome));
    }

    #[test]
    fn a_message_with_a_part_missing_is_malformed() {
        assert_eq!(Task::try_from(v1::Task::default()), Err(Malformed("job")));
        assert_eq!(Outcome::try_from(v1::Outcome::default()), Err(Malformed("placement")));
        let ragged = v1::Placement { height: 1.0, coordinates: vec![0.0; 4], ..Default::default() };
        assert_eq!(draft(Some(ragged)), Err(Malformed("coordinates")));
    }
}
