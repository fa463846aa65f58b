//! Label propagation with several labels a node.
//!
//! The [`detector`] spreads [`labels`] until they settle, and then makes [`communities`] of them.

mod communities;
mod detector;
mod labels;

pub use detector::{Copra, CopraFactors};
