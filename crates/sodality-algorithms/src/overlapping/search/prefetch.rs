//! A run jumps between rows, each two cache misses away. Nodes that gather links are likely to
//! join, so their rows are requested early.

use sodality_graph::{Graph, NodeId};

const NODES_PER_LINE: usize = 16;

/// Requests where the row of an outside node is at its second link, and the row at its third.
#[inline]
pub(crate) fn candidate(graph: &Graph, node: NodeId, links: u32) {
    if links == 2 {
        hint(graph.as_csr().0.as_ptr().wrapping_add(node as usize));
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
        hint(row.as_ptr().wrapping_add(index.min(last)));
    }
}

#[inline]
fn hint<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
        sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    let _ = address;
}
