//! A bed of spheres on a grid, made one layer at a time. A voxel is what its centre is in.

use super::ExportError;
use crate::number::brief;
use phipack_common::{Extent, Instance, Interior, Periods, Placement, Point};
use std::io::{self, Write};
use std::ops::Range;

/// The most voxels in all, which keeps a TIFF within its offsets of 32 bits, and the most along one axis.
pub(super) const MOST_VOXELS: usize = 2_000_000_000;
pub(super) const LONGEST_SIDE: usize = 10_000;

const VOID: u8 = 0;
const SOLID: u8 = 1;
const OUTSIDE: u8 = 2;

/// How fine a grid is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Resolution {
    /// So many voxels to the mean diameter.
    PerDiameter(f64),
    /// Voxels of this size, in the instance's unit.
    Size(f64),
}

impl Resolution {
    pub(super) const USUAL: Self = Self::PerDiameter(20.0);
}

/// A grid over the box around the container. Each side of that is a whole number of voxels, so a
/// periodic grid repeats exactly.
pub struct Voxels<'a> {
    instance: &'a Instance,
    placement: &'a Placement,
    bounds: [Point; 2],
    /// Along x, y and z.
    counts: [usize; 3],
    steps: [f64; 3],
}

#[derive(Clone, Copy)]
struct Sphere {
    at: Point,
    radius: f64,
}

impl<'a> Voxels<'a> {
    /// Refuses what is no bed of spheres, and a grid that is too large.
    pub fn new(
        instance: &'a Instance,
        placement: &'a Placement,
        resolution: Resolution,
    ) -> Result<Self, ExportError> {
        super::refuse_other_shapes(instance, "a grid of voxels")?;
        if !placement.homes.is_empty() {
            return Err(ExportError::SeveralContainers);
        }
        let size = match resolution {
            Resolution::Size(size) => size,
            Resolution::PerDiameter(count) => mean_diameter(instance, placement) / count,
        };
        if !(size > 0.0 && size.is_finite()) {
            return Err(ExportError::BadResolution);
        }
        let bounds = instance.container().bounds(placement.size);
        let sides = [0, 1, 2].map(|axis| bounds[1][axis] - bounds[0][axis]);
        let counts = sides.map(|side| (side / size).round().max(1.0));
        if counts.iter().product::<f64>() > MOST_VOXELS as f64
            || counts.iter().any(|&count| count > LONGEST_SIDE as f64)
        {
            return Err(ExportError::TooManyVoxels(
                counts.map(|count| brief(count).to_string()).join(" × "),
            ));
        }
        let steps = [0, 1, 2].map(|axis| sides[axis] / counts[axis]);
        Ok(Self { instance, placement, bounds, counts: counts.map(|count| count as usize), steps })
    }

    /// The layers, the rows of each and the voxels of each row: z, y and x.
    pub fn shape(&self) -> [usize; 3] {
        [2, 1, 0].map(|axis| self.counts[axis])
    }

    /// What the files do not say themselves.
    pub(super) fn remark(&self) -> String {
        let counts = self.counts.map(|count| count.to_string()).join(" × ");
        let steps = self.steps.map(|step| brief(step).to_string()).join(" × ");
        let unit = crate::unit_suffix(self.instance);
        format!("{counts} voxels along x, y and z, each {steps}{unit}")
    }

    /// Writes a byte for each voxel, from the floor up: 0 for void, 1 for solid, and 2 for what is
    /// outside the container or in an obstacle.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let interior = Interior::new(self.instance.container(), self.placement.size);
        let mut waiting = self.spheres().into_iter().peekable();
        let (mut empty, mut layer, mut cut) = (Vec::new(), Vec::new(), Vec::<Sphere>::new());
        for index in 0..self.counts[2] {
            let z = self.centre(2, index);
            if index == 0 || !interior.has_same_section([self.centre(2, index - 1), z]) {
                empty = self.empty_layer(&interior, z);
            }
            cut.extend(std::iter::from_fn(|| waiting.next_if(|it| it.at[2] - it.radius < z)));
            cut.retain(|sphere| z < sphere.at[2] + sphere.radius);
            layer.clone_from(&empty);
            cut.iter().for_each(|sphere| self.draw(sphere, z, &mut layer));
            out.write_all(&layer)?;
        }
        Ok(())
    }

    fn centre(&self, axis: usize, index: usize) -> f64 {
        self.bounds[0][axis] + (index as f64 + 0.5) * self.steps[axis]
    }

    /// The voxels along an axis whose centres are within a reach of a coordinate.
    fn within(&self, axis: usize, middle: f64, reach: f64) -> Range<usize> {
        let [from, to] = [middle - reach, middle + reach].map(|end| {
            let index = ((end - self.bounds[0][axis]) / self.steps[axis] - 0.5).ceil();
            (index as usize).min(self.counts[axis])
        });
        from..to
    }

    /// The spheres and those of their images that reach into the box, in the order of their lowest points.
    fn spheres(&self) -> Vec<Sphere> {
        let periods: Periods = self.instance.container().periods(self.placement.size);
        let mut spheres = Vec::with_capacity(self.placement.placed_count());
        for (body, at) in self.placement.placed() {
            let form = self.instance.body(body).form();
            let (at, radius) = (periods.wrapped(form.centre(at)), form.shape.radius);
            spheres.push(Sphere { at, radius });
            let around = Extent { across: radius, along: radius }.around(at);
            periods.each_shift(around, self.bounds, |shift| {
                spheres.push(Sphere { at: periods.shifted(at, shift), radius });
            });
        }
        spheres.sort_by(|a, b| (a.at[2] - a.radius).total_cmp(&(b.at[2] - b.radius)));
        spheres
    }

    fn empty_layer(&self, interior: &Interior, z: f64) -> Vec<u8> {
        let [columns, rows, _] = self.counts;
        let voxel = |index: usize| {
            let at = [self.centre(0, index % columns), self.centre(1, index / columns), z];
            if interior.depth(at) < 0.0 { OUTSIDE } else { VOID }
        };
        (0..columns * rows).map(voxel).collect()
    }

    fn draw(&self, &Sphere { at, radius }: &Sphere, z: f64, layer: &mut [u8]) {
        let half_chord = |radius: f64, off: f64| (radius * radius - off * off).max(0.0).sqrt();
        let disc = half_chord(radius, z - at[2]);
        for row in self.within(1, at[1], disc) {
            let columns = self.within(0, at[0], half_chord(disc, self.centre(1, row) - at[1]));
            layer[row * self.counts[0]..][columns].fill(SOLID);
        }
    }
}

fn mean_diameter(instance: &Instance, placement: &Placement) -> f64 {
    let radii = placement.placed().map(|(body, _)| instance.body(body).shape.radius);
    match placement.placed_count() {
        0 => 2.0 * instance.largest_radius(),
        count => 2.0 * radii.sum::<f64>() / count as f64,
    }
}
