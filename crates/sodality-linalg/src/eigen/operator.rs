//! What the methods need of a matrix.

use sodality_graph::Graph;

/// A symmetric matrix, known only by what it does to a vector.
///
/// Its entries are scaled to about 1 at most, so that squares neither overflow nor vanish.
pub(super) trait Operator: Sync {
    /// Sets `product` to `M * vector + keep * product`, and returns its dot product with `vector`.
    fn multiply(&self, vector: &[f64], keep: f64, product: &mut [f64]) -> f64;
}

/// The factor that brings `largest` to 1, or as near as a finite factor can.
pub(super) fn unit_scale(largest: f64) -> f64 {
    largest.max(f64::MIN_POSITIVE).recip()
}

pub(super) fn largest_weight(graph: &Graph) -> f64 {
    let (_, _, weights) = graph.as_csr();
    weights.map_or(1.0, |weights| weights.iter().copied().fold(0.0, f64::max))
}
