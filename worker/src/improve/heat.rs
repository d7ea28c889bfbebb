//! The velocities of soft bodies that move with heat, by the leapfrog rule.

use crate::soft::bodies::SoftBodies;
use crate::soft::real::{Quad, Real, vectorised};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// No body is faster than this many typical speeds, so a missed overlap cannot start an explosion.
const TOP_SPEED: f32 = 2.5;

pub(super) struct Heat {
    velocities: Vec<Quad<f32>>,
    /// One over the mass of each free slot's variables. Those that are not to move have zero.
    pub lightness: Vec<Quad<f32>>,
    /// The typical speed of a unit mass.
    speed: f32,
}

impl Heat {
    pub(super) fn new(lightness: Vec<Quad<f32>>) -> Self {
        Self { velocities: vec![[0.0; 4]; lightness.len()], lightness, speed: 0.0 }
    }

    /// Brings each velocity to a temperature, which is given as an energy. It keeps a share, and the rest is new.
    pub(super) fn renew(&mut self, energy: f64, kept: f32, random: &mut Xoshiro256PlusPlus) {
        let before = std::mem::replace(&mut self.speed, energy.sqrt() as f32);
        let (kept, scale) = if before == 0.0 { (0.0, 0.0) } else { (kept, self.speed / before) };
        let renewed = self.speed * (3.0 * (1.0 - kept * kept)).sqrt() / 32768.0;
        for (velocity, lightness) in self.velocities.iter_mut().zip(&self.lightness) {
            let bits: u64 = random.random();
            *velocity = [0, 1, 2, 3].map(|axis| {
                let draw = f32::from((bits >> (16 * axis)) as i16);
                scale * kept * velocity[axis] + renewed * lightness[axis].sqrt() * draw
            });
        }
    }

    /// Changes each velocity by its force for the time of a kick, and then each position for that of a drift.
    pub(super) fn advance(&mut self, soft: &mut SoftBodies<f32>, kick: f32, drift: f32) {
        advance(self, soft, kick, drift);
    }
}

vectorised! {
    fn advance(heat: &mut Heat, soft: &mut SoftBodies<f32>, kick: f32, drift: f32) {
        let top_speed = TOP_SPEED * heat.speed;
        let forces = soft.gradient.as_flattened().iter().zip(heat.lightness.as_flattened());
        let moving = heat.velocities.as_flattened_mut().iter_mut().zip(soft.positions.as_flattened_mut());
        for ((velocity, position), (slope, lightness)) in moving.zip(forces) {
            *velocity = -(kick * slope * lightness - *velocity).greater(-top_speed);
            *velocity = velocity.greater(-top_speed);
            *position += drift * *velocity;
        }
    }
}
