//! Loads that are planted under random rules of shipping. The rules are judged here by a replay of the loading
//! and the unloading, which shares no code with the check.

use crate::simulation::{Fleet, Simulation};
use phipack_common::samples::Samples;
use phipack_common::{
    Containers, Door, Draft, Fit, Instance, InstanceSpec, Misfit, ObjectSpec, Point, ShapeName,
    Stands, is_feasible, lower_bound,
};
use phipack_coordinator::search::Method;
use rand::RngExt;
use std::sync::Arc;

const CASES: u64 = 120;
const LIMIT: f64 = 0.1;
const HEIGHT: f64 = 4.0;
/// Each stack is planted in a square cell of this side.
const CELL: f64 = 2.0;
const HAIR: f64 = 1e-6;

type Body<'a> = (&'a ObjectSpec, Point);

/// Stacks of random objects in the cells of some containers, and then the tightest rules that they keep.
fn planted(seed: u64) -> (Instance, Draft) {
    let mut samples = Samples::new(seed);
    let mut count = |range: std::ops::Range<u32>| samples.0.random_range(range);
    let (rows, lanes, containers, stops) = (count(2..7), count(1..4), count(1..4), count(0..4));
    let (mut objects, mut positions, mut homes) = (Vec::new(), Vec::new(), Vec::new());
    let (mut balance, mut max_mass) = (0.01f64, 0.0f64);
    let size = [rows, lanes].map(|cells| CELL * f64::from(cells));
    for home in 0..containers {
        let (mut mass, mut moments) = (0.0, [0.0; 2]);
        for cell in 0..rows * lanes {
            if cell > 0 && samples.0.random_bool(0.3) {
                continue;
            }
            let [x, y] = [cell / lanes, cell % lanes].map(|index| CELL * (f64::from(index) + 0.5));
            let stop = (stops > 0).then(|| u64::from(stops - cell / lanes * stops / rows));
            let (mut radius, mut each, mut bottom) = (1.0, samples.between(1.0, 30.0), 0.0);
            let tiers = samples.0.random_range(1..4u64);
            for tier in 0..tiers {
                radius *= [1.0, 0.8, 0.6][samples.0.random_range(0..3u32) as usize];
                each *= samples.between(0.3, 1.0);
                let length = [0.7, 1.0, 1.3][samples.0.random_range(0..3u32) as usize];
                objects.push(ObjectSpec {
                    mass: each,
                    stop,
                    max_tiers: samples.0.random_bool(0.4).then_some(tiers - tier),
                    max_load: samples
                        .0
                        .random_bool(0.3)
                        .then_some(each * (tiers - tier - 1) as f64),
                    ..ObjectSpec::new(ShapeName::Cylinder, radius, length)
                });
                positions.push([x, y, bottom + length / 2.0]);
                homes.push(home);
                (bottom, mass) = (bottom + length, mass + each);
                moments = [moments[0] + each * x, moments[1] + each * y];
            }
        }
        let offsets = [0, 1].map(|axis| (moments[axis] / mass / size[axis] - 0.5).abs() + HAIR);
        (balance, max_mass) = (balance.max(offsets[0]).max(offsets[1]), max_mass.max(mass + HAIR));
    }
    let greatest = |of: fn(&ObjectSpec) -> f64| objects.iter().map(of).fold(0.0, f64::max);
    let door = Door { width: greatest(|it| 2.0 * it.radius), height: greatest(|it| it.length) };
    let count = [Containers::Any, Containers::Most(containers.into())][seed as usize % 2];
    let spec = InstanceSpec {
        base: vec![[0.0, 0.0], [size[0], 0.0], size, [0.0, size[1]]],
        height: Some(HEIGHT),
        stands: Stands::Stacked,
        heavy_below: samples.0.random_bool(0.7),
        balance: samples.0.random_bool(0.7).then_some(balance),
        max_mass: samples.0.random_bool(0.5).then_some(max_mass),
        door: Some(door),
        containers: (containers > 1).then_some(count),
        objects,
        ..InstanceSpec::default()
    };
    (Instance::new(spec).unwrap(), Draft::whole(HEIGHT, positions).with_homes(homes))
}

fn rests_on((upper, at): Body, (lower, there): Body) -> bool {
    (at[2] - upper.length / 2.0 - there[2] - lower.length / 2.0).abs() < HAIR
        && (at[0] - there[0]).hypot(at[1] - there[1]) < upper.radius + lower.radius - 1e-3
}

fn tiers(body: Body, all: &[Body]) -> u64 {
    1 + all
        .iter()
        .filter(|&&upper| rests_on(upper, body))
        .map(|&upper| tiers(upper, all))
        .max()
        .unwrap_or(0)
}

/// Puts the bodies in one by one, and takes them out again stop by stop.
fn replay(spec: &InstanceSpec, loaded: &[Body]) {
    let door = spec.door.unwrap();
    for (index, &body @ (object, at)) in loaded.iter().enumerate() {
        assert!(2.0 * object.radius <= door.width && object.length <= door.height);
        let under: Vec<&Body> = loaded[..index].iter().filter(|&&it| rests_on(body, it)).collect();
        assert!(
            at[2] - object.length / 2.0 < HAIR || !under.is_empty(),
            "it goes in before its support"
        );
        let is_borne = |(lower, _): &&Body| lower.max_load.is_some() || lower.mass >= object.mass;
        assert!(!spec.heavy_below || under.iter().all(is_borne), "it rests on a lighter one");
        assert!(object.max_tiers.is_none_or(|most| tiers(body, loaded) <= most));
    }
    let (mass, size) = (loaded.iter().map(|(object, _)| object.mass).sum::<f64>(), spec.base[2]);
    assert!(spec.max_mass.is_none_or(|most| mass <= most + HAIR));
    for axis in 0..2 {
        let centre = loaded.iter().map(|(object, at)| object.mass * at[axis]).sum::<f64>() / mass;
        assert!(spec.balance.is_none_or(|most| (centre / size[axis] - 0.5).abs() <= most + HAIR));
    }
    let mut left = loaded.to_vec();
    while let Some(stop) = left.iter().filter_map(|(object, _)| object.stop).min() {
        let (leaving, staying): (Vec<Body>, _) =
            left.iter().partition(|(it, _)| it.stop == Some(stop));
        for (&body @ (object, at), &other @ (stays, there)) in
            leaving.iter().flat_map(|body| staying.iter().map(move |other| (body, other)))
        {
            let is_in_line = (at[1] - there[1]).abs() < object.radius + stays.radius - HAIR
                && (at[2] - there[2]).abs() < (object.length + stays.length) / 2.0 - HAIR;
            assert!(!(is_in_line && there[0] > at[0]), "a body for stop {stop} cannot get out");
            assert!(!rests_on(other, body), "a body for stop {stop} is under a later one");
        }
        left = staying;
    }
}

fn replay_all(instance: &Instance, draft: &Draft) {
    for load in draft.loads(instance) {
        let row = |body: usize| &instance.spec().objects[instance.object_index(load.bodies[body])];
        let order = load.draft.loading_order(&load.instance).into_iter();
        replay(
            instance.spec(),
            &order.map(|body| (row(body), load.draft.positions[body])).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn a_planted_load_is_never_called_impossible_and_no_plan_breaks_a_rule() {
    let mut whole = 0;
    for seed in 0..CASES {
        let (instance, plant) = planted(seed);
        eprintln!("seed {seed}");
        replay_all(&instance, &plant);
        assert!(is_feasible(&instance, &plant));
        assert_eq!(Misfit::of(&instance), None);
        assert!(
            !instance.is_order() || lower_bound(&instance) <= plant.homes_in_use().len() as f64
        );
        let instance = Arc::new(instance);
        let mut simulation = Simulation::new(&instance, Method::Hybrid, seed, LIMIT);
        simulation.run_until(LIMIT / 2.0, Fleet::Changing(3));
        simulation.resume();
        simulation.run_until(LIMIT, Fleet::Steady(2));
        let best = simulation.end().best.expect("there is no result");
        assert!(!matches!(Fit::of(&instance, &best), Fit::No(_)));
        assert!(best.homes_in_use().len() as f64 <= instance.most_containers());
        replay_all(&instance, &best);
        whole += u64::from(best.left_out.is_empty());
    }
    assert!(whole > CASES * 3 / 4, "only {whole} loads were found whole");
}
