//! STL and VTK, which hold every body's triangles where they stand.

use super::mesh::{Mesh, Rims, segments_for};
use crate::number::brief;
use phipack_common::{Instance, Placement, Point};
use std::io::{self, Write};

/// STL's rounding is worth a word when it passes this share of the smallest radius.
const NOTABLE_ROUNDING: f64 = 1e-3;
const VTK_TRIANGLE: u32 = 5;

/// Visits each body with its mesh. Meshes are made as needed, since all at once may not fit.
fn each_body(
    instance: &Instance,
    mut visit: impl FnMut(usize, &Mesh) -> io::Result<()>,
) -> io::Result<()> {
    let segments = segments_for(instance.body_count());
    instance.objects().iter().try_for_each(|object| {
        let mesh = Mesh::new(&object.shape, segments, Rims::Shared);
        object.bodies.clone().try_for_each(|body| visit(body, &mesh))
    })
}

/// Each body's number of vertices and of triangles.
fn sizes(instance: &Instance) -> io::Result<Vec<(usize, usize)>> {
    let mut sizes = Vec::with_capacity(instance.body_count());
    each_body(instance, |_, mesh| {
        sizes.push((mesh.vertices.len(), mesh.triangles.len()));
        Ok(())
    })?;
    Ok(sizes)
}

fn moved(vertex: Point, by: Point) -> Point {
    [vertex[0] + by[0], vertex[1] + by[1], vertex[2] + by[2]]
}

pub(super) fn review_stl(instance: &Instance, placement: &Placement) -> Option<String> {
    let furthest =
        placement.positions.iter().flatten().fold(0.0, |most, value| value.abs().max(most));
    let rounding = furthest * f64::from(f32::EPSILON) / 2.0;
    let coarse =
        instance.objects().iter().any(|object| rounding > NOTABLE_ROUNDING * object.shape.radius);
    coarse.then(|| {
        format!(
            "STL keeps seven digits, which this far from the origin moves a vertex by up to {}; \
             .vtk and .glb keep every digit of a position",
            brief(rounding)
        )
    })
}

pub(super) fn write_stl(
    instance: &Instance,
    placement: &Placement,
    out: &mut impl Write,
) -> io::Result<()> {
    let triangles: usize = sizes(instance)?.iter().map(|size| size.1).sum();
    write!(out, "{:<80}", "phipack placement")?;
    out.write_all(&(triangles as u32).to_le_bytes())?;
    each_body(instance, |body, mesh| {
        mesh.triangles.iter().try_for_each(|triangle| {
            let corners = triangle.map(|vertex| mesh.vertices[vertex as usize]);
            let placed = corners.map(|corner| moved(corner, placement.positions[body]));
            let mut record = [0; 50];
            let values = [normal(corners)].into_iter().chain(placed).flatten();
            for (bytes, value) in record.chunks_exact_mut(4).zip(values) {
                bytes.copy_from_slice(&(value as f32).to_le_bytes());
            }
            out.write_all(&record)
        })
    })
}

fn normal([a, b, c]: [Point; 3]) -> Point {
    let [u, v] = [b, c].map(|corner| moved(corner, a.map(|value| -value)));
    let cross = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    let length = cross.iter().map(|value| value * value).sum::<f64>().sqrt();
    cross.map(|value| if length > 0.0 { value / length } else { 0.0 })
}

/// Binary, which in legacy VTK is big-endian, so that the points keep all 64 bits.
pub(super) fn write_vtk(
    instance: &Instance,
    placement: &Placement,
    out: &mut impl Write,
) -> io::Result<()> {
    let sizes = sizes(instance)?;
    let (points, cells) = sizes.iter().fold((0, 0), |sum, size| (sum.0 + size.0, sum.1 + size.1));
    writeln!(out, "# vtk DataFile Version 4.2\nphipack placement\nBINARY")?;
    writeln!(out, "DATASET UNSTRUCTURED_GRID\nPOINTS {points} double")?;
    each_body(instance, |body, mesh| {
        let mut values =
            mesh.vertices.iter().flat_map(|&vertex| moved(vertex, placement.positions[body]));
        values.try_for_each(|value| out.write_all(&value.to_be_bytes()))
    })?;
    writeln!(out, "\nCELLS {cells} {}", 4 * cells)?;
    let mut first = 0;
    each_body(instance, |_, mesh| {
        for &[a, b, c] in &mesh.triangles {
            out.write_all(
                [3, first + a, first + b, first + c].map(u32::to_be_bytes).as_flattened(),
            )?;
        }
        first += mesh.vertices.len() as u32;
        Ok(())
    })?;

    let mut for_each_cell = |heading: &str, value: &dyn Fn(usize) -> Vec<u8>| {
        writeln!(out, "\n{heading}")?;
        sizes
            .iter()
            .enumerate()
            .try_for_each(|(body, size)| out.write_all(&value(body).repeat(size.1)))
    };
    let number = |index: usize| (index as u32 + 1).to_be_bytes().to_vec();
    for_each_cell(&format!("CELL_TYPES {cells}"), &|_| VTK_TRIANGLE.to_be_bytes().to_vec())?;
    for_each_cell(&format!("CELL_DATA {cells}\nFIELD FieldData 3\nbody 1 {cells} int"), &number)?;
    for_each_cell(&format!("object 1 {cells} int"), &|body| number(instance.object_index(body)))?;
    let radius = |body: usize| instance.body(body).shape.radius.to_be_bytes().to_vec();
    for_each_cell(&format!("radius 1 {cells} double"), &radius)?;
    writeln!(out)
}
