//! What two sorted lists of nodes, or of communities, share.

/// Visits the ids in both ascending lists, in order, at a cost that follows the shorter.
#[inline]
pub(crate) fn for_each_common(one: &[u32], other: &[u32], visit: impl FnMut(u32)) {
    let (short, long) = if one.len() <= other.len() {
        (one, other)
    } else {
        (other, one)
    };
    let common = short.iter().filter(|id| long.binary_search(id).is_ok());
    common.copied().for_each(visit);
}
