//! Relaxes some or all bodies of a site, with those around them held.

use super::moves::Change;
use super::site::Site;
use crate::lbfgs::{Lbfgs, Relaxed, Until};
use crate::model::Model;
use crate::patch::Patch;
use crate::real::LANES;

pub(super) struct Relaxer<'a> {
    pub patch: Patch<'a, f32>,
    lbfgs: Lbfgs<f32>,
    /// The site's slot in each slot of the patch.
    members: Vec<usize>,
    gaps: Vec<[f32; LANES]>,
    nearest: Vec<(u32, u32)>,
}

impl<'a> Relaxer<'a> {
    pub(super) fn new(model: &'a Model) -> Self {
        Self {
            patch: Patch::new(model),
            lbfgs: Lbfgs::default(),
            members: Vec::new(),
            gaps: Vec::new(),
            nearest: Vec::new(),
        }
    }

    /// The slots that are free in the patch.
    pub(super) fn freed(&self) -> &[usize] {
        &self.members[..self.patch.free()]
    }

    /// Frees every body that may move, and the ceiling too unless the site is a region.
    pub(super) fn free_all(&mut self, site: &Site, squeeze: f64) {
        self.members.clear();
        self.members.extend(0..site.objects.len());
        self.load(
            site,
            site.free,
            if site.bounds.is_none() { site.model.pressure(squeeze) } else { 0.0 },
        );
    }

    /// Frees the changed bodies alone.
    pub(super) fn free_changed(&mut self, site: &Site, change: &Change) {
        self.members.clear();
        self.members.extend(change.iter().map(|&(slot, _)| slot));
        self.load_with_surroundings(site);
    }

    /// Frees the `count` bodies nearest to where the changed ones were and are.
    pub(super) fn free_nearest(&mut self, site: &Site, change: &Change, count: usize) {
        self.gaps.clear();
        for &(slot, _) in change.iter().take(2) {
            site.hulls.narrow(site.hull(slot), site.positions()[slot], &mut self.gaps);
        }
        if let ([(slot, _)], Some(vacated)) = (&change[..], site.vacated()) {
            site.hulls.narrow(site.hull(*slot), vacated, &mut self.gaps);
        }
        self.nearest.clear();
        let gaps = self.gaps.as_flattened()[..site.free].iter();
        self.nearest
            .extend(gaps.enumerate().map(|(slot, gap)| (gap.max(0.0).to_bits(), slot as u32)));
        self.nearest.select_nth_unstable(count);
        self.members.clear();
        self.members.extend(self.nearest[..count].iter().map(|&(_, slot)| slot as usize));
        self.members.sort_unstable();
        self.patch.steps += site.free as u64;
        self.load_with_surroundings(site);
    }

    /// Relaxes the freed bodies in the patch alone.
    pub(super) fn rehearse(&mut self, until: Until) -> Relaxed {
        self.lbfgs.relax(&mut self.patch, until)
    }

    /// Relaxes the freed bodies, and moves them on the site too unless that was given up.
    pub(super) fn relax(&mut self, site: &mut Site, until: Until) -> Relaxed {
        let relaxed = self.rehearse(until);
        if !relaxed.gave_up {
            for (&slot, &[x, y, z, _]) in self.freed().iter().zip(&self.patch.positions) {
                site.put(slot, [x, y, z]);
            }
            site.ceiling = self.patch.ceiling();
        }
        relaxed
    }

    /// Writes each freed body's sum of squared overlaps.
    pub(super) fn measure_strains(&self, strains: &mut [f32]) {
        let freed = self.freed();
        freed.iter().for_each(|&slot| strains[slot] = 0.0);
        self.patch.each_overlap(|a, b, overlap| {
            for &slot in b.into_iter().chain([a]).filter_map(|index| freed.get(index)) {
                strains[slot] += (overlap * overlap) as f32;
            }
        });
    }

    /// Frees the members, and holds the bodies that they may come to touch.
    fn load_with_surroundings(&mut self, site: &Site) {
        let free = self.members.len();
        self.gaps.clear();
        for &slot in &self.members {
            site.hulls.narrow(site.hull(slot), site.positions()[slot], &mut self.gaps);
        }
        self.patch.steps += (free * site.objects.len() / 4) as u64;
        let gaps = self.gaps.as_flattened_mut();
        self.members.iter().for_each(|&slot| gaps[slot] = f32::INFINITY);
        let reach = site.model.thickness as f32;
        self.members.extend((0..site.objects.len()).filter(|&slot| gaps[slot] < reach));
        self.load(site, free, 0.0);
    }

    fn load(&mut self, site: &Site, free: usize, pressure: f64) {
        self.patch.pressure = pressure;
        let bodies = self.members.iter().map(|&slot| (site.objects[slot], site.positions()[slot]));
        self.patch.load(bodies, free, site.ceiling);
    }
}
