//! The symmetric Gauss–Seidel preconditioner, at no more cost than a product (Eisenstat 1981).
//!
//! Write A = D − L − U, and let F = D (D − L)⁻¹ and B = (D − U)⁻¹ D. Conjugate gradients on F A B,
//! with Jacobi's preconditioner, are those on A with Gauss–Seidel's, and take about half the steps.
//! Since A = (D − L) + (D − U) − D, the product F A B p is D (t + s), with t = B p from a backward
//! sweep and s = (D − L)⁻¹ D (p − t) from a forward one. Together they read each entry once.
//!
//! A sweep cannot be shared by threads, so this serves where each thread has a panel of its own.

use pulp::{Arch, Simd, WithSimd};

use crate::panel::{Operator, Real, WIDEST};

type Row = [f32; WIDEST];

const GROUP: usize = 4;

/// The two triangles of a matrix, each with the rows in the order of its sweep.
#[derive(Debug)]
pub(super) struct Sweeps {
    lower: Triangle,
    upper: Triangle,
    inverse_diagonal: Vec<f32>,
}

/// Each row is filled up to whole groups with entries for a spare row of zeros. One loop a row then
/// serves, and its end is mispredicted less often.
#[derive(Debug)]
struct Triangle {
    group_counts: Vec<u32>,
    targets: Vec<[u32; GROUP]>,
    /// Empty if all are 1.
    weights: Vec<[f32; GROUP]>,
}

impl Sweeps {
    pub(super) fn new(operator: &Operator<f32>) -> Self {
        let rows = 0..operator.dimension();
        let (lower, upper) = rayon::join(
            || Triangle::new(operator, rows.clone(), |row, other| other < row),
            || Triangle::new(operator, rows.clone().rev(), |row, other| other > row),
        );
        Self {
            lower,
            upper,
            inverse_diagonal: operator.inverse_diagonal.clone(),
        }
    }

    /// Turns a residual of A into one of F A B.
    pub(super) fn transform(&self, residual: &mut [Row], scratch: &mut [Row]) {
        self.run(Stage::Transform(residual), scratch);
    }

    /// Sets `image` to F A B times `direction`.
    pub(super) fn multiply(&self, direction: &[Row], image: &mut [Row], scratch: &mut [Row]) {
        self.run(Stage::Multiply(direction, image), scratch);
    }

    /// Turns a solution of F A B into one of A.
    pub(super) fn restore(&self, solution: &mut [Row], scratch: &mut [Row]) {
        self.run(Stage::Restore(solution), scratch);
    }

    /// `scratch` must have one row more than the matrix.
    fn run(&self, stage: Stage<'_>, scratch: &mut [Row]) {
        scratch[self.inverse_diagonal.len()] = [0.0; WIDEST];
        Arch::new().dispatch(Job(self, stage, scratch));
    }
}

enum Stage<'a> {
    Transform(&'a mut [Row]),
    Multiply(&'a [Row], &'a mut [Row]),
    Restore(&'a mut [Row]),
}

struct Job<'a>(&'a Sweeps, Stage<'a>, &'a mut [Row]);

impl WithSimd for Job<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(
            Sweeps {
                lower,
                upper,
                inverse_diagonal,
            },
            stage,
            swept,
        ) = self;
        let (mut below, mut above) = (lower.cursor(), upper.cursor());
        let rows = inverse_diagonal.iter().copied().enumerate();
        match stage {
            Stage::Transform(panel) => {
                for (row, inverse) in rows {
                    panel[row] = f32::add_rows(simd, panel[row], below.next_sum(simd, swept));
                    swept[row] = times(simd, inverse, panel[row]);
                }
            }
            Stage::Restore(panel) => {
                for (row, inverse) in rows.rev() {
                    let pull = times(simd, inverse, above.next_sum(simd, swept));
                    swept[row] = f32::add_rows(simd, panel[row], pull);
                    panel[row] = swept[row];
                }
            }
            Stage::Multiply(direction, image) => {
                for (row, inverse) in rows.clone().rev() {
                    let pull = times(simd, inverse, above.next_sum(simd, swept));
                    swept[row] = f32::add_rows(simd, direction[row], pull);
                }
                // A row's t is needed only by itself from here on, so its s takes the place.
                for (row, inverse) in rows {
                    let pull = times(simd, inverse, below.next_sum(simd, swept));
                    let both = f32::add_rows(simd, direction[row], pull);
                    swept[row] = f32::sub_rows(simd, both, swept[row]);
                    image[row] = times(simd, inverse.recip(), both);
                }
            }
        }
    }
}

#[inline(always)]
fn times<S: Simd>(simd: S, factor: f32, row: Row) -> Row {
    f32::mul_rows(simd, [factor; WIDEST], row)
}

impl Triangle {
    fn new(
        operator: &Operator<f32>,
        order: impl Iterator<Item = usize>,
        keeps: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let (spare, room) = (
            operator.dimension(),
            operator.targets.len() / 2 / GROUP + operator.dimension() + 1,
        );
        let mut targets = vec![[0; GROUP]; room];
        let mut weights = vec![[0.0; GROUP]; operator.weights.as_ref().map_or(0, |_| room)];
        let (flat_targets, flat_weights, mut count) =
            (targets.as_flattened_mut(), weights.as_flattened_mut(), 0);
        let groups = |row: usize| {
            let start = count;
            // Every entry is written before it is known whether it stays.
            for (other, weight) in operator.rows().entries(row) {
                flat_targets[count] = other;
                if let Some(place) = flat_weights.get_mut(count) {
                    *place = weight;
                }
                count += usize::from(keeps(row, other as usize));
            }
            flat_targets[count..count + GROUP].fill(spare as u32);
            count = count.next_multiple_of(GROUP);
            ((count - start) / GROUP) as u32
        };
        let group_counts = order.map(groups).collect();
        Self {
            group_counts,
            targets,
            weights,
        }
    }

    fn cursor(&self) -> Cursor<'_> {
        Cursor {
            group_counts: self.group_counts.iter(),
            targets: &self.targets,
            weights: &self.weights,
        }
    }
}

/// What is left of a triangle.
struct Cursor<'a> {
    group_counts: std::slice::Iter<'a, u32>,
    targets: &'a [[u32; GROUP]],
    weights: &'a [[f32; GROUP]],
}

impl Cursor<'_> {
    /// The weighted sum of `panel` over the next row's entries.
    #[inline(always)]
    fn next_sum<S: Simd>(&mut self, simd: S, panel: &[Row]) -> Row {
        let groups = ..self.group_counts.next().map_or(0, |&count| count as usize);
        let targets = self.targets.split_off(groups).unwrap_or_default();
        let mut sums = [[0.0; WIDEST]; 2];
        if self.weights.is_empty() {
            for group in targets {
                for (place, &target) in group.iter().enumerate() {
                    sums[place % 2] = f32::add_rows(simd, sums[place % 2], panel[target as usize]);
                }
            }
        } else {
            for (group, weights) in targets
                .iter()
                .zip(self.weights.split_off(groups).unwrap_or_default())
            {
                for (place, (&target, &weight)) in group.iter().zip(weights).enumerate() {
                    let term = times(simd, weight, panel[target as usize]);
                    sums[place % 2] = f32::add_rows(simd, sums[place % 2], term);
                }
            }
        }
        f32::add_rows(simd, sums[0], sums[1])
    }
}
