//! The most value within a mass. It begins from the greedy choice, and reconsiders the rows nearest to where
//! that ends until no other can matter (the expanding core of Pisinger 1997).

/// The choice is exact unless it would look at more partial choices than this, some tens of milliseconds.
const MOST_WORK: usize = 3_000_000;
/// A gain below this share is rounding.
const ROUNDING: f64 = 1e-12;

/// Up to `most` copies of one mass, which is above zero, and one value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub mass: f64,
    pub value: f64,
    pub most: usize,
}

impl Row {
    fn merit(&self) -> f64 {
        self.value / self.mass
    }
}

/// A choice, as its last change from the greedy one.
#[derive(Clone, Copy)]
struct Choice {
    mass: f64,
    value: f64,
    change: Option<u32>,
}

/// So many copies of a row more, after an earlier change.
struct Change {
    row: u32,
    copies: i32,
    earlier: Option<u32>,
}

/// How many copies of each row to take.
pub(super) fn choose(rows: &[Row], capacity: f64) -> Vec<usize> {
    let mut by_merit: Vec<usize> = (0..rows.len()).collect();
    by_merit.sort_by(|&a, &b| rows[b].merit().total_cmp(&rows[a].merit()));
    let sorted: Vec<Row> = by_merit.iter().map(|&row| rows[row]).collect();
    let mut counts = vec![0; rows.len()];
    top_up(&sorted, &mut counts, capacity);
    if let Some(short) = (0..rows.len()).find(|&row| counts[row] < sorted[row].most) {
        let greedy = sum(&sorted, &counts, |row| row.value);
        counts[short + 1..].fill(0);
        improve(&sorted, &mut counts, short, capacity, greedy);
        top_up(&sorted, &mut counts, capacity);
    }
    let mut chosen = vec![0; rows.len()];
    by_merit.into_iter().zip(counts).for_each(|(row, count)| chosen[row] = count);
    chosen
}

fn sum(rows: &[Row], counts: &[usize], of: impl Fn(&Row) -> f64) -> f64 {
    rows.iter().zip(counts).map(|(row, &count)| of(row) * count as f64).sum()
}

fn top_up(rows: &[Row], counts: &mut [usize], capacity: f64) {
    let mut left = capacity - sum(rows, counts, |row| row.mass);
    for (row, count) in rows.iter().zip(counts) {
        let more = ((left / row.mass) as usize).min(row.most - *count);
        (*count, left) = (*count + more, left - more as f64 * row.mass);
    }
}

/// Lots of 1, 2, 4 and so on, of which some add up to any number until `total`.
fn lots(row: usize, total: usize, sign: i32) -> impl Iterator<Item = (usize, i32)> {
    let sizes = (0..).map(move |power| total.saturating_sub((1 << power) - 1).min(1 << power));
    sizes.take_while(|&size| size > 0).map(move |size| (row, sign * size as i32))
}

/// Changes the counts, which have all before the row `short` and none after it, if that beats a value.
fn improve(rows: &[Row], counts: &mut [usize], short: usize, capacity: f64, to_beat: f64) {
    let first = counts.to_vec();
    let mut more =
        (short..rows.len()).flat_map(|row| lots(row, rows[row].most - first[row], 1)).peekable();
    let mut fewer = (0..=short).rev().flat_map(|row| lots(row, first[row], -1)).peekable();
    let (mass, value) = (sum(rows, counts, |row| row.mass), sum(rows, counts, |row| row.value));
    let (mut choices, mut changes) = (vec![Choice { mass, value, change: None }], Vec::new());
    let (mut best, mut work) = (Choice { mass, value: to_beat, change: None }, 0);
    for turn in 0.. {
        let lot = if turn % 2 == 0 { more.next() } else { None };
        let Some(lot) = lot.or_else(|| fewer.next()).or_else(|| more.next()) else { break };
        choices = with_and_without(&choices, rows, lot, &mut changes);
        let heaviest = choices.iter().rfind(|choice| choice.mass <= capacity);
        best =
            heaviest.copied().filter(|it| it.value > best.value * (1.0 + ROUNDING)).unwrap_or(best);
        let gain = more.peek().map_or(0.0, |&(row, _)| rows[row].merit());
        let loss = fewer.peek().map_or(f64::INFINITY, |&(row, _)| rows[row].merit());
        choices.retain(|choice| {
            let spare = capacity - choice.mass;
            choice.value + spare * if spare >= 0.0 { gain } else { loss }
                > best.value * (1.0 + ROUNDING)
        });
        work += choices.len();
        if choices.is_empty() || work > MOST_WORK {
            break;
        }
    }
    for change in std::iter::successors(best.change, |&change| changes[change as usize].earlier) {
        let Change { row, copies, .. } = changes[change as usize];
        counts[row as usize] = counts[row as usize].wrapping_add_signed(copies as isize);
    }
}

/// Each choice as it is and with a lot, by rising mass, but for those that a lighter one is as good as.
fn with_and_without(
    choices: &[Choice],
    rows: &[Row],
    (row, copies): (usize, i32),
    changes: &mut Vec<Change>,
) -> Vec<Choice> {
    let [mass, value] = [rows[row].mass, rows[row].value].map(|each| each * f64::from(copies));
    let changed = |old: &Choice| Choice { mass: old.mass + mass, value: old.value + value, ..*old };
    let (mut with, mut without) =
        (choices.iter().map(changed).peekable(), choices.iter().peekable());
    let mut kept: Vec<Choice> = Vec::with_capacity(2 * choices.len());
    loop {
        let is_first = |new: &Choice| {
            without.peek().is_none_or(|old| (new.mass, old.value) < (old.mass, new.value))
        };
        let new = with.next_if(is_first);
        let Some(mut next) = new.or_else(|| without.next().copied()) else { return kept };
        if kept.last().is_none_or(|last| next.value > last.value) {
            if new.is_some() {
                changes.push(Change { row: row as u32, copies, earlier: next.change });
                next.change = Some(changes.len() as u32 - 1);
            }
            kept.push(next);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    fn by_trying_all(rows: &[Row], left: f64) -> f64 {
        let Some((row, rest)) = rows.split_first() else { return 0.0 };
        let counts =
            (0..=row.most).map(|count| count as f64).filter(|count| count * row.mass <= left);
        let value = |count: f64| count * row.value + by_trying_all(rest, left - count * row.mass);
        counts.map(value).fold(0.0, f64::max)
    }

    #[test]
    fn it_finds_as_much_value_as_trying_every_choice() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for case in 0..600 {
            let mut row = |_| {
                let mass = random.random_range(10.0..100.0f64);
                let value = [mass, mass + 10.0, random.random_range(0.0..100.0)][case % 3];
                Row { mass, value, most: random.random_range(1..6u32) as usize }
            };
            let rows: Vec<Row> = (0..1 + case % 7).map(&mut row).collect();
            let capacity = random.random_range(5.0..500.0);
            let counts = choose(&rows, capacity);
            assert!(rows.iter().zip(&counts).all(|(row, &count)| count <= row.most));
            assert!(sum(&rows, &counts, |row| row.mass) <= capacity + 1e-9);
            let (found, best) =
                (sum(&rows, &counts, |row| row.value), by_trying_all(&rows, capacity));
            assert!((found - best).abs() < 1e-8, "{rows:?} in {capacity}: {found} against {best}");
        }
    }
}
