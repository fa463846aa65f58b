//! The checks behind the fuzz targets. Each takes any bytes, and panics only on a bug.

pub mod builder;
mod choices;
#[cfg(feature = "detectors")]
pub mod detectors;
pub mod files;
#[cfg(feature = "generators")]
pub mod generators;
