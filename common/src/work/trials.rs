//! Keeps what is made for the selections of the latest tasks, since many tasks share one.

use crate::problem::{Instance, Selection, Trial};
use std::sync::{Arc, Mutex, PoisonError};

/// A fill works on one selection, tops up from another, and may await tasks of an earlier one.
const KEPT: usize = 3;

/// The trials of one instance, or something that is made from each.
#[derive(Debug)]
pub struct Trials<T = Trial> {
    instance: Arc<Instance>,
    /// The latest last.
    kept: Mutex<Vec<(Selection, Arc<T>)>>,
}

impl<T> Trials<T> {
    /// None yet.
    pub fn new(instance: Arc<Instance>) -> Self {
        Self { instance, kept: Mutex::default() }
    }

    /// The instance that they are trials of.
    pub fn instance(&self) -> &Arc<Instance> {
        &self.instance
    }

    /// What `make` makes of a selection's trial, unless the selection does not fit the instance.
    pub fn get_or_make(
        &self,
        selection: &Selection,
        make: impl FnOnce(Trial) -> T,
    ) -> Option<Arc<T>> {
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        let made = match kept.iter().position(|(known, _)| known == selection) {
            Some(index) => kept.remove(index),
            None => {
                (selection.clone(), Arc::new(make(Trial::new(&self.instance, selection.clone())?)))
            }
        };
        if kept.len() == KEPT {
            kept.remove(0);
        }
        kept.push(made);
        kept.last().map(|(_, made)| made.clone())
    }
}

impl Trials {
    /// The trial of a selection, unless that does not fit the instance.
    pub fn get(&self, selection: &Selection) -> Option<Arc<Trial>> {
        self.get_or_make(selection, |trial| trial)
    }
}
