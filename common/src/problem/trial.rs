//! Restates an instance as the one problem that the solver knows: all bodies move, and one size is
//! to come down.

use super::capacity::is_one_layer;
use super::{Goal, Instance, Object, Obstacle, Scales, Selection, Yard};
use crate::geometry::Shape;
use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

/// A flat container counts as this many mean radii thick. A disc then takes as much room in it as a
/// sphere does among spheres, so the same pressures and temperatures serve.
const THICKNESS: f64 = 1.8;

/// Some bodies of an instance, as an instance of their own. Fixed bodies are obstacles in it. Bodies
/// that can only stand side by side are discs in a plane. A fill has a size that gives way, and the
/// bodies fit when that is down to [`enough`](super::Container::enough).
#[derive(Debug)]
pub struct Trial {
    /// The instance that the solver works on.
    pub instance: Arc<Instance>,
    /// What it was made from.
    pub selection: Selection,
    /// The [instance](Selection::whole) that it is a trial of.
    pub whole: Arc<Instance>,
    /// The yard whose stacks it packs, if the selection has a stacking.
    pub yard: Option<Yard>,
    /// The number that each of its bodies has in the original instance, or in the yard.
    pub bodies: Vec<u32>,
    /// The size of a body of the mean volume.
    pub(crate) mean_size: f64,
    halves: OnceLock<Halves>,
}

/// The [`halves`](Object::halves) of each body, and the largest. Among many objects, these are far quicker to read
/// than they are.
#[derive(Debug)]
pub(crate) struct Halves {
    pub each: Vec<[f32; 2]>,
    pub largest: [f32; 2],
}

impl Trial {
    /// The trial of a selection, if it is one that a search could make.
    pub fn new(original: &Arc<Instance>, selection: Selection) -> Option<Self> {
        let whole = selection.whole(original)?;
        let yard = match &selection.stacking {
            Some(stacking) if !stacking.fits(&whole) => return None,
            stacking => stacking.as_ref().map(|stacking| Yard::new(&whole, stacking)),
        };
        let source = yard.as_ref().map_or(&whole, |yard| &yard.instance);
        let bodies = selection.fits(source).then(|| selection.bodies(source))?;
        let instance = match source.is_direct && selection.runs.is_empty() {
            true => source.clone(),
            false => Arc::new(restate(source, &bodies)),
        };
        let mean_size = Scales::mean_size(&instance);
        Some(Self { mean_size, halves: OnceLock::new(), instance, selection, whole, yard, bodies })
    }

    pub(crate) fn halves(&self) -> &Halves {
        self.halves.get_or_init(|| {
            let each = Vec::from_iter(self.instance.bodies().map(Object::halves));
            let largest = [0, 1].map(|k| each.iter().map(|halves| halves[k]).fold(0.0, f32::max));
            Halves { each, largest }
        })
    }

    /// The instance that its bodies were selected from: the whole, or the yard's.
    pub fn source(&self) -> &Arc<Instance> {
        self.yard.as_ref().map_or(&self.whole, |yard| &yard.instance)
    }
}

/// Whether a trial of all its bodies would be the instance itself.
pub(super) fn is_direct(instance: &Instance) -> bool {
    instance.goal() == Goal::Height
        && !instance.has_shipping_rules()
        && instance.objects.iter().all(Object::is_movable)
}

fn restate(original: &Instance, bodies: &[u32]) -> Instance {
    let is_flat = original.is_yard || is_one_layer(original);
    let (mut objects, mut object_of_body, mut kinds) = (Vec::new(), Vec::new(), HashMap::new());
    let same_object =
        |&a: &u32, &b: &u32| original.object_index(a as usize) == original.object_index(b as usize);
    for copies in bodies.chunk_by(same_object) {
        let (given, first) = (original.body(copies[0] as usize), object_of_body.len());
        let object = Object {
            id: String::new(),
            bodies: first..first + copies.len(),
            kind: *kinds.entry(given.kind).or_insert(objects.len()),
            most_copies: copies.len(),
            quota: copies.len(),
            is_filler: false,
            stop: None,
            ..given.clone()
        };
        object_of_body.resize(object.bodies.end, objects.len() as u32);
        let mut object = if is_flat { flattened(object) } else { object };
        object.renew_twin();
        objects.push(object);
    }
    let area =
        |object: &Object| object.shape.padded_area(object.reach) * object.bodies.len() as f64;
    let mean_area = objects.iter().map(area).sum::<f64>() / bodies.len() as f64;
    let thickness = is_flat.then(|| THICKNESS * (mean_area / std::f64::consts::PI).sqrt());
    let fixed =
        original.objects.iter().filter_map(|object| Some(Obstacle::fixed(object, object.at?)));
    Instance {
        has_only_spheres: objects.iter().all(|object| object.shape.is_sphere()),
        has_boxes: objects.iter().any(|object| object.shape.is_box()),
        links: Vec::new(),
        spec: Default::default(),
        container: original.container.for_trial(fixed.collect(), thickness),
        objects,
        object_of_body,
        distances: original.distances.clone(),
        largest_radius: original.largest_radius,
        is_direct: true,
        is_standing: false,
        is_yard: false,
    }
}

/// A sphere of the same radius, whose centre the floor and the ceiling hold at z = 0. A box is made so tall
/// that no overlap is left sooner upward.
fn flattened(object: Object) -> Object {
    let (radius, [x, y]) = (object.shape.most_half_width(), object.shape.core);
    Object {
        shape: match object.shape.is_box() {
            true => Shape::cuboid([x, y, radius]),
            false => Shape::new(radius, 0.0, radius, radius),
        },
        ends: [-radius; 2],
        unflattened: Some(Box::new((object.shape, object.footroom()))),
        ..object
    }
}
