//! Louvain, Leiden and Infomap, which climb their objectives level by level, on the engine.
//!
//! | Part | Holds |
//! | --- | --- |
//! | [`detectors`], [`settings`], [`objective`] | the builders of Louvain and Leiden |
//! | [`infomap`] | Infomap's builders, and its tree of modules |
//! | [`for_kind`] | all of them on the other kinds of graph |
//! | [`qualities`] | the objectives, each as a problem for the engine |
//! | [`task`] | one detection of such a problem, from end to end |
//! | [`constraints`] | size limits, a count, and fixed and previous communities |
//! | [`fit`], [`finer_scale`] | a fitted resolution; the note that one is called for |
//! | [`thorough`], [`unions`] | a search for the highest quality; joining many modules at once |
//! | [`nested`], [`parts`] | what lies within the communities |
//! | [`scales`] | the resolutions over which the communities hold |
//! | [`tracking`] | communities in a graph that changes |

mod constraints;
mod detectors;
mod finer_scale;
mod fit;
mod for_kind;
mod infomap;
mod nested;
mod objective;
mod parts;
mod qualities;
mod scales;
mod settings;
mod task;
mod thorough;
pub(crate) mod tracking;
mod unions;

pub use detectors::{Leiden, Levels, Louvain, Nested};
pub use for_kind::ForKind;
pub use infomap::detector::{Infomap, InfomapLevels, InfomapNested};
pub use nested::NestedCommunities;
pub use objective::Objective;
pub use scales::detector::Scales;
pub use scales::result::{Scale, Step, Sweep};
