//! The walls of every container against a plain computation that shares no code with them, and the
//! bounds of a fill against known counts.

use phipack_common::samples::{GOALS, Samples, spheres};
use phipack_common::{
    Circle, Draft, Face, Fit, Goal, Instance, InstanceSpec, Misfit, Object, ObjectSpec, PairSpec,
    Point, Selection, Shape, ShapeName, Trial, lower_bound, violations,
};
use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;

/// The least of a convex function between two numbers.
fn least(mut low: f64, mut high: f64, of: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..100 {
        let (left, right) = (low + (high - low) / 3.0, high - (high - low) / 3.0);
        if of(left) < of(right) { high = right } else { low = left }
    }
    of(low)
}

/// How far a point is inside an outline: its distance by search, and its sign by the winding angle.
fn depth(corners: &[[f64; 2]], circle: Option<Circle>, [x, y]: [f64; 2]) -> f64 {
    if let Some(Circle { centre, radius }) = circle {
        return radius - (x - centre[0]).hypot(y - centre[1]);
    }
    let (mut nearest, mut angle) = (f64::INFINITY, 0.0);
    for (a, b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let ([ax, ay], [bx, by]) = ([a[0] - x, a[1] - y], [b[0] - x, b[1] - y]);
        nearest = nearest.min(least(0.0, 1.0, |t| (ax + t * (bx - ax)).hypot(ay + t * (by - ay))));
        angle += (ax * by - ay * bx).atan2(ax * bx + ay * by);
    }
    if angle.abs() > PI { nearest } else { -nearest }
}

/// The distance of a body from all points that are `across` from its axis or further, and between
/// two heights. It is searched for along the body's outline.
fn from_prism(shape: &Shape, z: f64, across: f64, [bottom, top]: [f64; 2]) -> f64 {
    let gap = |out: f64, up: f64| {
        (across - out).max(0.0).hypot((bottom - z - up).max(z + up - top).max(0.0))
    };
    let end = |cap: f64, sign: f64| {
        let sphere = (shape.radius * shape.radius + cap * cap) / (2.0 * cap);
        let rise = move |out: f64| {
            if cap == 0.0 {
                0.0
            } else {
                cap - sphere + (sphere * sphere - out * out).max(0.0).sqrt()
            }
        };
        let along = |angle: f64| shape.radius * angle.sin();
        let on_cap =
            |angle: f64| gap(along(angle), sign * (shape.half_length + rise(along(angle))));
        let nearest = (0..=200)
            .map(|step| f64::from(step) * FRAC_PI_2 / 200.0)
            .min_by(|&a, &b| on_cap(a).total_cmp(&on_cap(b)))
            .unwrap();
        least((nearest - 0.01).max(0.0), (nearest + 0.01).min(FRAC_PI_2), on_cap)
    };
    let side = least(-shape.half_length, shape.half_length, |up| gap(shape.radius, up));
    side.min(end(shape.top.height, 1.0)).min(end(shape.bottom.height, -1.0))
}

/// The base at a height, length or scale, from the description.
fn base_at(spec: &InstanceSpec, goal: Goal, measure: f64) -> (Vec<[f64; 2]>, Option<Circle>) {
    let xs = || spec.base.iter().map(|corner| corner[0]);
    let (near, far) = (xs().fold(f64::MAX, f64::min), xs().fold(f64::MIN, f64::max));
    let scale = if matches!(goal, Goal::Base | Goal::Size) { measure } else { 1.0 };
    let moved = |&[x, y]: &[f64; 2]| {
        [if goal == Goal::Length && x == far { near + measure } else { x * scale }, y * scale]
    };
    let circle = spec.circle.map(|circle| Circle {
        centre: circle.centre.map(|at| at * scale),
        radius: circle.radius * scale,
    });
    (spec.base.iter().map(moved).collect(), circle)
}

fn measure(goal: Goal, samples: &mut Samples) -> f64 {
    match goal {
        Goal::Height | Goal::Fill => 5.0,
        Goal::Length => samples.between(10.0, 20.0),
        Goal::Base | Goal::Size => samples.between(0.7, 1.5),
    }
}

fn least_distance(
    instance: &Instance,
    object: &Object,
    at: Point,
    size: f64,
    is_wanted: impl Fn(Face) -> bool,
) -> f64 {
    let mut least = f64::INFINITY;
    instance.container().walls_near(object, at, size, 100.0, |wall| {
        if is_wanted(wall.face) {
            least = least.min(wall.distance);
        }
    });
    least
}

#[test]
fn distances_to_sides_and_obstacles_are_those_that_a_search_finds() {
    let (mut apart, mut overlapping) = (0, 0);
    for (goal, mut samples) in GOALS.into_iter().cycle().zip((0..30).map(Samples::new)) {
        let (instance, measure) = (samples.room(goal, 10), measure(goal, &mut samples));
        let (spec, size) = (instance.spec(), measure * instance.container().gauge());
        let (corners, circle) = base_at(spec, goal, measure);
        for object in instance.objects().iter().cycle().take(40) {
            let (x, y, z) = (
                samples.between(-6.0, 6.0),
                samples.between(-6.0, 6.0),
                samples.between(object.shape.down(), 4.0),
            );
            let found = least_distance(&instance, object, [x, y, z], size, |face| {
                matches!(face, Face::Side(_))
            });
            let expected = depth(&corners, circle, [x, y]) - object.shape.radius;
            assert!(
                (found - expected).abs() < 1e-9 || found < 0.0 && expected < 0.0,
                "{found} {expected}"
            );
            for (index, obstacle) in spec.obstacles.iter().enumerate() {
                let top = obstacle.top.filter(|&top| {
                    goal == Goal::Size || spec.height.is_none_or(|height| top < height)
                });
                let span = [obstacle.bottom.unwrap_or(-1e3), top.unwrap_or(1e3)];
                let expected = from_prism(
                    &object.shape,
                    z,
                    -depth(&obstacle.base, obstacle.circle, [x, y]),
                    span,
                );
                let found = least_distance(
                    &instance,
                    object,
                    [x, y, z],
                    size,
                    |face| matches!(face, Face::Obstacle(k, _) if k == index),
                );
                assert!(
                    if expected > 1e-7 { (found - expected).abs() < 1e-7 } else { found <= 1e-7 },
                    "{found} {expected}"
                );
                *if found > 0.0 { &mut apart } else { &mut overlapping } += 1;
            }
        }
    }
    assert!(apart > 1000 && overlapping > 100, "{apart} {overlapping}");
}

#[test]
fn each_wall_of_a_trial_has_the_normal_and_the_motion_that_differences_give() {
    let mut compared = 0;
    for (goal, mut samples) in GOALS.into_iter().cycle().zip((0..40).map(Samples::new)) {
        let trial = Trial::new(&Arc::new(samples.room(goal, 10)), Selection::default()).unwrap();
        let container = trial.instance.container();
        let size = container
            .enough()
            .map_or(measure(goal, &mut samples) * container.gauge(), |enough| 1.1 * enough);
        for object in trial.instance.objects().iter().cycle().take(60) {
            let [x, y, z] = samples.point(-5.0, 5.0);
            let at = [x, y, if container.is_flat() { 0.0 } else { z.abs() }];
            container.walls_near(object, at, size, 1.0, |wall| {
                let slope = |by: [f64; 4]| {
                    let moved = |step: f64| {
                        container
                            .wall(
                                wall.face,
                                object,
                                [0, 1, 2].map(|k| at[k] + step * by[k]),
                                size + step * by[3],
                            )
                            .distance
                    };
                    (moved(1e-6) - moved(-1e-6)) / 2e-6
                };
                if wall.distance > 0.0 {
                    let (by, [east, north, up]) = (samples.point(-1.0, 1.0), wall.normal);
                    let by = [by[0], by[1], if container.is_flat() { 0.0 } else { by[2] }, 0.7];
                    let expected = east * by[0] + north * by[1] + up * by[2] + wall.motion * by[3];
                    assert!((slope(by) - expected).abs() < 1e-6, "{goal:?} {wall:?}");
                    compared += 1;
                }
            });
        }
    }
    assert!(compared > 1000, "{compared}");
}

/// A trial has fixed bodies as obstacles and may be flat, and yet the same distances are short.
#[test]
fn a_draft_is_as_feasible_in_its_trial_as_in_its_instance() {
    let mut verdicts = [0; 2];
    for (goal, mut samples) in
        [Goal::Height, Goal::Length, Goal::Base].into_iter().cycle().zip((0..30).map(Samples::new))
    {
        let instance = Arc::new(samples.room(goal, 4));
        let trial = Trial::new(&instance, Selection::of([0, 2])).unwrap();
        let container = trial.instance.container();
        for _ in 0..40 {
            let spot = |[x, y, z]: Point| [x, y, if container.is_flat() { 0.0 } else { z.abs() }];
            let positions = vec![spot(samples.point(-4.0, 4.0)), spot(samples.point(-4.0, 4.0))];
            let draft = Draft::whole(measure(goal, &mut samples) * container.gauge(), positions);
            let is_clear = |instance: &Instance, draft: &Draft| {
                violations(instance, draft, 1e-9, 1).is_empty()
            };
            assert_eq!(
                is_clear(&trial.instance, &draft),
                is_clear(&instance, &trial.outward(&instance, &draft))
            );
            verdicts[usize::from(is_clear(&trial.instance, &draft))] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

fn in_box([x, y, z]: [f64; 3], objects: Vec<ObjectSpec>) -> InstanceSpec {
    InstanceSpec {
        base: vec![[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]],
        height: Some(z),
        objects,
        ..Default::default()
    }
}

fn cans(count: u64, radius: f64, length: f64) -> ObjectSpec {
    ObjectSpec { count, ..ObjectSpec::new(ShapeName::Cylinder, radius, length) }
}

#[test]
fn the_entry_for_two_objects_wins_and_else_the_greatest_of_their_groups() {
    let member = |id: &str, group: &str| ObjectSpec {
        id: Some(id.into()),
        group: Some(group.into()),
        clearance: 0.25,
        ..spheres(1, 1.0)
    };
    let pair =
        |a: &str, b: &str, distance| PairSpec { a: a.into(), b: b.into(), distance, share: 0.0 };
    let objects = vec![
        member("a", "acid"),
        member("b", "acid"),
        member("c", "base"),
        member("d", "base"),
        member("e", "water"),
    ];
    let pair_distances = vec![
        pair("acid", "base", 3.0),
        pair("a", "c", 0.1),
        pair("b", "base", 2.0),
        pair("acid", "d", 4.0),
        pair("base", "base", 0.2),
    ];
    let instance =
        Instance::new(InstanceSpec { pair_distances, ..in_box([30.0; 3], objects) }).unwrap();
    let distances =
        [(0, 2), (1, 2), (0, 3), (2, 3), (0, 1), (0, 4)].map(|(a, b)| instance.distance(a, b));
    assert_eq!(distances, [0.1, 3.0, 4.0, 0.2, 0.5, 0.5]);
}

/// The counts are those of plain patterns: rings in circles, rows and tiers in boxes.
#[test]
fn no_bound_on_copies_is_below_a_count_that_fits() {
    let most = |spec: InstanceSpec| Instance::new(spec).unwrap().objects()[0].most_copies;
    let in_circle = |radius: f64| InstanceSpec {
        base: Vec::new(),
        circle: Some(Circle { centre: [0.0; 2], radius }),
        ..in_box([1.0; 3], vec![cans(999, 1.0, 1.0)])
    };
    assert_eq!([1.0, 1.99, 2.0, 3.0].map(|radius| most(in_circle(radius))), [1, 1, 3, 7]);
    assert!(most(in_circle(4.863_704)) >= 19);
    assert!(
        (80..=88).contains(&most(in_box([5898.0, 2352.0, 2393.0], vec![cans(999, 292.5, 880.0)])))
    );
    assert_eq!(most(in_box([0.3, 0.3, 0.9], vec![cans(999, 0.15, 0.1)])), 9);
    assert!(most(in_box([2.0 + 2f64.sqrt() * 2.0; 3], vec![spheres(999, 1.0)])) >= 14);
}

#[test]
fn each_proof_that_not_all_fits_is_found_and_none_where_all_does() {
    let misfit = |sizes, objects| Misfit::of(&Instance::new(in_box(sizes, objects)).unwrap());
    assert_eq!(
        misfit([9.0, 9.0, 2.0], vec![cans(1, 1.0, 3.0)]),
        Some(Misfit::TooTall { object: 0, needed: 3.0, available: 2.0 })
    );
    assert_eq!(
        misfit([9.0, 1.0, 2.0], vec![spheres(1, 0.2), cans(1, 1.0, 1.0)]),
        Some(Misfit::TooWide { object: 1 })
    );
    assert_eq!(
        misfit([2.0, 2.0, 3.5], vec![cans(4, 1.0, 1.0)]),
        Some(Misfit::TooMany { object: 0, most: 3 })
    );
    assert!(matches!(
        misfit([8.0, 8.0, 1.5], vec![cans(14, 1.0, 1.0), cans(12, 0.9, 1.0)]),
        Some(Misfit::Floor { .. })
    ));
    assert!(matches!(
        misfit([8.0; 3], vec![spheres(90, 1.0), spheres(90, 0.9)]),
        Some(Misfit::Volume { .. })
    ));
    assert!(matches!(misfit([3.0, 2.0, 20.0], vec![spheres(12, 1.0)]), Some(Misfit::Stack { .. })));
    assert_eq!(misfit([4.0, 4.0, 2.0], vec![cans(8, 1.0, 1.0)]), None);
    let roomy = Instance::new(in_box([9.0; 3], vec![spheres(2, 1.0)])).unwrap();
    assert_eq!(Fit::of(&roomy, &Draft::partial(9.0, [Some([1.0; 3]), None])), Fit::NotFound);
}

#[test]
fn the_bound_of_each_size_is_exact_for_one_body() {
    for (goal, expected) in [(Goal::Length, 3.0), (Goal::Base, 0.75), (Goal::Size, 1.5)] {
        let spec = InstanceSpec {
            minimise: Some(goal),
            ..in_box(
                [8.0, 4.0, 2.0],
                vec![cans(1, 1.5, if goal == Goal::Size { 3.0 } else { 2.0 })],
            )
        };
        let instance = Instance::new(spec).unwrap();
        assert!(
            (lower_bound(&instance) / instance.container().gauge() - expected).abs() < 1e-12,
            "{goal:?}"
        );
    }
}
