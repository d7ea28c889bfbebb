//! How hot and how squeezed a large draft is. It is cooled in cycles, each a share of all the work
//! before it, so that a run needs no end in sight and loses little when it is stopped. Cycles of
//! dynamics and of hops take turns, and the kind that gains gets more of the work.

use crate::search::context::Clock;
use phipack_common::{Dynamics, Instance, Recipe, Scales};
use serde::{Deserialize, Serialize};

/// The first and the last conditions of a cycle of dynamics. `Recipe` says what each trades.
const SQUEEZE: [f64; 2] = [0.055, 0.001];
const TEMPERATURE: [f64; 2] = [0.032, 0.009];
const MARGIN: [f64; 2] = [1.22, 4.6];
/// The same for a cycle of hops.
const HOP_SQUEEZE: [f64; 2] = [0.01, 0.001];
const HOP_TEMPERATURE: [f64; 2] = [0.05, 0.01];
const HOP_MARGIN: f64 = 1.5;
const FREED: u32 = 6;
/// Hops cannot move the ceiling, so this share of their task is dynamics at this temperature.
const SETTLING_SHARE: f64 = 0.15;
const SETTLING_TEMPERATURE: f64 = 0.001;
/// The share of the work that hops get at first, and its limits. It changes by this factor in the
/// odds with each cycle that gains or fails to.
const FIRST_HOP_SHARE: f64 = 0.25;
const HOP_SHARES: [f64; 2] = [0.1, 0.85];
const LEARNING: f64 = 1.6;
/// The conditions follow this power of the cycle's share that is done. More stay soft for longer.
const LINGERING: f64 = 1.3;
/// Two cycles have this share of all steps before it, and some more for each body. Longer ones end
/// lower, but less often.
const CYCLE_SHARE: f64 = 0.5;
const FIRST_CYCLE: f64 = 80_000.0;
/// They also have at least this many for each thread, so that a cycle outlasts its release.
const CYCLE_PER_THREAD: f64 = 25_000.0;
/// The last cycle leaves this share of a time limit for its release, and this long for each body.
const RELEASE_SHARE: f64 = 0.04;
const RELEASE_SECONDS: f64 = 2e-4;
/// A release that ends higher than its draft by this share was wedged. Later cycles then get this
/// factor more margin, up to the most, and lose it again more slowly. One that was stuck
/// counts thrice.
const WEDGED: f64 = 0.008;
const STUCK: f64 = 0.05;
const CAUTION: f64 = 1.15;
const MOST_CAUTION: f64 = 2.4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Cooling {
    bodies: u64,
    /// The steps of all cycles so far.
    steps: u64,
    /// The present cycle, from its first task on.
    cycle: Option<Cycle>,
    /// The seconds that the last cycle took for a step of each body.
    pace: Option<f64>,
    /// The kind of the next cycle, if none is under way.
    kind: Kind,
    /// The kind of the cycle whose release has yet to be made.
    to_release: Option<Kind>,
    hop_share: f64,
    stoutness: f64,
    caution: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::search) enum Kind {
    Dynamics,
    Hops,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Cycle {
    /// Its steps for each body.
    length: f64,
    /// The share of it that is done.
    done: f64,
    began: f64,
    /// The time limit that it is drawn out to, as no further cycle would fit before that.
    fills: Option<f64>,
}

impl Cooling {
    pub(super) fn new(instance: &Instance, steps: u64) -> Self {
        let bodies = instance.body_count() as u64;
        Self {
            bodies,
            steps,
            cycle: None,
            pace: None,
            kind: Kind::Dynamics,
            to_release: None,
            hop_share: FIRST_HOP_SHARE,
            stoutness: Scales::of(instance).stoutness(),
            caution: 1.0,
        }
    }

    pub(super) fn steps(&self) -> u64 {
        self.steps
    }

    /// The steps so far for each body.
    pub(super) fn age(&self) -> u64 {
        self.steps / self.bodies
    }

    /// The kind of the cycle that has just ended, if one has. It says so once.
    pub(super) fn take_release(&mut self) -> Option<Kind> {
        self.to_release.take()
    }

    /// The steps of the present cycle for each body. A new one suits the threads that can work on it.
    pub(super) fn length(&mut self, threads: usize, clock: Option<Clock>) -> f64 {
        let least = CYCLE_PER_THREAD * threads as f64;
        let cycle = self.cycle.unwrap_or_else(|| self.next_cycle(least, clock));
        self.cycle.insert(cycle).length
    }

    /// The present moment of the cycle, as a task of this many steps.
    pub(super) fn recipe(&self, steps: f64) -> Recipe {
        let done = self.cycle.map_or(0.0, |cycle| cycle.done);
        let hops = Recipe {
            dynamics: None,
            jamming: None,
            steps: 0,
            squeeze: HOP_SQUEEZE,
            temperature: HOP_TEMPERATURE,
            margin: HOP_MARGIN,
            spared: 0.0,
            freed: FREED,
            learning: true,
        };
        let squeeze = SQUEEZE.map(|squeeze| squeeze * self.stoutness);
        let whole = Dynamics { steps: 0, squeeze, temperature: TEMPERATURE, margin: MARGIN };
        let (now, share, warmth) = match self.kind {
            Kind::Dynamics => (whole.at(libm::pow(done, LINGERING)), 1.0, None),
            Kind::Hops => (hops.at(done), SETTLING_SHARE, Some(SETTLING_TEMPERATURE)),
        };
        let (squeeze, margin) =
            ([now.squeeze; 2], (now.margin * self.caution).min(Recipe::MOST_MARGIN));
        let dynamics = Some(Dynamics {
            steps: (steps * share) as u64,
            squeeze,
            temperature: [warmth.unwrap_or(now.temperature); 2],
            margin: [margin; 2],
        });
        Recipe {
            dynamics,
            steps: (steps * (1.0 - share)) as u64,
            squeeze,
            temperature: [now.temperature; 2],
            margin,
            ..hops
        }
    }

    fn next_cycle(&self, least: f64, clock: Option<Clock>) -> Cycle {
        let both = (FIRST_CYCLE + CYCLE_SHARE * self.age() as f64).max(least);
        let length =
            both * if self.kind == Kind::Hops { self.hop_share } else { 1.0 - self.hop_share };
        let began = clock.map_or(0.0, |clock| clock.seconds);
        let (mut cycle, pace) =
            (Cycle { length, done: 0.0, began, fills: None }, self.pace.unwrap_or(0.0));
        let Some(clock) = clock.filter(|clock| began < self.end(clock)) else { return cycle };
        // What is left, if it is too little for two more cycles after these, goes to these.
        let left = self.end(&clock) - began;
        if left < pace * (length + both * (1.0 + CYCLE_SHARE)) {
            match self.kind {
                Kind::Dynamics => cycle.length = (1.0 - self.hop_share) * left / pace,
                Kind::Hops if left < pace * (length + both) => cycle.fills = Some(clock.limit),
                Kind::Hops => {}
            }
        }
        cycle
    }

    /// When the last cycle must end for its release to be in time.
    fn end(&self, clock: &Clock) -> f64 {
        clock.limit * (1.0 - RELEASE_SHARE) - RELEASE_SECONDS * self.bodies as f64
    }

    /// Takes the cycle further by some steps, or by the time, if that is running out faster.
    pub(super) fn spend(&mut self, steps: u64, clock: Option<Clock>) {
        self.steps = self.steps.saturating_add(steps);
        let Some(mut cycle) = self.cycle else { return };
        if cycle.fills.is_none() || cycle.fills != clock.map(|clock| clock.limit) {
            cycle.done += steps as f64 / self.bodies as f64 / cycle.length;
        }
        if let Some(clock) = clock.filter(|clock| cycle.began < self.end(clock)) {
            cycle.done =
                cycle.done.max((clock.seconds - cycle.began) / (self.end(&clock) - cycle.began));
        }
        self.cycle = Some(cycle).filter(|cycle| cycle.done < 1.0);
        if self.cycle.is_none() {
            self.pace = clock
                .filter(|_| cycle.fills.is_none())
                .map(|clock| (clock.seconds - cycle.began) / cycle.length);
            self.to_release = Some(self.kind);
            self.kind = if self.kind == Kind::Hops { Kind::Dynamics } else { Kind::Hops };
        }
    }

    /// Takes note of the ratio by which a cycle's release was higher than its draft, and of whether
    /// it was the lowest so far.
    pub(super) fn released(&mut self, kind: Kind, ratio: f64, is_lowest: bool) {
        let factor = match ratio - 1.0 {
            ..WEDGED => 1.0 / CAUTION.sqrt(),
            ..STUCK => CAUTION,
            _ => CAUTION * CAUTION * CAUTION,
        };
        self.caution = (self.caution * factor).clamp(1.0, MOST_CAUTION);
        let odds = self.hop_share / (1.0 - self.hop_share);
        let odds =
            if is_lowest == (kind == Kind::Hops) { odds * LEARNING } else { odds / LEARNING };
        self.hop_share = (odds / (1.0 + odds)).clamp(HOP_SHARES[0], HOP_SHARES[1]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use phipack_common::samples::Samples;

    /// The seconds of each release, when a second does a hundred tasks of 1,000 steps for each body.
    fn releases(seconds: u32, limit: Option<f64>) -> Vec<f64> {
        let mut cooling = Cooling::new(&Samples::new(1).instance(10), 0);
        let is_release = |&seconds: &f64| {
            let clock = limit.map(|limit| Clock { seconds, limit });
            cooling.length(1, clock);
            cooling.spend(10_000, clock);
            cooling.take_release().is_some()
        };
        (0..100 * seconds).map(|tick| f64::from(tick) / 100.0).filter(is_release).collect()
    }

    #[test]
    fn a_stop_at_any_time_loses_about_a_third_at_most() {
        let releases = releases(3000, None);
        assert!(releases[1] < 1.0 && releases[releases.len() - 1] > 1900.0);
        assert!(releases.windows(2).all(|pair| pair[1] < 1.51 * pair[0] + 1.0), "{releases:?}");
    }

    #[test]
    fn a_cycle_ends_just_before_any_time_limit() {
        for limit in [0.4, 3.0, 17.0, 30.0, 44.0, 600.0] {
            let releases = releases(600, Some(limit));
            assert!(releases.iter().any(|&at| (0.94 * limit..limit).contains(&at)), "{releases:?}");
        }
    }
}
