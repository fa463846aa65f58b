//! Jacobi's rotations, for the few rows of a projected matrix.

const MAX_SWEEPS: usize = 30;

/// The unit eigenvectors, by rising eigenvalue, of the symmetric matrix with this lower triangle.
pub(super) fn eigenvectors(lower: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let size = lower.len();
    let square = |entry: &dyn Fn(usize, usize) -> f64| -> Vec<Vec<f64>> {
        (0..size)
            .map(|row| (0..size).map(|column| entry(row, column)).collect())
            .collect()
    };
    let mut matrix = square(&|row, column| lower[row.max(column)][row.min(column)]);
    let mut vectors = square(&|row, column| f64::from(row == column));
    for _ in 0..MAX_SWEEPS {
        let mut rotated = false;
        for high in 1..size {
            for low in 0..high {
                rotated |= annihilate(&mut matrix, &mut vectors, low, high);
            }
        }
        if !rotated {
            break;
        }
    }
    let mut pairs: Vec<_> = vectors.into_iter().enumerate().collect();
    pairs.sort_by(|&(a, _), &(b, _)| matrix[a][a].total_cmp(&matrix[b][b]));
    pairs.into_iter().map(|(_, vector)| vector).collect()
}

/// Rotates the entry at (`low`, `high`) to 0, unless it is negligible already.
fn annihilate(matrix: &mut [Vec<f64>], vectors: &mut [Vec<f64>], low: usize, high: usize) -> bool {
    let (first, second, entry) = (matrix[low][low], matrix[high][high], matrix[low][high]);
    if entry.abs() <= f64::EPSILON * first.abs().min(second.abs()) {
        return false;
    }
    let cotangent = (second - first) / (2.0 * entry);
    let tangent = cotangent.signum() / (cotangent.abs() + (cotangent * cotangent + 1.0).sqrt());
    let cosine = (tangent * tangent + 1.0).sqrt().recip();
    let sine = tangent * cosine;
    let rotate = |a: f64, b: f64| (cosine * a - sine * b, sine * a + cosine * b);
    for row in matrix.iter_mut() {
        (row[low], row[high]) = rotate(row[low], row[high]);
    }
    for rows in [&mut *matrix, vectors] {
        let (before, after) = rows.split_at_mut(high);
        for (a, b) in before[low].iter_mut().zip(&mut after[0]) {
            (*a, *b) = rotate(*a, *b);
        }
    }
    (matrix[low][high], matrix[high][low]) = (0.0, 0.0);
    true
}
