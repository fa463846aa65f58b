//! Nibble: sets of low conductance from truncated random walks.
//!
//! [`walk`] spreads probability from the seeds, and [`sweep_cut`] reads a set off it. [`search`]
//! repeats the two with ever finer truncation, and [`cover`] repeats that from many starts.

mod cover;
mod detector;
mod search;
mod sweep_cut;
mod walk;

pub use detector::Nibble;
