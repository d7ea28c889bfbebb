//! Neighbour lists: the pairs and faces that are within a skin of overlapping.

use super::curved::CurvedWalls;
use super::groups::Groups;
use super::hull::Hulls;
use super::kernel::Contacts;
use super::model::Model;
use super::real::{Quad, Real, vectorised};
use phipack_common::{Periodic, Profile};

/// Up to this many free bodies, scanning all hulls in vectors is quicker than the cell grid.
const SCAN_UP_TO: usize = 2500;

/// Some bodies, of which the first `free` may move, and how near counts as a neighbour.
#[derive(Clone, Copy)]
pub(crate) struct Listing<'a, R> {
    pub model: &'a Model,
    pub objects: &'a [u32],
    pub positions: &'a [Quad<R>],
    pub free: usize,
    pub size: f64,
    pub skin: f64,
    /// Added to every required distance.
    pub margin: f64,
    /// Whether each body's margin is in proportion to its load.
    pub by_load: bool,
    /// Where two spheres are both wider than this radius, their margin grows with the lesser one's area.
    pub usual_radius: Option<f64>,
}

/// Builds neighbour lists, and keeps its buffers between builds.
#[derive(Default)]
pub(crate) struct Finder {
    hulls: Hulls,
    groups: Groups,
    pub(super) pairs: Vec<[u32; 2]>,
}

impl Finder {
    /// Lists each pair with a free body in it, and each free body's faces.
    pub(super) fn list<R: Real>(
        &mut self,
        listing: Listing<R>,
        contacts: &mut Contacts<R>,
        curved: &mut CurvedWalls,
    ) {
        self.pairs.clear();
        if listing.free <= SCAN_UP_TO {
            scan(listing, &mut self.hulls, &mut self.pairs);
        } else {
            self.search_grid(listing);
        }
        contacts.clear(listing.objects.len());
        for &[a, b] in &self.pairs {
            listing.add_pair(a as usize, b as usize, contacts);
        }
        curved.clear();
        if listing.model.instance.container().periodic() != Some(Periodic::Xyz) {
            (0..listing.free).for_each(|slot| listing.add_walls(slot, contacts, curved));
        }
    }

    fn search_grid<R: Real>(&mut self, listing: Listing<R>) {
        let member = |(slot, &object): (usize, &u32)| {
            (
                listing.model.hulls[object as usize],
                listing.at(slot).map(|value| value as f32),
                slot as u32,
            )
        };
        self.groups.find_pairs(
            listing.objects.iter().enumerate().map(member),
            listing.skin as f32,
            &mut self.pairs,
        );
        self.pairs.retain(|&[a, b]| (a.min(b) as usize) < listing.free);
    }
}

vectorised! {
    fn scan<R: Real>(listing: Listing<R>, hulls: &mut Hulls, pairs: &mut Vec<[u32; 2]>) {
        let hull = |slot: usize| &listing.model.hulls[listing.objects[slot] as usize];
        hulls.reset(listing.objects.len());
        for slot in 0..listing.objects.len() {
            hulls.set(slot, hull(slot), listing.at(slot).map(|value| value as f32));
        }
        for a in 0..listing.free {
            let at = listing.at(a).map(|value| value as f32);
            hulls.each_within(hull(a), at, listing.skin as f32, a + 1..listing.objects.len(), |b| pairs.push([a as u32, b as u32]));
        }
    }
}

impl<R: Real> Listing<'_, R> {
    #[inline(always)]
    fn at(&self, slot: usize) -> [f64; 3] {
        let [x, y, z, _] = self.positions[slot];
        [x.wide(), y.wide(), z.wide()]
    }

    #[inline(always)]
    fn margin(&self, slot: usize) -> f64 {
        self.margin * if self.by_load { self.model.loads[self.objects[slot] as usize] } else { 1.0 }
    }

    #[inline(always)]
    fn add_pair(&self, a: usize, b: usize, contacts: &mut Contacts<R>) {
        if let Some((radii, distance)) = &self.model.spheres {
            let radius = |slot: usize| radii[self.objects[slot] as usize];
            let share =
                self.usual_radius.map_or(1.0, |usual| (radius(a).min(radius(b)) / usual).max(1.0));
            let distance = distance + (self.margin(a) + self.margin(b)) / 2.0 * (share * share);
            return contacts.add_spheres(a, b, radius(a) + radius(b) + distance);
        }
        let shape = |slot: usize| &self.model.object(self.objects[slot]).shape;
        let distance = self.model.distance(self.objects[a], self.objects[b])
            + (self.margin(a) + self.margin(b)) / 2.0;
        if self.model.instance.has_only_spheres() {
            return contacts.add_spheres(a, b, shape(a).radius + shape(b).radius + distance);
        }
        let rise = (self.positions[b][2] - self.positions[a][2]).wide();
        let (lower, upper) = std::hint::select_unpredictable(rise < 0.0, (b, a), (a, b));
        let profile = Profile::new(shape(lower), shape(upper));
        let core = self
            .model
            .instance
            .has_boxes()
            .then(|| [0, 1].map(|k| shape(a).core[k] + shape(b).core[k]));
        // Short bodies with unlike caps may pass each other's level before the list is renewed,
        // and then meet with their other ends. They are listed both ways up.
        if rise.abs() + profile.half_length < 2.0 * self.skin
            && !(shape(a).is_symmetric() && shape(b).is_symmetric())
        {
            contacts.add_bodies([lower, upper], distance, &profile, core, 0.0);
            contacts.add_bodies(
                [upper, lower],
                distance,
                &Profile::new(shape(upper), shape(lower)),
                core,
                1e-30,
            );
        } else {
            contacts.add_bodies([lower, upper], distance, &profile, core, f64::NEG_INFINITY);
        }
    }

    #[inline(always)]
    fn add_walls(&self, slot: usize, contacts: &mut Contacts<R>, curved: &mut CurvedWalls) {
        let (object, container) =
            (self.model.object(self.objects[slot]), self.model.instance.container());
        container.walls_near(object, self.at(slot), self.size, self.skin, |wall| {
            match wall.is_plane {
                true => contacts.add_wall(slot, &wall, self.margin(slot)),
                false => curved.add(slot, self.objects[slot], wall.face, self.margin(slot)),
            }
        });
    }
}
