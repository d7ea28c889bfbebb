//! How long a run has had nobody to compute for it.

/// Times are the run's own seconds.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Attendance {
    alone_since: Option<f64>,
    /// The spells that are over.
    earlier: f64,
}

/// The time for which a coordinator has had no worker, since it was started.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Absence {
    /// The seconds of the present spell, if there is no worker now.
    pub present: Option<f64>,
    /// The seconds of all spells.
    pub total: f64,
}

impl Attendance {
    pub(super) fn note(&mut self, threads: usize, now: f64) {
        if threads == 0 {
            self.alone_since.get_or_insert(now);
        } else if let Some(since) = self.alone_since.take() {
            self.earlier += now - since;
        }
    }

    pub(super) fn absence(&self, now: f64) -> Absence {
        let present = self.alone_since.map(|since| now - since);
        Absence { present, total: self.earlier + present.unwrap_or(0.0) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_adds_up_the_spells_and_knows_the_present_one() {
        let mut attendance = Attendance::default();
        for (threads, now) in [(0, 1.0), (0, 2.0), (4, 3.0), (2, 5.0)] {
            attendance.note(threads, now);
        }
        assert_eq!(attendance.absence(6.0), Absence { present: None, total: 2.0 });
        attendance.note(0, 7.0);
        assert_eq!(attendance.absence(10.0), Absence { present: Some(3.0), total: 5.0 });
    }
}
