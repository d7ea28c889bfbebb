//! Which bodies a fill wants most, and which to add or trade for its next trial.

use crate::search::context::Random;
use phipack_common::{Instance, Object, Trial};
use rand::RngExt;
use rand::seq::SliceRandom;

/// How many selections are drawn for each that is tried.
const DRAWS: usize = 6;

/// The bodies of a trial in the order in which a fill wants them: the counted ones first, then by
/// their value for the room that they take, then the largest first.
pub(super) fn by_merit(instance: &Instance, trial: &Trial) -> Vec<u32> {
    let bodies = rows_by_merit(instance.objects())
        .into_iter()
        .flat_map(|row| instance.objects()[row].bodies.clone());
    bodies
        .filter_map(|body| trial.bodies.binary_search(&(body as u32)).ok())
        .map(|body| body as u32)
        .collect()
}

pub(super) fn rows_by_merit(objects: &[Object]) -> Vec<usize> {
    let key = |object: &Object| {
        [
            f64::from(!object.is_filler),
            f64::from((object.value / object.shape.volume()) as f32),
            room(object),
        ]
    };
    let keys: Vec<[f64; 3]> = objects.iter().map(key).collect();
    let mut rows: Vec<usize> = (0..objects.len()).collect();
    rows.sort_by(|&a, &b| keys[b].partial_cmp(&keys[a]).unwrap_or(std::cmp::Ordering::Equal));
    rows
}

/// Counts that are worth more than those that are held, and add about `stride` to their bulk.
pub(super) fn next_counts(
    objects: &[Object],
    held: &[usize],
    stride: f64,
    random: &mut Random,
) -> Option<Vec<usize>> {
    let lacks = |row: usize| objects[row].is_movable() && held[row] < objects[row].quota;
    let wants_fillers = !(0..objects.len()).any(|row| lacks(row) && !objects[row].is_filler);
    let mut rows = rows_by_merit(objects);
    rows.retain(|&row| objects[row].is_movable() && objects[row].is_filler == wants_fillers);
    let kept = |(object, &count): (&Object, &usize)| {
        if object.is_movable() && (wants_fillers || !object.is_filler) { count } else { 0 }
    };
    let kept: Vec<usize> = objects.iter().zip(held).map(kept).collect();
    let is_least = rows.iter().any(|&row| stride < room(&objects[row]));
    let drawn = (0..DRAWS).filter_map(|draw| {
        let may_drop = draw > 0 && is_least;
        let change = Change::draw(objects, &kept, &rows, stride, may_drop, random);
        rows.shuffle(random);
        change
    });
    // What adds less than a little bulk is no surer to fit for that.
    let promise = |change: &Change| change.gain / change.bulk.max(change.moved / 4.0);
    let drawn: Vec<Change> = drawn.collect();
    let pick = if random.random() { random.random_range(0..DRAWS as u32) as usize } else { DRAWS };
    let best = drawn.iter().rev().max_by(|a, b| promise(a).total_cmp(&promise(b)));
    drawn.get(pick).filter(|_| is_least).or(best).map(|change| change.counts.clone())
}

/// Some bodies more, and perhaps some of less worth fewer.
struct Change {
    counts: Vec<usize>,
    gain: f64,
    bulk: f64,
    /// The bulk of those that are added.
    moved: f64,
}

impl Change {
    fn draw(
        objects: &[Object],
        kept: &[usize],
        rows: &[usize],
        stride: f64,
        may_drop: bool,
        random: &mut Random,
    ) -> Option<Self> {
        let mut change = Self { counts: kept.to_vec(), gain: 0.0, bulk: 0.0, moved: 0.0 };
        let dropped = rows
            .iter()
            .rev()
            .copied()
            .find(|&row| kept[row] > 0)
            .filter(|_| may_drop && random.random());
        dropped.into_iter().for_each(|row| change.shift(objects, row, -1));
        let is_done =
            |change: &Self| change.moved > 0.0 && (change.gain > 0.0 || dropped.is_none());
        for &row in rows.iter().filter(|&&row| Some(row) != dropped) {
            while change.counts[row] < objects[row].quota
                && (!is_done(&change) || change.bulk + room(&objects[row]) <= stride)
            {
                change.shift(objects, row, 1);
            }
        }
        for &row in rows.iter().rev().filter(|_| may_drop) {
            while (1..=kept[row]).contains(&change.counts[row])
                && change.gain > 1.001 * objects[row].value
                && objects[row].value > 0.0
                && random.random_bool(0.8)
            {
                change.shift(objects, row, -1);
            }
        }
        is_done(&change).then_some(change)
    }

    fn shift(&mut self, objects: &[Object], row: usize, by: isize) {
        self.counts[row] = self.counts[row].saturating_add_signed(by);
        self.gain += by as f64 * objects[row].value;
        self.bulk += by as f64 * room(&objects[row]);
        self.moved += by.max(0) as f64 * room(&objects[row]);
    }
}

pub(super) fn room(object: &Object) -> f64 {
    object.shape.padded_volume(object.reach)
}

pub(super) fn bulk(objects: &[Object], counts: &[usize]) -> f64 {
    let movable = objects.iter().zip(counts).filter(|(object, _)| object.is_movable());
    movable.map(|(object, &count)| room(object) * count as f64).sum()
}

/// The value and the number of the counted bodies that can move, and then the same for fillers.
pub(super) fn worth(objects: &[Object], counts: &[usize]) -> [[f64; 2]; 2] {
    let mut worth = [[0.0; 2]; 2];
    for (object, &count) in objects.iter().zip(counts).filter(|(object, _)| object.is_movable()) {
        let [value, number] = &mut worth[usize::from(object.is_filler)];
        (*value, *number) = (*value + object.value * count as f64, *number + count as f64);
    }
    worth
}
