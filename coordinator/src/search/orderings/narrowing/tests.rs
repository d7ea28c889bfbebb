//! The rules for centres, radius and samples, on rounds made by hand.

use super::*;
use phipack_common::samples::{over_rectangle, spheres};

const TUNING: Tuning = Tuning {
    first_samples: 4,
    least_samples: 2,
    most_samples: 6,
    samples_step: 2,
    mu: 0.5,
    eta: 2.0,
};

/// A search whose orderings are one number each, which tells where it was drawn.
struct Rounds {
    narrowing: Narrowing,
    metric: Metric,
}

impl Rounds {
    /// The first round ranks orderings 2, 0 and 3 first, at the heights 10, 11 and 12.
    fn new() -> Self {
        let sizes = (1..=12).map(|size| spheres(1, f64::from(size))).collect();
        let metric = Metric::new(&over_rectangle([30.0; 2], sizes));
        let mut narrowing = Narrowing::new(TUNING);
        for (name, height) in (0..).zip([11.0, 13.0, 10.0, 12.0]) {
            narrowing.record(&metric, 0, &[name], Some(height));
        }
        Self { narrowing, metric }
    }

    /// Results `k` of neighbourhood `n` is ordering `100·(n + 1) + k`. The heights repeat as needed.
    fn play(&mut self, heights: [&[f64]; 3]) -> [bool; 3] {
        let (mut changed, samples) = (None, self.narrowing.samples());
        for (neighbourhood, heights) in heights.into_iter().enumerate() {
            for (k, &height) in (0..samples).zip(heights.iter().cycle()) {
                assert_eq!(changed, None);
                let name = 100 * (neighbourhood as u32 + 1) + k;
                changed = self.narrowing.record(&self.metric, neighbourhood, &[name], Some(height));
            }
        }
        changed.unwrap()
    }

    fn centres(&self) -> Vec<u32> {
        self.narrowing.centres.iter().map(|centre| centre.ordering[0]).collect()
    }

    fn schedule(&self) -> (f64, u32) {
        (self.narrowing.radius(&self.metric) / self.metric.beta, self.narrowing.samples())
    }
}

const WORSE: [&[f64]; 3] = [&[20.0, 21.0], &[22.0, 23.0], &[24.0, 25.0]];

#[test]
fn the_first_centres_are_the_best_three_at_radius_beta() {
    let rounds = Rounds::new();
    assert_eq!((rounds.centres(), rounds.schedule()), (vec![2, 0, 3], (1.0, 4)));
}

#[test]
fn a_gain_makes_the_first_centre_and_its_old_centre_the_second() {
    let mut rounds = Rounds::new();
    let changed = rounds.play([WORSE[0], WORSE[1], &[15.0, 9.0, 15.0, 15.0]]);
    assert_eq!((rounds.centres(), changed), (vec![301, 3, 3], [true, true, false]));
}

#[test]
fn without_a_gain_the_first_two_centres_stay() {
    let mut rounds = Rounds::new();
    assert_eq!((rounds.play(WORSE), rounds.centres()), ([false, false, true], vec![2, 0, 2]));
}

#[test]
fn the_third_centre_goes_by_mean_less_spread_and_not_by_mean_or_least() {
    let mut rounds = Rounds::new();
    // m − 2σ is 13, 12 and 14.
    rounds.play([&[13.1, 13.3], &[14.0, 18.0], &[15.0, 17.0]]);
    assert_eq!(rounds.centres()[2], 0);
}

#[test]
fn radius_and_samples_follow_gains_within_their_limits() {
    let mut rounds = Rounds::new();
    let mut after = |heights: [&[f64]; 3]| {
        rounds.play(heights);
        rounds.schedule()
    };
    assert_eq!([after(WORSE), after(WORSE)], [(0.5, 2), (0.25, 2)]);
    let gains = [9.0, 8.0, 7.0].map(|height| after([&[height, 20.0], WORSE[1], WORSE[2]]));
    assert_eq!(gains, [(0.5, 4), (1.0, 6), (1.0, 6)]);
}

#[test]
fn a_tie_is_no_gain() {
    let mut rounds = Rounds::new();
    rounds.play([&[10.0, 20.0], WORSE[1], WORSE[2]]);
    assert_eq!((rounds.centres()[0], rounds.schedule()), (2, (0.5, 2)));
}

#[test]
fn it_stops_when_the_radius_is_below_alpha() {
    let mut rounds = Rounds::new();
    // β is √572 times the least difference in size, and α is √2 times it.
    let stopped = [(); 5].map(|()| {
        rounds.play(WORSE);
        rounds.narrowing.has_stopped()
    });
    assert_eq!(stopped, [false, false, false, false, true]);
}

#[test]
fn it_stops_when_most_heights_are_equal_in_every_neighbourhood() {
    for (last, stopped) in [(&[24.0][..], true), (&[24.0, 24.0, 24.0, 25.0], false)] {
        let mut rounds = Rounds::new();
        rounds.play([&[20.0], &[22.0], last]);
        assert_eq!(rounds.narrowing.has_stopped(), stopped);
    }
}

#[test]
fn the_published_samples_move_by_25_between_50_and_300() {
    let Tuning { least_samples, samples_step, most_samples, .. } =
        Tuning::published(&PaperSettings::default());
    assert_eq!([least_samples, samples_step, most_samples], [50, 25, 300]);
}
