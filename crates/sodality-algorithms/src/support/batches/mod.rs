//! Updating every node from its neighbours, in parallel and reproducibly.
//!
//! A sweep deals the nodes into random batches. The nodes of a batch decide against one frozen
//! state, and their decisions are applied in order before the next batch starts.

mod agenda;
mod slots;
mod workers;

use sodality_graph::CommunityId;

pub(crate) use agenda::Agenda;
pub(crate) use slots::Slots;
pub(crate) use workers::Workers;

/// A node's communities, ascending, each with how strongly the node belongs.
pub(crate) type Row = Vec<(CommunityId, f64)>;

/// Whether `new` has other communities than `old`, or a value further off than `slack` allows.
pub(crate) fn differs(old: &Row, new: &Row, slack: impl Fn(f64) -> f64) -> bool {
    old.len() != new.len()
        || (old.iter().zip(new))
            .any(|(old, new)| old.0 != new.0 || (old.1 - new.1).abs() > slack(old.1))
}
