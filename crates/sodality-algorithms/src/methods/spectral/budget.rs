//! The bound on the work of the leading eigenvector method.
//!
//! For a small set that is weakly tied to the rest, the modularity matrix has an eigenvalue in
//! proportion to the set's mean degree. Where degrees differ widely, the leading vector therefore
//! sits on the heaviest such set, and the split peels off only that. The rest needs a new vector,
//! so there are as many levels as communities and the cost is quadratic.
//!
//! Even splits shrink a group geometrically and need no bound. The work of lopsided ones is
//! counted, in nodes and edges read. Past one limit, large groups are split by the normalized
//! matrix, whose eigenvalues do not favour heavy sets; past a second, they are left whole.

use sodality_graph::Graph;

use super::eigen::DEFAULT_MAX_ITERATIONS;

/// A split is lopsided if one part has less than this share of the nodes.
const LOPSIDED_SHARE: f64 = 1.0 / 16.0;
/// Peeling a group of this many nodes costs little, so it is always allowed.
const MAX_SMALL_GROUP: usize = 64;

/// The first limit, in sweeps of the graph for each iteration that one vector may take. Social
/// networks peel too, for hundreds of levels, and this leaves them room.
const SWEEPS: f64 = 50.0;
/// The same where the weights span [`WIDE_SPAN`], and peeling is unlikely to end.
const WIDE_SWEEPS: f64 = 2.0;
const WIDE_SPAN: f64 = 1e6;
/// No limit is lower than this for each such iteration: in all, a fraction of a second.
const MIN_WORK: f64 = 5e4;

/// How a group is to be split.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Matrix {
    Modularity,
    Normalized,
}

pub(super) struct Budget {
    spent: f64,
    normalize_at: f64,
    stop_at: f64,
}

impl Budget {
    /// A user who allows more iterations than the default gets more of this work too.
    pub(super) fn new(graph: &Graph, max_iterations: usize) -> Self {
        let iterations = max_iterations.max(DEFAULT_MAX_ITERATIONS) as f64;
        let limit = |sweeps: f64| iterations * (sweeps * sweep_work(graph)).max(MIN_WORK);
        Self {
            spent: 0.0,
            normalize_at: limit(if is_wide(graph) { WIDE_SWEEPS } else { SWEEPS }),
            stop_at: 2.0 * limit(SWEEPS),
        }
    }

    /// The matrix for a group of so many nodes, unless it is to be left whole.
    pub(super) fn matrix_for(&self, node_count: usize) -> Option<Matrix> {
        if node_count <= MAX_SMALL_GROUP || self.spent < self.normalize_at {
            Some(Matrix::Modularity)
        } else {
            (self.spent < self.stop_at).then_some(Matrix::Normalized)
        }
    }

    /// Counts the `work` that went into a split, if parts of these `sizes` make it lopsided.
    pub(super) fn charge(&mut self, sizes: [usize; 2], work: f64) {
        let (smaller, whole) = (sizes[0].min(sizes[1]), sizes[0] + sizes[1]);
        if whole > MAX_SMALL_GROUP && (smaller as f64) < LOPSIDED_SHARE * whole as f64 {
            self.spent += work;
        }
    }
}

/// The work of one product with a matrix of `graph`.
pub(super) fn sweep_work(graph: &Graph) -> f64 {
    (graph.node_count() + graph.edge_count()) as f64
}

fn is_wide(graph: &Graph) -> bool {
    let (_, _, weights) = graph.as_csr();
    let weights = weights.unwrap_or_default().iter().copied();
    weights.clone().fold(0.0, f64::max) > WIDE_SPAN * weights.fold(f64::INFINITY, f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lopsided_splits_of_large_groups_use_it_up() {
        let mut budget = Budget::new(&Graph::default(), 1);
        let limit = budget.normalize_at;
        budget.charge([500, 500], limit);
        budget.charge([1, 63], limit);
        assert_eq!(budget.matrix_for(1000), Some(Matrix::Modularity));
        for expected in [Some(Matrix::Normalized), None] {
            budget.charge([990, 10], limit);
            assert_eq!(budget.matrix_for(1000), expected);
            assert_eq!(budget.matrix_for(64), Some(Matrix::Modularity));
        }
    }
}
