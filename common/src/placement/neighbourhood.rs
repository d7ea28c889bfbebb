//! Finds the bodies that are near each other, across the faces of a periodic box too.

use crate::geometry::{CellGrid, Extent, Periods, Point};
use std::ops::ControlFlow;

/// More bodies than this do not fit in the processor's cache, so their order in memory matters.
const SORTED_FROM: usize = 5000;

/// A body's number, and the position of the body or of one of its images.
pub(super) type Site = (usize, Point);

/// Bodies and their images in a cell grid.
pub(super) struct Neighbourhood {
    /// The bodies in the box, near ones together, and then the images that reach toward it.
    sites: Vec<Site>,
    /// For each image, whether its shift is the greater one of an opposite pair.
    is_ahead: Vec<bool>,
    grid: CellGrid,
}

impl Neighbourhood {
    /// Takes each body with a box around it.
    pub(super) fn new(
        periods: Periods,
        bodies: impl Iterator<Item = Site>,
        extent: impl Fn(usize) -> Extent,
    ) -> Self {
        let mut boxes: Vec<(Site, Extent)> =
            bodies.map(|(body, at)| ((body, periods.wrapped(at)), extent(body))).collect();
        let largest = boxes.iter().fold(Extent::default(), |most, (_, theirs)| Extent {
            across: most.across.max(theirs.across),
            along: most.along.max(theirs.along),
        });
        if boxes.len() > SORTED_FROM {
            let cell =
                |at: Point| [at[2] / largest.along, at[1] / largest.across, at[0] / largest.across];
            boxes.sort_by_cached_key(|((_, at), _)| cell(*at).map(|value| (value / 4.0) as i32));
        }
        let far = periods.shifted(periods.origin, [1; 3]);
        let (whole, mut is_ahead) =
            ([largest.around(periods.origin)[0], largest.around(far)[1]], Vec::new());
        for index in 0..boxes.len() {
            let ((body, at), extent) = boxes[index];
            periods.each_shift(extent.around(at), whole, |shift| {
                boxes.push(((body, periods.shifted(at, shift)), extent));
                is_ahead.push(shift > [0; 3]);
            });
        }
        let mut grid = CellGrid::new(boxes.iter().map(|&(_, extent)| extent));
        boxes.iter().enumerate().for_each(|(index, &((_, at), _))| grid.insert(index, at));
        Self { sites: boxes.into_iter().map(|(site, _)| site).collect(), is_ahead, grid }
    }

    /// Visits each pair whose boxes meet, once, until `visit` breaks off. A body may meet its own image.
    pub(super) fn pairs(
        &self,
        mut visit: impl FnMut(Site, Site) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let bodies = self.sites.len() - self.is_ahead.len();
        self.grid.pairs(|a, b| {
            let (a, b) = (a.min(b), a.max(b));
            match a < bodies && (b < bodies || self.is_ahead[b - bodies]) {
                true => visit(self.sites[a], self.sites[b]),
                false => ControlFlow::Continue(()),
            }
        })
    }

    /// Visits each body or image whose box is within `reach` of a point in the container.
    pub(super) fn near(&self, at: Point, reach: f64, mut visit: impl FnMut(Site)) {
        self.grid.near(at, [reach; 3], |index| visit(self.sites[index]));
    }
}
