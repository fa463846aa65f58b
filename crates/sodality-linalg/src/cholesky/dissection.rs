//! Nested dissection by breadth-first levels (George and Liu 1978), above minimum degree.
//!
//! If a separator is eliminated last, no fill joins its two sides, so they can be ordered and
//! factored at the same time. A level of a search from one end of the graph is a separator that
//! costs little to find. It is a good one only in a mesh, so any other graph is left whole.

use std::ops::RangeInclusive;

use super::minimum_degree;
use super::subgraph::Subgraph;
use crate::breadth_first::Levels;
use crate::matrix::Matrix;

/// A smaller graph is ordered within the cache, and gains nothing from a cut.
const MIN_NODES: usize = 10_000;
/// A narrower separator means a nearly linear factor, which is best left whole.
const MIN_SEPARATOR: usize = 32;
/// The shares of the nodes, in per cent, that may lie before the separator.
const BALANCE: RangeInclusive<usize> = 44..=55;

/// The matrix's rows in order of elimination.
pub(super) fn order(matrix: &Matrix) -> Vec<u32> {
    order_subgraph(&Subgraph::whole(matrix))
}

fn order_subgraph(graph: &Subgraph<'_>) -> Vec<u32> {
    let Some([near, far, separator]) = bisect(graph) else {
        return graph.rows_of(&minimum_degree::order(graph));
    };
    let order_side = |side: &[u32]| order_subgraph(&graph.restrict(side));
    let (near, far) = rayon::join(|| order_side(&near), || order_side(&far));
    [near, far, graph.rows_of(&separator)].concat()
}

/// Two sets of inner nodes with no edge between them, and the nodes that separate them.
fn bisect(graph: &Subgraph<'_>) -> Option<[Vec<u32>; 3]> {
    let size = graph.inner_count();
    if size < MIN_NODES {
        return None;
    }
    let far_end = *levels_from(graph, 0).order.last()?;
    let Levels { order, ends } = levels_from(graph, far_end);
    let level = ends
        .windows(2)
        .map(|level| level[0]..level[1])
        .filter(|level| BALANCE.contains(&(level.start * 100 / size)))
        .min_by_key(|level| level.len())?;
    // Minimum degree does better than a separator much wider than a plane mesh's.
    if !(MIN_SEPARATOR..=2 * size.isqrt()).contains(&level.len()) {
        return None;
    }
    let mut sides = vec![1_u8; size];
    for (index, &node) in order[..level.end].iter().enumerate() {
        sides[node as usize] = if index < level.start { 0 } else { 2 };
    }
    let mut sets = [const { Vec::new() }; 3];
    for (node, side) in (0..).zip(sides) {
        sets[usize::from(side)].push(node);
    }
    Some(sets)
}

fn levels_from(graph: &Subgraph<'_>, start: u32) -> Levels {
    let mut seen = vec![false; graph.node_count];
    seen[graph.inner_count()..].fill(true);
    seen[start as usize] = true;
    Levels::search(vec![start], &mut seen, |node| graph.neighbors(node))
}
