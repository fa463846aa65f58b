//! BigCLAM: the affiliation model with a strength for each membership.

mod count;
mod detector;
mod held_out;
mod model;
mod patch;
mod reduce;
mod row;
mod search;
mod seeds;

pub use detector::BigClam;
