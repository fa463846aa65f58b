//! What several methods need, once each.

pub(crate) mod batches;
pub(crate) mod bits;
pub(crate) mod intersection;
pub(crate) mod limit;
pub(crate) mod loopless;
pub(crate) mod panel;
pub(crate) mod prefetch;
pub(crate) mod rng;
pub(crate) mod simd;
