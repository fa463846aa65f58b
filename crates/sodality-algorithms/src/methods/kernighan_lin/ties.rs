//! Which of two nodes of equal gain moves first. The paper leaves that open.
//!
//! On a path, a band or any other thin graph, each side lies in many stretches, and nearly all
//! swaps tie. The cut falls only when a whole stretch has crossed while its neighbours stayed. If
//! ties go to the lowest nodes, both sides work from the same end: adjacent stretches cross
//! together, little is gained, and the number of passes grows as a power of the length.
//!
//! [`Ties::Latest`] cures that. It finishes a stretch before it begins another, and has the sides
//! begin at opposite ends. A run turns to it only on the signs of that trouble, so that on other
//! graphs the result is the one that the simple rule gives.

use sodality_graph::NodeId;

/// The passes after which a run changes its rule whatever they did.
const MAX_SIMPLE_PASSES: usize = 32;
/// The first pass from a random start is long on any graph, and now and then so is another.
const MAX_LONG_PASSES: usize = 3;
/// On a tiny graph a pass is long by chance, and passes are few anyway.
const MIN_LONG_SWAPS: usize = 256;

/// A rule that ranks nodes of equal gain. The lower rank moves first.
#[derive(Clone, Copy)]
pub(super) enum Ties {
    /// The lowest node.
    Lowest,
    /// The node whose gain changed last. Of the untouched, the lowest on side 0 and the highest on
    /// side 1.
    Latest,
}

impl Ties {
    pub(super) fn first_rank(self, node: NodeId, side: usize, node_count: usize) -> u32 {
        let node_count = node_count as u32;
        match self {
            Self::Lowest => node,
            Self::Latest => (node_count / 2).saturating_add([node, node_count - node][side]),
        }
    }

    /// The new rank, if any, of a node whose gain is changed after so many `swaps`. A pass has at
    /// most half as many swaps as nodes, so this is below every first rank.
    pub(super) fn rank_after(self, swaps: usize, node_count: usize) -> Option<u32> {
        matches!(self, Self::Latest).then(|| (node_count / 2 - 1 - swaps) as u32)
    }
}

/// Chooses the rule for each pass of a run from the passes before it.
#[derive(Default)]
pub(super) struct TieSchedule {
    passes: usize,
    long_passes: usize,
}

impl TieSchedule {
    pub(super) fn rule(&self) -> Ties {
        if self.passes < MAX_SIMPLE_PASSES && self.long_passes < MAX_LONG_PASSES {
            Ties::Lowest
        } else {
            Ties::Latest
        }
    }

    /// Counts a pass that `kept` so many of the swaps it `tried`. It is long if it rearranged much
    /// of the graph. Keeping nearly all does not: that only mirrors the split.
    pub(super) fn record(&mut self, kept: usize, tried: usize) {
        let long = (tried / 3).max(MIN_LONG_SWAPS)..tried - tried / 16;
        self.passes += 1;
        self.long_passes += usize::from(long.contains(&kept));
    }
}
