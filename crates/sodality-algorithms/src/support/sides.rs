//! A bisection, held as the side of each node.

use sodality_graph::{Graph, NodeId, Partition};

use crate::DetectError;
use crate::support::check::require;

/// The sizes of the two sides: those given, or halves.
pub(crate) fn checked_sizes(
    graph: &Graph,
    sizes: Option<[usize; 2]>,
) -> Result<[usize; 2], DetectError> {
    let node_count = graph.node_count();
    let Some([first, second]) = sizes else {
        return Ok([node_count / 2, node_count.div_ceil(2)]);
    };
    require(
        first > 0 && second > 0 && first.checked_add(second) == Some(node_count),
        "sizes",
        format_args!("{first} and {second}"),
        format_args!("two positive numbers that sum to the graph's {node_count} nodes"),
    )?;
    Ok([first, second])
}

/// Puts `chosen` on one side and every other node on the other.
pub(crate) fn sides_of(node_count: usize, chosen: impl IntoIterator<Item = NodeId>) -> Vec<bool> {
    let mut sides = vec![false; node_count];
    chosen
        .into_iter()
        .for_each(|node| sides[node as usize] = true);
    sides
}

pub(crate) fn cut_weight(graph: &Graph, sides: &[bool]) -> f64 {
    let across = |sum, node: NodeId| {
        graph
            .weighted_neighbors(node)
            .fold(sum, |sum, (to, weight)| {
                sum + weight * f64::from(sides[to as usize])
            })
    };
    graph
        .nodes()
        .filter(|&node| !sides[node as usize])
        .fold(0.0, across)
}

/// How much lighter the cut would be with `node` on the other side.
pub(crate) fn move_gain(graph: &Graph, sides: &[bool], node: NodeId) -> f64 {
    let side = sides[node as usize];
    (graph.weighted_neighbors(node).filter(|&(to, _)| to != node))
        .fold(0.0, |gain, (to, weight)| {
            gain + weight * [-1.0, 1.0][usize::from(sides[to as usize] != side)]
        })
}

/// The length of the prefix of `gains` with the largest sum; 0 unless that is above `margin`.
pub(crate) fn best_prefix(gains: impl IntoIterator<Item = f64>, margin: f64) -> usize {
    let (mut sum, mut best_sum, mut best_length) = (0.0, 0.0, 0);
    for (length, gain) in (1..).zip(gains) {
        sum += gain;
        if sum > best_sum + margin {
            (best_sum, best_length) = (sum, length);
        }
    }
    best_length
}

pub(crate) fn to_partition(sides: &[bool]) -> Partition {
    Partition::from_membership(sides.iter().map(|&side| u32::from(side)))
}
