//! The edge-switching Markov chain, whose stationary distribution is uniform over simple graphs.

use std::hint::select_unpredictable;

use rand::Rng;

use super::{Edge, EdgeSet};
use crate::rng::{Stream, scaled};

/// Each switch moves two edges, so about e⁻⁶ of them are then still where they started.
const SWITCHES_PER_EDGE: usize = 3;
/// Ends the chain on degree sequences that leave next to no freedom.
const MAX_SWEEPS: usize = 24;

/// Offers each edge in turn to trade an end with a random other edge, and counts the trades made.
#[inline]
pub(crate) fn sweep(
    edges: &mut [Edge],
    present: &mut impl EdgeSet,
    allowed: impl Fn(Edge) -> bool,
    rng: &mut Stream,
) -> usize {
    let mut switches = 0;
    for first in 0..edges.len() {
        let bits = rng.next_u64();
        let (second, side) = (scaled(bits, edges.len()), (bits & 1) as usize);
        let [kept, given] = edges[first];
        let (other, taken) = (edges[second][1 - side], edges[second][side]);
        let is_free = |edge: Edge| (edge[0] != edge[1]) & allowed(edge) & !present.contains(edge);
        // Whether a switch succeeds cannot be predicted, so nothing here branches on it.
        let succeeds = is_free([kept, taken]) & is_free([other, given]);
        for edge in [[kept, given], [other, taken], [kept, taken], [other, given]] {
            present.toggle(edge, succeeds);
        }
        edges[first][1] = select_unpredictable(succeeds, taken, given);
        edges[second][side] = select_unpredictable(succeeds, given, taken);
        switches += usize::from(succeeds);
    }
    switches
}

/// Sweeps until the graph has forgotten how it was built.
pub(super) fn randomize(
    edges: &mut [Edge],
    present: &mut impl EdgeSet,
    allowed: impl Fn(Edge) -> bool,
    rng: &mut Stream,
) {
    let mut switches = 0;
    for _ in 0..MAX_SWEEPS {
        switches += sweep(edges, present, &allowed, rng);
        if switches >= SWITCHES_PER_EDGE * edges.len() {
            break;
        }
    }
}
