//! The cage of a slot is the bodies that were near it in the last flight, laid out so that the strain of any
//! other body in its place is measured sixteen neighbours at a time.

#![allow(clippy::needless_range_loop, reason = "plain loops over the lanes vectorise most surely")]

use crate::improve::configuration::Configuration;
use crate::soft::bodies::SoftBodies;
use crate::soft::model::Model;
use crate::soft::real::{LANES, Real, total};
use phipack_common::Cap;

/// What a cage needs to know of a body.
#[derive(Clone, Copy)]
pub(super) struct Inmate {
    radius: f32,
    half_length: f32,
    /// The height, curvature, sine and cosine of its top, and then of its bottom.
    caps: [[f32; 4]; 2],
    shift: f32,
    clearance: f32,
    /// Its part of a pair's margin, for each unit of margin.
    load: f32,
}

impl Inmate {
    pub(super) fn new(model: &Model, number: u32) -> Self {
        let object = model.object(number);
        let cap =
            |cap: Cap| [cap.height, cap.curvature, cap.sin, cap.cos].map(|value| value as f32);
        Self {
            radius: object.shape.radius as f32,
            half_length: object.shape.half_length as f32,
            caps: [cap(object.shape.top), cap(object.shape.bottom)],
            shift: model.hulls[number as usize].shift,
            clearance: object.clearance as f32,
            load: model.loads[number as usize] as f32 / 2.0,
        }
    }
}

/// Sixteen neighbours, as seen from the centre of a slot's hull. Each shows the cap that faces it.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Bars {
    aside: [f32; LANES],
    rise: [f32; LANES],
    /// It is 1 for a neighbour above, and −1 for one below.
    sign: [f32; LANES],
    radius: [f32; LANES],
    half_length: [f32; LANES],
    cap: [[f32; LANES]; 4],
    clearance: [f32; LANES],
    load: [f32; LANES],
}

const FAR: f32 = 1e9;
const NONE: u32 = u32::MAX;

pub(super) struct Cages {
    /// The body in each slot.
    inmates: Vec<Inmate>,
    /// The slot in each lane of `bars`.
    slots: Vec<[u32; LANES]>,
    /// For each lane, the one in which its neighbour sees this slot, if that neighbour has a cage.
    twins: Vec<u32>,
    bars: Vec<Bars>,
    /// Where each free slot's lanes begin, and how many it has.
    spans: Vec<[u32; 2]>,
    least_distance: f32,
}

impl Cages {
    pub(super) fn new(configuration: &Configuration) -> Self {
        let model = configuration.model;
        Self {
            inmates: configuration
                .objects
                .iter()
                .map(|&object| Inmate::new(model, object))
                .collect(),
            slots: Vec::new(),
            twins: Vec::new(),
            bars: Vec::new(),
            spans: vec![[0; 2]; configuration.free],
            least_distance: model.instance.min_distance() as f32,
        }
    }

    /// Builds all cages from the lists of a flight, where it ended. Returns how many neighbours they have.
    pub(super) fn build(&mut self, soft: &SoftBodies<f32>) -> usize {
        self.spans.fill([0; 2]);
        soft.each_pair(|slots, _| {
            for slot in slots {
                self.spans.get_mut(slot).into_iter().for_each(|span| span[1] += 1);
            }
        });
        let (mut end, mut neighbours) = (0, 0);
        for span in &mut self.spans {
            let count = span[1] as usize;
            *span = [end as u32, 0];
            (end, neighbours) = (end + count.next_multiple_of(LANES), neighbours + count);
        }
        let ones = [1.0; LANES];
        let unused = Bars {
            aside: ones,
            rise: ones,
            sign: ones,
            radius: ones,
            half_length: ones,
            cap: [ones; 4],
            clearance: ones,
            load: ones,
        };
        self.bars.resize(self.bars.len().max(end / LANES), unused);
        self.slots.resize(self.bars.len(), [0; LANES]);
        self.twins.resize(end, NONE);
        self.bars.iter_mut().for_each(|bars| bars.aside = [FAR; LANES]);
        soft.each_pair(|[a, b], [x, y, z]| {
            let aside = (x * x + y * y).sqrt();
            let lanes = [self.add(a, b, aside, z), self.add(b, a, aside, -z)];
            for k in 0..2 {
                self.twins
                    .get_mut(lanes[k] as usize)
                    .into_iter()
                    .for_each(|twin| *twin = lanes[1 - k]);
            }
        });
        neighbours
    }

    /// Gives the index of the new lane, if the slot has a cage.
    #[inline(always)]
    fn add(&mut self, slot: usize, other: usize, aside: f32, rise: f32) -> u32 {
        let Some([first, count]) = self.spans.get_mut(slot) else { return NONE };
        let index = (*first + *count) as usize;
        let (bars, lane) = (&mut self.bars[index / LANES], index % LANES);
        *count += 1;
        self.slots[index / LANES][lane] = other as u32;
        bars.aside[lane] = aside;
        bars.rise[lane] = rise - self.inmates[slot].shift;
        bars.sign[lane] = 1f32.copysign(rise);
        bars.show(lane, &self.inmates[other]);
        index as u32
    }

    #[inline(always)]
    pub(super) fn inmate(&self, slot: usize) -> Inmate {
        self.inmates[slot]
    }

    /// Two bodies trade places.
    #[inline(always)]
    pub(super) fn trade(&mut self, a: usize, b: usize) {
        let first = self.inmates[a];
        self.put(a, self.inmates[b]);
        self.put(b, first);
    }

    /// Another body takes a slot, and its neighbours see it.
    #[inline(always)]
    pub(super) fn put(&mut self, slot: usize, inmate: Inmate) {
        let before = std::mem::replace(&mut self.inmates[slot], inmate);
        let [first, count] = self.spans[slot];
        for &twin in &self.twins[first as usize..(first + count) as usize] {
            if let Some(bars) = self.bars.get_mut(twin as usize / LANES) {
                bars.rise[twin as usize % LANES] += before.shift - inmate.shift;
                bars.show(twin as usize % LANES, &inmate);
            }
        }
    }

    /// The sum of the squared overlaps of a body with the cage of a place, but for the slot that it comes from.
    #[inline(always)]
    pub(super) fn strain(&self, inmate: &Inmate, slot: usize, place: usize, margin: f32) -> f32 {
        let [first, count] = self.spans[place];
        let mut sums = [0.0; LANES];
        for index in first as usize / LANES..(first + count).div_ceil(LANES as u32) as usize {
            let (bars, slots) = (&self.bars[index], &self.slots[index]);
            for lane in 0..LANES {
                let required = self.least_distance.greater(inmate.clearance + bars.clearance[lane])
                    + margin * (inmate.load + bars.load[lane]);
                let overlap = (required - distance(inmate, bars, lane)).greater(0.0);
                sums[lane] += if slots[lane] == slot as u32 { 0.0 } else { overlap * overlap };
            }
        }
        total(sums)
    }
}

impl Bars {
    #[inline(always)]
    fn show(&mut self, lane: usize, neighbour: &Inmate) {
        let cap = neighbour.caps[usize::from(self.sign[lane] > 0.0)];
        (0..4).for_each(|k| self.cap[k][lane] = cap[k]);
        (self.radius[lane], self.half_length[lane]) = (neighbour.radius, neighbour.half_length);
        (self.clearance[lane], self.load[lane]) = (neighbour.clearance, neighbour.load);
    }
}

/// Φ, as [`Profile`](phipack_common::Profile) works it out, but without branches.
#[inline(always)]
fn distance(inmate: &Inmate, bars: &Bars, lane: usize) -> f32 {
    let choose = std::hint::select_unpredictable::<f32>;
    let either = |first: bool, a: [f32; 4], b: [f32; 4]| {
        [
            choose(first, a[0], b[0]),
            choose(first, a[1], b[1]),
            choose(first, a[2], b[2]),
            choose(first, a[3], b[3]),
        ]
    };
    let is_above = bars.sign[lane] > 0.0;
    let ([top, bottom], theirs) =
        (inmate.caps, [bars.cap[0][lane], bars.cap[1][lane], bars.cap[2][lane], bars.cap[3][lane]]);
    let facing = either(is_above, top, bottom);
    let is_flatter = facing[2] < theirs[2];
    let (flat, round) = (either(is_flatter, facing, theirs), either(is_flatter, theirs, facing));
    let flat_radius = choose(is_flatter, inmate.radius, bars.radius[lane]);
    let round_radius = choose(is_flatter, bars.radius[lane], inmate.radius);

    let (s, z) = (bars.aside[lane], bars.sign[lane] * (bars.rise[lane] + inmate.shift));
    let side = s - (inmate.radius + bars.radius[lane]);
    let above = z - (inmate.half_length + bars.half_length[lane]);
    let (from_rim, over_rim) = (s - flat_radius, above - round[0]);
    let past_rim = side * round[3] > above * round[2];
    let on_corner = past_rim & (above > 0.0);
    let is_round = round[2] > 0.0;
    let on_caps = (from_rim * flat[3] - over_rim * flat[2]) * choose(is_round, round[2], 1.0)
        <= round_radius * choose(is_round, flat[2], 1.0);
    let cap_curvature = flat[1] * round[1] / (flat[1] + round[1]).greater(f32::TINY);
    let curvature = choose(on_corner, 1.0, choose(on_caps, cap_curvature, round[1]));
    let u = choose(on_corner, side, choose(on_caps, s, from_rim));
    let w = choose(on_corner, above, over_rim - choose(on_caps, flat[0], 0.0));
    let arc = choose(on_corner, 0.0, 1.0);
    let (out, up) = (curvature * u, arc + curvature * w);
    let end = (curvature * (u * u + w * w) + arc * (w + w))
        / ((out * out + up * up).sqrt() + arc).greater(f32::TINY);
    choose((on_corner | on_caps | !past_rim) & (end > side), end, side)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::soft::kernel::Kernel;
    use crate::start::{mend, voxel};
    use phipack_common::phi;
    use phipack_common::samples::Samples;
    use std::sync::Arc;

    #[test]
    fn a_cage_gives_the_strain_that_phi_gives_even_after_trades() {
        let (model, margin) =
            (Model::new(Arc::new(Samples::new(5).instance(60)), Kernel::Vector), 0.1);
        let mut configuration = Configuration::new(&model, 1e3, None);
        for (body, at) in voxel::start(
            &model.instance,
            &mend::empty(&model),
            &Vec::from_iter(0..60),
            None,
            &|| false,
        )
        .placed()
        {
            configuration
                .add_free(model.instance.object_index(body) as u32, at.map(|value| value as f32));
        }
        let mut soft = SoftBodies::new(&model);
        soft.skin = 1e3;
        soft.load(
            configuration.objects.iter().copied().zip(configuration.positions().iter().copied()),
            60,
            1e3,
        );
        let mut cages = Cages::new(&configuration);
        cages.build(&soft);
        let (mut close, mut strained) = (0, 0);
        for (slot, place) in (0..60).map(|slot| (slot, (7 * slot + 1) % 60)) {
            let (mover, at) = (
                configuration.objects[slot],
                configuration.in_place_of(slot, place).map(f64::from),
            );
            let square = |other: usize| {
                let (theirs, there) =
                    (configuration.objects[other], configuration.positions()[other].map(f64::from));
                let loads = model.loads[mover as usize] + model.loads[theirs as usize];
                let required = model.instance.object_distance(mover as usize, theirs as usize)
                    + margin * loads / 2.0;
                let overlap = required
                    - phi(&model.object(mover).shape, at, &model.object(theirs).shape, there).value;
                overlap.max(0.0) * overlap.max(0.0)
            };
            let plain: f64 =
                (0..60).filter(|other| ![slot, place].contains(other)).map(square).sum();
            let caged = f64::from(cages.strain(&cages.inmate(slot), slot, place, margin as f32));
            // A cage looks for no way out through a body's far end, so it may find a deep overlap deeper still.
            assert!(caged > plain * (1.0 - 1e-3) - 1e-6, "{slot}: {caged} against {plain}");
            close += usize::from((caged - plain).abs() <= 1e-3 * plain + 1e-6);
            strained += usize::from(plain > 1e-3);
            if slot % 6 == 0 {
                configuration.trade(slot, place);
                cages.trade(slot, place);
            }
        }
        assert!(close >= 50 && strained >= 30, "{close} agree, and {strained} are strained");
    }
}
