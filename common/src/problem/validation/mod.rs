//! Turns a description into an instance, or says which row and field are wrong.

mod ball;
mod fields;
mod fit;
mod forms;
mod links;
mod masses;
mod names;
mod objects;
mod periodic;
mod prisms;
mod shipping;

use super::trial::is_direct;
use super::{Instance, InstanceError, InstanceSpec, Object, Stands, quota};
use fields::{at_top, in_row, length, share};
use std::sync::Arc;

impl Instance {
    /// Checks a description, and its size before anything is allocated for its bodies.
    pub fn new(spec: InstanceSpec) -> Result<Self, InstanceError> {
        let largest = objects::check_size(&spec)?;
        let base = prisms::base(&spec, largest).map_err(at_top)?;
        let goal = prisms::goal(&spec, largest).map_err(at_top)?;
        length("min_distance", spec.min_distance, largest).map_err(at_top)?;
        length("wall_distance", spec.wall_distance, largest).map_err(at_top)?;
        share("distance_share", spec.distance_share).map_err(at_top)?;
        let object = |index: usize| {
            objects::object(&spec, index, goal, base.side_count(), largest)
                .map_err(|fault| in_row(&spec, index, fault))
        };
        let mut objects =
            (0..spec.objects.len()).map(object).collect::<Result<Vec<Object>, _>>()?;
        let distances = Arc::new(names::distances(&spec, &mut objects, largest)?);
        periodic::open_faces(spec.periodic, &mut objects);
        objects::assign_kinds(&mut objects);
        let mut instance = Self {
            container: prisms::container(&spec, base, goal, distances.clone(), largest)?,
            is_standing: objects.iter().any(|object| object.stands != Stands::Anywhere),
            has_only_spheres: objects.iter().all(|object| object.shape.is_sphere()),
            has_boxes: objects.iter().any(|object| object.shape.is_box()),
            links: Vec::new(),
            spec,
            objects,
            object_of_body: Vec::new(),
            distances,
            largest_radius: largest,
            is_direct: false,
            is_yard: false,
        };
        ball::check(&instance)?;
        periodic::check(&instance)?;
        masses::check(&instance)?;
        shipping::check(&instance)?;
        fit::make_room(&mut instance)?;
        fit::place_fixed(&mut instance)?;
        instance.container.require_size(periodic::least_size(&instance));
        for (index, object) in instance.objects.iter_mut().enumerate() {
            let first = instance.object_of_body.len();
            object.bodies = first..first + object.bodies.len();
            instance.object_of_body.resize(object.bodies.end, index as u32);
        }
        let max_mass = instance.max_mass() * instance.most_containers();
        quota::share_out(&mut instance.objects, max_mass);
        instance.objects.iter_mut().for_each(Object::renew_twin);
        instance.links = links::links(&instance)?;
        instance.is_direct = is_direct(&instance);
        Ok(instance)
    }
}
