//! Ties a checkpoint to its instance.

use crc32fast::Hasher;
use phipack_common::Instance;

/// A checksum of all that decides a search, however the file spelt it. The title is left out.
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
        sum.numbers(&[object.clearance, object.bodies.len() as f64]);
        sum.numbers(row.face_distances.as_deref().unwrap_or_default());
    }
    for pair in &spec.pair_distances {
        sum.text(&pair.a);
        sum.text(&pair.b);
        sum.numbers(&[pair.distance]);
    }
    sum.0.finalize()
}

struct Sum(Hasher);

impl Sum {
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
