//! A pattern stretched to span the base, in as many layers as the bodies need.

use super::pattern::Pattern;
use phipack_common::{Draft, Instance, Object, Point, Profile, power};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

/// The furthest that a pattern is stretched across, which lets its layers sink into each other.
const MOST_STRETCH: f64 = 1.35;
/// By how much the guess at a height is blurred, so that unlikely crystals are tried too.
const DOUBT: f64 = 0.03;
/// Every pattern repeats across within this many grid points, and up within this many layers.
const REACH: i32 = 6;
const PERIOD: i32 = 12;

pub(super) struct Crystal<'a> {
    instance: &'a Instance,
    /// The body that stands for all.
    object: &'a Object,
    pattern: Pattern,
    /// The share by which neighbours in a layer may overlap. At zero the crystal is judged as it
    /// stands: every body gets a site, and nothing is expected of hops.
    crowding: f64,
    origin: [f64; 2],
    /// One grid step along the chosen side, and one away from it.
    steps: [[f64; 2]; 2],
    counts: [i32; 2],
    pitch: f64,
    layers: i32,
    /// A guess at the height after compaction.
    pub promise: f64,
}

impl<'a> Crystal<'a> {
    /// A random pattern along a random side. `room` has the corners of the region for the axes.
    pub(super) fn random(
        instance: &'a Instance,
        object: &'a Object,
        room: &[[f64; 2]],
        crowding: f64,
        random: &mut Xoshiro256PlusPlus,
    ) -> Option<Self> {
        let (pattern, sides) = (Pattern::random(random), instance.container().base().sides());
        let normal = sides[random.random_range(0..sides.len() as u32) as usize].normal;
        let directions = [[normal[1], -normal[0]], normal];
        let radius = object.shape.radius + instance.object_distance(object.kind, object.kind) / 2.0;
        let (mut origin, mut steps, mut counts) = ([0.0; 2], [[0.0; 2]; 2], [0; 2]);
        for (axis, direction) in directions.into_iter().enumerate() {
            let along =
                room.iter().map(|corner| corner[0] * direction[0] + corner[1] * direction[1]);
            let (low, high) = (
                along.clone().fold(f64::INFINITY, f64::min),
                along.fold(f64::NEG_INFINITY, f64::max),
            );
            let stretch = 1.0 - crowding + (MOST_STRETCH - 1.0) * power(random.random(), 2);
            let ideal = pattern.spacing()[axis] * radius;
            // On a base with far more room than bodies, a part of it will do.
            let gaps = ((high - low) / (ideal * stretch))
                .floor()
                .min(REACH as f64 * (instance.body_count() as f64).sqrt().ceil());
            let step = if gaps > 0.0 { (high - low) / gaps } else { ideal };
            origin = [0, 1].map(|k| origin[k] + low * direction[k]);
            (steps[axis], counts[axis]) = (direction.map(|value| value * step), gaps as i32 + 1);
        }
        let mut crystal = Self {
            instance,
            object,
            pattern,
            crowding,
            origin,
            steps,
            counts,
            pitch: 0.0,
            layers: 0,
            promise: 0.0,
        };
        crystal.pitch = crystal.least_pitch()?;
        crystal.choose_layers(random)?;
        Some(crystal)
    }

    /// The least rise from one layer to the next, unless a layer is too crowded.
    fn least_pitch(&self) -> Option<f64> {
        let profile = Profile::new(&self.object.shape, &self.object.shape);
        let distance = self.instance.object_distance(self.object.kind, self.object.kind);
        let lengths = self.steps.map(|[x, y]| (x * x + y * y).sqrt());
        let reach = self.counts.map(|count| (count - 1).min(REACH));
        let cell = |layer| (0..REACH).flat_map(move |i| (0..REACH).map(move |j| [i, j, layer]));
        let mut pitch = 0.0f64;
        for [i, j, k] in (0..REACH)
            .filter_map(|layer| cell(layer).find(|&point| self.pattern.has(point)))
            .take(2)
        {
            for (across, away) in
                (-reach[0]..=reach[0]).flat_map(|a| (-reach[1]..=reach[1]).map(move |b| (a, b)))
            {
                let s = (power(f64::from(across) * lengths[0], 2)
                    + power(f64::from(away) * lengths[1], 2))
                .sqrt();
                let s = s * (1.0 + 1e-12);
                let first = i32::from((across, away) == (0, 0));
                let above =
                    || (first..=REACH).find(|&up| self.pattern.has([i + across, j + away, k + up]));
                match (s < profile.radius + distance).then(above).flatten() {
                    Some(0) if s < (1.0 - self.crowding) * (profile.radius + distance) => {
                        return None;
                    }
                    Some(0) | None => {}
                    Some(up) => pitch = pitch.max(profile.rise(s, distance) / f64::from(up)),
                }
            }
        }
        (pitch > 0.0).then_some(pitch)
    }

    /// Takes enough layers for all bodies, or by chance one fewer, so that some must squeeze in.
    fn choose_layers(&mut self, random: &mut Xoshiro256PlusPlus) -> Option<()> {
        let bodies = self.instance.body_count();
        let mut per_layer = Vec::new();
        let (mut sites, mut last) = (0, 0);
        while sites < bodies {
            if self.layers < PERIOD {
                per_layer.push(self.layer(self.layers).count());
            } else if sites == 0 {
                return None;
            }
            last = per_layer[(self.layers % PERIOD) as usize];
            (sites, self.layers) = (sites + last, self.layers + 1);
        }
        if self.crowding == 0.0 {
            self.promise = self.ceiling();
            return Some(());
        }
        if self.layers > 1 && sites - last > bodies * 9 / 10 && random.random() {
            (sites, self.layers) = (sites - last, self.layers - 1);
        }
        // Vacancies give back little of their room, and bodies without a site cost more than theirs.
        let weight = if sites < bodies { 1.5 } else { 0.3 };
        self.promise = self.ceiling() * (1.0 + weight * (bodies as f64 / sites as f64 - 1.0));
        self.promise *= 1.0 + DOUBT * random.random::<f64>();
        Some(())
    }

    fn ceiling(&self) -> f64 {
        self.object.footroom() + f64::from(self.layers - 1) * self.pitch + self.object.headroom()
    }

    fn layer(&self, layer: i32) -> impl Iterator<Item = Point> {
        let grid = (0..self.counts[0]).flat_map(|i| (0..self.counts[1]).map(move |j| [i, j]));
        let point = move |[i, j]: [i32; 2]| {
            let [x, y] = [0, 1].map(|k| {
                self.origin[k] + f64::from(i) * self.steps[0][k] + f64::from(j) * self.steps[1][k]
            });
            [x, y, self.object.footroom() + f64::from(layer) * self.pitch]
        };
        let room = self.instance.container().room(self.object);
        let allowance =
            (self.crowding * self.object.shape.radius).max(2.0 * self.instance.tolerance());
        let inside = move |&[x, y, _]: &Point| room.contains([x, y], allowance);
        grid.filter(move |&[i, j]| self.pattern.has([i, j, layer])).map(point).filter(inside)
    }

    /// A position for each body. Spare sites are left empty at random or near one spot, and bodies
    /// without a site go between those of the top layer.
    pub(super) fn fill(&self, random: &mut Xoshiro256PlusPlus) -> Draft {
        let bodies = self.instance.body_count();
        let mut sites: Vec<Point> = (0..self.layers).flat_map(|layer| self.layer(layer)).collect();
        sites.shuffle(random);
        match random.random_range(0..3u32) {
            0 => {}
            1 => sites.sort_by(|a, b| a[2].total_cmp(&b[2])),
            _ => {
                let [x, y, _] = sites[0];
                let nearness = |at: &Point| -(power(at[0] - x, 2) + power(at[1] - y, 2));
                sites.sort_by(|a, b| nearness(a).total_cmp(&nearness(b)));
            }
        }
        let mut extra: Vec<Point> =
            self.layer(self.layers).map(|[x, y, z]| [x, y, z - self.pitch / 2.0]).collect();
        extra.shuffle(random);
        sites.append(&mut extra);
        sites.truncate(bodies);
        sites.shuffle(random);
        // A perfect crystal is a saddle, which relaxation would never leave.
        let noise = 0.01 * self.object.shape.radius;
        let jitter = |at: Point| at.map(|value| value + noise * random.random_range(-1.0..1.0));
        Draft { positions: sites.into_iter().map(jitter).collect(), height: self.ceiling() }
    }
}
