//! Picks the few that are near from the many that may be.

/// Visits each index below `count` that passes a test. Many are tested before any is visited, so the tests
/// need no branch, and their looks at the memory overlap.
#[inline(always)]
pub(crate) fn each_where(count: usize, test: impl Fn(usize) -> bool, mut visit: impl FnMut(usize)) {
    for first in (0..count).step_by(u64::BITS as usize) {
        let indices = first..count.min(first + u64::BITS as usize);
        let mut bits = indices.rev().fold(0, |bits: u64, index| bits << 1 | u64::from(test(index)));
        while bits != 0 {
            visit(first + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
}
