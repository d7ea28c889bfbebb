//! Decides when a run ends for want of workers.

use crate::run::Ending;
use std::time::Duration;

pub(super) struct Desertion {
    give_up_after: Option<Duration>,
    /// How long the first worker may take. A run that resumes near its end has less time than that.
    grace: Duration,
    /// The count of refusals when a worker was last connected, if one ever was.
    refusals_before: Option<u64>,
    has_gone_on: bool,
}

impl Desertion {
    pub(super) fn new(give_up_after: Option<Duration>, grace: Duration) -> Self {
        Self { give_up_after, grace, refusals_before: None, has_gone_on: false }
    }

    /// Takes the ending that the run has by itself, and the seconds for which it has had no worker.
    /// Time that ran out while the workers were kept out is no end to a run.
    pub(super) fn judge(
        &mut self,
        ending: Option<Ending>,
        waited: Option<f64>,
        refusals: u64,
    ) -> Option<Ending> {
        self.has_gone_on |= ending.is_none();
        let Some(waited) = waited else {
            self.refusals_before = Some(refusals);
            return ending;
        };
        let refused = refusals - self.refusals_before.unwrap_or(0);
        let none_came = self.refusals_before.is_none() && waited >= self.grace.as_secs_f64();
        let is_deserted = match ending {
            Some(Ending::Time) => self.has_gone_on && (refused > 0 || none_came),
            Some(_) => false,
            None => self.give_up_after.is_some_and(|most| waited >= most.as_secs_f64()),
        };
        if is_deserted && refused > 0 {
            tracing::error!(refused, "every worker that came was turned away; their logs say why");
        }
        if is_deserted { Some(Ending::NoWorkers) } else { ending }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each moment has the seconds without a worker and the refusals so far. Time is up at the last.
    fn ending(moments: &[(Option<f64>, u64)]) -> Option<Ending> {
        let mut desertion = Desertion::new(None, Duration::from_secs(20));
        let (&(waited, refusals), earlier) = moments.split_last().unwrap();
        for &(waited, refusals) in earlier {
            assert_eq!(desertion.judge(None, waited, refusals), None);
        }
        desertion.judge(Some(Ending::Time), waited, refusals)
    }

    #[test]
    fn time_that_ran_out_with_the_workers_kept_out_is_no_end() {
        let deserted = Some(Ending::NoWorkers);
        assert_eq!(ending(&[(Some(0.0), 0), (Some(1.0), 1)]), deserted, "all were refused");
        assert_eq!(ending(&[(None, 2), (Some(1.0), 3)]), deserted, "their successors were");
        assert_eq!(ending(&[(Some(0.0), 0), (Some(20.0), 0)]), deserted, "none came");
    }

    #[test]
    fn any_other_time_limit_is() {
        let ended = Some(Ending::Time);
        assert_eq!(ending(&[(Some(0.0), 0), (None, 5)]), ended, "only some were refused");
        assert_eq!(ending(&[(None, 5), (Some(99.0), 5)]), ended, "they left of their own accord");
        assert_eq!(ending(&[(Some(0.0), 0), (Some(1.0), 0)]), ended, "it resumed near its end");
        assert_eq!(ending(&[(Some(0.0), 1)]), ended, "it was over before it resumed");
    }
}
