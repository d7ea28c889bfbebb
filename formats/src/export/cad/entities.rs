//! The circles, lines and texts of a drawing, and the layers that they are on.

use super::tags::{MODEL_SPACE, Tags};
use crate::escape::printable;
use phipack_common::Point;

#[derive(Clone, Copy)]
pub(super) enum Layer {
    Walls,
    Obstacles,
    Plinths,
    Bodies,
    Clearances,
    Links,
    Labels,
}

/// The name of each layer and the number of its colour, in the order of [`Layer`].
pub(super) const LAYERS: [(&str, u8); 7] = [
    ("WALLS", 7),
    ("OBSTACLES", 8),
    ("PLINTHS", 32),
    ("BODIES", 5),
    ("CLEARANCES", 1),
    ("LINKS", 94),
    ("LABELS", 7),
];

/// A corner of a polyline, and how the line from there to the next is bent.
pub(super) struct Vertex {
    pub at: [f64; 2],
    pub bulge: f64,
}

pub(super) struct Entities(Tags);

impl Entities {
    pub fn new() -> Self {
        Self(Tags::new())
    }

    pub fn into_tags(self) -> Tags {
        self.0
    }

    fn begin(&mut self, kind: &str, class: &str, layer: Layer) -> &mut Tags {
        self.0.entity(kind, MODEL_SPACE, LAYERS[layer as usize].0).tag(100, class)
    }

    pub fn circle(&mut self, layer: Layer, centre: Point, radius: f64, thickness: f64) {
        let tags = self.begin("CIRCLE", "AcDbCircle", layer);
        tags.number(39, thickness).point(10, &centre).number(40, radius);
    }

    pub fn line(&mut self, layer: Layer, [from, to]: [Point; 2]) {
        self.begin("LINE", "AcDbLine", layer).point(10, &from).point(11, &to);
    }

    /// A closed one.
    pub fn polyline(&mut self, layer: Layer, line: &[Vertex], elevation: f64, thickness: f64) {
        let tags = self.begin("LWPOLYLINE", "AcDbPolyline", layer);
        tags.tag(90, line.len()).tag(70, 1).number(38, elevation).number(39, thickness);
        for vertex in line {
            tags.point(10, &vertex.at);
            if vertex.bulge != 0.0 {
                tags.number(42, vertex.bulge);
            }
        }
    }

    /// A name that fits in an outline of these half widths. The labels of a stack take different
    /// lines, so that a plan shows all.
    pub fn label(&mut self, name: &str, [x, y, z]: Point, halves: [f64; 2], line: usize) {
        let name = printable(name);
        let height = (2.0 * halves[0] / name.chars().count() as f64).min(0.22 * halves[1]);
        let step = [0.0, 1.0, -1.0, 2.0, -2.0][line % 5];
        let at = [x, y + 0.3 * halves[1] * step, z];
        let tags = self.begin("TEXT", "AcDbText", Layer::Labels);
        tags.point(10, &at).number(40, height).tag(1, literal(name));
        // It is centred on the second point, both along and across.
        tags.tag(72, 1).point(11, &at).tag(100, "AcDbText").tag(73, 2);
    }
}

/// CAD programs take %%d for a degree sign, ^I for a tab, and \U+ for the start of a character's number.
fn literal(name: String) -> String {
    let name = if name.contains("%%") { name.replace('%', "%%%") } else { name };
    name.replace('^', "^ ").replace("\\U+", "\\U+005CU+").replace("\\M+", "\\U+005CM+")
}
