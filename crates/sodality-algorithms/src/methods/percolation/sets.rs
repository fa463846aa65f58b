//! Sets of the nodes around a root, as slices of words: rows of a `BitMatrix`, or frames of a stack.

use crate::support::bits::ones;

#[inline]
pub(super) fn remove(set: &mut [u64], index: usize) {
    set[index / 64] &= !(1 << (index % 64));
}

#[inline]
pub(super) fn contains(set: &[u64], index: usize) -> bool {
    set[index / 64] >> (index % 64) & 1 == 1
}

#[inline]
pub(super) fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline]
pub(super) fn is_subset(part: &[u64], whole: &[u64]) -> bool {
    (part.iter().zip(whole)).all(|(part, whole)| part & !whole == 0)
}

#[inline]
pub(super) fn subtract(set: &mut [u64], other: &[u64]) {
    for (word, other) in set.iter_mut().zip(other) {
        *word &= !other;
    }
}

/// Whether the two sets share a number above `index`.
#[inline]
pub(super) fn meet_above(one: &[u64], other: &[u64], index: usize) -> bool {
    let word = index / 64;
    (one[word] & other[word]) >> (index % 64) > 1
        || (one[word + 1..].iter().zip(&other[word + 1..])).any(|(one, other)| one & other != 0)
}

/// The numbers in `set`, ascending.
#[inline]
pub(super) fn iter(set: &[u64]) -> impl Iterator<Item = usize> + '_ {
    ones(set.iter().copied())
}
