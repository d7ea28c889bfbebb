//! The best measure over time, in bounded space.

const MOST_POINTS: usize = 512;

/// Pairs of seconds and a figure that falls, oldest first.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct History(Vec<(f64, f64)>);

impl History {
    /// Adds a gain. When there are too many, the one that shows least on a plot makes room.
    pub(super) fn record(&mut self, seconds: f64, height: f64) {
        let points = &mut self.0;
        if points.last().is_some_and(|&(_, last)| last <= height) {
            return;
        }
        points.push((seconds, height));
        if points.len() > MOST_POINTS {
            // The area under the step, with time on a logarithmic axis.
            let area = |k: usize| {
                (points[k - 1].1 - points[k].1) * (points[k + 1].0.ln_1p() - points[k].0.ln_1p())
            };
            let least = (1..points.len() - 1).min_by(|&a, &b| area(a).total_cmp(&area(b)));
            points.remove(least.unwrap_or(1));
        }
    }

    pub(super) fn points(&self) -> &[(f64, f64)] {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stays_bounded_and_keeps_its_ends_and_large_steps() {
        let mut history = History::default();
        let height = |step: u32| if step < 700 { 90.0 } else { 50.0 } - f64::from(step) * 1e-4;
        (0..3000).for_each(|step| history.record(f64::from(step), height(step)));
        history.record(4000.0, 60.0);
        let points = history.points();
        assert_eq!(points.len(), MOST_POINTS);
        assert_eq!((points[0], points[MOST_POINTS - 1]), ((0.0, 90.0), (2999.0, height(2999))));
        assert!(points.contains(&(700.0, height(700))));
    }
}
