//! The placement as a table with one row for each body.

use crate::escape::csv_cell;
use crate::number::Exact;
use phipack_common::{Instance, Placement};
use std::fmt::Write;

const HEADER: &str =
    "body,id,x,y,z,shape,radius,length,cap_top,cap_bottom,clearance,container_height\n";

/// The table of every body's name, position and shape, with every digit.
pub fn placements_csv(instance: &Instance, placement: &Placement) -> String {
    // Without the mark, Excel reads UTF-8 in the local code page. Plain ASCII is spared it.
    let is_ascii = instance.objects().iter().all(|object| object.id.is_ascii());
    let mut out = String::from(if is_ascii { "" } else { "\u{feff}" }) + HEADER;
    let height = Exact(placement.height).to_string();
    for (object, row) in instance.objects().iter().zip(&instance.spec().objects) {
        let (shape, word) = (&object.shape, row.shape.word());
        let [radius, length, top, bottom, clearance] =
            [shape.radius, row.length, shape.top.height, shape.bottom.height, object.clearance]
                .map(Exact);
        let sizes = format!("{word},{radius},{length},{top},{bottom},{clearance},{height}");
        for body in object.bodies.clone() {
            let (name, [x, y, z]) =
                (instance.body_name(body), placement.positions[body].map(Exact));
            let _ = writeln!(out, "{},{},{x},{y},{z},{sizes}", body + 1, csv_cell(&name));
        }
    }
    out
}
