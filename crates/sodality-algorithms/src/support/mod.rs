//! What several folders need, once each. Nothing here knows the engine, an adapter or a method.
//!
//! | For | Modules |
//! | --- | --- |
//! | Writing a detector | [`method`], [`check`], [`limit`], [`rng`] |
//! | Reading a graph | [`loopless`], [`intersection`], [`cohesion`] |
//! | Working in parallel | [`scratch`], [`batches`] |
//! | Holding data | [`sparse`], [`heap`], [`bits`], [`sides`] |
//! | The processor | [`prefetch`] |

pub(crate) mod batches;
pub(crate) mod bits;
pub(crate) mod check;
pub(crate) mod cohesion;
pub(crate) mod heap;
pub(crate) mod intersection;
pub(crate) mod limit;
pub(crate) mod loopless;
pub(crate) mod method;
pub(crate) mod prefetch;
pub(crate) mod rng;
pub(crate) mod scratch;
pub(crate) mod sides;
pub(crate) mod sparse;
