//! Turns a description into an instance, or says which row and field are wrong.

use super::limits::{
    MAX_BODIES, MAX_FACE_DISTANCES, MAX_ID_BYTES, MAX_OFFSET, MAX_PAIRS, MAX_RADIUS, MAX_RATIO,
    MIN_RADIUS, TOLERANCE,
};
use super::{
    Base, BaseFault, Container, Fault, Instance, InstanceError, InstanceSpec, Object, ObjectSpec,
    ShapeName,
};
use crate::geometry::Shape;
use std::collections::HashMap;

/// A field's name and what is wrong with it.
type FieldFault = (&'static str, Fault);

impl Instance {
    /// Checks a description, and its size before anything is allocated for its bodies.
    pub fn new(spec: InstanceSpec) -> Result<Self, InstanceError> {
        build(spec)
    }
}

fn build(spec: InstanceSpec) -> Result<Instance, InstanceError> {
    let largest_radius = check_size(&spec)?;
    let base = Base::new(&spec.base)?;
    check_base_scale(&base, largest_radius)?;
    let rows = Rows { spec: &spec, base: &base, centre: base.centre(), largest_radius };
    rows.length("min_distance", spec.min_distance).map_err(at_top)?;
    rows.length("wall_distance", spec.wall_distance).map_err(at_top)?;

    let mut objects = Vec::with_capacity(spec.objects.len());
    let mut object_of_body = Vec::new();
    for index in 0..spec.objects.len() {
        let object = rows.object(index, object_of_body.len());
        let object = object.map_err(|fault| in_row(&spec, index, fault))?;
        object_of_body.resize(object.bodies.end, index as u32);
        objects.push(object);
    }
    let pairs = rows.pairs(&index_ids(&spec, &objects)?)?;
    for (&(a, b), &distance) in &pairs {
        for end in [a, b] {
            objects[end].paired = true;
            objects[end].reach = objects[end].reach.max(distance / 2.0);
        }
    }
    assign_kinds(&mut objects);
    Ok(Instance {
        min_distance: spec.min_distance,
        spec,
        container: Container::new(base),
        objects,
        object_of_body,
        pairs,
        largest_radius,
    })
}

fn at_top((field, fault): FieldFault) -> InstanceError {
    InstanceError::Field { field, fault }
}

fn in_row(spec: &InstanceSpec, index: usize, (field, fault): FieldFault) -> InstanceError {
    let id = id_of(spec, index).chars().take(MAX_ID_BYTES).collect();
    InstanceError::Object { row: index + 1, id, field, fault }
}

fn id_of(spec: &InstanceSpec, index: usize) -> String {
    spec.objects[index].id.clone().unwrap_or_else(|| (index + 1).to_string())
}

fn non_negative(value: f64) -> Result<f64, Fault> {
    if !value.is_finite() {
        Err(Fault::NotFinite(value))
    } else if value < 0.0 {
        Err(Fault::Negative(value))
    } else {
        Ok(value)
    }
}

/// Checks the counts and the radii, and returns the largest radius.
fn check_size(spec: &InstanceSpec) -> Result<f64, InstanceError> {
    if spec.objects.is_empty() {
        return Err(at_top(("objects", Fault::Empty)));
    }
    if spec.pair_distances.len() > MAX_PAIRS {
        return Err(at_top(("pair_distances", Fault::TooManyEntries(MAX_PAIRS))));
    }
    if spec.name.as_ref().is_some_and(|name| name.len() > MAX_ID_BYTES) {
        return Err(at_top(("name", Fault::TextTooLong)));
    }
    let (mut bodies, mut faces, mut largest) = (0u64, 0, 0.0f64);
    for (index, row) in spec.objects.iter().enumerate() {
        bodies = bodies.saturating_add(row.count);
        faces += row.face_distances.as_ref().map_or(0, Vec::len);
        largest = largest.max(row.radius);
        let fault = match non_negative(row.radius) {
            _ if row.count == 0 => ("count", Fault::Zero),
            _ if bodies > MAX_BODIES as u64 => ("count", Fault::TooManyBodies),
            _ if faces > MAX_FACE_DISTANCES => {
                ("face_distances", Fault::TooManyEntries(MAX_FACE_DISTANCES))
            }
            Err(fault) => ("radius", fault),
            Ok(0.0) => ("radius", Fault::Zero),
            Ok(value) if !(MIN_RADIUS..=MAX_RADIUS).contains(&value) => {
                ("radius", Fault::OutOfRange { value, least: MIN_RADIUS, most: MAX_RADIUS })
            }
            Ok(_) => continue,
        };
        return Err(in_row(spec, index, fault));
    }
    Ok(largest)
}

fn check_base_scale(base: &Base, largest_radius: f64) -> Result<(), BaseFault> {
    let [low, high] = base.bounds();
    if (0..2).any(|axis| high[axis] - low[axis] > MAX_RATIO * largest_radius) {
        Err(BaseFault::TooWide)
    } else if low.iter().chain(&high).any(|value| value.abs() > MAX_OFFSET * largest_radius) {
        Err(BaseFault::TooFar)
    } else {
        Ok(())
    }
}

/// What the check of one row needs to know of the whole.
struct Rows<'a> {
    spec: &'a InstanceSpec,
    base: &'a Base,
    centre: [f64; 2],
    largest_radius: f64,
}

impl Rows<'_> {
    fn length(&self, field: &'static str, value: f64) -> Result<f64, FieldFault> {
        non_negative(value).map_err(|fault| (field, fault))?;
        if value > MAX_RATIO * self.largest_radius {
            return Err((field, Fault::OutOfScale { value, largest: self.largest_radius }));
        }
        Ok(value)
    }

    fn object(&self, index: usize, first_body: usize) -> Result<Object, FieldFault> {
        let row = &self.spec.objects[index];
        let id = id_of(self.spec, index);
        if id.is_empty() {
            return Err(("id", Fault::Empty));
        }
        if id.len() > MAX_ID_BYTES {
            return Err(("id", Fault::TextTooLong));
        }
        let clearance = self.length("clearance", row.clearance)?;
        let mut object = Object {
            id,
            shape: self.shape(row)?,
            clearance,
            bodies: first_body..first_body + row.count as usize,
            kind: index,
            anchor: self.centre,
            reach: clearance.max(self.spec.min_distance / 2.0),
            paired: false,
            faces: self.faces(row)?,
        };
        object.anchor = self.anchor(&object).ok_or(("radius", Fault::TooWide))?;
        Ok(object)
    }

    fn shape(&self, row: &ObjectSpec) -> Result<Shape, FieldFault> {
        let (radius, largest) = (row.radius, self.largest_radius);
        if radius * MAX_RATIO < largest {
            return Err(("radius", Fault::OutOfScale { value: radius, largest }));
        }
        let length = self.length("length", row.length)?;
        let (name, expected) = match row.shape {
            ShapeName::Sphere => (Some("sphere"), radius),
            ShapeName::Cylinder => (Some("cylinder"), 0.0),
            ShapeName::Spherocylinder => (None, radius),
        };
        let cap = |field, given: Option<f64>| match (
            self.length(field, given.unwrap_or(expected))?,
            name,
        ) {
            (cap, _) if cap > radius => Err((field, Fault::CapAboveRadius { cap, radius })),
            (cap, Some(shape)) if cap != expected => {
                Err((field, Fault::NotOfShape { shape, expected }))
            }
            (cap, _) => Ok(cap),
        };
        let (top, bottom) = (cap("cap_top", row.cap_top)?, cap("cap_bottom", row.cap_bottom)?);
        if row.shape == ShapeName::Sphere && length > 0.0 {
            return Err(("length", Fault::NotOfShape { shape: "sphere", expected: 0.0 }));
        }
        match length + top + bottom {
            0.0 => Err(("length", Fault::NoHeight)),
            value if value * MAX_RATIO < largest => {
                Err(("length", Fault::OutOfScale { value, largest }))
            }
            _ => Ok(Shape::new(radius, length / 2.0, top, bottom)),
        }
    }

    fn faces(&self, row: &ObjectSpec) -> Result<Box<[f64]>, FieldFault> {
        let Some(given) = &row.face_distances else {
            return Ok([row.clearance.max(self.spec.wall_distance)].into());
        };
        let (found, expected) = (given.len(), self.base.sides().len() + 2);
        if found != expected {
            return Err(("face_distances", Fault::WrongFaceCount { found, expected }));
        }
        given.iter().map(|&distance| self.length("face_distances", distance)).collect()
    }

    /// A place in the plan for the object. An exact fit may use a little of the tolerance.
    fn anchor(&self, object: &Object) -> Option<[f64; 2]> {
        let tolerance = TOLERANCE * self.largest_radius;
        let fits = |&[x, y]: &[f64; 2]| {
            let mut sides = self.base.sides().iter().enumerate();
            sides.all(|(k, side)| side.depth(x, y) - object.inset(k) >= -tolerance / 2.0)
        };
        let within = |slack: f64| self.base.inner_point(|k| object.inset(k) - slack).filter(fits);
        Some(self.centre).filter(fits).or_else(|| within(0.0)).or_else(|| within(tolerance / 4.0))
    }

    fn pairs(
        &self,
        ids: &HashMap<&str, usize>,
    ) -> Result<HashMap<(usize, usize), f64>, InstanceError> {
        let mut entries = HashMap::new();
        for (index, pair) in self.spec.pair_distances.iter().enumerate() {
            let row = index + 1;
            let error = |(field, fault)| InstanceError::Pair { row, field, fault };
            let find = |field, id: &String| {
                let unknown = || Fault::UnknownId(id.chars().take(MAX_ID_BYTES).collect());
                ids.get(id.as_str()).copied().ok_or_else(|| error((field, unknown())))
            };
            let (a, b) = (find("a", &pair.a)?, find("b", &pair.b)?);
            let distance = self.length("distance", pair.distance).map_err(error)?;
            if let Some((earlier, _)) = entries.insert((a.min(b), a.max(b)), (row, distance)) {
                return Err(error(("b", Fault::RepeatedPair(earlier))));
            }
        }
        Ok(entries.into_iter().map(|(pair, (_, distance))| (pair, distance)).collect())
    }
}

/// Finds each object by its id, and refuses an id that also names a copy of another object.
fn index_ids<'a>(
    spec: &InstanceSpec,
    objects: &'a [Object],
) -> Result<HashMap<&'a str, usize>, InstanceError> {
    let repeated = |index, other: usize| in_row(spec, index, ("id", Fault::RepeatedId(other + 1)));
    let mut ids = HashMap::with_capacity(objects.len());
    for (index, object) in objects.iter().enumerate() {
        if let Some(earlier) = ids.insert(object.id.as_str(), index) {
            return Err(repeated(index, earlier));
        }
    }
    for (index, object) in objects.iter().enumerate() {
        if let Some((stem, suffix)) = object.id.rsplit_once('#')
            && let Some(&other) = ids.get(stem)
            && let Ok(copy) = suffix.parse::<usize>()
            && let copies @ 2.. = objects[other].bodies.len()
            && (1..=copies).contains(&copy)
            && copy.to_string() == suffix
        {
            return Err(repeated(index, other));
        }
    }
    Ok(ids)
}

fn assign_kinds(objects: &mut [Object]) {
    let mut kinds: HashMap<Vec<u64>, usize> = HashMap::new();
    for object in objects.iter_mut().filter(|object| !object.paired) {
        let Shape { radius, half_length, top, bottom } = object.shape;
        let sizes = [radius, half_length, top.height, bottom.height, object.clearance];
        let key = sizes.iter().chain(&object.faces).map(|size| size.to_bits()).collect();
        object.kind = *kinds.entry(key).or_insert(object.kind);
    }
}
