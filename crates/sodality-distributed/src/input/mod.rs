//! From files of text to a [`Level`](crate::graph::Level).
//! What a line means is left to `sodality-io`.
//!
//! | Step | File |
//! | --- | --- |
//! | list the parts, and read one worker's share of their lines | `parts` |
//! | learn from the first rows how a line is laid out | `probe`; for messages, `advice` |
//! | keep the edges under tokens of this worker's own | `records`, `dictionary` |
//! | number the labels of all workers, in sorted order | `numbering` |
//! | make the weights integers, and send each edge to its rows | `units`, `load` |
//! | send each seed to the owner of its node | `seeds` |

mod advice;
mod dictionary;
mod edge_files;
mod label;
mod load;
mod numbering;
mod parts;
mod probe;
mod records;
mod seeds;
mod units;

pub use edge_files::EdgeFiles;
pub(crate) use label::{Label, LabelList};
pub(crate) use load::{Input, Loaded};
pub(crate) use seeds::{OwnSeeds, Seed};
