//! Random shapes and instances, for the tests and benchmarks of all crates.

use crate::geometry::{Point, Shape};
use crate::problem::{
    Circle, Goal, Instance, InstanceSpec, ObjectSpec, ObstacleSpec, PairSpec, ShapeName,
};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// Every goal.
pub const GOALS: [Goal; 5] = [Goal::Height, Goal::Fill, Goal::Length, Goal::Base, Goal::Size];

/// Seeded draws.
#[derive(Debug)]
pub struct Samples(pub Xoshiro256PlusPlus);

impl Samples {
    /// The draws of one seed.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A number between two others.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    /// A point whose coordinates are all between two numbers.
    pub fn point(&mut self, low: f64, high: f64) -> Point {
        std::array::from_fn(|_| self.between(low, high))
    }

    /// A sphere, a cylinder, a lens, a capsule or a body with unlike caps, of this radius.
    pub fn object(&mut self, radius: f64) -> ObjectSpec {
        let length = radius * self.between(0.2, 3.0);
        let mut cap = || Some(radius * self.between(-0.2, 1.2).clamp(0.0, 1.0));
        let (cap_top, cap_bottom, dome) = (cap(), cap(), cap().map(|cap| cap.max(0.2 * radius)));
        let capped = |length| ObjectSpec::new(ShapeName::Spherocylinder, radius, length);
        match self.0.random_range(0..6) {
            0 => ObjectSpec::new(ShapeName::Sphere, radius, 0.0),
            1 => ObjectSpec::new(ShapeName::Cylinder, radius, length),
            2 => ObjectSpec { cap_top: dome, cap_bottom, ..capped(0.0) },
            3 => capped(length),
            _ => ObjectSpec { cap_top, cap_bottom, ..capped(length) },
        }
    }

    /// The shape of such an object, with a radius near 1.
    pub fn shape(&mut self) -> Shape {
        let radius = self.between(0.3, 2.0);
        let object = self.object(radius);
        let cap = if object.shape == ShapeName::Cylinder { 0.0 } else { radius };
        let [top, bottom] = [object.cap_top, object.cap_bottom].map(|given| given.unwrap_or(cap));
        Shape::new(radius, object.length / 2.0, top, bottom)
    }

    /// Bodies of all shapes, with every kind of distance, a few deep over an uneven polygon.
    pub fn instance(&mut self, bodies: usize) -> Instance {
        let corners = self.0.random_range(4..8);
        let radius = 3.0 + libm::cbrt(bodies as f64);
        let corner = |k: usize| {
            let angle =
                (k as f64 + self.between(0.0, 0.3)) * std::f64::consts::TAU / corners as f64;
            [7.0 + radius * libm::cos(angle), radius * libm::sin(angle) - 3.0]
        };
        let base = (0..corners).map(corner).collect();
        let object = |row: usize| {
            let radius = self.between(0.5, 1.5);
            let faces =
                (row == 1).then(|| (0..corners + 2).map(|_| self.between(0.0, 0.3)).collect());
            let (count, clearance) =
                (if 2 * row + 1 < bodies { 2 } else { 1 }, self.between(-0.1, 0.2).max(0.0));
            ObjectSpec { count, clearance, face_distances: faces, ..self.object(radius) }
        };
        let objects: Vec<ObjectSpec> = (0..bodies.div_ceil(2)).map(object).collect();
        let pair = PairSpec {
            a: "1".into(),
            b: objects.len().to_string(),
            distance: self.between(0.0, 0.8),
            share: 0.0,
        };
        let (min_distance, wall_distance) = (self.between(0.0, 0.1), self.between(0.0, 0.1));
        let spec = InstanceSpec {
            base,
            min_distance,
            wall_distance,
            objects,
            pair_distances: vec![pair],
            ..InstanceSpec::default()
        };
        Instance::new(spec).expect("the base is wide enough for any of these bodies")
    }

    /// Drums, kegs and pails in millimetres, which are to be stacked in the shortest trailer.
    pub fn load(&mut self, kinds: usize, copies: u64) -> Instance {
        let drum = |_| {
            let radius = self.between(130.0, 300.0).round();
            let length = (radius * self.between(2.0, 3.4)).round();
            let mass =
                (std::f64::consts::PI * radius * radius * length * self.between(0.4e-6, 1e-6))
                    .round();
            let max_load = Some((mass * self.between(1.0, 4.0)).round());
            ObjectSpec {
                count: copies,
                mass,
                max_load,
                ..ObjectSpec::new(ShapeName::Cylinder, radius, length)
            }
        };
        let spec = InstanceSpec {
            base: vec![[0.0, 0.0], [13_600.0, 0.0], [13_600.0, 2352.0], [0.0, 2352.0]],
            height: Some(2393.0),
            minimise: Some(Goal::Length),
            stands: crate::Stands::Stacked,
            objects: (0..kinds).map(drum).collect(),
            ..InstanceSpec::default()
        };
        Instance::new(spec).expect("a load is valid")
    }

    /// A polygon with corners that point inward, all of them between two distances from a centre.
    pub fn star(&mut self, [x, y]: [f64; 2], [near, far]: [f64; 2]) -> Vec<[f64; 2]> {
        let (corners, turn) =
            (self.0.random_range(6..11), if self.0.random() { 1.0 } else { -1.0 });
        let corner = |k: u32| {
            let angle = turn * (f64::from(k) + self.between(0.0, 0.3)) * std::f64::consts::TAU
                / f64::from(corners);
            let radius = self.between(near, far);
            [x + radius * libm::cos(angle), y + radius * libm::sin(angle)]
        };
        (0..corners).map(corner).collect()
    }

    /// A goal in a circle, an L or a star, with obstacles of each kind, a fixed body and groups. Half
    /// of those with a given ceiling hold only one layer of cylinders.
    pub fn room(&mut self, goal: Goal, bodies: usize) -> Instance {
        let is_flat = !matches!(goal, Goal::Height | Goal::Size) && self.0.random();
        let reach = 5.0 + libm::cbrt(bodies as f64) / 2.0;
        let ell = [[-1.0, -1.0], [1.0, -1.0], [1.0, 0.3], [0.4, 0.3], [0.4, 1.0], [-1.0, 1.0]];
        let (base, circle) = match self.0.random_range(0..3) {
            0 if goal != Goal::Length => {
                (Vec::new(), Some(Circle { centre: [0.3, -0.2], radius: reach }))
            }
            1 if goal != Goal::Length => (self.star([0.0; 2], [0.8 * reach, 1.3 * reach]), None),
            _ => (ell.map(|corner: [f64; 2]| corner.map(|value| value * reach)).into(), None),
        };
        let column = Circle { centre: [2.0, -2.0], radius: self.between(0.1, 0.6) };
        let obstacles = vec![
            ObstacleSpec {
                id: Some("column".into()),
                circle: Some(column),
                clearance: 0.1,
                ..Default::default()
            },
            ObstacleSpec {
                base: self.star([-2.8, 2.5], [0.4, 1.5]),
                top: Some(self.between(1.0, 2.5)),
                ..Default::default()
            },
            ObstacleSpec {
                base: vec![[-9.0, -3.0], [9.0, -3.0], [0.0, -2.6]],
                bottom: Some(self.between(1.6, 2.6)),
                top: self.0.random_bool(0.5).then_some(3.0),
                ..Default::default()
            },
        ];
        let object = |row: usize| {
            let radius = self.between(0.4, 1.0);
            let can = ObjectSpec::new(ShapeName::Cylinder, radius, self.between(1.3, 2.0));
            let (group, clearance) = (
                ["acid", "base"].get(row % 4).map(|&name| name.into()),
                self.between(-0.1, 0.1).max(0.0),
            );
            ObjectSpec {
                count: 2,
                group,
                clearance,
                value: Some(self.between(1.0, 2.0)),
                ..if is_flat { can } else { self.object(radius) }
            }
        };
        let mut objects: Vec<ObjectSpec> = (0..bodies.div_ceil(2).max(2)).map(object).collect();
        objects.push(ObjectSpec {
            at: Some([0.0, 0.0, 1.1]),
            group: Some("acid".into()),
            ..ObjectSpec::new(ShapeName::Cylinder, 0.5, 1.8)
        });
        objects.extend((goal == Goal::Fill && self.0.random()).then(|| ObjectSpec {
            is_filler: true,
            ..ObjectSpec::new(ShapeName::Cylinder, 1.1, 1.9)
        }));
        let spec = InstanceSpec {
            unit: Some("m".into()),
            base,
            circle,
            height: (goal != Goal::Height).then_some(if is_flat { 2.3 } else { 5.5 }),
            obstacles,
            minimise: Some(goal).filter(|goal| !matches!(goal, Goal::Height | Goal::Fill)),
            min_distance: self.between(0.0, 0.1),
            wall_distance: self.between(0.0, 0.1),
            objects,
            pair_distances: vec![PairSpec {
                a: "acid".into(),
                b: "base".into(),
                distance: 0.7,
                share: 0.0,
            }],
            ..InstanceSpec::default()
        };
        Instance::new(spec).expect("the room is large enough for any of these bodies")
    }

    /// The same with boxes, lying bodies and legs among the others, a plinth, and distances that are shares.
    pub fn plant(&mut self, goal: Goal, bodies: usize) -> Instance {
        let mut spec = self.room(goal, bodies).spec().clone();
        for row in spec.objects.iter_mut().filter(|row| !row.is_filler) {
            let (width, is_fixed) = (2.0 * row.radius, row.at.is_some());
            let size = [width * self.between(0.6, 1.0), width * self.between(0.3, 1.0), 1.8];
            match self.0.random_range(0..5) {
                0 | 1 => {
                    (row.shape, row.size, row.turns) =
                        (ShapeName::Box, Some(size), self.0.random_bool(0.8));
                    (row.radius, row.length, row.cap_top, row.cap_bottom) = (0.0, 0.0, None, None);
                }
                2 if !is_fixed => (row.lying, row.length) = (true, row.length.min(0.8)),
                3 if !is_fixed && spec.height != Some(2.3) => row.legs = Some(0.2),
                _ => {}
            }
        }
        spec.obstacles[1].is_plinth = spec.obstacles[1].top < Some(2.0);
        (spec.distance_share, spec.pair_distances[0].share) =
            (self.between(-0.1, 0.1).max(0.0), 0.3);
        Instance::new(spec).expect("the room is large enough for any of these bodies")
    }
}

/// These objects over a rectangle, with no distances.
pub fn over_rectangle([width, depth]: [f64; 2], objects: Vec<ObjectSpec>) -> Instance {
    let base = vec![[0.0, 0.0], [width, 0.0], [width, depth], [0.0, depth]];
    Instance::new(InstanceSpec { base, objects, ..InstanceSpec::default() })
        .expect("the objects fit")
}

/// This many spheres of one radius.
pub fn spheres(count: u64, radius: f64) -> ObjectSpec {
    ObjectSpec { count, ..ObjectSpec::new(ShapeName::Sphere, radius, 0.0) }
}

/// So many bodies that tiles ease them.
pub fn crowd() -> Instance {
    let mut samples = Samples::new(2);
    let row = |rank| ObjectSpec { count: 300, ..samples.object(0.6 + 0.06 * f64::from(rank)) };
    over_rectangle([22.0; 2], (0..7).map(row).collect())
}
