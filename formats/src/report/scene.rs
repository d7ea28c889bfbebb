//! What the page needs to draw a placement. Numbers that come by the thousand are sent as their
//! bytes, which is quick at both ends and keeps every digit.

use super::part::{MOST_SHOWN, shown};
use super::tightest::tightest;
use crate::body::{legs, size_words};
use crate::palette::PALETTE;
use crate::prism::Prism;
use crate::{container_words, containers_words, fit_words, left_out_words, load_words, other_name};
use base64::Engine;
use phipack_common::{
    Draft, Figures, Gap, Goal, Instance, Load, Object, Other, Placement, Point, Texture,
    least_link_length,
};
use serde::Serialize;

/// Only so many containers have their tightest distances listed.
const SURVEYED_LOADS: usize = 100;

#[derive(Serialize)]
struct Scene<'a> {
    name: Option<&'a str>,
    unit: Option<&'a str>,
    /// The name of the goal's measure. A fill without values of its own has the volume.
    goal: &'static str,
    min_distance: f64,
    distance_share: f64,
    wall_distance: f64,
    tolerance: f64,
    palette: [[u8; 3]; PALETTE.len()],
    ids: Vec<&'a str>,
    shapes: Vec<&'static str>,
    /// How each object stands, if any does.
    stands: Vec<&'static str>,
    /// For each object: the copies that are in, the radius, half length and two caps of its room,
    /// its clearance, and its face distance.
    sizes: String,
    /// The objects that are not simply round and upright, each as it is given and then as it is turned.
    forms: Vec<(usize, String, Vec<Posed>)>,
    /// The objects whose distance is not the same for every face.
    face_distances: Vec<(usize, &'a [f64])>,
    /// The objects that `pair_distances` names, with the numbers of their id and their group there.
    paired: Vec<(usize, [Option<u32>; 2])>,
    pair_distances: Vec<(u32, u32, f64, f64)>,
    fixed: Vec<usize>,
    placement: Option<Placed>,
}

/// A true body in its room.
#[derive(Serialize)]
struct Posed {
    is_turned: bool,
    diameter: f64,
    /// Half the sides of the room's rectangle.
    core: [f64; 2],
    /// How far above the room's position the one is that users know, and where the straight part is from there.
    lift: f64,
    centre: Point,
    /// The radius, the half length and the two caps.
    sizes: [f64; 4],
    lies_along: Option<usize>,
    /// The middle of each, from the centre, and half its sides.
    legs: Vec<[Point; 2]>,
}

impl From<&Object> for Posed {
    fn from(object: &Object) -> Self {
        let form = object.form();
        let shape = form.shape;
        Self {
            is_turned: object.is_turned,
            diameter: object.diameter,
            core: object.shape.core,
            lift: form.lift(),
            centre: form.centre([0.0; 3]),
            sizes: [shape.radius, shape.half_length, shape.top.height, shape.bottom.height],
            lies_along: form.lies_along,
            legs: legs(&form).iter().map(|leg| [leg.middle, leg.halves]).collect(),
        }
    }
}

#[derive(Serialize)]
struct Placed {
    height: f64,
    measure: f64,
    density: f64,
    fits: Option<String>,
    left_out: Option<String>,
    container_words: String,
    texture: Vec<(&'static str, String)>,
    container: Outline,
    /// The period along each axis, which is zero where there are walls.
    periods: [f64; 3],
    obstacles: Vec<Outline>,
    /// How many bodies are in. All that follows is of those that are shown, which may be fewer.
    placed: usize,
    /// Those of their rooms.
    positions: String,
    /// For each, 1 if it is turned. There are none while none is.
    turned: Vec<u8>,
    /// The bodies at the ends of each link that has both.
    links: Vec<[usize; 2]>,
    link_length: Option<f64>,
    least_link_length: f64,
    /// Where some are not shown, the number in each body's name, or 0 if it has none.
    copies: Option<Vec<usize>>,
    tightest: Vec<Distance>,
    /// What an order uses. If that is several containers, the page shows one of them at a time.
    containers: Option<String>,
    homes: Vec<u32>,
    loads: Vec<Stowed>,
}

/// One container of several.
#[derive(Serialize)]
struct Stowed {
    home: u32,
    words: String,
    tightest: Vec<Distance>,
}

#[derive(Serialize)]
struct Outline {
    name: String,
    /// Each side's first corner and inward normal.
    sides: Vec<[[f64; 2]; 2]>,
    is_convex: bool,
    circle: Option<([f64; 2], f64)>,
    floor: Vec<[u32; 3]>,
    span: [f64; 2],
    clearance: f64,
    is_plinth: bool,
    is_ball: bool,
}

impl From<Prism> for Outline {
    fn from(prism: Prism) -> Self {
        Self {
            sides: prism.polygon.sides().iter().map(|side| [side.corner, side.normal]).collect(),
            is_convex: prism.polygon.is_convex(),
            circle: prism.circle.map(|circle| (circle.centre, circle.radius)),
            floor: prism.floor(),
            span: prism.span,
            clearance: prism.clearance,
            is_plinth: prism.is_plinth,
            is_ball: prism.is_ball,
            name: prism.name,
        }
    }
}

/// Bodies are numbered among those that are in.
#[derive(Serialize)]
struct Distance {
    body: usize,
    other: Option<usize>,
    name: String,
    distance: f64,
    required: f64,
}

pub(super) fn json(
    instance: &Instance,
    placement: Option<&Placement>,
    texture: Option<&Texture>,
) -> String {
    let (spec, objects) = (instance.spec(), instance.objects());
    let shown = placement.map(|placement| shown(instance, placement, MOST_SHOWN));
    let counts = shown.as_ref().map_or(vec![0; objects.len()], |shown| shown.counts(instance));
    let sizes = objects.iter().zip(counts).flat_map(|(object, count)| {
        let (shape, count) = (&object.shape, count as f64);
        let (top, bottom) = (shape.top.height, shape.bottom.height);
        [
            count,
            shape.radius,
            shape.half_length,
            top,
            bottom,
            object.clearance,
            object.clearance.max(spec.wall_distance),
        ]
    });
    let mut pair_distances: Vec<(u32, u32, f64, f64)> = instance.pairs().collect();
    pair_distances.sort_by_key(|&(a, b, ..)| (a, b));
    let rows = spec.objects.iter().enumerate();
    let scene = Scene {
        name: spec.name.as_deref(),
        unit: spec.unit.as_deref(),
        goal: match instance.goal() {
            Goal::Fill if spec.objects.iter().all(|row| row.value.is_none()) => "volume",
            goal => goal.measure(),
        },
        min_distance: spec.min_distance,
        distance_share: instance.distance_share(),
        wall_distance: spec.wall_distance,
        tolerance: instance.tolerance(),
        palette: PALETTE,
        ids: objects.iter().map(|object| &object.id[..]).collect(),
        shapes: spec.objects.iter().map(|row| row.shape.word()).collect(),
        stands: objects
            .iter()
            .filter(|_| instance.is_standing())
            .map(|object| object.stands.word())
            .collect(),
        sizes: packed(sizes),
        forms: objects.iter().enumerate().filter_map(form).collect(),
        face_distances: rows
            .filter_map(|(k, row)| Some((k, row.face_distances.as_deref()?)))
            .collect(),
        paired: objects
            .iter()
            .enumerate()
            .filter(|(_, object)| object.is_paired())
            .map(|(k, object)| (k, object.names))
            .collect(),
        pair_distances,
        fixed: (0..objects.len()).filter(|&k| objects[k].at.is_some()).collect(),
        placement: placement
            .zip(shown)
            .map(|(placement, shown)| placed(instance, placement, &shown, texture)),
    };
    // Nothing in a scene can fail to become JSON, since it has no map.
    serde_json::to_string(&scene).unwrap_or_default()
}

fn form((index, object): (usize, &Object)) -> Option<(usize, String, Vec<Posed>)> {
    let poses = [false, true].into_iter().take(1 + usize::from(object.has_twin()));
    let poses = poses.map(|turned| object.posed(turned).into());
    (object.shape.is_box() || object.form().legs.is_some())
        .then(|| (index, size_words(object), poses.collect()))
}

fn packed(values: impl Iterator<Item = f64>) -> String {
    let bytes: Vec<[u8; 8]> = values.map(f64::to_le_bytes).collect();
    base64::engine::general_purpose::STANDARD.encode(bytes.as_flattened())
}

fn placed(
    instance: &Instance,
    placement: &Placement,
    shown: &Draft,
    texture: Option<&Texture>,
) -> Placed {
    let Figures { height, measure, density, link_length, .. } = Figures::of(instance, placement);
    let copy = |(body, _): (usize, _)| {
        let object = instance.body(body);
        if object.is_filler || object.bodies.len() > 1 { body - object.bodies.start + 1 } else { 0 }
    };
    let among_placed =
        |body: usize| body - shown.left_out.partition_point(|&out| (out as usize) < body);
    let named = |gap: &Gap| distance(instance, gap, &gap.renumbered(among_placed));
    let stowed = |(index, load): (usize, Load)| {
        let gaps =
            if index < SURVEYED_LOADS { tightest(&load.instance, &load.draft) } else { Vec::new() };
        let named = |gap: &Gap| distance(instance, &gap.renumbered(|body| load.bodies[body]), gap);
        Stowed {
            home: load.home,
            words: load_words(&load),
            tightest: gaps.iter().map(named).collect(),
        }
    };
    let (mut homes, mut loads, mut gaps) = (Vec::new(), Vec::new(), Vec::new());
    if shown.homes.is_empty() {
        gaps = tightest(instance, shown);
    } else {
        homes = shown.placed().map(|(body, _)| shown.home(body)).collect();
        loads = shown.loads(instance).enumerate().map(stowed).collect();
    }
    let links = instance.links().iter().filter(|link| shown.span(link).is_some());
    Placed {
        containers: containers_words(instance, placement),
        homes,
        loads,
        height,
        measure,
        density,
        fits: fit_words(instance, placement),
        left_out: left_out_words(instance, placement),
        container_words: container_words(instance, placement),
        texture: texture.map_or(Vec::new(), |texture| crate::texture_rows(instance, texture)),
        container: Prism::container(instance, placement.size).into(),
        periods: instance.container().periods(placement.size).lengths,
        obstacles: Prism::obstacles(instance, placement.size).into_iter().map(Into::into).collect(),
        placed: placement.placed_count(),
        positions: packed(shown.placed().flat_map(|(_, at)| at)),
        turned: match shown.turned.is_empty() {
            true => Vec::new(),
            false => shown.placed().map(|(body, _)| shown.is_turned(body).into()).collect(),
        },
        links: links.map(|link| link.bodies.map(among_placed)).collect(),
        link_length,
        least_link_length: least_link_length(instance),
        copies: (instance.goal() == Goal::Fill || !shown.left_out.is_empty())
            .then(|| shown.placed().map(copy).collect()),
        tightest: gaps.iter().map(named).collect(),
    }
}

/// A gap of the instance, and the same among the bodies that the page shows at once.
fn distance(instance: &Instance, gap: &Gap, shown: &Gap) -> Distance {
    Distance {
        body: shown.body,
        other: if let Other::Body(other) = shown.other { Some(other) } else { None },
        name: other_name(instance, gap.other),
        distance: gap.distance,
        required: gap.required,
    }
}
