//! A run jumps between rows, each two cache misses away. Nodes that gather links are likely to
//! join, so their rows are requested early.

use sodality_graph::{Graph, NodeId};

use crate::support::prefetch::prefetch;

const NODES_PER_LINE: usize = 16;

/// Requests where the row of an outside node is at its second link, and the row at its third.
#[inline]
pub(crate) fn candidate(graph: &Graph, node: NodeId, links: u32) {
    if links == 2 {
        prefetch(graph.as_csr().0, node as usize);
    } else if links == 3 {
        row(graph, node);
    }
}

/// Starts loading the first lines of the row of `node`.
#[inline]
pub(crate) fn row(graph: &Graph, node: NodeId) {
    let row = graph.neighbors(node);
    let last = row.len().saturating_sub(1);
    for index in [0, NODES_PER_LINE, 2 * NODES_PER_LINE] {
        prefetch(row, index.min(last));
    }
}
