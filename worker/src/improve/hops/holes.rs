//! Finds room for a body: sixteen trial spots slide at once, away from the hulls that they overlap.

use crate::improve::configuration::Configuration;
use crate::soft::hull::Hull;
use crate::soft::real::{LANES, Real, vectorised};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// How far spots are scattered, in mean sizes, and how often they slide.
const RANGE: f64 = 1.3;
const SLIDES: usize = 6;

type Spots = [[f32; LANES]; 3];

/// A hull's centre, and the sum of its sizes and those of the body that is looking for room.
#[derive(Clone, Copy)]
struct Obstacle {
    centre: [f32; 3],
    sum: Hull,
}

/// A face, which a spot must keep `normal·spot ≥ offset` from.
#[derive(Clone, Copy)]
struct Plane {
    normal: [f32; 3],
    offset: f32,
}

#[derive(Default)]
pub(crate) struct HoleFinder {
    obstacles: Vec<Obstacle>,
    planes: Vec<Plane>,
    pub steps: u64,
}

impl HoleFinder {
    /// The emptiest spot for a body near `around`, and its sum of squared overlaps there. The
    /// body's present place counts as taken.
    pub(crate) fn near(
        &mut self,
        configuration: &Configuration,
        object: u32,
        around: [f32; 3],
        random: &mut Xoshiro256PlusPlus,
    ) -> ([f32; 3], f32) {
        let range = (RANGE * configuration.model.mean_size) as f32;
        self.gather(configuration, object, around, 1.5 * range);
        let mut spots: Spots = std::array::from_fn(|axis| {
            std::array::from_fn(|_| {
                around[axis]
                    + range * configuration.model.freedom[axis] * random.random_range(-1.0..1.0f32)
            })
        });
        let energies = slide(&mut spots, &self.obstacles, &self.planes);
        self.steps += (SLIDES * (8 * self.obstacles.len() + self.planes.len())
            + configuration.objects.len()) as u64;
        let strayed =
            |lane: usize| (0..3).any(|axis| (spots[axis][lane] - around[axis]).abs() > 1.3 * range);
        let score = |lane: usize| if strayed(lane) { f32::MAX } else { energies[lane] };
        let best = (0..LANES).min_by(|&a, &b| score(a).total_cmp(&score(b))).unwrap_or(0);
        ([0, 1, 2].map(|axis| spots[axis][best]), score(best))
    }

    fn gather(&mut self, configuration: &Configuration, object: u32, around: [f32; 3], range: f32) {
        let hull = &configuration.model.hulls[object as usize];
        self.obstacles.clear();
        configuration.hulls.each_within(
            hull,
            around,
            range,
            0..configuration.objects.len(),
            |slot| {
                let (other, [x, y, z]) =
                    (configuration.hull(slot), configuration.positions()[slot]);
                let sum = Hull {
                    radius: hull.radius + other.radius,
                    half_length: hull.half_length + other.half_length,
                    rounding: hull.rounding + other.rounding,
                    shift: 0.0,
                };
                self.obstacles.push(Obstacle { centre: [x, y, z + other.shift - hull.shift], sum });
            },
        );
        let (model, size) = (configuration.model, configuration.size);
        let (container, at) = (model.instance.container(), around.map(f64::from));
        self.planes.clear();
        container.walls_near(model.object(object), at, size, f64::from(1.5 * range), |wall| {
            let offset = (wall.offset(0.0) - wall.motion * size) as f32;
            self.planes.push(Plane { normal: wall.normal.map(|value| value as f32), offset });
        });
    }
}

vectorised! {
    /// Moves each spot by the mean of its pushes, some times over, and returns its last energy.
    fn slide(spots: &mut Spots, obstacles: &[Obstacle], planes: &[Plane]) -> [f32; LANES] {
        let mut energy = [0.0; LANES];
        for _ in 0..SLIDES {
            let (mut push, mut touching) = ([[0.0f32; LANES]; 3], [0.0f32; LANES]);
            energy = [0.0; LANES];
            for Obstacle { centre, sum } in obstacles {
                for lane in 0..LANES {
                    let (x, y, z) = (spots[0][lane] - centre[0], spots[1][lane] - centre[1], spots[2][lane] - centre[2]);
                    let s = (x * x + y * y).sqrt().greater(f32::TINY);
                    let (side, above) = (s - sum.radius, z.abs() - sum.half_length);
                    let (deepest, beside) = (side.greater(above), side > above);
                    let inside = deepest <= f32::TINY;
                    let out = if inside { f32::from(beside) } else { side.greater(0.0) };
                    let up = if inside { f32::from(!beside) } else { above.greater(0.0) };
                    let length = (out * out + up * up).sqrt();
                    let overlap = (sum.rounding - if inside { deepest } else { length }).greater(0.0);
                    let scale = overlap / (length * s);
                    push[0][lane] += scale * out * x;
                    push[1][lane] += scale * out * y;
                    push[2][lane] += (scale * up * s).copysign(z);
                    energy[lane] += overlap * overlap;
                    touching[lane] += f32::from(overlap > 0.0);
                }
            }
            for Plane { normal, offset } in planes {
                for lane in 0..LANES {
                    let depth = normal[0] * spots[0][lane] + normal[1] * spots[1][lane] + normal[2] * spots[2][lane];
                    let overlap = (offset - depth).greater(0.0);
                    push[0][lane] += overlap * normal[0];
                    push[1][lane] += overlap * normal[1];
                    push[2][lane] += overlap * normal[2];
                    energy[lane] += overlap * overlap;
                    touching[lane] += f32::from(overlap > 0.0);
                }
            }
            for lane in 0..LANES {
                let share = 1.0 / (0.6 + 0.3 * touching[lane]);
                spots[0][lane] += share * push[0][lane];
                spots[1][lane] += share * push[1][lane];
                spots[2][lane] += share * push[2][lane];
            }
        }
        energy
    }
}
