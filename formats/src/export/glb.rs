//! Binary glTF: one mesh for each kind of body and its turn, and a named node for each body, for each obstacle
//! and for the container's edges. Y is up, and lengths are in metres if the instance has a unit.

use super::mesh::{Mesh, Rims, segments_for};
use crate::escape::json_string;
use crate::length::Unit;
use crate::number::Exact;
use crate::palette::{PALETTE, PLINTH, STRUCTURE, colour_of};
use crate::prism::Prism;
use crate::side_by_side::SideBySide;
use phipack_common::{Instance, Placement, Point};
use serde_json::json;
use std::io::{self, Write};

// The constants of OpenGL, by which glTF names types and uses.
const UNSIGNED_SHORT: u32 = 5123;
const FLOAT: u32 = 5126;
const LINES: u32 = 1;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// A turn about x, so the axes keep their hand.
fn y_up([x, y, z]: Point) -> Point {
    [x, z, 0.0 - y]
}

/// The lists of the JSON chunk are kept as text, which takes far less room than a tree of values.
#[derive(Default)]
struct Model {
    /// The file's length for one of the instance.
    scale: f64,
    binary: Vec<u8>,
    nodes: Vec<String>,
    views: Vec<String>,
    accessors: Vec<String>,
    meshes: Vec<String>,
}

impl Model {
    fn add_mesh(&mut self, mesh: &Mesh, material: usize) -> usize {
        let (position, normal) =
            (self.add_vectors(&mesh.vertices, self.scale), self.add_vectors(&mesh.normals, 1.0));
        let primitive =
            json!({"attributes": {"POSITION": position, "NORMAL": normal}, "material": material});
        self.add_primitive(primitive, mesh.triangles.as_flattened())
    }

    /// The edges of a prism around its first corner on the floor, and that corner.
    fn add_edges(&mut self, prism: &Prism, material: usize) -> (usize, Point) {
        let [x, y] = prism.polygon.sides()[0].corner;
        let vertices: Vec<Point> =
            prism.vertices().iter().map(|at| [at[0] - x, at[1] - y, at[2]]).collect();
        let position = self.add_vectors(&vertices, self.scale);
        let primitive =
            json!({"attributes": {"POSITION": position}, "mode": LINES, "material": material});
        (self.add_primitive(primitive, prism.edges().as_flattened()), [x, y, 0.0])
    }

    fn add_primitive(&mut self, mut primitive: serde_json::Value, indices: &[u32]) -> usize {
        let bytes = indices.iter().flat_map(|&index| (index as u16).to_le_bytes());
        let view = self.add_view(bytes, ELEMENT_ARRAY_BUFFER);
        let accessor = json!({"bufferView": view, "componentType": UNSIGNED_SHORT, "count": indices.len(), "type": "SCALAR"});
        self.accessors.push(accessor.to_string());
        primitive["indices"] = view.into();
        self.meshes.push(json!({"primitives": [primitive]}).to_string());
        self.meshes.len() - 1
    }

    fn add_node(&mut self, name: &str, mesh: usize, at: Point, container: Option<u32>) {
        let (name, [x, y, z]) =
            (json_string(name), y_up(at).map(|value| Exact(value * self.scale)));
        let extras = container
            .map_or(String::new(), |number| format!(r#","extras":{{"container":{number}}}"#));
        self.nodes.push(format!(
            r#"{{"name":{name},"mesh":{mesh},"translation":[{x},{y},{z}]{extras}}}"#
        ));
    }

    /// Each accessor has a view of its own, so one number names both.
    fn add_vectors(&mut self, vectors: &[Point], scale: f64) -> usize {
        let values: Vec<[f32; 3]> =
            vectors.iter().map(|&v| y_up(v).map(|value| (value * scale) as f32)).collect();
        let bound = |pick: fn(f32, f32) -> f32| {
            values.iter().fold(values[0], |a, b| [0, 1, 2].map(|axis| pick(a[axis], b[axis])))
        };
        let bytes = values.as_flattened().iter().flat_map(|value| value.to_le_bytes());
        let view = self.add_view(bytes, ARRAY_BUFFER);
        let accessor = json!({
            "bufferView": view, "componentType": FLOAT, "count": values.len(), "type": "VEC3",
            "min": bound(f32::min), "max": bound(f32::max),
        });
        self.accessors.push(accessor.to_string());
        view
    }

    fn add_view(&mut self, bytes: impl Iterator<Item = u8>, target: u32) -> usize {
        let start = self.binary.len();
        self.binary.extend(bytes);
        let length = self.binary.len() - start;
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        let view =
            json!({"buffer": 0, "byteOffset": start, "byteLength": length, "target": target});
        self.views.push(view.to_string());
        self.views.len() - 1
    }
}

pub(super) fn write(
    instance: &Instance,
    placement: &Placement,
    out: &mut impl Write,
) -> io::Result<()> {
    let objects = instance.objects();
    // Objects of one kind take the same room, but one may be a box and another lie in it.
    let model_of = |index: usize| {
        let kind = objects[index].kind;
        if objects[kind].form() == objects[index].form() { kind } else { index }
    };
    let segments =
        segments_for((0..objects.len()).filter(|&index| model_of(index) == index).count());
    let scale = Unit::of(instance).map_or(1.0, Unit::metres);
    let (mut model, mut meshes) =
        (Model { scale, ..Model::default() }, vec![[None; 2]; objects.len()]);
    let all = SideBySide::new(instance, placement);
    for (body, at) in all.placed() {
        let home = instance.is_order().then(|| placement.home(body) + 1);
        let (first, form) =
            (model_of(instance.object_index(body)), placement.object(instance, body).form());
        let mesh =
            *meshes[first][usize::from(placement.is_turned(body))].get_or_insert_with(|| {
                model.add_mesh(&Mesh::new(&form, segments, Rims::Split), colour_of(first))
            });
        model.add_node(&instance.body_name(body), mesh, form.position(at), home);
    }
    for obstacle in all.obstacles() {
        let (mesh, at) = Mesh::of_prism(&obstacle, Rims::Split);
        let mesh = model.add_mesh(&mesh, PALETTE.len() + usize::from(obstacle.is_plinth));
        model.add_node(&obstacle.name, mesh, at, None);
    }
    for container in all.containers() {
        let (edges, at) = model.add_edges(&container, PALETTE.len());
        model.add_node(&container.name, edges, at, None);
    }
    let container = Prism::container(instance, placement.size);
    let base: Vec<[f64; 2]> = container.polygon.sides().iter().map(|side| side.corner).collect();
    let scene = json!({
        "nodes": (0..model.nodes.len()).collect::<Vec<_>>(),
        "extras": {"base": base, "height": container.span[1], "unit": instance.spec().unit},
    });
    let lists = [
        ("scenes", vec![scene.to_string()]),
        ("nodes", model.nodes),
        ("meshes", model.meshes),
        ("materials", PALETTE.into_iter().chain([STRUCTURE, PLINTH]).map(material).collect()),
        ("accessors", model.accessors),
        ("bufferViews", model.views),
        ("buffers", vec![json!({"byteLength": model.binary.len()}).to_string()]),
    ];
    let lists = lists.map(|(name, items)| format!(r#""{name}":[{}]"#, items.join(","))).join(",");
    let text =
        format!(r#"{{"asset":{{"version":"2.0","generator":"phipack"}},"scene":0,{lists}}}"#);
    write_chunks(text.into_bytes(), &model.binary, out)
}

/// glTF takes colours as linear light.
fn material(colour: [u8; 3]) -> String {
    let [r, g, b] = colour.map(|value| ((f64::from(value) / 255.0 + 0.055) / 1.055).powf(2.4));
    let surface =
        json!({"baseColorFactor": [r, g, b, 1], "metallicFactor": 0, "roughnessFactor": 0.5});
    json!({"pbrMetallicRoughness": surface}).to_string()
}

fn write_chunks(mut text: Vec<u8>, binary: &[u8], out: &mut impl Write) -> io::Result<()> {
    text.resize(text.len().next_multiple_of(4), b' ');
    let word = |value: usize| u32::try_from(value).map(u32::to_le_bytes).map_err(io::Error::other);
    let total = 12 + 8 + text.len() + 8 + binary.len();
    out.write_all([*b"glTF", word(2)?, word(total)?].as_flattened())?;
    for (kind, chunk) in [(*b"JSON", &text[..]), (*b"BIN\0", binary)] {
        out.write_all([word(chunk.len())?, kind].as_flattened())?;
        out.write_all(chunk)?;
    }
    Ok(())
}
