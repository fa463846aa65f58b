//! What several methods need, once each.

pub(crate) mod batches;
pub(crate) mod bits;
pub(crate) mod check;
pub(crate) mod cohesion;
pub(crate) mod intersection;
pub(crate) mod limit;
pub(crate) mod loopless;
pub(crate) mod method;
pub(crate) mod panel;
pub(crate) mod prefetch;
pub(crate) mod rng;
pub(crate) mod scratch;
pub(crate) mod simd;
pub(crate) mod sparse;
