//! STL and VTK, which hold the triangles of every body and obstacle where they stand.

use super::mesh::{Mesh, Rims, normal, segments_for};
use crate::number::brief;
use crate::side_by_side::SideBySide;
use phipack_common::{Instance, Placement, Point};
use std::io::{self, Write};

/// STL's rounding is worth a word when it passes this share of the smallest radius.
const NOTABLE_ROUNDING: f64 = 1e-3;
const VTK_LINE: u32 = 3;
const VTK_TRIANGLE: u32 = 5;

/// Visits each body that is in and then each obstacle, with its mesh and where that stands. Meshes
/// are made as needed, since all at once may not fit.
fn each_solid(
    instance: &Instance,
    placement: &Placement,
    mut visit: impl FnMut(Option<usize>, &Mesh, Point) -> io::Result<()>,
) -> io::Result<()> {
    let all = SideBySide::new(instance, placement);
    let (segments, mut placed) = (segments_for(placement.placed_count()), all.placed().peekable());
    for object in instance.objects() {
        let mut meshes = [None, None];
        while let Some((body, at)) = placed.next_if(|(body, _)| object.bodies.contains(body)) {
            let form = placement.object(instance, body).form();
            let mesh = meshes[usize::from(placement.is_turned(body))]
                .get_or_insert_with(|| Mesh::new(&form, segments, Rims::Shared));
            visit(Some(body), mesh, form.position(at))?;
        }
    }
    all.obstacles().iter().try_for_each(|obstacle| {
        let (mesh, at) = Mesh::of_prism(obstacle, Rims::Shared);
        visit(None, &mesh, at)
    })
}

/// How much of a file one solid takes.
struct Share {
    body: Option<usize>,
    vertices: usize,
    cells: usize,
}

fn shares(instance: &Instance, placement: &Placement) -> io::Result<Vec<Share>> {
    let mut shares = Vec::with_capacity(placement.placed_count());
    each_solid(instance, placement, |body, mesh, _| {
        shares.push(Share { body, vertices: mesh.vertices.len(), cells: mesh.triangles.len() });
        Ok(())
    })?;
    Ok(shares)
}

fn moved(vertex: Point, by: Point) -> Point {
    [vertex[0] + by[0], vertex[1] + by[1], vertex[2] + by[2]]
}

pub(super) fn review_stl(instance: &Instance, placement: &Placement) -> Option<String> {
    let furthest =
        placement.positions.iter().flatten().fold(0.0, |most, value| value.abs().max(most));
    let rounding = furthest * f64::from(f32::EPSILON) / 2.0;
    let coarse = instance
        .objects()
        .iter()
        .any(|object| rounding > NOTABLE_ROUNDING * object.shape.least_half_width());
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
    let triangles: usize = shares(instance, placement)?.iter().map(|share| share.cells).sum();
    write!(out, "{:<80}", "phipack placement")?;
    out.write_all(&(triangles as u32).to_le_bytes())?;
    each_solid(instance, placement, |_, mesh, at| {
        mesh.triangles.iter().try_for_each(|triangle| {
            let corners = triangle.map(|vertex| mesh.vertices[vertex as usize]);
            let placed = corners.map(|corner| moved(corner, at));
            let mut record = [0; 50];
            let values = [normal(corners)].into_iter().chain(placed).flatten();
            for (bytes, value) in record.chunks_exact_mut(4).zip(values) {
                bytes.copy_from_slice(&(value as f32).to_le_bytes());
            }
            out.write_all(&record)
        })
    })
}

/// Binary, which in legacy VTK is big-endian, so that the points keep all 64 bits.
pub(super) fn write_vtk(
    instance: &Instance,
    placement: &Placement,
    out: &mut impl Write,
) -> io::Result<()> {
    let (mut corners, mut edges) = (Vec::new(), Vec::new());
    for container in SideBySide::new(instance, placement).containers() {
        edges.extend(
            container.edges().into_iter().map(|edge| edge.map(|end| end + corners.len() as u32)),
        );
        corners.extend(container.vertices());
    }
    let mut shares = shares(instance, placement)?;
    let triangles: usize = shares.iter().map(|share| share.cells).sum();
    shares.push(Share { body: None, vertices: corners.len(), cells: edges.len() });
    let (points, cells) =
        (shares.iter().map(|share| share.vertices).sum::<usize>(), triangles + edges.len());
    writeln!(out, "# vtk DataFile Version 4.2\nphipack placement\nBINARY")?;
    writeln!(out, "DATASET UNSTRUCTURED_GRID\nPOINTS {points} double")?;
    let mut write_points = |vertices: &[Point], at: Point| {
        vertices
            .iter()
            .flat_map(|&vertex| moved(vertex, at))
            .try_for_each(|value| out.write_all(&value.to_be_bytes()))
    };
    each_solid(instance, placement, |_, mesh, at| write_points(&mesh.vertices, at))?;
    write_points(&corners, [0.0; 3])?;
    writeln!(out, "\nCELLS {cells} {}", 4 * triangles + 3 * edges.len())?;
    let mut first = 0;
    each_solid(instance, placement, |_, mesh, _| {
        for &[a, b, c] in &mesh.triangles {
            out.write_all(
                [3, first + a, first + b, first + c].map(u32::to_be_bytes).as_flattened(),
            )?;
        }
        first += mesh.vertices.len() as u32;
        Ok(())
    })?;
    edges.iter().try_for_each(|[a, b]| {
        out.write_all([2, first + a, first + b].map(u32::to_be_bytes).as_flattened())
    })?;
    writeln!(out, "\nCELL_TYPES {cells}")?;
    out.write_all(&VTK_TRIANGLE.to_be_bytes().repeat(triangles))?;
    out.write_all(&VTK_LINE.to_be_bytes().repeat(edges.len()))?;

    let mut for_each_cell = |heading: &str, value: &dyn Fn(Option<usize>) -> Vec<u8>| {
        writeln!(out, "\n{heading}")?;
        shares.iter().try_for_each(|share| out.write_all(&value(share.body).repeat(share.cells)))
    };
    let number =
        |index: Option<usize>| index.map_or(0, |index| index as u32 + 1).to_be_bytes().to_vec();
    let fields = 3 + usize::from(instance.is_order());
    for_each_cell(
        &format!("CELL_DATA {cells}\nFIELD FieldData {fields}\nbody 1 {cells} int"),
        &number,
    )?;
    for_each_cell(&format!("object 1 {cells} int"), &|body| {
        number(body.map(|body| instance.object_index(body)))
    })?;
    let radius = |body: Option<usize>| {
        body.map_or(0.0, |body| instance.body(body).form().shape.least_half_width())
            .to_be_bytes()
            .to_vec()
    };
    for_each_cell(&format!("radius 1 {cells} double"), &radius)?;
    if instance.is_order() {
        let home = |body: Option<usize>| number(body.map(|body| placement.home(body) as usize));
        for_each_cell(&format!("container 1 {cells} int"), &home)?;
    }
    writeln!(out)
}
