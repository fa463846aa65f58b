//! Random simple graphs with given degrees.

mod buckets;
mod edge_set;
mod graphical;
mod inside;
mod stubs;
mod switching;

pub(crate) use edge_set::{Edge, EdgeSet, HashedEdges};
pub(crate) use graphical::excess;
pub(crate) use inside::wire_inside;
pub(crate) use stubs::{pair_stubs, rewire};
pub(crate) use switching::sweep;
