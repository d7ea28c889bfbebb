//! Ties a checkpoint to its instance.

use crc32fast::Hasher;
use phipack_common::{Circle, Goal, Instance, Stands};

/// A checksum of all that decides a search, however the file spelt it. The title and the unit
/// are left out.
/// Checkpoints store it, so the value for an instance must stay the same in every release.
pub(super) fn fingerprint(instance: &Instance) -> u32 {
    let spec = instance.spec();
    let mut sum = Sum(Hasher::new());
    sum.numbers(spec.base.as_flattened());
    sum.numbers(&[spec.min_distance, spec.wall_distance]);
    for (object, row) in instance.objects().iter().zip(&spec.objects) {
        let shape = &object.shape;
        sum.text(&object.id);
        sum.numbers(&[shape.radius, shape.half_length, shape.top.height, shape.bottom.height]);
        sum.numbers(&[object.clearance, row.count as f64]);
        sum.numbers(row.face_distances.as_deref().unwrap_or_default());
    }
    for pair in &spec.pair_distances {
        sum.text(&pair.a);
        sum.text(&pair.b);
        sum.numbers(&[pair.distance]);
    }
    add_where_given(&mut sum, instance);
    sum.0.finalize()
}

/// An instance with none of these fields has the sum that it had before there were any. Nor do
/// masses, values and groups count where they change nothing, as a table may have had them unread.
fn add_where_given(sum: &mut Sum, instance: &Instance) {
    let spec = instance.spec();
    let round = |circle: Option<Circle>| {
        circle.map_or(Vec::new(), |circle| vec![circle.centre[0], circle.centre[1], circle.radius])
    };
    sum.field("circle", &round(spec.circle));
    if instance.goal() != Goal::Height {
        sum.field(instance.goal().word(), spec.height.as_slice());
    }
    spec.periodic.into_iter().for_each(|axes| sum.text(axes.word()));
    sum.field("max_mass", spec.max_mass.as_slice());
    sum.field("support_share", spec.support_share.as_slice());
    sum.field("balance", spec.balance.as_slice());
    spec.door.into_iter().for_each(|door| sum.field("door", &[door.width, door.height]));
    sum.field("count", spec.containers.map(|_| instance.most_containers()).as_slice());
    sum.field("heavy_below", spec.heavy_below.then_some(1.0).as_slice());
    let is_weighed = instance.is_standing() || spec.max_mass.is_some() || spec.balance.is_some();
    for (row, object) in instance.objects().iter().enumerate() {
        let row = row as f64;
        let given = [
            (object.stands.word(), 0.0, object.stands != Stands::Anywhere),
            ("mass", object.mass, is_weighed && object.mass > 0.0),
            ("max_load", object.max_load, is_weighed && object.max_load.is_finite()),
            ("max_tiers", f64::from(object.max_tiers), object.max_tiers < u32::MAX),
            ("stop", object.stop.map_or(0.0, f64::from), object.stop.is_some()),
        ];
        given
            .iter()
            .filter(|entry| entry.2)
            .for_each(|&(name, value, _)| sum.field(name, &[row, value]));
    }
    add_boxes_and_rooms(sum, instance);
    for obstacle in &spec.obstacles {
        sum.field(
            "obstacle",
            &[
                obstacle.bottom.unwrap_or(0.0),
                obstacle.top.unwrap_or(f64::INFINITY),
                obstacle.clearance,
            ],
        );
        sum.numbers(obstacle.base.as_flattened());
        sum.numbers(&round(obstacle.circle));
    }
    for (row, object) in spec.objects.iter().enumerate() {
        let row = row as f64;
        object.at.into_iter().for_each(|[x, y, z]| sum.field("at", &[row, x, y, z]));
        let value = object.value.filter(|_| instance.goal() == Goal::Fill);
        value.into_iter().for_each(|value| sum.field("value", &[row, value]));
        let group = object.group.iter().filter(|_| !spec.pair_distances.is_empty());
        group.for_each(|group| sum.field(&format!("group {group}"), &[row]));
        sum.field("max", object.is_filler.then_some(row).as_slice());
    }
}

fn add_boxes_and_rooms(sum: &mut Sum, instance: &Instance) {
    let spec = instance.spec();
    let nonzero =
        |value: f64, row: usize| if value == 0.0 { Vec::new() } else { vec![row as f64, value] };
    sum.field("sphere", &nonzero(f64::from(spec.is_ball), 0));
    sum.field("distance_share", &nonzero(spec.distance_share, 0));
    for (row, pair) in spec.pair_distances.iter().enumerate() {
        sum.field("share", &nonzero(pair.share, row));
    }
    for (row, obstacle) in spec.obstacles.iter().enumerate() {
        sum.field("plinth", &nonzero(f64::from(obstacle.is_plinth), row));
    }
    for (row, object) in instance.objects().iter().enumerate() {
        let ([x, y], form) = (object.shape.core, object.form());
        if object.shape.is_box() {
            sum.field("box", &[row as f64, x, y, f64::from(object.has_twin()), object.volume()]);
        }
        form.legs.into_iter().for_each(|legs| sum.field("legs", &[row as f64, legs]));
    }
    for link in instance.links() {
        sum.field("link", &[link.bodies[0] as f64, link.bodies[1] as f64, link.weight]);
    }
}

struct Sum(Hasher);

impl Sum {
    /// Adds nothing for a field without numbers.
    fn field(&mut self, name: &str, numbers: &[f64]) {
        if !numbers.is_empty() {
            self.text(name);
            self.numbers(numbers);
        }
    }

    fn numbers(&mut self, numbers: &[f64]) {
        self.0.update(&(numbers.len() as u64).to_le_bytes());
        // Adding zero makes -0 and 0 alike.
        numbers.iter().for_each(|number| self.0.update(&(number + 0.0).to_le_bytes()));
    }

    fn text(&mut self, text: &str) {
        self.0.update(&(text.len() as u64).to_le_bytes());
        self.0.update(text.as_bytes());
    }
}
