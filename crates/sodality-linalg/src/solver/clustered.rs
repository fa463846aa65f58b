//! A copy of the matrix in which rows that are joined lie close together.
//!
//! The product with a panel waits on one cache line for each entry. When a cluster's rows are
//! neighbours in memory, most of those lines are in the first-level cache already.

use super::gauss_seidel::Sweeps;
use super::precisions::Precisions;
use crate::matrix::Matrix;

const SWEEPS: usize = 2;

#[derive(Debug)]
pub(super) struct Clustered {
    pub(super) matrix: Matrix,
    pub(super) precisions: Precisions,
    /// Present where 32-bit floats will do.
    pub(super) sweeps: Option<Sweeps>,
    /// Where each row of the original matrix is in this one.
    pub(super) positions: Vec<u32>,
}

impl Clustered {
    pub(super) fn new(original: &Matrix) -> Self {
        let labels = rough_clusters(original);
        let mut order: Vec<usize> = (0..original.dimension()).collect();
        // Rows of one length in a run let the processor predict where each ends.
        order.sort_by_cached_key(|&row| (labels[row], original.span(row).len() as u32));
        let mut positions = vec![0; order.len()];
        (0..)
            .zip(&order)
            .for_each(|(position, &row)| positions[row] = position);

        let (mut offsets, mut targets) = (vec![0], Vec::with_capacity(original.targets.len()));
        for &row in &order {
            targets.extend(
                original.targets[original.span(row)]
                    .iter()
                    .map(|&other| positions[other as usize]),
            );
            offsets.push(targets.len());
        }
        let by_row = |values: &Vec<f64>| order.iter().map(|&row| values[row]).collect();
        let by_entry = |values: &Vec<f64>| {
            order
                .iter()
                .flat_map(|&row| &values[original.span(row)])
                .copied()
                .collect()
        };
        let matrix = Matrix {
            offsets: offsets.into(),
            targets: targets.into(),
            weights: original.weights.as_ref().map(by_entry),
            ground: by_row(&original.ground),
            diagonal: by_row(&original.diagonal),
            resistances: original.resistances.as_ref().map(by_row),
            ..*original
        };
        let precisions = Precisions::new(&matrix);
        Self {
            sweeps: (precisions.single.as_ref()).map(|single| Sweeps::new(&single.operator)),
            precisions,
            matrix,
            positions,
        }
    }
}

/// A few sweeps in which each row takes the commonest label among its neighbours.
fn rough_clusters(matrix: &Matrix) -> Vec<u32> {
    let mut labels: Vec<u32> = (0..matrix.dimension() as u32).collect();
    let mut counts = vec![0u32; labels.len()];
    for _ in 0..SWEEPS {
        for row in 0..labels.len() {
            let others = &matrix.targets[matrix.span(row)];
            // Each row breaks ties its own way, or one label would flood the graph.
            let salt = (row as u32).wrapping_mul(0x9e37_79b9);
            let mut best = u64::from(labels[row] ^ salt);
            for &other in others {
                let label = labels[other as usize];
                counts[label as usize] += 1;
                best = best.max(u64::from(counts[label as usize]) << 32 | u64::from(label ^ salt));
            }
            others
                .iter()
                .for_each(|&other| counts[labels[other as usize] as usize] = 0);
            labels[row] = best as u32 ^ salt;
        }
    }
    labels
}
