//! The files of a run's folder that are meant for its user.

use phipack_common::{Instance, Placement, Texture};
use phipack_formats::{Overrides, Summary, placements_csv, report_with_texture, solution_json};
use std::path::Path;
use std::sync::{Arc, OnceLock};

/// A best placement, with all that its files say of it.
pub(super) struct Results {
    pub instance: Arc<Instance>,
    pub placement: Arc<Placement>,
    pub record: Summary,
    /// Worked out by whoever needs it first.
    pub texture: Arc<OnceLock<Option<Texture>>>,
}

impl Results {
    pub(super) fn solution(&self) -> String {
        solution_json(&self.instance, &self.placement, &self.record)
    }

    pub(super) fn placements(&self) -> String {
        placements_csv(&self.instance, &self.placement)
    }

    pub(super) fn report(&self) -> String {
        let texture = self.texture.get_or_init(|| Texture::of(&self.instance, &self.placement));
        report_with_texture(&self.instance, &self.placement, &self.record, texture.as_ref())
    }
}

pub(super) fn read_instance(path: &Path) -> Option<Instance> {
    Some(phipack_formats::read_instance(path, &Overrides::default()).ok()?.instance)
}

/// The placement in a solution's file, if there is one and it is feasible.
pub(super) fn read_solution(instance: &Instance, path: &Path) -> Option<Placement> {
    Placement::checked(instance, phipack_formats::read_placement(path, instance).ok()?).ok()
}
