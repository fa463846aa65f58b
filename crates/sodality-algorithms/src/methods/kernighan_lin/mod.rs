//! Bisection by swapping pairs of nodes (Kernighan and Lin 1970).
//!
//! `detector` draws the starts and keeps the best run, `swaps` makes a run's passes, `ties` decides
//! among equal gains, and `gain_queue` has each side's unmoved nodes in order of gain.

mod detector;
mod gain_queue;
mod swaps;
mod ties;

pub use detector::KernighanLin;
