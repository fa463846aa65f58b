//! The normalized Laplacian D^-½ L D^-½ of a group of nodes, where D has their degrees in the whole
//! graph. Its spectrum lies between 0 and 2 however the weights differ.

use sodality_graph::{Graph, NodeId};

use super::operator::Operator;
use super::vector::{dot, normalise, scale, sum_over_chunks};

/// The eigenvalue given to D^½ 1 in place of 0, so that it is never the least.
const LIFT: f64 = 2.0;

pub(super) struct NormalizedLaplacian<'a> {
    group: &'a Graph,
    /// The diagonal of D^-½.
    inverse_roots: Vec<f64>,
    /// D^½ 1, of length 1.
    trivial: Vec<f64>,
}

impl<'a> NormalizedLaplacian<'a> {
    /// The degrees are positive and finite.
    pub(super) fn new(group: &'a Graph, degrees: &[f64]) -> Self {
        let mut trivial = Vec::from_iter(degrees.iter().map(|degree| degree.sqrt()));
        let inverse_roots = trivial.iter().map(|root| root.recip()).collect();
        // Keeps the sum of squares finite.
        let largest = trivial.iter().copied().fold(0.0, f64::max);
        scale(&mut trivial, largest.recip());
        normalise(&mut trivial);
        Self {
            group,
            inverse_roots,
            trivial,
        }
    }

    /// The unit vector along D^½ `values`, less its trivial part.
    ///
    /// A start made so keeps each light node's entry in proportion to its degree. Otherwise what is
    /// left of that entry would swamp the node's value in [`Self::node_values`].
    pub(super) fn start_from(&self, mut values: Vec<f64>) -> Vec<f64> {
        let pairs = values.iter().zip(&self.trivial);
        let mean: f64 = pairs.map(|(value, root)| value * root * root).sum();
        for (value, root) in values.iter_mut().zip(&self.trivial) {
            *value = (*value - mean) * root;
        }
        normalise(&mut values);
        values
    }

    /// D^-½ `vector`.
    pub(super) fn node_values(&self, vector: &[f64]) -> Vec<f64> {
        let pairs = vector.iter().zip(&self.inverse_roots);
        pairs.map(|(entry, inverse)| entry * inverse).collect()
    }
}

impl Operator for NormalizedLaplacian<'_> {
    fn multiply(&self, vector: &[f64], keep: f64, product: &mut [f64]) -> f64 {
        let lifted = LIFT * dot(&self.trivial, vector);
        let value_of = |node: usize| vector[node] * self.inverse_roots[node];
        sum_over_chunks(product, &|first, chunk| {
            for (entry, node) in chunk.iter_mut().zip(first..) {
                let (own, inverse) = (value_of(node), self.inverse_roots[node]);
                *entry = self.group.weighted_neighbors(node as NodeId).fold(
                    keep * *entry + lifted * self.trivial[node],
                    |sum, (to, weight)| sum + weight * inverse * (own - value_of(to as usize)),
                );
            }
            dot(chunk, &vector[first..])
        })
    }
}
