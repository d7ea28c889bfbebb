//! The surface of a body or an obstacle as a closed mesh of triangles, with every vertex on the true shape.

use crate::body::legs;
use crate::prism::Prism;
use phipack_common::{Cap, Form, Point, Shape};
use std::f64::consts::TAU;

/// About how many triangles a file gets, before the least detail takes it higher.
const TRIANGLE_BUDGET: usize = 2_000_000;

/// Steps around the axis when a file holds this many meshes. It is a multiple of four, so that
/// each mesh has the bounding box of its shape.
pub(super) fn segments_for(meshes: usize) -> usize {
    ((TRIANGLE_BUDGET / meshes.max(1)).isqrt() / 4 * 4).clamp(8, 48)
}

/// A ring of vertices: its radius and height, and its normal as (outward, upward).
#[derive(Clone, Copy)]
struct Ring {
    radius: f64,
    z: f64,
    normal: [f64; 2],
}

/// A mesh around the body's position. Triangles run anticlockwise as seen from outside.
#[derive(Default)]
pub(super) struct Mesh {
    pub vertices: Vec<[f64; 3]>,
    pub normals: Vec<[f64; 3]>,
    pub triangles: Vec<[u32; 3]>,
}

/// What becomes of the rim between a cap and the straight part.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rims {
    /// The surfaces share their vertices, which makes the mesh watertight.
    Shared,
    /// Each has its own vertices and normals, so that a sharp rim is shaded as one.
    Split,
}

impl Mesh {
    /// A true body around the position that files give it. Each leg is a closed surface of its own.
    pub fn new(form: &Form, segments: usize, rims: Rims) -> Self {
        let (shape, mut mesh) = (&form.shape, Self::default());
        if shape.is_box() {
            mesh.add_box([0.0; 3], [shape.core[0], shape.core[1], shape.half_length], rims);
        } else {
            mesh = Self::round(shape, segments, rims);
        }
        if let Some(axis) = form.lies_along {
            // The axes take each other's places in turn, so they keep their hand.
            mesh.vertices
                .iter_mut()
                .chain(&mut mesh.normals)
                .for_each(|it| it.rotate_right(axis + 1));
        }
        legs(form).iter().for_each(|leg| mesh.add_box(leg.middle, leg.halves, rims));
        if let Some(axis) = form.lies_along {
            let shift = form.centre([0.0; 3])[axis];
            mesh.vertices.iter_mut().for_each(|vertex| vertex[axis] += shift);
        }
        mesh
    }

    fn add_box(&mut self, middle: Point, halves: [f64; 3], rims: Rims) {
        let first = self.vertices.len();
        for (axis, sign) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
            let mut normal = [0.0; 3];
            normal[axis] = sign;
            let [a, b, c, d] =
                [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|[u, v]| {
                    let mut signs = [sign, sign * u, v];
                    signs.rotate_right(axis);
                    let corner = [0, 1, 2].map(|k| middle[k] + signs[k] * halves[k]);
                    let known = self.vertices[first..]
                        .iter()
                        .position(|&it| rims == Rims::Shared && it == corner);
                    known.map_or_else(
                        || {
                            self.vertices.push(corner);
                            self.normals.push(normal);
                            self.vertices.len() - 1
                        },
                        |known| first + known,
                    ) as u32
                });
            self.triangles.extend([[a, b, c], [a, c, d]]);
        }
    }

    fn round(shape: &Shape, segments: usize, rims: Rims) -> Self {
        let mut rings = end(shape, &shape.bottom, -1.0, segments);
        if shape.half_length > 0.0 {
            let side = |z| Ring { radius: shape.radius, z, normal: [1.0, 0.0] };
            rings.extend([side(-shape.half_length), side(shape.half_length)]);
        }
        rings.extend(end(shape, &shape.top, 1.0, segments).into_iter().rev());
        let coincide = |a: &Ring, b: &Ring| (a.radius, a.z) == (b.radius, b.z);
        rings.dedup_by(|a, b| coincide(a, b) && (rims == Rims::Shared || a.normal == b.normal));

        let mut mesh = Self::default();
        let starts: Vec<u32> = rings.iter().map(|ring| mesh.add_ring(ring, segments)).collect();
        for k in (1..rings.len()).filter(|&k| !coincide(&rings[k - 1], &rings[k])) {
            let vertex = |ring: usize, step: usize| {
                starts[ring] + if rings[ring].radius > 0.0 { (step % segments) as u32 } else { 0 }
            };
            for step in 0..segments {
                let [a, b] = [vertex(k - 1, step), vertex(k - 1, step + 1)];
                let [c, d] = [vertex(k, step + 1), vertex(k, step)];
                mesh.triangles.extend((a != b).then_some([a, b, c]));
                mesh.triangles.extend((c != d).then_some([a, c, d]));
            }
        }
        mesh
    }

    /// The surface of an obstacle, around its first corner on the floor.
    pub fn of_prism(prism: &Prism, rims: Rims) -> (Self, Point) {
        let ([x, y], vertices) = (prism.polygon.sides()[0].corner, prism.vertices());
        let vertices: Vec<Point> =
            vertices.iter().map(|at| [at[0] - x, at[1] - y, at[2]]).collect();
        let mut mesh = Self::default();
        if rims == Rims::Shared {
            return (Self { vertices, triangles: prism.triangles(), ..mesh }, [x, y, 0.0]);
        }
        for triangle in prism.triangles() {
            let (corners, first) =
                (triangle.map(|vertex| vertices[vertex as usize]), mesh.vertices.len() as u32);
            mesh.vertices.extend(corners);
            mesh.normals.extend([normal(corners); 3]);
            mesh.triangles.push([first, first + 1, first + 2]);
        }
        (mesh, [x, y, 0.0])
    }

    fn add_ring(&mut self, ring: &Ring, segments: usize) -> u32 {
        let start = self.vertices.len() as u32;
        for step in 0..if ring.radius > 0.0 { segments } else { 1 } {
            let (sin, cos) = (TAU * step as f64 / segments as f64).sin_cos();
            self.vertices.push([ring.radius * cos, ring.radius * sin, ring.z]);
            self.normals.push([ring.normal[0] * cos, ring.normal[0] * sin, ring.normal[1]]);
        }
        start
    }
}

/// The rings of one end, from its apex to its rim. `sign` is 1 for the top and −1 for the bottom.
fn end(shape: &Shape, cap: &Cap, sign: f64, segments: usize) -> Vec<Ring> {
    let angle = cap.sin.atan2(cap.cos);
    let steps = (angle / TAU * segments as f64 - 1e-9).ceil().max(1.0) as usize;
    let apex = shape.half_length + cap.height;
    let inner = (1..steps).map(|step| {
        let (sin, cos) = (angle * step as f64 / steps as f64).sin_cos();
        let radius = sin / cap.curvature;
        Ring { radius, z: sign * (apex - radius * sin / (1.0 + cos)), normal: [sin, sign * cos] }
    });
    let rim = Ring {
        radius: shape.radius,
        z: sign * shape.half_length,
        normal: [cap.sin, sign * cap.cos],
    };
    [Ring { radius: 0.0, z: sign * apex, normal: [0.0, sign] }]
        .into_iter()
        .chain(inner)
        .chain([rim])
        .collect()
}

/// The unit normal of a triangle.
pub(super) fn normal([a, b, c]: [Point; 3]) -> Point {
    let [u, v] = [b, c].map(|corner| [0, 1, 2].map(|axis| corner[axis] - a[axis]));
    let cross = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    let length = cross.iter().map(|value| value * value).sum::<f64>().sqrt();
    cross.map(|value| if length > 0.0 { value / length } else { 0.0 })
}
