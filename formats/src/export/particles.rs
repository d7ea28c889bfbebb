//! XYZ, XYZR and LAMMPS data, which hold a line for each body. A line's `id` is the body's
//! number and its `type` is the object's, both from 1.

use super::ExportError;
use crate::escape::quoted_list;
use crate::number::Exact;
use crate::side_by_side::SideBySide;
use phipack_common::{Instance, Object, Periodic, Placement};
use std::f64::consts::FRAC_1_SQRT_2;
use std::io::{self, Write};

/// LAMMPS keeps tables of types by types, so with more objects than this all share one type.
const MOST_TYPES: usize = 1000;

/// For each axis, the first word if the container repeats along it, and else the second.
fn boundary(instance: &Instance, [repeats, ends]: [&str; 2]) -> String {
    match instance.container().periodic() {
        None => [ends; 3],
        Some(Periodic::Xy) => [repeats, repeats, ends],
        Some(Periodic::Xyz) => [repeats; 3],
    }
    .join(" ")
}

pub(super) fn review_xyz(instance: &Instance) -> Option<String> {
    let objects = instance.objects();
    let has_caps = |object: &Object, share: f64| {
        let shape = object.form().shape;
        shape.top.height == share * shape.radius && shape.is_symmetric()
    };
    let is_flat = |object: &Object| has_caps(object, 0.0);
    let is_round = |object: &Object| has_caps(object, 1.0);
    if instance.has_only_spheres() {
        return None;
    }
    let has_boxes = objects.iter().any(|object| object.form().shape.is_box());
    let mut note = format!(
        "in OVITO, set the shape of each type that is no sphere to {}Cylinder or Spherocylinder",
        if has_boxes { "Box, " } else { "" }
    );
    if objects.iter().any(|object| object.form().legs.is_some()) {
        note += "; legs are left out";
    }
    let rough = objects.iter().filter(|object| !is_flat(object) && !is_round(object));
    let rough: Vec<String> = rough.map(|object| object.id.clone()).collect();
    if !rough.is_empty() {
        note += "; it has no shallow or unlike caps, so these shapes are approximated by their \
                 radius and straight length: ";
        note += &quoted_list(&rough);
    }
    Some(note)
}

pub(super) fn write_xyz(
    instance: &Instance,
    placement: &Placement,
    out: &mut impl Write,
) -> io::Result<()> {
    let all = SideBySide::new(instance, placement);
    let ([low, high], homes) =
        (all.bounds(), if instance.is_order() { ":container:I:1" } else { "" });
    let [x, y, width, depth, height] =
        [low[0], low[1], high[0] - low[0], high[1] - low[1], high[2]].map(Exact);
    let (periods, pbc) =
        (instance.container().periods(placement.size), boundary(instance, ["T", "F"]));
    let has_lying = instance.objects().iter().any(|object| object.form().lies_along.is_some());
    let orientation = if has_lying { ":orientation:R:4" } else { "" };
    writeln!(out, "{}", placement.placed_count())?;
    writeln!(
        out,
        "Lattice=\"{width} 0 0 0 {depth} 0 0 0 {height}\" Origin=\"{x} {y} 0\" \
         Properties=id:I:1:type:I:1:pos:R:3:radius:R:1:aspherical_shape:R:3{homes}{orientation} pbc=\"{pbc}\""
    )?;
    for (body, at) in all.placed() {
        let (form, object) = (placement.object(instance, body).form(), instance.object_index(body));
        let shape = form.shape;
        let ([x, y, z], radius) =
            (periods.wrapped(form.centre(at)).map(Exact), Exact(shape.least_half_width()));
        let [wide, deep, length] = match shape.is_box() {
            true => [shape.core[0], shape.core[1], shape.half_length],
            // OVITO takes any other numbers for an ellipsoid's, and with zeros it goes by the radius.
            false if shape.is_sphere() => [0.0; 3],
            false => [shape.radius, shape.radius, 2.0 * shape.half_length],
        }
        .map(Exact);
        // A quaternion, with its real part last, that takes z to the body's axis.
        let turn = match form.lies_along {
            _ if !has_lying => String::new(),
            None => " 0 0 0 1".to_owned(),
            Some(0) => format!(" 0 {FRAC_1_SQRT_2} 0 {FRAC_1_SQRT_2}"),
            Some(_) => format!(" -{FRAC_1_SQRT_2} 0 0 {FRAC_1_SQRT_2}"),
        };
        let home = if instance.is_order() {
            format!(" {}", placement.home(body) + 1)
        } else {
            String::new()
        };
        writeln!(
            out,
            "{} {} {x} {y} {z} {radius} {wide} {deep} {length}{home}{turn}",
            body + 1,
            object + 1
        )?;
    }
    Ok(())
}

pub(super) fn write_xyzr(
    instance: &Instance,
    placement: &Placement,
    out: &mut impl Write,
) -> io::Result<()> {
    let periods = instance.container().periods(placement.size);
    SideBySide::new(instance, placement).placed().try_for_each(|(body, at)| {
        let form = instance.body(body).form();
        let [x, y, z] = periods.wrapped(form.centre(at)).map(Exact);
        writeln!(out, "{x} {y} {z} {}", Exact(form.shape.radius))
    })
}

pub(super) fn review_lammps(instance: &Instance) -> Result<Option<String>, ExportError> {
    if let Some(object) = instance.objects().iter().find(|object| !object.form().shape.is_sphere())
    {
        return Err(ExportError::NotASphere(object.id.clone()));
    }
    let shared = instance.objects().len() > MOST_TYPES;
    Ok(shared
        .then(|| format!("there are more than {MOST_TYPES} objects, so all atoms have type 1")))
}

pub(super) fn write_lammps(
    instance: &Instance,
    placement: &Placement,
    out: &mut impl Write,
) -> io::Result<()> {
    let types = Some(instance.objects().len()).filter(|&count| count <= MOST_TYPES).unwrap_or(1);
    let all = SideBySide::new(instance, placement);
    let [low, high] = all.bounds().map(|corner| corner.map(Exact));
    let (periods, boundary) =
        (instance.container().periods(placement.size), boundary(instance, ["p", "f"]));
    writeln!(
        out,
        "LAMMPS data file written by phipack, for atom_style sphere and boundary {boundary}\n"
    )?;
    writeln!(out, "{} atoms\n{types} atom types\n", placement.placed_count())?;
    writeln!(out, "{} {} xlo xhi\n{} {} ylo yhi", low[0], high[0], low[1], high[1])?;
    writeln!(out, "0 {} zlo zhi\n\nAtoms # sphere\n", high[2])?;
    for (body, at) in all.placed() {
        let form = instance.body(body).form();
        let (kind, [x, y, z]) =
            (instance.object_index(body) % types + 1, periods.wrapped(form.centre(at)).map(Exact));
        let diameter = Exact(2.0 * form.shape.radius);
        writeln!(out, "{} {kind} {diameter} 1 {x} {y} {z}", body + 1)?;
    }
    Ok(())
}
