//! Rows: a tidy load. Like bodies make stacks, as low as will do, and those stand in rows across a box.

mod arrangement;
mod floor;
mod lanes;
mod pallets;
mod pile;

use arrangement::Arrangement::{self, Around, Halved, Inward};
use floor::Floor;
use phipack_common::{Draft, Instance, Placement, Pose, Score, Stacking};
use pile::Pile;

/// Up to so many objects, each is tried in lower stacks than the others need.
const LOWERED_OBJECTS: usize = 32;
/// More bodies than this are no load that anybody stows.
const MOST_BODIES: usize = 100_000;
/// Square rows are tried before those that nest, and orders that keep like with like before one that does not.
const EITHER: &[bool] = &[false, true];
const WHOLE_BLOCKS: &[Arrangement] = &[Inward, Around];
const ANY_ORDER: &[Arrangement] = &[Inward, Around, Halved];

/// A placement of all bodies if they fit in rows, and else of those that do.
pub(crate) fn build(
    instance: &Instance,
    ordering: &[u32],
    stopped: &dyn Fn() -> bool,
) -> Option<Draft> {
    if !instance.suits_rows() || instance.body_count() > MOST_BODIES {
        return None;
    }
    let runs = Stacking::new(instance, ordering, 0.0).runs;
    let rows = Rows { instance, runs: pile::gathered(instance, &runs), stopped };
    let floors = rows.lowest().map_or_else(|| rows.fullest(), |floor| vec![floor]);
    let stowed = floors
        .into_iter()
        .filter_map(|floor| rows.draft(&rows.arranged(floor, ANY_ORDER)).stowed(instance));
    let score = |placement: &Placement| Score::of(instance, placement);
    stowed.reduce(|a, b| if score(&b) < score(&a) { b } else { a }).map(Placement::into_draft)
}

struct Rows<'a> {
    instance: &'a Instance,
    /// Each object's number and its copies, the most wanted first.
    runs: Vec<[u32; 2]>,
    stopped: &'a dyn Fn() -> bool,
}

impl<'a> Rows<'a> {
    fn lay(&self, piles: &[Pile<'a>], nests: bool) -> Floor<'a> {
        Floor::of(self.instance, piles, nests, self.stopped)
    }

    /// All piles in rows of the first of these styles that holds them.
    fn whole(&self, piles: &[Pile<'a>], styles: &[bool]) -> Option<Floor<'a>> {
        styles.iter().map(|&nests| self.lay(piles, nests)).find(|floor| floor.is_whole)
    }

    /// All bodies in as low a load as will do, each on its like unless they fit only on others.
    fn lowest(&self) -> Option<Floor<'a>> {
        let attempt = |level: f64| {
            let tiers = pile::tiers_under(self.instance, &self.runs, level);
            let floor = self.whole(&pile::alike(self.instance, &self.runs, &tiers), EITHER)?;
            Some((floor, tiers))
        };
        let levels = pile::levels(self.instance, &self.runs);
        match levels.get(levels.partition_point(|&level| attempt(level).is_none())) {
            Some(&level) => attempt(level).map(|(floor, tiers)| self.spread(floor, tiers)),
            None => self.whole(&pile::mixed(self.instance, &self.runs), EITHER),
        }
    }

    /// Each object in turn gets fewer tiers, as far as the rows stay as square and can be balanced in whole blocks.
    fn spread(&self, mut best: Floor<'a>, mut tiers: Vec<u32>) -> Floor<'a> {
        for run in 0..if tiers.len() <= LOWERED_OBJECTS { tiers.len() } else { 0 } {
            let mut short = 0;
            while short + 1 < tiers[run] {
                let mut fewer = tiers.clone();
                fewer[run] = (short + tiers[run]) / 2;
                let floor =
                    self.whole(&pile::alike(self.instance, &self.runs, &fewer), &[best.nests]);
                match floor.map(|floor| self.arranged(floor, WHOLE_BLOCKS)) {
                    Some(floor) if floor.imbalance() == 0.0 => (best, tiers) = (floor, fewer),
                    _ => short = fewer[run],
                }
            }
        }
        best
    }

    /// As many as go in, in the highest stacks of like bodies and of mixed ones.
    fn fullest(&self) -> Vec<Floor<'a>> {
        let alike = pile::alike(self.instance, &self.runs, &vec![u32::MAX; self.runs.len()]);
        [alike, pile::mixed(self.instance, &self.runs)]
            .map(|piles| self.lowered(self.lay(&piles, true)))
            .into()
    }

    /// The same bodies as low as will do, since it may have been their mass that kept the others out.
    fn lowered(&self, floor: Floor<'a>) -> Floor<'a> {
        let members = floor.spots.iter().flat_map(|(pile, _)| pile.members());
        let held: Vec<[u32; 2]> = members.map(|member| [member.object as u32, 1]).collect();
        Self { runs: pile::gathered(self.instance, &held), ..*self }.lowest().unwrap_or(floor)
    }

    /// The same piles in the first of these orders in which they can slide into balance, or else come nearest to it.
    fn arranged(&self, mut best: Floor<'a>, orders: &[Arrangement]) -> Floor<'a> {
        let piles: Vec<Pile> = best.spots.iter().map(|(pile, _)| pile.clone()).collect();
        for &order in orders {
            if best.imbalance() > 0.0
                && let Some(floor) = self.whole(&order.of(self.instance, &piles), &[best.nests])
                && floor.imbalance() < best.imbalance()
            {
                best = floor;
            }
        }
        best
    }

    fn draft(&self, floor: &Floor) -> Draft {
        let mut slots: Vec<Option<Pose>> = vec![None; self.instance.body_count()];
        let mut unused: Vec<_> =
            self.instance.objects().iter().map(|it| it.bodies.clone()).collect();
        for (pile, [x, y]) in &floor.spots {
            for member in pile.members() {
                if let Some(body) = unused[member.object].next() {
                    let (at, turned) = member.in_stack(self.instance, [*x, *y], pile.is_turned);
                    slots[body] = Some(Pose { at, turned });
                }
            }
        }
        Draft::posed(self.instance.container().ceiling(0.0), slots)
    }
}
