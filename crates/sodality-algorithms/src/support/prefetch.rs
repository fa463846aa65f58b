//! Large graphs are bound by the latency of memory, so hot loops ask for their next lines early.

pub(crate) use sodality_linalg::rough::prefetch;

/// Starts loading up to three cache lines of `row`; the processor follows a longer one by itself.
#[inline]
pub(crate) fn prefetch_start<T>(row: &[T]) {
    let (line, last) = (64 / size_of::<T>(), row.len().saturating_sub(1));
    for index in [0, last.min(line), last.min(2 * line)] {
        prefetch(row, index);
    }
}
