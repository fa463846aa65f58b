//! Sets of small numbers as slices of words.

#[inline]
pub(super) fn insert(set: &mut [u64], index: usize) {
    set[index / 64] |= 1 << (index % 64);
}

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
pub(super) fn count_common(one: &[u64], other: &[u64]) -> usize {
    (one.iter().zip(other))
        .map(|(one, other)| (one & other).count_ones() as usize)
        .sum()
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
    set.iter().enumerate().flat_map(|(position, &word)| {
        let mut rest = word;
        std::iter::from_fn(move || {
            let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(64 * position + bit)
        })
    })
}
