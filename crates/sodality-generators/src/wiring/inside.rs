//! Wires one community, however dense.

use sodality_graph::NodeId;

use super::edge_set::BitMatrix;
use super::graphical::havel_hakimi;
use super::switching::randomize;
use super::{Edge, EdgeSet, HashedEdges};
use crate::rng::Stream;

/// Beyond this many pairs for each edge, clearing a matrix costs more than hashing.
const MAX_PAIRS_PER_EDGE: usize = 2_048;
/// A matrix of 32 MiB.
const MAX_MATRIX_NODES: usize = 1 << 14;

/// Fills `edges` with a random simple graph in which node `i` has `degrees[i]`, if there is one.
pub(crate) fn wire_inside(degrees: &[u32], edges: &mut [Edge], rng: &mut Stream) -> bool {
    let size = degrees.len();
    if size <= MAX_MATRIX_NODES && size * size <= MAX_PAIRS_PER_EDGE.saturating_mul(edges.len()) {
        wire(degrees, edges, BitMatrix::new(size), rng)
    } else {
        wire(degrees, edges, HashedEdges::with_capacity(edges.len()), rng)
    }
}

fn wire(degrees: &[u32], edges: &mut [Edge], mut set: impl EdgeSet, rng: &mut Stream) -> bool {
    let size = degrees.len() as NodeId;
    let pair_count = u64::from(size) * u64::from(size - 1) / 2;
    let gap_count = pair_count - edges.len() as u64;
    if gap_count >= edges.len() as u64 {
        return draw(degrees.iter().copied(), edges, &mut set, rng);
    }
    // In a dense graph few switches succeed, so draw the pairs that are not joined.
    let gaps = degrees.iter().map(|degree| size - 1 - degree);
    let drawn = draw(gaps, &mut edges[..gap_count as usize], &mut set, rng);
    let pairs = (0..size).flat_map(|from| (from + 1..size).map(move |to| [from, to]));
    for (edge, pair) in edges
        .iter_mut()
        .zip(pairs.filter(|&pair| !set.contains(pair)))
    {
        *edge = pair;
    }
    drawn
}

fn draw(
    degrees: impl Iterator<Item = u32>,
    edges: &mut [Edge],
    present: &mut impl EdgeSet,
    rng: &mut Stream,
) -> bool {
    let built = havel_hakimi(degrees, edges);
    if built {
        edges.iter().for_each(|&edge| present.toggle(edge, true));
        randomize(edges, present, |_| true, rng);
    }
    built
}
