//! The beds of an ensemble, which a run measures and writes when it ends. Until then its checkpoint has them.

use super::RunError;
use super::folder::{BEDS, Folder};
use crate::search::Search;
use phipack_common::{Instance, Placement};
use phipack_formats::{Ensemble, Summary, solution_json};

const FIGURES: &str = "figures.csv";

pub(super) struct Beds {
    /// Each with its number from 0.
    pub made: Vec<(usize, Placement)>,
    pub ensemble: Ensemble,
}

impl Beds {
    /// There are none unless the search makes an ensemble.
    pub(super) fn of(instance: &Instance, search: &Search) -> Option<Self> {
        search.settings().is_ensemble().then(|| {
            let made = search.beds();
            Self { ensemble: Ensemble::new(instance, search.settings().searches, &made), made }
        })
    }

    /// Writes each as a solution, and the table of their figures.
    pub(super) fn write(
        &self,
        instance: &Instance,
        record: &Summary,
        run_folder: &Folder,
    ) -> Result<(), RunError> {
        let folder = run_folder.inner(BEDS)?;
        let record = Summary { history: Vec::new(), ensemble: None, ..record.clone() };
        for (index, bed) in &self.made {
            let solution = solution_json(instance, bed, &record);
            folder.replace(&format!("{}.json", index + 1), solution.as_bytes())?;
        }
        folder.publish(FIGURES, self.ensemble.csv().as_bytes())
    }
}
