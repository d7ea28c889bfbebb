//! What the page needs to draw a placement. Numbers that come by the thousand are sent as their
//! bytes, which is quick at both ends and keeps every digit.

use crate::palette::PALETTE;
use crate::{Tightest, other_name};
use base64::Engine;
use phipack_common::{Gap, Instance, Other, Placement, gaps_below};
use serde::Serialize;
use std::collections::HashMap;
use std::ops::ControlFlow;

const PAIRS_LISTED: usize = 20;
const FACES_LISTED: usize = 10;
/// Up to this many bodies, every pair can be measured in a moment.
const FEW_BODIES: usize = 1000;

#[derive(Serialize)]
struct Scene<'a> {
    name: Option<&'a str>,
    /// Each side's first corner and inward normal.
    sides: Vec<[[f64; 2]; 2]>,
    min_distance: f64,
    tolerance: f64,
    palette: [[u8; 3]; PALETTE.len()],
    ids: Vec<&'a str>,
    shapes: Vec<&'static str>,
    /// For each object: count, radius, half length, the two caps, clearance, and face distance.
    sizes: String,
    /// The objects whose distance is not the same for every face.
    face_distances: Vec<(usize, &'a [f64])>,
    pair_distances: Vec<(usize, usize, f64)>,
    placement: Option<Placed>,
}

#[derive(Serialize)]
struct Placed {
    height: f64,
    density: f64,
    positions: String,
    tightest: Vec<Distance>,
}

#[derive(Serialize)]
struct Distance {
    body: usize,
    other: Option<usize>,
    name: String,
    distance: f64,
    required: f64,
}

pub(super) fn json(instance: &Instance, placement: Option<&Placement>) -> String {
    let (spec, objects) = (instance.spec(), instance.objects());
    let sizes = objects.iter().flat_map(|object| {
        let (shape, count) = (&object.shape, object.bodies.len() as f64);
        let (top, bottom) = (shape.top.height, shape.bottom.height);
        [
            count,
            shape.radius,
            shape.half_length,
            top,
            bottom,
            object.clearance,
            object.floor_distance(),
        ]
    });
    let rows = spec.objects.iter().enumerate();
    let scene = Scene {
        name: spec.name.as_deref(),
        sides: instance
            .container()
            .base()
            .sides()
            .iter()
            .map(|side| [side.corner, side.normal])
            .collect(),
        min_distance: spec.min_distance,
        tolerance: instance.tolerance(),
        palette: PALETTE,
        ids: objects.iter().map(|object| &object.id[..]).collect(),
        shapes: spec.objects.iter().map(|row| row.shape.word()).collect(),
        sizes: packed(sizes),
        face_distances: rows
            .filter_map(|(k, row)| Some((k, row.face_distances.as_deref()?)))
            .collect(),
        pair_distances: pairs(instance),
        placement: placement.map(|placement| Placed {
            height: placement.height,
            density: instance.density(placement.height),
            positions: packed(placement.positions.as_flattened().iter().copied()),
            tightest: tightest(instance, placement)
                .iter()
                .map(|gap| named(instance, gap))
                .collect(),
        }),
    };
    // Nothing in a scene can fail to become JSON, since it has no map.
    serde_json::to_string(&scene).unwrap_or_default()
}

fn packed(values: impl Iterator<Item = f64>) -> String {
    let bytes: Vec<[u8; 8]> = values.map(f64::to_le_bytes).collect();
    base64::engine::general_purpose::STANDARD.encode(bytes.as_flattened())
}

fn pairs(instance: &Instance) -> Vec<(usize, usize, f64)> {
    let paired = instance.objects().iter().enumerate().filter(|(_, object)| object.paired);
    let numbers: HashMap<&str, usize> = paired.map(|(k, object)| (&object.id[..], k)).collect();
    let pairs = instance.spec().pair_distances.iter();
    pairs.map(|pair| (numbers[&pair.a[..]], numbers[&pair.b[..]], pair.distance)).collect()
}

/// Pairs and faces have a share each, or the many bodies on the floor would fill the list.
fn tightest(instance: &Instance, placement: &Placement) -> Vec<Gap> {
    let radii = instance.objects().iter().map(|object| object.shape.radius);
    let reach = match instance.body_count() {
        ..=FEW_BODIES => f64::max(placement.height, 4.0 * instance.largest_radius()),
        _ => radii.fold(f64::INFINITY, f64::min) / 4.0,
    };
    let (mut pairs, mut faces) = (Tightest::new(PAIRS_LISTED), Tightest::new(FACES_LISTED));
    let mut touching = 0;
    let _ = gaps_below(instance, placement, reach, |gap| {
        if matches!(gap.other, Other::Face(_)) {
            faces.offer(gap);
        } else {
            pairs.offer(gap);
            touching += usize::from(gap.slack() <= instance.tolerance());
        }
        // Faces are visited first, and no pair can be tighter than one that touches.
        if touching < PAIRS_LISTED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let mut gaps = [pairs.finish(), faces.finish()].concat();
    let slack = |gap: &Gap| gap.slack().max(instance.tolerance());
    gaps.sort_by(|a, b| slack(a).total_cmp(&slack(b)));
    gaps
}

fn named(instance: &Instance, gap: &Gap) -> Distance {
    Distance {
        body: gap.body,
        other: if let Other::Body(other) = gap.other { Some(other) } else { None },
        name: other_name(instance, gap.other),
        distance: gap.distance,
        required: gap.required,
    }
}
