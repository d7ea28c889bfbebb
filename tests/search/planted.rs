//! Random instances that are built around a feasible placement, so that "no" is never the answer.

use crate::simulation::{Fleet, Simulation};
use phipack_common::samples::{GOALS, Samples};
use phipack_common::{
    Circle, Draft, Fit, Goal, Instance, InstanceSpec, Misfit, ObjectSpec, ObstacleSpec, PairSpec,
    Periodic, Point, ShapeName, Stands, is_feasible, lower_bound,
};
use phipack_coordinator::search::{Method, Stop};
use rand::RngExt;
use std::sync::Arc;

const CASES: u64 = 150;
/// The simulated seconds of each search.
const LIMIT: f64 = 0.06;
/// Tries at a place for each body.
const DRAWS: usize = 12;

/// An instance, and a position for each of its bodies at the size that it was given with.
#[derive(Clone)]
struct Plant {
    spec: InstanceSpec,
    positions: Vec<Point>,
}

impl Plant {
    /// A container with nothing in it, which reaches about `reach` from the origin.
    fn empty(samples: &mut Samples, reach: f64) -> Self {
        let mut spec = InstanceSpec {
            height: Some(samples.between(1.0, 6.0)),
            min_distance: samples.between(-0.2, 0.2).max(0.0),
            wall_distance: samples.between(-0.2, 0.1).max(0.0),
            ..InstanceSpec::default()
        };
        let depth = reach * samples.between(0.5, 1.0);
        let rectangle = vec![[-reach, -depth], [reach, -depth], [reach, depth], [-reach, depth]];
        match samples.0.random_range(0..6) {
            0 => spec.circle = Some(Circle { centre: [0.1, -0.1], radius: reach }),
            1 => spec.base = samples.star([0.0; 2], [0.8 * reach, 1.4 * reach]),
            2 => (spec.base, spec.periodic) = (rectangle, Some(Periodic::Xy)),
            3 => (spec.base, spec.periodic) = (rectangle, Some(Periodic::Xyz)),
            _ => spec.base = rectangle,
        }
        if spec.periodic.is_none() {
            let ways = [Stands::Anywhere, Stands::Anywhere, Stands::Floor, Stands::Stacked];
            spec.stands = ways[samples.0.random_range(0..ways.len())];
            let count = samples.0.random_range(0..3);
            spec.obstacles = (0..count).map(|_| obstacle(samples, reach)).collect();
        }
        Self { spec, positions: Vec::new() }
    }

    /// The instance and the planted placement, if the one is valid and the other feasible.
    fn built(&self) -> Option<(Instance, Draft)> {
        let instance = Instance::new(self.spec.clone()).ok()?;
        let container = instance.container();
        let size = match instance.goal() {
            Goal::Base | Goal::Size => container.gauge(),
            Goal::Length => {
                let [[near, _], [far, _]] = container.given_base().bounds();
                far - near
            }
            Goal::Height | Goal::Fill => self.spec.height.unwrap_or(f64::MAX),
        };
        let draft = Draft::whole(size, self.positions.clone());
        is_feasible(&instance, &draft).then_some((instance, draft))
    }

    /// Adds a body at the first of some random places at which all stays feasible.
    fn add(&mut self, samples: &mut Samples, reach: f64) {
        let mut grown = self.clone();
        match grown.spec.objects.last_mut() {
            Some(last) if last.at.is_none() && samples.0.random() => last.count += 1,
            _ => grown.spec.objects.push(object(samples, self.spec.stands)),
        }
        let Ok(instance) = Instance::new(grown.spec.clone()) else { return };
        let (body, height) = (self.positions.len(), self.spec.height.unwrap_or_default());
        let object = instance.body(body);
        let may_fix = self.spec.periodic.is_none() && object.bodies.len() == 1;
        let is_fixed = may_fix && samples.0.random_bool(0.15);
        for _ in 0..DRAWS {
            let [x, y, _] = samples.point(-reach, reach);
            let mut at = instance.container().pushed_inside(object, [x, y, 0.0], height, 0.0);
            at[2] = match self.spec.stands {
                Stands::Anywhere => samples.between(0.0, height),
                _ => object.footroom(),
            };
            if self.spec.stands == Stands::Stacked && body > 0 && samples.0.random() {
                let lower = samples.0.random_range(0..body);
                at = self.positions[lower];
                at[2] += instance.body(lower).shape.up() + object.shape.down();
            }
            let mut tried = grown.clone();
            tried.positions.push(at);
            tried.spec.objects.last_mut().unwrap().at = is_fixed.then_some(at);
            if tried.built().is_some() {
                *self = tried;
                return;
            }
        }
    }

    /// The instance with a goal, and the planted placement's size. There is none if it is not valid so.
    fn with_goal(mut self, goal: Goal) -> Option<(Instance, f64)> {
        let height = self.spec.height?;
        if goal == Goal::Height {
            self.spec.height = None;
            return Some((Instance::new(self.spec).ok()?, height));
        }
        self.spec.minimise = (goal != Goal::Fill).then_some(goal);
        self.built().map(|(instance, draft)| (instance, draft.size))
    }
}

fn obstacle(samples: &mut Samples, reach: f64) -> ObstacleSpec {
    let [x, y, _] = samples.point(-reach, reach);
    let radius = samples.between(0.1, 0.3 * reach);
    let mut obstacle = ObstacleSpec::default();
    if samples.0.random() {
        obstacle.circle = Some(Circle { centre: [x, y], radius });
    } else {
        obstacle.base = samples.star([x, y], [radius, 2.0 * radius]);
    }
    match samples.0.random_range(0..3) {
        0 => obstacle.top = Some(samples.between(0.2, 1.0)),
        1 => obstacle.bottom = Some(samples.between(0.5, 2.0)),
        _ => {}
    }
    obstacle
}

fn object(samples: &mut Samples, stands: Stands) -> ObjectSpec {
    let radius = samples.between(0.3, 1.0);
    let mut object = samples.object(radius);
    if stands == Stands::Stacked && samples.0.random_bool(0.8) {
        object = ObjectSpec::new(ShapeName::Cylinder, radius, samples.between(0.3, 2.0));
        object.mass = samples.between(1.0, 2.0);
        object.max_load = samples.0.random_bool(0.5).then(|| samples.between(0.0, 5.0));
    }
    object
}

fn planted(seed: u64) -> Option<(Instance, f64)> {
    let mut samples = Samples::new(seed);
    let reach = samples.between(1.0, 3.5);
    let mut plant = Plant::empty(&mut samples, reach);
    for _ in 0..samples.0.random_range(1..16) {
        plant.add(&mut samples, reach);
    }
    let mut apart = plant.clone();
    let (last, distance) = (plant.spec.objects.len().to_string(), samples.between(0.0, 1.0));
    apart.spec.pair_distances.push(PairSpec { a: "1".into(), b: last, distance, share: 0.0 });
    let plant = if apart.built().is_some() { apart } else { plant };
    plant.with_goal(GOALS[seed as usize % GOALS.len()])
}

fn is_solved(seed: u64, instance: Instance, planted_size: f64) {
    let instance = Arc::new(instance);
    let is_fill = instance.goal() == Goal::Fill;
    if is_fill {
        assert_eq!(Misfit::of(&instance), None);
    } else {
        assert!(lower_bound(&instance) <= planted_size * (1.0 + 1e-9));
    }
    let may_scatter = !instance.is_standing() && seed.is_multiple_of(3);
    let method = if may_scatter { Method::Random } else { Method::Hybrid };
    let mut simulation = Simulation::new(&instance, method, seed, LIMIT);
    simulation.run_until(LIMIT, Fleet::Steady(2));
    let ended = simulation.end();
    let best = ended.best.expect("there is no result");
    if is_fill {
        assert!(!matches!(Fit::of(&instance, &best), Fit::No(_)));
        assert!(best.placed_count() > 0);
        assert!(ended.stop.is_none() || best.left_out.is_empty(), "{:?}", ended.stop);
    } else if ended.stop == Some(Stop::LowerBound) {
        assert!(best.size <= planted_size * (1.0 + 1e-6), "it is called optimal, and is not");
    }
}

#[test]
fn a_planted_placement_is_never_denied() {
    let (mut tried, mut failed) = (0, Vec::new());
    for seed in 0..CASES {
        let Some((instance, size)) = planted(seed) else { continue };
        let json = phipack_formats::instance_json(&instance);
        tried += 1;

        if std::panic::catch_unwind(|| is_solved(seed, instance, size)).is_err() {
            eprintln!("seed {seed}: {json}");
            failed.push(seed);
        }
    }
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    assert!(tried > CASES * 2 / 3, "only {tried} instances were valid");
}
