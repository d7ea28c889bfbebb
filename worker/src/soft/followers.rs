//! Bodies whose positions are no variables, and yet move: the images in a periodic box, which follow
//! their bodies, and held bodies that are stretched along with the size.

use super::model::Model;
use super::real::{Quad, Real};
use phipack_common::{Periods, Point};

#[derive(Clone, Copy)]
struct Follower<R> {
    slot: u32,
    /// The slot of the body whose image it is, if it is one.
    source: Option<u32>,
    /// Its position, or its offset from that body, at a size of zero.
    offset: Quad<R>,
    /// How that changes with the size.
    rate: Quad<R>,
}

#[derive(Default)]
pub(super) struct Followers<R> {
    /// The held bodies, and then the images.
    list: Vec<Follower<R>>,
    held: usize,
}

impl<R: Real> Followers<R> {
    pub(super) fn clear(&mut self) {
        self.list.clear();
        self.held = 0;
    }

    #[inline(always)]
    pub(super) fn cost(&self) -> usize {
        2 * self.list.len()
    }

    /// How many held bodies are stretched along.
    pub(super) fn held(&self) -> usize {
        self.held
    }

    /// Lets the bodies in these slots be stretched along with the size. It forgets the images.
    pub(super) fn stretch(
        &mut self,
        model: &Model,
        held: impl Iterator<Item = (usize, Point)>,
        size: f64,
    ) {
        let container = model.instance.container();
        self.list.clear();
        self.list.extend(
            held.map(|(slot, at)| Follower::new(slot, None, at, container.stretch(at, size), size)),
        );
        self.held = self.list.len();
    }

    /// Appends to the bodies each image that is within `skin` of the box around the free ones. Two free
    /// bodies meet across a face only once, as those get only the images on one side.
    pub(super) fn add_images(
        &mut self,
        model: &Model,
        (objects, positions): (&mut Vec<u32>, &mut Vec<Quad<R>>),
        free: usize,
        [size, skin]: [f64; 2],
    ) {
        self.list.truncate(self.held);
        let container = model.instance.container();
        let periods = container.periods(size);
        let [near, far] =
            [0, 1].map(|by| container.stretch(periods.shifted(periods.origin, [by; 3]), size));
        let rates = Periods { lengths: [0, 1, 2].map(|axis| far[axis] - near[axis]), ..periods };
        let corners = |object: u32, [x, y, z, _]: Quad<R>, pad: f64| {
            let at = [x, y, z].map(|value| value.wide() as f32);
            model.hulls[object as usize].corners(at, pad as f32)
        };
        let boxes: Vec<_> = objects
            .iter()
            .zip(positions.iter())
            .map(|(&object, &at)| corners(object, at, skin / 2.0))
            .collect();
        let wide = |corners: [[f32; 3]; 2]| corners.map(|corner| corner.map(f64::from));
        let whole = wide(super::groups::corners(boxes[..free].iter().copied()));
        for (source, &outline) in boxes.iter().enumerate() {
            periods.each_shift(wide(outline), whole, |shift| {
                if source >= free || shift > [0; 3] {
                    let [offset, rate] = [periods, rates].map(|by| by.shifted([0.0; 3], shift));
                    self.list.push(Follower::new(
                        objects.len(),
                        Some(source as u32),
                        offset,
                        rate,
                        size,
                    ));
                    objects.push(objects[source]);
                    positions.push([R::ZERO; 4]);
                }
            });
        }
    }

    /// Puts each where it belongs at a size.
    #[inline(always)]
    pub(super) fn place(&self, positions: &mut [Quad<R>], size: R) {
        for follower in &self.list {
            let source = follower.source.map_or([R::ZERO; 4], |source| positions[source as usize]);
            let offset = R::plus(follower.offset, follower.rate.map(|rate| rate * size));
            positions[follower.slot as usize] = R::plus(source, offset);
        }
    }

    /// Hands the forces on the images to their bodies, and returns the energy's slope in the size.
    #[inline(always)]
    pub(super) fn gather(&self, gradient: &mut [Quad<R>]) -> f64 {
        let mut slope = 0.0;
        for follower in self.list.iter().rev() {
            let force = gradient[follower.slot as usize];
            slope += (force[0] * follower.rate[0]
                + force[1] * follower.rate[1]
                + force[2] * follower.rate[2])
                .wide();
            if let Some(source) = follower.source {
                gradient[source as usize] = R::plus(gradient[source as usize], force);
            }
        }
        slope
    }

    /// The slot of the body that a slot is an image of, or else the slot itself.
    pub(super) fn body(&self, slot: usize) -> usize {
        let images = &self.list[self.held..];
        let index = images.first().and_then(|first| slot.checked_sub(first.slot as usize));
        index.and_then(|index| images[index].source).map_or(slot, |source| source as usize)
    }
}

impl<R: Real> Follower<R> {
    fn new(slot: usize, source: Option<u32>, offset: Point, rate: Point, size: f64) -> Self {
        let quad = |[x, y, z]: Point| [x, y, z, 0.0].map(R::of);
        let offset = quad([0, 1, 2].map(|axis| offset[axis] - rate[axis] * size));
        Self { slot: slot as u32, source, offset, rate: quad(rate) }
    }
}
