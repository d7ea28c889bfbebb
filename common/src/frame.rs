//! The same instance at unit size and at the origin, where workers compute.

use crate::{Instance, Point, Shape};

/// The shift and scale between an instance and its [normalised](Instance::normalised) twin.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    origin: Point,
    /// The instance's length that is 1 in the twin.
    pub unit: f64,
}

impl Frame {
    /// A position of the instance, in the twin.
    pub fn inward(&self, at: Point) -> Point {
        std::array::from_fn(|axis| (at[axis] - self.origin[axis]) / self.unit)
    }

    /// A position of the twin, in the instance.
    pub fn outward(&self, at: Point) -> Point {
        std::array::from_fn(|axis| at[axis] * self.unit + self.origin[axis])
    }

    pub(crate) fn plan_inward(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [x, y, _] = self.inward([x, y, 0.0]);
        [x, y]
    }
}

impl Instance {
    /// A twin whose largest radius is 1 and whose base's bounding box starts at the origin, so
    /// that one set of constants serves every unit of length. Its `spec` is empty.
    pub fn normalised(&self) -> (Instance, Frame) {
        let ([x, y], unit) = (self.base.bounds()[0], self.largest_radius);
        let frame = Frame { origin: [x, y, 0.0], unit };
        let mut objects = self.objects.clone();
        for object in &mut objects {
            let Shape { radius, half_length, top, bottom } = object.shape;
            object.shape = Shape::new(
                radius / unit,
                half_length / unit,
                top.height / unit,
                bottom.height / unit,
            );
            object.anchor = frame.plan_inward(object.anchor);
            for length in object.faces.iter_mut().chain([&mut object.clearance, &mut object.reach])
            {
                *length /= unit;
            }
        }
        let twin = Instance {
            spec: Default::default(),
            base: self.base.in_frame(&frame),
            objects,
            object_of_body: self.object_of_body.clone(),
            min_distance: self.min_distance / unit,
            pairs: self.pairs.iter().map(|(&pair, distance)| (pair, distance / unit)).collect(),
            largest_radius: 1.0,
        };
        (twin, frame)
    }
}
