//! Neighbour lists: the pairs and faces that are within a skin of overlapping.

use crate::clusters::Clusters;
use crate::hull::Hulls;
use crate::kernel::Contacts;
use crate::model::Model;
use crate::real::{Quad, Real, vectorised};
use phipack_common::Profile;

/// Up to this many free bodies, scanning all hulls in vectors is quicker than the cell grid.
const SCAN_UP_TO: usize = 1200;

/// Some bodies, of which the first `free` may move, and how near counts as a neighbour.
#[derive(Clone, Copy)]
pub(crate) struct Crowd<'a, R> {
    pub model: &'a Model,
    pub objects: &'a [u32],
    pub positions: &'a [Quad<R>],
    pub free: usize,
    pub ceiling: f64,
    pub skin: f64,
    /// Added to every required distance.
    pub margin: f64,
}

/// Builds neighbour lists, and keeps its buffers between builds.
#[derive(Default)]
pub(crate) struct Finder {
    hulls: Hulls,
    clusters: Clusters,
    pairs: Vec<[u32; 2]>,
}

impl Finder {
    /// Lists each pair with a free body in it, and each free body's faces.
    pub(crate) fn list<R: Real>(&mut self, crowd: Crowd<R>, contacts: &mut Contacts<R>) {
        self.pairs.clear();
        if crowd.free <= SCAN_UP_TO {
            scan(crowd, &mut self.hulls, &mut self.pairs);
        } else {
            self.search_grid(crowd);
        }
        contacts.clear(crowd.objects.len());
        for &[a, b] in &self.pairs {
            crowd.add_pair(a as usize, b as usize, contacts);
        }
        (0..crowd.free).for_each(|slot| crowd.add_faces(slot, contacts));
    }

    fn search_grid<R: Real>(&mut self, crowd: Crowd<R>) {
        let member = |(slot, &object): (usize, &u32)| {
            (
                crowd.model.hulls[object as usize],
                crowd.at(slot).map(|value| value as f32),
                slot as u32,
            )
        };
        self.clusters.find_pairs(
            crowd.objects.iter().enumerate().map(member),
            crowd.skin as f32,
            &mut self.pairs,
        );
        self.pairs.retain(|&[a, b]| (a.min(b) as usize) < crowd.free);
    }
}

vectorised! {
    fn scan<R: Real>(crowd: Crowd<R>, hulls: &mut Hulls, pairs: &mut Vec<[u32; 2]>) {
        let hull = |slot: usize| &crowd.model.hulls[crowd.objects[slot] as usize];
        hulls.reset(crowd.objects.len());
        for slot in 0..crowd.objects.len() {
            hulls.set(slot, hull(slot), crowd.at(slot).map(|value| value as f32));
        }
        for a in 0..crowd.free {
            let at = crowd.at(a).map(|value| value as f32);
            hulls.each_within(hull(a), at, crowd.skin as f32, a + 1..crowd.objects.len(), |b| pairs.push([a as u32, b as u32]));
        }
    }
}

impl<R: Real> Crowd<'_, R> {
    #[inline(always)]
    fn at(&self, slot: usize) -> [f64; 3] {
        let [x, y, z, _] = self.positions[slot];
        [x.wide(), y.wide(), z.wide()]
    }

    #[inline(always)]
    fn add_pair(&self, a: usize, b: usize, contacts: &mut Contacts<R>) {
        let shape = |slot: usize| &self.model.object(self.objects[slot]).shape;
        let distance =
            self.model.instance.object_distance(self.objects[a] as usize, self.objects[b] as usize)
                + self.margin;
        if self.model.all_spheres {
            return contacts.add_spheres(a, b, shape(a).radius + shape(b).radius + distance);
        }
        let rise = (self.positions[b][2] - self.positions[a][2]).wide();
        let (lower, upper) = std::hint::select_unpredictable(rise < 0.0, (b, a), (a, b));
        let profile = Profile::new(shape(lower), shape(upper));
        // Short bodies with unlike caps may pass each other's level before the list is renewed,
        // and then meet with their other ends. They are listed both ways up.
        if rise.abs() + profile.half_length < 2.0 * self.skin
            && !(shape(a).is_symmetric() && shape(b).is_symmetric())
        {
            contacts.add_bodies([lower, upper], distance, &profile, 0.0);
            contacts.add_bodies(
                [upper, lower],
                distance,
                &Profile::new(shape(upper), shape(lower)),
                1e-30,
            );
        } else {
            contacts.add_bodies([lower, upper], distance, &profile, f64::NEG_INFINITY);
        }
    }

    #[inline(always)]
    fn add_faces(&self, slot: usize, contacts: &mut Contacts<R>) {
        let (object, [x, y, z]) = (self.model.object(self.objects[slot]), self.at(slot));
        for (k, side) in self.model.instance.base().sides().iter().enumerate() {
            let inset = object.inset(k) + self.margin;
            if side.depth(x, y) < inset + self.skin {
                contacts.add_face(
                    slot,
                    [side.normal[0], side.normal[1], 0.0],
                    inset - side.depth(0.0, 0.0),
                );
            }
        }
        if z < object.footroom() + self.skin {
            contacts.add_face(slot, [0.0, 0.0, 1.0], object.footroom() + self.margin);
        }
        if self.ceiling - z < object.headroom() + self.skin {
            contacts.add_face(slot, [0.0, 0.0, -1.0], object.headroom() + self.margin);
        }
    }
}
