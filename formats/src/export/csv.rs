//! The placement as a table with one row for each body.

use crate::escape::csv_cell;
use crate::loading;
use crate::number::Exact;
use phipack_common::{Figures, Goal, Instance, ObjectSpec, Placement};
use std::fmt::Write;

const HEADER: &str =
    "body,id,x,y,z,shape,radius,length,cap_top,cap_bottom,clearance,container_height";

/// Whether an instance needs the columns for the sides of boxes, for lying, for legs, and for turns.
struct FormColumns([bool; 4]);

impl FormColumns {
    fn of(instance: &Instance) -> Self {
        let any = |has: fn(&ObjectSpec) -> bool| instance.spec().objects.iter().any(has);
        Self([
            any(|row| row.size.is_some()),
            any(|row| row.lying),
            any(|row| row.legs.is_some()),
            instance.has_boxes(),
        ])
    }

    fn only(&self, cells: [&str; 4]) -> String {
        cells
            .into_iter()
            .zip(self.0)
            .filter_map(|(cell, is_needed)| is_needed.then_some(cell))
            .collect()
    }
}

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
    let forms = FormColumns::of(instance);
    out += &forms.only([",width,height", ",lying", ",legs", ",turned"]);
    out.push('\n');
    let mut placed = placement.placed().peekable();
    for (object, row) in instance.objects().iter().zip(&instance.spec().objects) {
        let (form, word) = (object.form(), row.shape.word());
        let shape = form.shape;
        let [radius, length, top, bottom, clearance] =
            [shape.radius, row.length, shape.top.height, shape.bottom.height, object.clearance]
                .map(Exact);
        let (sizes, sides) = match row.size.map(|size| size.map(Exact)) {
            Some([length, width, height]) => (format!(",{length},,"), format!(",{width},{height}")),
            None => (format!("{radius},{length},{top},{bottom}"), ",,".to_owned()),
        };
        let sizes = format!("{word},{sizes},{clearance},{container}");
        let legs = row.legs.map_or(",".to_owned(), |legs| format!(",{}", Exact(legs)));
        let ends = [false, true].map(|turned| {
            forms.only([&sides, &format!(",{}", row.lying), &legs, &format!(",{turned}")])
        });
        while let Some((body, at)) = placed.next_if(|(body, _)| object.bodies.contains(body)) {
            let (name, [x, y, z]) = (instance.body_name(body), form.position(at).map(Exact));
            let _ = writeln!(
                out,
                "{},{},{x},{y},{z},{sizes}{}{}",
                body + 1,
                csv_cell(&name),
                loading[body],
                ends[usize::from(placement.object(instance, body).is_turned)]
            );
        }
    }
    out
}
