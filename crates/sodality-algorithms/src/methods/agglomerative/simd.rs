//! Wide vectors and bit counts, which the portable build does not have.

/// Runs `work` compiled for this processor. Only what is inlined into it gains, so the closure and
/// what it calls need `#[inline(always)]`.
///
/// The `FnOnce` bound matters: without it the closure is called through a shim that is not inlined.
#[inline(always)]
pub(super) fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}
