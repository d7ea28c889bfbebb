//! DXF for CAD. Seen from above it is a plan, and each outline is as thick as its thing is high.

use crate::escape::printable;
use crate::length::Unit;
use crate::loading;
use crate::prism::Prism;
use crate::side_by_side::SideBySide;
use dxf::entities::{Circle, Entity, EntityType, LwPolyline, Text};
use dxf::enums::{AcadVersion, HorizontalTextJustification, Units, VerticalTextJustification};
use dxf::tables::Layer;
use dxf::{Color, Drawing, LwPolylineVertex, Point};
use phipack_common::{Instance, Placement};
use std::io::{self, Write};

/// The drawing is made in memory, which takes some kilobytes for each body.
pub(super) const MOST_BODIES: usize = 50_000;

/// The transparency that hides nothing, and the weight of line that follows the layer.
const OPAQUE: i32 = 0x0200_00ff;
const BY_LAYER: i16 = -1;

/// Each layer with the number of its colour.
const LAYERS: [(&str, u8); 5] =
    [("WALLS", 7), ("OBSTACLES", 8), ("BODIES", 5), ("CLEARANCES", 1), ("LABELS", 7)];

pub(super) fn write(
    instance: &Instance,
    placement: &Placement,
    out: &mut impl Write,
) -> io::Result<()> {
    let (mut drawing, spec) = (Drawing::new(), instance.spec());
    // From this version on, text is in UTF-8.
    drawing.header.version = AcadVersion::R2007;
    drawing.header.default_drawing_units = units(instance);
    let all = SideBySide::new(instance, placement);
    let [low, high] = all.bounds().map(point);
    for view in drawing.view_ports_mut() {
        view.view_center = Point::new((low.x + high.x) / 2.0, (low.y + high.y) / 2.0, 0.0);
        view.view_height = 1.1 * (high.x - low.x).max(high.y - low.y);
    }
    (drawing.header.minimum_drawing_extents, drawing.header.maximum_drawing_extents) = (low, high);
    for (name, colour) in LAYERS {
        drawing.add_layer(Layer {
            name: name.into(),
            color: Color::from_index(colour),
            ..Layer::default()
        });
    }
    let mut add = |layer: &str, elevation: f64, specific| {
        let mut entity = Entity::new(specific);
        (entity.common.layer, entity.common.elevation) = (layer.to_owned(), elevation);
        (entity.common.transparency, entity.common.lineweight_enum_value) = (OPAQUE, BY_LAYER);
        drawing.add_entity(entity);
    };
    for container in all.containers() {
        add("WALLS", 0.0, outline(&container, 0.0));
        if spec.wall_distance > 0.0 {
            add("CLEARANCES", 0.0, outline(&container, -spec.wall_distance));
        }
        if instance.is_order() {
            let [low, high] = container.polygon.bounds();
            let room = (high[1] - low[1]) / 2.0;
            add(
                "LABELS",
                0.0,
                label(&container.name, [low[0] - room, low[1] + room, 0.0], room, 0),
            );
        }
    }
    for obstacle in all.obstacles() {
        let ([low, high], [bottom, top]) = (obstacle.polygon.bounds(), obstacle.span);
        add("OBSTACLES", bottom, outline(&obstacle, 0.0));
        if let distance @ f64::MIN_POSITIVE.. = obstacle.clearance.max(spec.wall_distance) {
            add("CLEARANCES", bottom, outline(&obstacle, distance));
        }
        let at = [(low[0] + high[0]) / 2.0, (low[1] + high[1]) / 2.0, top];
        add("LABELS", 0.0, label(obstacle.id(), at, instance.largest_radius(), 0));
    }
    for step in loading::steps(instance, placement) {
        let (object, [x, y, z]) = (instance.body(step.body), all.position(step.body));
        let (shape, pad) = (&object.shape, object.clearance.max(spec.min_distance / 2.0));
        let circle = |radius, thickness| {
            EntityType::Circle(Circle {
                thickness,
                ..Circle::new(point([x, y, z - shape.half_length]), radius)
            })
        };
        add("BODIES", 0.0, circle(shape.radius, 2.0 * shape.half_length));
        if pad > 0.0 {
            add("CLEARANCES", 0.0, circle(shape.radius + pad, 0.0));
        }
        let line = step.tier.map_or(0, |tier| tier - 1);
        add(
            "LABELS",
            0.0,
            label(&instance.body_name(step.body), [x, y, z + shape.up()], shape.radius, line),
        );
    }
    drawing.save(out).map_err(|error| match error {
        dxf::DxfError::IoError(error) => error,
        other => io::Error::other(other.to_string()),
    })
}

fn units(instance: &Instance) -> Units {
    match Unit::of(instance).map(Unit::symbol) {
        Some("Å") => Units::Angstroms,
        Some("nm") => Units::Nanometers,
        Some("µm") => Units::Microns,
        Some("mm") => Units::Millimeters,
        Some("cm") => Units::Centimeters,
        Some("dm") => Units::Decimeters,
        Some("m") => Units::Meters,
        Some("km") => Units::Kilometers,
        Some("in") => Units::Inches,
        Some("ft") => Units::Feet,
        Some("yd") => Units::Yards,
        _ => Units::Unitless,
    }
}

fn point([x, y, z]: [f64; 3]) -> Point {
    Point::new(x, y, z)
}

/// A prism's outline, or a flat line at a distance outside it. That is round where it passes a corner.
fn outline(prism: &Prism, outward: f64) -> EntityType {
    let thickness = if outward == 0.0 { prism.span[1] - prism.span[0] } else { 0.0 };
    if let Some(phipack_common::Circle { centre: [x, y], radius }) = prism.circle {
        return EntityType::Circle(Circle {
            thickness,
            ..Circle::new(point([x, y, prism.span[0]]), radius + outward)
        });
    }
    let (sides, mut line) =
        (prism.polygon.sides(), LwPolyline { thickness, ..LwPolyline::default() });
    for (before, side) in sides.iter().cycle().skip(sides.len() - 1).zip(sides) {
        let (a, b) = (before.normal, side.normal);
        let mut add = |by: [f64; 2], bulge| {
            let [x, y] = [0, 1].map(|axis| side.corner[axis] - outward * by[axis]);
            line.vertices.push(LwPolylineVertex { x, y, bulge, ..LwPolylineVertex::default() });
        };
        let (cosine, sine) = (a[0] * b[0] + a[1] * b[1], a[0] * b[1] - a[1] * b[0]);
        let back =
            (before.corner[0] - side.corner[0]) * b[0] + (before.corner[1] - side.corner[1]) * b[1];
        if back * outward > 0.0 {
            add(a, libm::tan(libm::atan2(sine, cosine) / 4.0));
            add(b, 0.0);
        } else {
            add([0, 1].map(|axis| (a[axis] + b[axis]) / (1.0 + cosine).max(1e-6)), 0.0);
        }
    }
    line.set_is_closed(true);
    EntityType::LwPolyline(line)
}

/// A name that fits in a circle. The labels of a stack take different lines, so that a plan shows all.
fn label(name: &str, [x, y, z]: [f64; 3], radius: f64, line: usize) -> EntityType {
    let name = printable(name);
    let text_height = radius * (2.0 / name.chars().count() as f64).min(0.22);
    let step = [0.0, 1.0, -1.0, 2.0, -2.0][line % 5];
    let at = point([x, y + 0.3 * radius * step, z]);
    // CAD programs take %%d for a degree sign, and \U+ for the start of a character's number.
    let value = if name.contains("%%") { name.replace('%', "%%%") } else { name };
    EntityType::Text(Text {
        value: value.replace("\\U+", "\\U+005CU+").replace("\\M+", "\\U+005CM+"),
        location: at.clone(),
        second_alignment_point: at,
        text_height,
        horizontal_text_justification: HorizontalTextJustification::Center,
        vertical_text_justification: VerticalTextJustification::Middle,
        ..Text::default()
    })
}
