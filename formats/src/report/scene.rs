//! What the page needs to draw a placement. Numbers that come by the thousand are sent as their
//! bytes, which is quick at both ends and keeps every digit.

use super::part::{MOST_SHOWN, shown};
use crate::palette::PALETTE;
use crate::prism::Prism;
use crate::{
    Tightest, container_words, containers_words, fit_words, left_out_words, load_words, other_name,
};
use base64::Engine;
use phipack_common::{
    Draft, Figures, Gap, Goal, Instance, Load, Other, Placement, Texture, face_gaps_below,
    pair_gaps_below,
};
use serde::Serialize;
use std::ops::ControlFlow;

const PAIRS_LISTED: usize = 20;
const FACES_LISTED: usize = 10;
/// Up to this many bodies, even wide gaps are listed.
const FEW_BODIES: usize = 1000;
/// Only so many containers have their tightest distances listed.
const SURVEYED_LOADS: usize = 100;
/// The search for pairs reaches further by this factor, until it has found enough.
const WIDENING: f64 = 2.0;

#[derive(Serialize)]
struct Scene<'a> {
    name: Option<&'a str>,
    unit: Option<&'a str>,
    /// The name of the goal's measure. A fill without values of its own has the volume.
    goal: &'static str,
    min_distance: f64,
    wall_distance: f64,
    tolerance: f64,
    palette: [[u8; 3]; PALETTE.len()],
    ids: Vec<&'a str>,
    shapes: Vec<&'static str>,
    /// How each object stands, if any does.
    stands: Vec<&'static str>,
    /// For each object: the copies that are in, radius, half length, the two caps, clearance, and face distance.
    sizes: String,
    /// The objects whose distance is not the same for every face.
    face_distances: Vec<(usize, &'a [f64])>,
    /// The objects that `pair_distances` names, with the numbers of their id and their group there.
    paired: Vec<(usize, [Option<u32>; 2])>,
    pair_distances: Vec<(u32, u32, f64, f64)>,
    fixed: Vec<usize>,
    placement: Option<Placed>,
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
    positions: String,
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
    let Figures { height, measure, density, .. } = Figures::of(instance, placement);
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

/// Pairs and faces have a share each, or the many bodies on the floor would fill the list.
fn tightest(instance: &Instance, placement: &Draft) -> Vec<Gap> {
    let radii = instance.objects().iter().map(|object| object.shape.least_half_width());
    let near = radii.fold(f64::INFINITY, f64::min) / 4.0;
    let furthest = if placement.placed_count() <= FEW_BODIES {
        f64::max(instance.container().ceiling(placement.size), 4.0 * instance.largest_radius())
    } else {
        near
    };
    let mut faces = Tightest::new(FACES_LISTED);
    let _ = face_gaps_below(instance, placement, furthest, |gap| {
        if gap.other != Other::Place {
            faces.offer(gap);
        }
        ControlFlow::Continue(())
    });
    let (mut reach, mut gaps) = (near, tightest_pairs(instance, placement, near));
    while gaps.len() < PAIRS_LISTED && reach < furthest {
        reach = (WIDENING * reach).min(furthest);
        gaps = tightest_pairs(instance, placement, reach);
    }
    gaps.extend(faces.finish());
    let slack = |gap: &Gap| gap.slack().max(instance.tolerance());
    gaps.sort_by(|a, b| slack(a).total_cmp(&slack(b)));
    gaps
}

fn tightest_pairs(instance: &Instance, placement: &Draft, reach: f64) -> Vec<Gap> {
    let (mut pairs, mut touching) = (Tightest::new(PAIRS_LISTED), 0);
    let _ = pair_gaps_below(instance, placement, reach, |gap| {
        pairs.offer(gap);
        touching += usize::from(gap.slack() <= instance.tolerance());
        // No pair can be tighter than one that touches.
        if touching < PAIRS_LISTED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    pairs.finish()
}
