//! Narrowing neighbourhoods: rounds of orderings drawn around three centres, within a radius that
//! shrinks when a round brings no gain.

use super::metric::{Metric, random_ordering};
use crate::search::findings::Rounds;
use crate::search::settings::PaperSettings;
use phipack_common::Instance;
use rand::rngs::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

/// The search stops when more than this share of the heights are equal in each neighbourhood.
const EQUAL_SHARE: f64 = 0.8;
/// Heights that differ by less than this share are equal.
const TIE: f64 = 1e-9;

/// How ρ and λ change from round to round.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tuning {
    pub first_samples: u32,
    pub least_samples: u32,
    pub most_samples: u32,
    pub samples_step: u32,
    pub mu: f64,
    pub eta: f64,
}

impl Tuning {
    /// λ moves by 25 between 50 and 300. A first λ outside that range widens it.
    pub fn published(&PaperSettings { lambda, mu, eta, .. }: &PaperSettings) -> Self {
        let (least_samples, most_samples) = (lambda.min(50), lambda.max(300));
        Self { first_samples: lambda, least_samples, most_samples, samples_step: 25, mu, eta }
    }
}

/// An ordering and its height, F.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Ranked {
    ordering: Vec<u32>,
    height: f64,
}

/// What one neighbourhood has given in this round.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Results {
    heights: Vec<f64>,
    /// The lowest orderings, lowest first.
    lowest: Vec<Ranked>,
}

impl Results {
    fn add(&mut self, ordering: &[u32], height: f64, kept: usize) {
        self.heights.push(height);
        let rank = self.lowest.partition_point(|ranked| ranked.height <= height);
        if rank < kept {
            self.lowest.insert(rank, Ranked { ordering: ordering.to_vec(), height });
            self.lowest.truncate(kept);
        }
    }

    fn least(&self) -> f64 {
        self.lowest.first().map_or(f64::INFINITY, |ranked| ranked.height)
    }

    /// m − ησ: how low a lucky draw from this neighbourhood is likely to be.
    fn promise(&self, eta: f64) -> f64 {
        if self.heights.is_empty() {
            return f64::INFINITY;
        }
        let count = self.heights.len() as f64;
        let mean = self.heights.iter().sum::<f64>() / count;
        let squares: f64 =
            self.heights.iter().map(|height| (height - mean) * (height - mean)).sum();
        mean - eta * (squares / count).sqrt()
    }

    fn most_equal(&mut self) -> usize {
        self.heights.sort_by(f64::total_cmp);
        self.heights.chunk_by(|a, b| b - a <= TIE * a).map(<[f64]>::len).max().unwrap_or(0)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Narrowing {
    tuning: Tuning,
    /// Three centres, the best ordering first; or none, during the first round.
    centres: Vec<Ranked>,
    /// ρ as a share of β.
    share: f64,
    samples: u32,
    round: u64,
    drawn: u32,
    recorded: u32,
    results: [Results; 3],
    stopped: bool,
}

impl Narrowing {
    pub fn new(tuning: Tuning) -> Self {
        Self {
            tuning,
            centres: Vec::new(),
            share: 1.0,
            samples: tuning.first_samples,
            round: 0,
            drawn: 0,
            recorded: 0,
            results: Default::default(),
            stopped: false,
        }
    }

    /// Goes on from the start of the round that was under way.
    pub fn carry_on(tuning: Tuning, rounds: Option<Rounds>) -> Self {
        let Some(Rounds { done, share, samples, stopped, centres }) = rounds else {
            return Self::new(tuning);
        };
        let centres = centres.into_iter().map(|(ordering, height)| Ranked { ordering, height });
        let samples = samples.clamp(tuning.least_samples, tuning.most_samples);
        Self {
            centres: centres.collect(),
            share,
            samples,
            round: done,
            stopped,
            ..Self::new(tuning)
        }
    }

    pub fn rounds(&self) -> Rounds {
        let centres = self.centres.iter().map(|centre| (centre.ordering.clone(), centre.height));
        let &Self { round, share, samples, stopped, .. } = self;
        Rounds { done: round, share, samples, stopped, centres: centres.collect() }
    }

    /// Begins again from random orderings, after the stopping rules were met.
    pub fn restart(&mut self) {
        *self = Self { round: self.round, ..Self::new(self.tuning) };
    }

    pub fn round(&self) -> u64 {
        self.round
    }

    pub fn radius(&self, metric: &Metric) -> f64 {
        self.share * metric.beta
    }

    pub fn samples(&self) -> u32 {
        self.samples
    }

    pub fn has_stopped(&self) -> bool {
        self.stopped
    }

    fn round_size(&self) -> u32 {
        self.samples * if self.centres.is_empty() { 1 } else { 3 }
    }

    /// The next ordering of this round and its neighbourhood, unless all are drawn.
    pub fn draw(
        &mut self,
        instance: &Instance,
        metric: &Metric,
        random: &mut Xoshiro256PlusPlus,
    ) -> Option<(usize, Vec<u32>)> {
        if self.stopped || self.drawn == self.round_size() {
            return None;
        }
        let neighbourhood = self.drawn as usize % self.centres.len().max(1);
        self.drawn += 1;
        let ordering = if let Some(centre) = self.centres.get(neighbourhood) {
            let radius = self.radius(metric);
            metric.draw_near(instance, &centre.ordering, radius, random)
        } else {
            random_ordering(instance, random)
        };
        Some((neighbourhood, ordering))
    }

    /// Takes the height of a drawn ordering, or that it has none. If that ends the round, it
    /// returns which centres changed.
    pub fn record(
        &mut self,
        metric: &Metric,
        neighbourhood: usize,
        ordering: &[u32],
        height: Option<f64>,
    ) -> Option<[bool; 3]> {
        if let Some(height) = height {
            let kept = if self.centres.is_empty() { 3 } else { 1 };
            self.results[neighbourhood].add(ordering, height, kept);
        }
        self.recorded += 1;
        (self.recorded == self.round_size()).then(|| self.end_round(metric))
    }

    fn end_round(&mut self, metric: &Metric) -> [bool; 3] {
        let mut results = std::mem::take(&mut self.results);
        (self.drawn, self.recorded) = (0, 0);
        self.round += 1;
        if self.centres.is_empty() {
            self.centres = results[0].lowest.iter().cycle().take(3).cloned().collect();
            self.stopped = metric.beta == 0.0 && !self.centres.is_empty();
            return [true; 3];
        }
        let equal = EQUAL_SHARE * f64::from(self.samples);
        let levelled = results.iter_mut().all(|results| results.most_equal() as f64 > equal);
        let old = self.centres.clone();
        let improved = self.move_centres(&old, &results);
        self.resize(improved);
        self.stopped = levelled || self.radius(metric) < metric.alpha;
        [0, 1, 2].map(|k| self.centres[k].ordering != old[k].ordering)
    }

    /// Applies the three centre rules, and returns whether the round improved the best.
    fn move_centres(&mut self, old: &[Ranked], results: &[Results; 3]) -> bool {
        let least_by = |value: &dyn Fn(&Results) -> f64| {
            (0..3).min_by(|&a, &b| value(&results[a]).total_cmp(&value(&results[b]))).unwrap_or(0)
        };
        let lowest = least_by(&Results::least);
        let improved = results[lowest].least() < old[0].height * (1.0 - TIE);
        if improved {
            self.centres[0] = results[lowest].lowest[0].clone();
            self.centres[1] = old[lowest].clone();
        }
        self.centres[2] = old[least_by(&|results| results.promise(self.tuning.eta))].clone();
        improved
    }

    fn resize(&mut self, improved: bool) {
        let Tuning { least_samples, most_samples, samples_step, mu, .. } = self.tuning;
        (self.share, self.samples) = if improved {
            ((self.share / mu).min(1.0), (self.samples + samples_step).min(most_samples))
        } else {
            (self.share * mu, self.samples.saturating_sub(samples_step).max(least_samples))
        };
    }
}

#[cfg(test)]
mod tests;
