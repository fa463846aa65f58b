//! The Laplacian and the modularity matrix, as one operator: the second is the difference of two
//! Laplacians, so the same methods and preconditioners serve both.

use sodality_graph::{Graph, NodeId};

use super::EigenError;
use super::error::{require, require_degree_count};
use super::operator::{Operator, unit_scale};
use super::vector::{dot, mean, sum_over_chunks};

/// A graph's Laplacian L, or the negated modularity matrix, which is L less the Laplacian of the
/// null model. Either is multiplied by `scale`.
pub(super) struct Laplacian<'a> {
    pub(super) graph: &'a Graph,
    pub(super) scale: f64,
    /// The diagonal of L.
    pub(super) degrees: Vec<f64>,
    /// The least number that, added to the diagonal, is sure to leave no eigenvalue negative.
    pub(super) shift: f64,
    null_model: Option<NullModel>,
}

/// The complete graph that has the weight `factors[u] * factors[v]` between `u` and `v`.
struct NullModel {
    factors: Vec<f64>,
    factor_sum: f64,
    /// The eigenvalue given to the constant vector, so that it is never the least.
    lift: f64,
}

impl<'a> Laplacian<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        Self::scaled_for(graph, 0.0)
    }

    pub(super) fn less_null_model(
        graph: &'a Graph,
        degrees: &[f64],
        volume: f64,
    ) -> Result<Self, EigenError> {
        require_degree_count(degrees, graph.node_count())?;
        for &degree in degrees {
            require(
                degree >= 0.0 && degree.is_finite(),
                "a degree",
                degree,
                "finite and not negative",
            )?;
        }
        let share = degrees.iter().sum::<f64>() / volume;
        let largest = share * degrees.iter().copied().fold(0.0, f64::max);
        require(
            volume > 0.0 && largest.is_finite(),
            "volume",
            volume,
            "positive, and not vanishing beside the degrees",
        )?;

        let mut laplacian = Self::scaled_for(graph, largest);
        let root = laplacian.scale.sqrt() / volume.sqrt();
        let factor = |&degree: &f64| if largest > 0.0 { degree * root } else { 0.0 };
        let factors: Vec<f64> = degrees.iter().map(factor).collect();
        laplacian.shift = largest * laplacian.scale;
        laplacian.null_model = Some(NullModel {
            factor_sum: factors.iter().sum(),
            factors,
            // Twice the mean diagonal entry bounds the mean of the other eigenvalues.
            lift: 2.5 * mean(&laplacian.degrees),
        });
        Ok(laplacian)
    }

    /// Scales so that neither a degree nor `other_entry` is above 1.
    fn scaled_for(graph: &'a Graph, other_entry: f64) -> Self {
        let degree = |node| {
            let others = graph.weighted_neighbors(node).filter(|&(to, _)| to != node);
            others.fold(0.0, |sum, (_, weight)| sum + weight)
        };
        let mut degrees: Vec<f64> = graph.nodes().map(degree).collect();
        let scale = unit_scale(degrees.iter().copied().fold(other_entry, f64::max));
        degrees.iter_mut().for_each(|degree| *degree *= scale);
        Self {
            graph,
            scale,
            degrees,
            shift: 0.0,
            null_model: None,
        }
    }

    /// The diagonal that, added to L, gives this matrix plus `shift`, up to a term of low rank.
    pub(super) fn ground(&self) -> Vec<f64> {
        let Some(model) = &self.null_model else {
            return vec![0.0; self.degrees.len()];
        };
        // A group may be disconnected, and a singular factor would hide the vectors that say so.
        let least = (self.degrees.len() as f64).powi(-2) * mean(&self.degrees);
        let ground = |factor| f64::max(self.shift - model.factor_sum * factor, least);
        model.factors.iter().map(ground).collect()
    }

    /// Preconditioning divides the iterations by about √(`norm` / shifted eigenvalue), and makes
    /// each some ten times dearer.
    pub(super) fn favours_preconditioning(&self, value: f64, norm: f64) -> bool {
        value + self.shift < 0.003 * norm
    }

    /// The size of the terms that a product with `vector` adds up, which sets its rounding error.
    pub(super) fn size_at(&self, vector: &[f64]) -> f64 {
        let terms =
            (self.degrees.iter().zip(vector)).map(|(degree, entry)| (degree * entry).powi(2));
        2.0 * terms.sum::<f64>().sqrt() + self.shift
    }
}

impl Operator for Laplacian<'_> {
    fn multiply(&self, vector: &[f64], keep: f64, product: &mut [f64]) -> f64 {
        let null_model = (self.null_model.as_ref()).map(|model| {
            (
                model,
                dot(&model.factors, vector),
                model.lift * mean(vector),
            )
        });
        sum_over_chunks(product, &|first, chunk| {
            let own = &vector[first..];
            for ((value, own), node) in chunk.iter_mut().zip(own).zip(first as NodeId..) {
                // Summing differences keeps the digits of a smooth vector, and cancels loops.
                *value = self
                    .graph
                    .weighted_neighbors(node)
                    .fold(keep * *value, |sum, (to, weight)| {
                        sum + (own - vector[to as usize]) * weight * self.scale
                    });
            }
            if let Some((model, overlap, lifted)) = null_model {
                for ((value, own), factor) in chunk.iter_mut().zip(own).zip(&model.factors[first..])
                {
                    *value += factor * (overlap - model.factor_sum * own) + lifted;
                }
            }
            dot(chunk, own)
        })
    }
}
