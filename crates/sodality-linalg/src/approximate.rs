//! The approximate Cholesky factor of Kyng and Sachdeva (2016), as built by Gao, Kyng and
//! Spielman (2023): near-linear to make and to apply, and a good inverse on any graph.

use approx_chol::input::{Laplacian, Sddm};
use approx_chol::{Factor, factorize};
use sodality_graph::Graph;

use crate::SolveError;
use crate::matrix::Matrix;

#[derive(Debug)]
pub(crate) struct ApproxFactor(Factor<f64>);

impl ApproxFactor {
    /// Factors the graph's Laplacian plus `diag(ground)`. With no ground it is a pseudo-inverse.
    pub(crate) fn new(graph: &Graph, ground: &[f64]) -> Result<Self, SolveError> {
        Self::from_edges(graph.edges().filter(|(from, to, _)| from != to), ground)
    }

    pub(crate) fn of_matrix(matrix: &Matrix) -> Result<Self, SolveError> {
        let edges = (0..matrix.dimension() as u32).flat_map(|row| {
            matrix
                .entries(row as usize)
                .filter(move |&(other, _)| row < other)
                .map(move |(other, weight)| (row, other, weight))
        });
        Self::from_edges(edges, &matrix.ground)
    }

    fn from_edges(
        edges: impl Iterator<Item = (u32, u32, f64)>,
        ground: &[f64],
    ) -> Result<Self, SolveError> {
        let (from, to, weights): (Vec<u32>, Vec<u32>, Vec<f64>) = edges.collect();
        let laplacian = Laplacian::weighted(ground.len(), &from, &to, &weights)
            .map_err(SolveError::factorization)?;
        let input: approx_chol::Input<'_, f64> = if ground.iter().all(|&weight| weight == 0.0) {
            laplacian.into()
        } else {
            Sddm::new(laplacian, ground)
                .map_err(SolveError::factorization)?
                .into()
        };
        factorize(input)
            .map(Self)
            .map_err(SolveError::factorization)
    }

    pub(crate) fn scratch_len(&self) -> usize {
        self.0.scratch_len()
    }

    /// Multiplies `vector` by the approximate inverse.
    pub(crate) fn apply(&self, vector: &mut [f64], scratch: &mut [f64]) {
        // Only a buffer of the wrong length could fail.
        let _ = self.0.solve_in_place(vector, scratch);
    }
}
