//! The placement as a table with one row for each body.

use crate::escape::csv_cell;
use crate::loading;
use crate::number::Exact;
use phipack_common::{Figures, Goal, Instance, Placement};
use std::fmt::Write;

const HEADER: &str =
    "body,id,x,y,z,shape,radius,length,cap_top,cap_bottom,clearance,container_height";

/// The table of the name, position and shape of every body that is in, with every digit.
pub fn placements_csv(instance: &Instance, placement: &Placement) -> String {
    // Without the mark, Excel reads UTF-8 in the local code page. Plain ASCII is spared it.
    let unit = instance.spec().unit.as_deref();
    let is_ascii =
        instance.objects().iter().map(|object| &object.id[..]).chain(unit).all(str::is_ascii);
    let mut out = String::from(if is_ascii { "" } else { "\u{feff}" }) + HEADER;
    let figures = Figures::of(instance, placement);
    let mut container = Exact(figures.height).to_string();
    if !matches!(instance.goal(), Goal::Height | Goal::Fill) {
        out += &format!(",container_{}", instance.goal().measure());
        container += &format!(",{}", Exact(figures.measure));
    }
    if let Some(unit) = unit {
        out += ",unit";
        container += &format!(",{}", csv_cell(unit));
    }
    let mut loading = vec![String::new(); instance.body_count()];
    if instance.is_standing() {
        out += ",load_order,tier";
        for step in loading::steps(instance, placement) {
            let [order, tier] = [step.number, step.tier]
                .map(|cell| cell.map_or(String::new(), |value| value.to_string()));
            loading[step.body] = format!(",{order},{tier}");
        }
    }
    if instance.is_order() {
        out += ",container";
        placement
            .placed()
            .for_each(|(body, _)| loading[body] += &format!(",{}", placement.home(body) + 1));
    }
    if instance.objects().iter().any(|object| object.stop.is_some()) {
        out += ",stop";
        for (cells, object) in loading.iter_mut().zip(instance.bodies()) {
            *cells += &object.stop.map_or(",".to_owned(), |stop| format!(",{stop}"));
        }
    }
    out.push('\n');
    let mut placed = placement.placed().peekable();
    for (object, row) in instance.objects().iter().zip(&instance.spec().objects) {
        let (shape, word) = (&object.shape, row.shape.word());
        let [radius, length, top, bottom, clearance] =
            [shape.radius, row.length, shape.top.height, shape.bottom.height, object.clearance]
                .map(Exact);
        let sizes = format!("{word},{radius},{length},{top},{bottom},{clearance},{container}");
        while let Some((body, at)) = placed.next_if(|(body, _)| object.bodies.contains(body)) {
            let (name, [x, y, z]) = (instance.body_name(body), at.map(Exact));
            let _ = writeln!(
                out,
                "{},{},{x},{y},{z},{sizes}{}",
                body + 1,
                csv_cell(&name),
                loading[body]
            );
        }
    }
    out
}
