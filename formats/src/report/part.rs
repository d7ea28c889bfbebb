//! The part of a vast placement that the page shows, since a browser could not hold it all.

use phipack_common::{Draft, Instance, Point, nth_least};
use std::borrow::Cow;

pub(super) const MOST_SHOWN: usize = 200_000;

/// The draft itself, or else at most so many of its bodies, in a block at the container's least corner.
pub(super) fn shown<'a>(instance: &Instance, draft: &'a Draft, most: usize) -> Cow<'a, Draft> {
    if draft.placed_count() <= most {
        return Cow::Borrowed(draft);
    }
    let [low, high] = instance.container().bounds(draft.size);
    // The bits of positive numbers sort as the numbers do, and the body's number settles ties.
    let key = |body: usize, at: Point| {
        let shares = (0..3).map(|axis| (at[axis] - low[axis]) / (high[axis] - low[axis]));
        (shares.fold(0.0, f64::max).to_bits(), body)
    };
    let beyond = nth_least(&mut draft.placed().map(|(body, at)| key(body, at)).collect(), most);
    let slots = draft.slots().enumerate().map(|(body, at)| at.filter(|&at| key(body, at) < beyond));
    let part = Draft::partial(draft.size, slots).with_homes(draft.homes.clone());
    Cow::Owned(part.with_turns(draft.turned.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use phipack_common::samples::{over_rectangle, spheres};

    #[test]
    fn a_vast_placement_is_shown_as_a_block_in_its_corner() {
        let instance = over_rectangle([6.0; 2], vec![spheres(27, 1.0)]);
        let at = |body: u32| [body % 3, body / 3 % 3, body / 9].map(|k| f64::from(2 * k + 1));
        let draft = Draft::whole(6.0, (0..27).map(at).collect());
        assert_eq!(*shown(&instance, &draft, 27), draft);
        let block: Vec<usize> =
            shown(&instance, &draft, 8).placed().map(|(body, _)| body).collect();
        assert_eq!(block, [0, 1, 3, 4, 9, 10, 12, 13]);
    }
}
