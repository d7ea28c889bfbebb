//! A pattern laid over the base: in as many layers as the bodies need, or in the smallest container
//! that has a site for each.

use super::grid::{Design, Grid, Hull, REACH};
use phipack_common::{Container, Draft, Instance, Object, Point, Profile, power};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use std::borrow::Cow;

/// By how much the guess at a volume is blurred, so that unlikely crystals are tried too.
const DOUBT: f64 = 0.03;
/// Every pattern repeats within this many layers.
const PERIOD: i32 = 12;
/// The smallest container is sought between these shares of a loose one's volume, in so many halvings.
const VOLUMES: [f64; 2] = [0.55, 1.5];
const HALVINGS: usize = 8;
/// Up to this share of the bodies may be left to squeeze in between the sites.
const MOST_WITHOUT_SITE: f64 = 0.03;
/// The share of its crowding that a crystal is expected to spring back by.
const SPRING: f64 = 0.6;

pub(super) struct Crystal<'a> {
    instance: &'a Instance,
    /// The container at the crystal's size.
    container: Cow<'a, Container>,
    /// The body that stands for all.
    object: &'a Object,
    design: Design,
    grid: Grid,
    pitch: f64,
    layers: i32,
    size: f64,
    /// A guess at the size after compaction.
    pub promise: f64,
}

impl<'a> Crystal<'a> {
    /// A random crystal under a ceiling that may rise.
    pub(super) fn tall(
        instance: &'a Instance,
        object: &'a Object,
        hull: &Hull,
        crowding: f64,
        random: &mut Xoshiro256PlusPlus,
    ) -> Option<Self> {
        let design = Design::random(instance.container(), crowding, random);
        let mut crystal =
            Self::new(instance, Cow::Borrowed(instance.container()), object, hull, design)?;
        crystal.choose_layers(random)?;
        crystal.size = crystal.ceiling();
        Some(crystal)
    }

    /// A random crystal in the smallest container that holds it. A loose start has `loose_size`.
    pub(super) fn small(
        instance: &'a Instance,
        object: &'a Object,
        loose_size: f64,
        crowding: f64,
        random: &mut Xoshiro256PlusPlus,
    ) -> Option<Self> {
        let (bodies, axes) = (instance.body_count() as f64, instance.container().stretched_axes());
        let design =
            Design::random(instance.container(), crowding * random.random::<f64>(), random);
        let lacking = if crowding > 0.0 && random.random_bool(0.3) {
            MOST_WITHOUT_SITE * random.random::<f64>()
        } else {
            0.0
        };
        let at = |size: f64| {
            Self::sized(instance, object, design, size)
                .filter(|&(_, sites)| sites as f64 >= (bodies * (1.0 - lacking)).floor().max(1.0))
        };
        let least = instance.container().least_size();
        let [mut low, high] =
            VOLUMES.map(|share| (loose_size * libm::pow(share, 1.0 / axes)).max(least));
        let (mut crystal, mut sites) = at(high)?;
        for _ in 0..HALVINGS {
            let middle = (low + crystal.size) / 2.0;
            match at(middle) {
                Some(smaller) => (crystal, sites) = smaller,
                None => low = middle,
            }
        }
        let blur = if crowding > 0.0 {
            excess(bodies, sites as f64) + DOUBT * random.random::<f64>()
        } else {
            0.0
        };
        crystal.promise = crystal.size * (1.0 + SPRING * design.crowding + blur / axes);
        Some(crystal)
    }

    /// The crystal with as many layers as fit at a size, and the number of its sites.
    fn sized(
        instance: &'a Instance,
        object: &'a Object,
        design: Design,
        size: f64,
    ) -> Option<(Self, usize)> {
        let container = instance.container().frozen(size);
        let (hull, play) = (
            Hull::rough(&container, object),
            container.ceiling(size) - object.footroom() - object.headroom(),
        );
        let mut crystal = Self::new(instance, Cow::Owned(container), object, &hull, design)?;
        let gaps = (play.max(0.0) / (crystal.pitch * (1.0 - design.crowding)) + 1e-9).floor();
        let gaps = gaps.min(f64::from(PERIOD) * instance.body_count() as f64);
        if gaps > 0.0 {
            crystal.pitch = play / gaps;
        }
        (crystal.layers, crystal.size) = (gaps as i32 + 1, size);
        let repeats = |layer: i32| (crystal.layers - layer + PERIOD - 1) / PERIOD;
        let sites = (0..crystal.layers.min(PERIOD))
            .map(|layer| crystal.layer(layer).count() * repeats(layer) as usize)
            .sum();
        Some((crystal, sites))
    }

    fn new(
        instance: &'a Instance,
        container: Cow<'a, Container>,
        object: &'a Object,
        hull: &Hull,
        design: Design,
    ) -> Option<Self> {
        let radius = object.shape.radius + instance.object_distance(object.kind, object.kind) / 2.0;
        let grid = design.grid(&container, object, hull, radius, instance.body_count())?;
        let mut crystal = Self {
            instance,
            container,
            object,
            design,
            grid,
            pitch: 2.0 * radius,
            layers: 0,
            size: 0.0,
            promise: 0.0,
        };
        if !crystal.container.is_flat() {
            crystal.pitch = crystal.least_pitch()?;
        }
        Some(crystal)
    }

    /// The least rise from one layer to the next, unless a layer is too crowded.
    fn least_pitch(&self) -> Option<f64> {
        let profile = Profile::new(&self.object.shape, &self.object.shape);
        let distance = self.instance.object_distance(self.object.kind, self.object.kind);
        let lengths = self.grid.steps.map(|[x, y]| (x * x + y * y).sqrt());
        let reach = self.grid.counts.map(|count| (count - 1).min(REACH));
        let cell = |layer| (0..REACH).flat_map(move |i| (0..REACH).map(move |j| [i, j, layer]));
        let mut pitch = 0.0f64;
        for [i, j, k] in (0..REACH)
            .filter_map(|layer| cell(layer).find(|&point| self.design.pattern.has(point)))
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
                let above = || {
                    (first..=REACH)
                        .find(|&up| self.design.pattern.has([i + across, j + away, k + up]))
                };
                match (s < profile.radius + distance).then(above).flatten() {
                    Some(0) if s < (1.0 - self.design.crowding) * (profile.radius + distance) => {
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
        if self.design.crowding == 0.0 {
            self.promise = self.ceiling();
            return Some(());
        }
        if self.layers > 1 && sites - last > bodies * 9 / 10 && random.random() {
            (sites, self.layers) = (sites - last, self.layers - 1);
        }
        self.promise = self.ceiling() * (1.0 + excess(bodies as f64, sites as f64));
        self.promise *= 1.0 + DOUBT * random.random::<f64>();
        Some(())
    }

    fn ceiling(&self) -> f64 {
        self.object.footroom() + f64::from(self.layers - 1) * self.pitch + self.object.headroom()
    }

    fn layer(&self, layer: i32) -> impl Iterator<Item = Point> {
        let grid =
            (0..self.grid.counts[0]).flat_map(|i| (0..self.grid.counts[1]).map(move |j| [i, j]));
        let point = move |[i, j]: [i32; 2]| {
            let [x, y] = [0, 1].map(|k| {
                self.grid.origin[k]
                    + f64::from(i) * self.grid.steps[0][k]
                    + f64::from(j) * self.grid.steps[1][k]
            });
            [x, y, self.object.footroom() + f64::from(layer) * self.pitch]
        };
        let room = self.container.room(self.object);
        let allowance =
            (self.design.crowding * self.object.shape.radius).max(2.0 * self.instance.tolerance());
        let inside = move |&[x, y, _]: &Point| room.contains([x, y], allowance);
        grid.filter(move |&[i, j]| self.design.pattern.has([i, j, layer])).map(point).filter(inside)
    }

    /// A position for each body. Spare sites are left empty at random or near one spot, and bodies
    /// without a site go between the others, in the top layer if the ceiling may rise.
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
        let [along, away] = self.grid.steps;
        let between =
            |[x, y, z]: Point| [x + (along[0] + away[0]) / 2.0, y + (along[1] + away[1]) / 2.0, z];
        let mut extra: Vec<Point> = match self.instance.container().grows_in_plan() {
            true => sites.iter().copied().map(between).collect(),
            false => {
                self.layer(self.layers).map(|[x, y, z]| [x, y, z - self.pitch / 2.0]).collect()
            }
        };
        extra.shuffle(random);
        sites.append(&mut extra);
        sites.truncate(bodies);
        sites.shuffle(random);
        // A perfect crystal is a saddle, which relaxation would never leave.
        let noise = 0.01 * self.object.shape.radius;
        let noise = [noise, noise, if self.container.is_flat() { 0.0 } else { noise }];
        let jitter = |at: Point| {
            [0, 1, 2].map(|axis| at[axis] + noise[axis] * random.random_range(-1.0..1.0))
        };
        Draft::whole(self.size, sites.into_iter().map(jitter).collect())
    }
}

/// By what share of its volume a crystal grows in compaction. Vacancies give back little of their
/// room, and bodies without a site cost more than theirs.
fn excess(bodies: f64, sites: f64) -> f64 {
    (if sites < bodies { 1.5 } else { 0.3 }) * (bodies / sites - 1.0)
}
