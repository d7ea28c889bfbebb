//! What a bed of spheres is like inside: its voids, its contacts, and how ordered and how mixed it is.

use super::neighbourhood::{Neighbourhood, Site};
use super::{Draft, Figures};
use crate::geometry::{Extent, HalfSpace, Periods, Point, nearest_move};
use crate::problem::{Instance, Object, Scales};
use nalgebra::Vector3;
use std::ops::ControlFlow;

/// Fewer spheres make no bed.
const LEAST_BODIES: usize = 100;
/// Two spheres touch, or are neighbours, when they have less than this share of their radii to spare.
const TOUCHING: f64 = 0.002;
const NEIGHBOURING: f64 = 0.2;
/// No sphere is held in place by fewer contacts.
const LEAST_CONTACTS: usize = 4;
/// A bed is jammed when spheres that are held in place have this share of its volume. It is at rest when this
/// share of its spheres would not fall.
const JAMMED_SHARE: f64 = 0.5;
const RESTING_SHARE: f64 = 0.99;
/// A sphere is in a crystal when so many neighbours have surroundings that are this like its own.
const CRYSTAL_BONDS: usize = 8;
const LIKENESS: f64 = 0.7;
/// The walls order the bed for this many mean radii.
const WALL_LAYER: f64 = 4.0;
/// The points that measure the voids, and the most spheres whose order is looked at.
const POINTS: usize = 50_000;
const SAMPLE: usize = 2000;
/// Steps that spread points evenly over a cube: the inverse powers of the root of x⁴ = x + 1.
const STRIDES: [f64; 3] =
    [0.819_172_513_396_164_4, 0.671_043_606_703_789_2, 0.549_700_477_901_970_3];

/// What keeps the spheres of a bed in their places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    /// They press on each other from all sides.
    Jammed,
    /// Their weight: each lies on the floor or on others.
    Resting,
    /// Nothing does.
    Loose,
}

/// The figures of a bed of spheres. Shares are from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Texture {
    /// The share of the container that is void.
    pub porosity: f64,
    /// The same away from the walls, if there are any, and some of the container is that far from them.
    pub inner_porosity: Option<f64>,
    /// The mean number of contacts of the spheres that are no rattlers, those with walls included.
    pub coordination: f64,
    /// The share of the spheres that their contacts cannot hold in place.
    pub rattlers: f64,
    /// What keeps them in place. In a bed that is at rest, none counts as a rattler.
    pub hold: Hold,
    /// The share of the spheres that are in a crystal.
    pub crystal: f64,
    /// The mean diameter in each fifth of the height, from the floor up. An empty fifth has none.
    pub diameters: [Option<f64>; 5],
}

struct Bed<'a> {
    instance: &'a Instance,
    size: f64,
    bodies: Vec<(&'a Object, Point)>,
    periods: Periods,
    neighbourhood: Neighbourhood,
}

impl Texture {
    /// There is none unless all bodies are spheres, and there are enough of them.
    pub fn of(instance: &Instance, draft: &Draft) -> Option<Self> {
        if draft.placed_count() < LEAST_BODIES
            || !instance.has_only_spheres()
            || !draft.homes.is_empty()
        {
            return None;
        }
        let periods = instance.container().periods(draft.size);
        let mut bodies = draft.bodies(instance);
        bodies.iter_mut().for_each(|(_, at)| *at = periods.wrapped(*at));
        let sites = bodies.iter().map(|&(_, at)| at).enumerate();
        let neighbourhood = Neighbourhood::new(periods, sites, |index| {
            let reach = sight(bodies[index].0);
            Extent { across: reach, along: reach }
        });
        let bed = Bed { instance, size: draft.size, bodies, periods, neighbourhood };
        let (coordination, rattlers, hold) = bed.contacts();
        Some(Self {
            porosity: 1.0 - Figures::of(instance, draft).density,
            inner_porosity: bed.inner_porosity(),
            coordination,
            rattlers,
            hold,
            crystal: bed.crystal(),
            diameters: bed.diameters(),
        })
    }
}

/// How far from its centre a sphere looks for neighbours.
fn sight(sphere: &Object) -> f64 {
    (1.0 + NEIGHBOURING) * sphere.shape.radius + sphere.reach
}

fn apart(a: Point, b: Point) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]) * (a[axis] - b[axis])).sum::<f64>().sqrt()
}

impl Bed<'_> {
    /// The room that two spheres have to spare, as a share of their radii.
    fn spare(&self, (a, at): Site, (b, there): Site) -> f64 {
        let (first, second) = (self.bodies[a].0, self.bodies[b].0);
        let radii = first.shape.radius + second.shape.radius;
        (apart(at, there) - radii - self.instance.distances.between(first, second)) / radii
    }

    fn inner_porosity(&self) -> Option<f64> {
        let (container, probe) = (self.instance.container(), self.bodies[0].0);
        if self.periods.lengths[2] > 0.0 {
            return None;
        }
        let [low, high] = container.bounds(self.size);
        let range =
            (WALL_LAYER * Scales::of(self.instance).mean_size - probe.shape.radius).max(0.0);
        let (mut inner, mut void) = (0, 0);
        for step in 0..POINTS {
            let at = [0, 1, 2].map(|axis| {
                low[axis] + (0.5 + step as f64 * STRIDES[axis]).fract() * (high[axis] - low[axis])
            });
            let (mut is_inner, mut is_void) = (true, true);
            container
                .walls_near(probe, at, self.size, range, |wall| is_inner &= wall.slack() >= range);
            if is_inner {
                self.neighbourhood.near(at, 0.0, |(index, there)| {
                    is_void &= apart(at, there) > self.bodies[index].0.shape.radius
                });
                (inner, void) = (inner + 1, void + usize::from(is_void));
            }
        }
        (inner >= POINTS / 20).then(|| void as f64 / inner as f64)
    }

    /// The coordination number and the share of rattlers. A rattler's contacts hold nothing else.
    fn contacts(&self) -> (f64, f64, Hold) {
        let mut touching = vec![Vec::new(); self.bodies.len()];
        let _ = self.neighbourhood.pairs(|a, b| {
            if self.spare(a, b) < TOUCHING {
                touching[a.0].push(b.0);
                touching[b.0].push(a.0);
            }
            ControlFlow::Continue(())
        });
        let mut counts: Vec<usize> = touching.iter().map(Vec::len).collect();
        for (count, &(object, at)) in counts.iter_mut().zip(&self.bodies) {
            let range = TOUCHING * object.shape.radius;
            self.instance.container().walls_near(object, at, self.size, range, |wall| {
                *count += usize::from(wall.slack() < range)
            });
        }
        let all_contacts = counts.iter().sum::<usize>() as f64;
        let mut loose: Vec<usize> =
            (0..counts.len()).filter(|&sphere| counts[sphere] < LEAST_CONTACTS).collect();
        while let Some(rattler) = loose.pop() {
            for &other in &touching[rattler] {
                counts[other] -= 1;
                loose.extend((counts[other] + 1 == LEAST_CONTACTS).then_some(other));
            }
        }
        let volumes = || self.bodies.iter().map(|(object, _)| object.shape.volume()).zip(&counts);
        let held =
            volumes().filter(|&(_, &count)| count >= LEAST_CONTACTS).map(|(volume, _)| volume);
        let is_jammed = held.sum::<f64>() >= JAMMED_SHARE * volumes().map(|it| it.0).sum::<f64>();
        if self.is_at_rest() {
            return (all_contacts / self.bodies.len() as f64, 0.0, Hold::Resting);
        }
        counts.retain(|&count| count >= LEAST_CONTACTS);
        let held = counts.len() as f64;
        let hold = if is_jammed { Hold::Jammed } else { Hold::Loose };
        (
            counts.iter().sum::<usize>() as f64 / held.max(1.0),
            1.0 - held / self.bodies.len() as f64,
            hold,
        )
    }

    /// A bed that has no floor, or that a ceiling holds down, is not.
    fn is_at_rest(&self) -> bool {
        let ceiling = self.instance.container().ceiling(self.size);
        let is_pressed = |(body, at): &&(&Object, Point)| {
            ceiling - at[2] - body.headroom() < TOUCHING * body.shape.radius
        };
        if self.periods.lengths[2] > 0.0
            || self.bodies.iter().filter(is_pressed).count() >= LEAST_CONTACTS
        {
            return false;
        }
        let rests = |&index: &usize| {
            let ((body, at), mut planes) = (self.bodies[index], Vec::new());
            let mut touch = |normal: Vector3<f64>| planes.push(HalfSpace { normal, slack: 0.0 });
            self.neighbourhood.near(at, sight(body), |(other, there)| {
                if other != index && self.spare((index, at), (other, there)) < TOUCHING {
                    touch((Vector3::from(at) - Vector3::from(there)).normalize());
                }
            });
            let range = TOUCHING * body.shape.radius;
            self.instance
                .container()
                .walls_near(body, at, self.size, range, |wall| touch(wall.normal.into()));
            nearest_move(-Vector3::z(), &planes).norm() < TOUCHING
        };
        let sample = (0..self.bodies.len()).step_by(self.bodies.len().div_ceil(SAMPLE));
        sample.clone().filter(rests).count() as f64 >= RESTING_SHARE * sample.len() as f64
    }

    /// Each neighbour of a sphere, and the direction in which it lies.
    fn neighbours(&self, index: usize) -> Vec<(usize, Point)> {
        let ((body, at), mut found) = (self.bodies[index], Vec::new());
        self.neighbourhood.near(at, sight(body), |(other, there)| {
            if other != index && self.spare((index, at), (other, there)) < NEIGHBOURING {
                found.push((
                    other,
                    [0, 1, 2].map(|axis| (there[axis] - at[axis]) / apart(at, there)),
                ));
            }
        });
        found
    }

    /// By the sixfold bond order of ten Wolde, Ruiz-Montero and Frenkel. The product of two spheres'
    /// orders is a sum of Legendre's sixth polynomial over the angles between their bonds.
    fn crystal(&self) -> f64 {
        let product = |ours: &[(usize, Point)], theirs: &[(usize, Point)]| {
            let cosines = ours.iter().flat_map(|a| {
                theirs.iter().map(|b| (0..3).map(|axis| a.1[axis] * b.1[axis]).sum::<f64>())
            });
            cosines.map(|x| x * x).map(|x| ((231.0 * x - 315.0) * x + 105.0) * x - 5.0).sum::<f64>()
        };
        let is_plausible = |shell: &[(usize, Point)]| shell.len() <= 2 * CRYSTAL_BONDS;
        let is_crystal = |&index: &usize| {
            let ours = self.neighbours(index);
            let is_like = |(other, _): &&(usize, Point)| {
                let theirs = self.neighbours(*other);
                is_plausible(&theirs)
                    && product(&ours, &theirs)
                        > LIKENESS * (product(&ours, &ours) * product(&theirs, &theirs)).sqrt()
            };
            ours.len() >= CRYSTAL_BONDS
                && is_plausible(&ours)
                && ours.iter().filter(is_like).count() >= CRYSTAL_BONDS
        };
        let sample = (0..self.bodies.len()).step_by(self.bodies.len().div_ceil(SAMPLE));
        sample.clone().filter(is_crystal).count() as f64 / sample.len() as f64
    }

    fn diameters(&self) -> [Option<f64>; 5] {
        let (height, mut sums) = (self.instance.container().ceiling(self.size), [(0.0, 0.0); 5]);
        for (object, at) in &self.bodies {
            let (sum, count) = &mut sums[((5.0 * at[2] / height) as usize).min(4)];
            (*sum, *count) = (*sum + 2.0 * object.shape.radius, *count + 1.0);
        }
        sums.map(|(sum, count)| (count > 0.0).then(|| sum / count))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{InstanceSpec, Periodic};
    use crate::samples::{Samples, over_rectangle, spheres};

    /// Unit spheres on a cubic grid of 12 each way, or on every other point of one of 24.
    fn lattice(is_face_centred: bool, spread: f64) -> Texture {
        let (count, step) = if is_face_centred { (24, 2f64.sqrt()) } else { (12, 2.0) };
        let cells =
            (0..count * count * count).map(|k| [k % count, k / count % count, k / count / count]);
        let cells = cells.filter(|[x, y, z]: &[u32; 3]| !is_face_centred || (x + y + z) % 2 == 0);
        let mut samples = Samples::new(1);
        let mut place = |cell: u32| {
            1.0 + f64::from(cell) * step * (1.0 + spread) + spread * samples.between(0.0, 2.0)
        };
        let positions: Vec<Point> = cells.map(|cell| cell.map(&mut place)).collect();
        let side = 2.0 + f64::from(count - 1) * step * (1.0 + spread) + 2.0 * spread;
        let instance = over_rectangle([side; 2], vec![spheres(positions.len() as u64, 1.0)]);
        Texture::of(&instance, &Draft::whole(side, positions)).unwrap()
    }

    #[test]
    fn lattices_have_their_known_figures() {
        let (simple, close) = (lattice(false, 0.0), lattice(true, 0.0));
        assert_eq!(
            (simple.coordination, simple.rattlers, simple.crystal, simple.diameters),
            (6.0, 0.0, 0.0, [Some(2.0); 5])
        );
        assert!((simple.inner_porosity.unwrap() - 0.4764).abs() < 0.01, "{simple:?}");
        assert!(
            (close.inner_porosity.unwrap() - 0.2595).abs() < 0.01 && close.porosity > 0.29,
            "{close:?}"
        );
        assert!(close.coordination > 11.0 && close.crystal > 0.85, "{close:?}");
    }

    #[test]
    fn a_periodic_crystal_has_no_edge() {
        let cells = (0..512u32).map(|k| [k % 8, k / 8 % 8, k / 64]);
        let cells = cells.filter(|[x, y, z]| (x + y + z) % 2 == 0);
        let positions = cells.map(|cell| cell.map(|k| f64::from(k) * 2f64.sqrt())).collect();
        let side = 8.0 * 2f64.sqrt();
        let spec = over_rectangle([side; 2], vec![spheres(256, 1.0)]).spec().clone();
        let instance =
            Instance::new(InstanceSpec { periodic: Some(Periodic::Xyz), ..spec }).unwrap();
        let bed = Texture::of(&instance, &Draft::whole(side, positions)).unwrap();
        assert_eq!((bed.coordination, bed.rattlers, bed.crystal), (12.0, 0.0, 1.0));
        assert!((bed.porosity - 0.259_52).abs() < 1e-5, "{bed:?}");
    }

    #[test]
    fn a_loosened_crystal_is_all_rattlers() {
        let loose = lattice(true, 0.03);
        assert!(loose.rattlers == 1.0 && loose.crystal > 0.85, "{loose:?}");
    }
}
