//! Grading with heat. The spheres fly as in dynamics, and so do their radii, so that each place tries many
//! sizes. That ends lower than settling does in the same time.

use super::grading::Grading;
use super::heat::Heat;
use crate::soft::bodies::SoftBodies;
use phipack_common::Jamming;
use rand::rngs::Xoshiro256PlusPlus;

/// The sizes are ranked again after a flight of this many steps in time, each this long.
const FLIGHT: usize = 4;
const TIME_STEP: f32 = 0.39;
/// What a flight and a list cost for each body.
const FLIGHT_STEPS: u64 = 24;
const LIST_STEPS: u64 = 60;
/// The share of its speed that a body keeps from one flight to the next.
const KEPT_SPEED: f32 = 0.86;
/// A sphere's mass grows with its area, as its contacts do, from this share of the mean size on. Its radius
/// has this many times that mass. With less of either, the steps in time would have to be shorter.
const LEAST_SIZE: f32 = 0.8;
const RADIUS_MASS: f32 = 2.1;
/// The skin of the lists is this many mean sizes, times the fourth root of the squeeze. They last until a typical
/// body would have flown this share of it.
const SKIN: f64 = 0.84;
const LIST_WAY: f64 = 0.78;
/// The shares of what the radii lack, and of the force on the size, that each flight makes up for.
const CORRECTION: f64 = 0.5;
const STRETCH_GAIN: f32 = 0.015;

/// Runs a jamming for as long as it is warm, and gives the share of its steps that this took. `press` sets the
/// margin and the pressure for a squeeze.
pub(super) fn run(
    soft: &mut SoftBodies<f32>,
    grading: &mut Grading,
    jamming: &Jamming,
    press: impl Fn(&mut SoftBodies<f32>, f64),
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> f64 {
    let (model, usual_skin) = (soft.model, soft.skin);
    let mut heat = Heat::new(vec![[0.0; 4]; soft.free()]);
    // The first slot keeps its sphere, and has the size in place of its swelling.
    heat.lightness[0][..3].fill(lightness(grading.first_size));
    let share_of = |steps: u64| (steps * heat.lightness.len() as u64) as f64 / jamming.steps as f64;
    let [flight_share, list_share] = [FLIGHT_STEPS, LIST_STEPS].map(share_of);
    let (mut done, mut way_left) = (0.0, 0.0);
    while done < 1.0 && !stopped() {
        let (squeeze, softness) = jamming.at(done);
        let Some(temperature) = jamming.temperature(squeeze) else { break };
        let energy = temperature * model.energy_unit(squeeze);
        let way = energy.sqrt() * f64::from(TIME_STEP) * FLIGHT as f64;
        grading.even_out(CORRECTION, squeeze * softness * model.mean_size);
        if way > way_left {
            soft.skin = SKIN * model.mean_size * squeeze.sqrt().sqrt();
            press(soft, squeeze);
            grading.hand_out(soft);
            for (slot, size) in grading.sizes() {
                let light = lightness(size);
                heat.lightness[slot] = [light, light, light, light / RADIUS_MASS];
            }
            (done, way_left) = (done + list_share, LIST_WAY * soft.skin);
        }
        grading.set_springs(soft, squeeze, softness);
        heat.renew(energy, KEPT_SPEED, random);
        fly(soft, &mut heat);
        grading.rank(soft);
        (done, way_left) = (done + flight_share, way_left - way);
    }
    soft.skin = usual_skin;
    done
}

/// The size follows the force on it before the flight, when the radii are still true.
fn fly(soft: &mut SoftBodies<f32>, heat: &mut Heat) {
    soft.evaluate();
    let slope = soft.stretching_slope();
    heat.advance(soft, TIME_STEP, TIME_STEP);
    for _ in 1..FLIGHT {
        soft.evaluate();
        heat.advance(soft, TIME_STEP, TIME_STEP);
    }
    soft.stretch_by(-STRETCH_GAIN * slope);
}

fn lightness(size: f32) -> f32 {
    1.0 / (size * size).max(LEAST_SIZE * LEAST_SIZE)
}
