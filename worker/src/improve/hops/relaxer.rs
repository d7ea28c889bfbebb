//! Relaxes some or all bodies of a configuration, with those around them held.

use super::moves::Change;
use crate::improve::configuration::Configuration;
use crate::soft::bodies::SoftBodies;
use crate::soft::lbfgs::{Lbfgs, Lists, Relaxed, Until};
use crate::soft::model::Model;
use crate::soft::real::LANES;
use phipack_common::nth_least;

/// The bodies within this many thicknesses of the freed ones are held around them.
const SURROUNDINGS: f64 = 1.0;
/// A freed body that travels more than this many thicknesses may meet bodies that were not held.
const TRAVEL: f64 = 1.0;

pub(super) struct Relaxer<'a> {
    pub soft: SoftBodies<'a, f32>,
    lbfgs: Lbfgs<f32>,
    /// The configuration's slot in each slot of the soft bodies.
    members: Vec<usize>,
    gaps: Vec<[f32; LANES]>,
    nearest: Vec<u64>,
    /// The square of the furthest that a freed body has moved in the last relaxation.
    travel: f32,
}

impl<'a> Relaxer<'a> {
    pub(super) fn new(model: &'a Model) -> Self {
        Self {
            soft: SoftBodies::new(model),
            lbfgs: Lbfgs::default(),
            members: Vec::new(),
            gaps: Vec::new(),
            nearest: Vec::new(),
            travel: 0.0,
        }
    }

    /// The slots that are free among the soft bodies.
    pub(super) fn freed(&self) -> &[usize] {
        &self.members[..self.soft.free()]
    }

    /// Frees every body that may move, and the size too unless the configuration is a region.
    pub(super) fn free_all(&mut self, configuration: &Configuration, squeeze: f64) {
        self.members.clear();
        self.members.extend(0..configuration.objects.len());
        self.load(
            configuration,
            configuration.free,
            if configuration.bounds.is_none() {
                configuration.model.pressure(squeeze)
            } else {
                0.0
            },
        );
    }

    /// Frees the changed bodies alone.
    pub(super) fn free_changed(&mut self, configuration: &Configuration, change: &Change) {
        self.members.clear();
        self.members.extend(change.iter().map(|&(slot, _)| slot));
        self.load_with_surroundings(configuration);
    }

    /// Frees the `count` bodies nearest to where the changed ones were and are.
    pub(super) fn free_nearest(
        &mut self,
        configuration: &Configuration,
        change: &Change,
        count: usize,
    ) {
        self.gaps.clear();
        for &(slot, _) in change.iter().take(2) {
            configuration.hulls.narrow(
                configuration.hull(slot),
                configuration.positions()[slot],
                &mut self.gaps,
            );
        }
        if let ([(slot, _)], Some(vacated)) = (&change[..], configuration.vacated()) {
            configuration.hulls.narrow(configuration.hull(*slot), vacated, &mut self.gaps);
        }
        let gaps = self.gaps.as_flattened()[..configuration.free].iter().zip(0..);
        let keys = gaps.map(|(gap, slot)| u64::from(gap.max(0.0).to_bits()) << 32 | slot);
        self.nearest.extend(keys.clone());
        let beyond = nth_least(&mut self.nearest, count);
        self.members.clear();
        self.members.extend(keys.filter(|&key| key < beyond).map(|key| key as u32 as usize));
        self.soft.steps += configuration.free as u64;
        self.load_with_surroundings(configuration);
    }

    /// Relaxes the freed bodies, and leaves the configuration as it is.
    pub(super) fn rehearse(&mut self, until: Until) -> Relaxed {
        self.lbfgs.relax(&mut self.soft, until)
    }

    /// Relaxes the freed bodies, and moves them in the configuration too unless that was given up.
    pub(super) fn relax(&mut self, configuration: &mut Configuration, until: Until) -> Relaxed {
        let relaxed = self.rehearse(until);
        if !relaxed.gave_up {
            self.write_back(configuration);
        }
        relaxed
    }

    /// The same for a long relaxation, which is never given up.
    pub(super) fn settle(
        &mut self,
        configuration: &mut Configuration,
        until: Until,
        stopped: &dyn Fn() -> bool,
    ) {
        self.lbfgs.settle(&mut self.soft, until, Lists::Approximate, stopped);
        self.write_back(configuration);
    }

    /// The energy of overlaps that the last relaxation could not see: with bodies that were not
    /// listed, or that were too far away to be held around it.
    pub(super) fn missed_energy(&mut self, configuration: &Configuration) -> f64 {
        let has_left = f64::from(self.travel.sqrt()) > TRAVEL * configuration.model.thickness
            && self.members.len() < configuration.objects.len();
        if !has_left && self.soft.drift() <= 0.5 {
            return 0.0;
        }
        let stale = self.soft.evaluate();
        if has_left {
            self.members.truncate(self.soft.free());
            self.load_with_surroundings(configuration);
        } else {
            self.soft.relist();
        }
        self.soft.evaluate() - stale
    }

    fn write_back(&mut self, configuration: &mut Configuration) {
        self.travel = 0.0;
        for (&slot, &[x, y, z, _]) in
            self.members[..self.soft.free()].iter().zip(&self.soft.positions)
        {
            let [east, north, up] = configuration.positions()[slot];
            let square = (x - east) * (x - east) + (y - north) * (y - north) + (z - up) * (z - up);
            self.travel = self.travel.max(square);
            configuration.put(slot, [x, y, z]);
        }
        configuration.size = self.soft.size();
    }

    /// Writes each freed body's sum of squared overlaps.
    pub(super) fn measure_strains(&self, strains: &mut [f32]) {
        let freed = self.freed();
        freed.iter().for_each(|&slot| strains[slot] = 0.0);
        self.soft.each_overlap(|a, b, overlap| {
            for &slot in b.into_iter().chain([a]).filter_map(|index| freed.get(index)) {
                strains[slot] += (overlap * overlap) as f32;
            }
        });
    }

    /// Frees the members, and holds the bodies that they may come to touch.
    fn load_with_surroundings(&mut self, configuration: &Configuration) {
        let free = self.members.len();
        self.gaps.clear();
        for &slot in &self.members {
            configuration.hulls.narrow(
                configuration.hull(slot),
                configuration.positions()[slot],
                &mut self.gaps,
            );
        }
        self.soft.steps += (free * configuration.objects.len() / 4) as u64;
        let gaps = self.gaps.as_flattened_mut();
        self.members.iter().for_each(|&slot| gaps[slot] = f32::INFINITY);
        let reach = (SURROUNDINGS * configuration.model.thickness) as f32;
        self.members.extend((0..configuration.objects.len()).filter(|&slot| gaps[slot] < reach));
        self.load(configuration, free, 0.0);
    }

    fn load(&mut self, configuration: &Configuration, free: usize, pressure: f64) {
        let bodies = self
            .members
            .iter()
            .map(|&slot| (configuration.objects[slot], configuration.positions()[slot]));
        self.soft.load(bodies, free, configuration.size);
        self.soft.press(pressure);
    }
}
