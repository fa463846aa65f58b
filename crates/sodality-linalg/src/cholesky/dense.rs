//! The two dense kernels, on blocks stored row after row.
//!
//! A product holds a tile of sums in registers while it runs along the operands' rows (Goto and van
//! de Geijn 2008). Vector lanes are different entries of the result, and each entry's sum runs
//! from left to right, so the shape of the tiles changes no bit.

use pulp::bytemuck::{cast_slice, cast_slice_mut};
use pulp::{Arch, Simd, WithSimd};

const TILE_ROWS: usize = 4;
/// The rows of the left operand that stay in the cache while all columns pass over them.
const CACHED_ROWS: usize = 256;
/// With so few multiplications in a row, or in all, plain loops finish before tiles are set up.
const MAX_PLAIN_ROW: usize = 4;
const MAX_PLAIN_PRODUCT: usize = 64;
const CACHE_LINE: usize = 64;

/// Some rows of a supernode: their ascending numbers in the factor, and their values.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub(super) numbers: &'a [u32],
    pub(super) values: &'a [f64],
}

/// Takes `left · rightᵀ`, both `depth` wide, from the rows of `target`, which are `width` wide.
pub(super) struct Product<'a> {
    pub(super) left: Rows<'a>,
    pub(super) right: Rows<'a>,
    pub(super) depth: usize,
    pub(super) target: &'a mut [f64],
    pub(super) width: usize,
    /// For a row's number, its place in the target's supernode. Columns have the same places.
    pub(super) places: &'a [u32],
    /// The rows of that supernode that come before `target`.
    pub(super) skipped: usize,
}

impl Product<'_> {
    #[inline]
    pub(super) fn subtract(mut self, arch: Arch, packed: &mut Vec<f64>) {
        let (row_work, depth) = (self.right.values.len(), self.depth);
        if row_work > MAX_PLAIN_ROW && row_work * self.left.numbers.len() > MAX_PLAIN_PRODUCT {
            return arch.dispatch(Tiled(self, packed));
        }
        let (left, right, places) = (self.left, self.right, self.places);
        for (row, &number) in left.numbers.iter().enumerate() {
            let (target, left) = (
                self.target_row(number),
                &left.values[row * depth..][..depth],
            );
            for (column, &number) in right.numbers.iter().enumerate() {
                let terms = left.iter().zip(&right.values[column * depth..]);
                target[places[number as usize] as usize] -=
                    terms.fold(0.0, |sum, (left, right)| sum + left * right);
            }
        }
    }

    #[inline(always)]
    fn target_row(&mut self, number: u32) -> &mut [f64] {
        let row = self.places[number as usize] as usize - self.skipped;
        &mut self.target[row * self.width..][..self.width]
    }

    /// Does the columns from `first` that fill up to `VECTORS` vectors, and returns how many.
    #[inline(always)]
    fn strip<S: Simd, const VECTORS: usize>(
        &mut self,
        simd: S,
        left: Rows<'_>,
        first: usize,
        packed: &mut [f64],
    ) -> usize {
        let (depth, places, lanes) = (self.depth, self.places, VECTORS * S::F64_LANES);
        let count = lanes.min(self.right.numbers.len() - first);
        let (columns, packed) = (
            &self.right.numbers[first..][..count],
            &mut packed[..depth * lanes],
        );
        if count < lanes {
            packed.fill(0.0);
        }
        for lane in 0..count {
            let values = &self.right.values[(first + lane) * depth..][..depth];
            for (slots, &value) in packed.chunks_exact_mut(lanes).zip(values) {
                slots[lane] = value;
            }
        }
        let packed = cast_slice::<f64, S::f64s>(packed).as_chunks::<VECTORS>().0;
        let start = places[columns[0] as usize] as usize;
        let is_run = (columns[count - 1] - columns[0]) as usize == count - 1;
        for (index, numbers) in left.numbers.chunks(TILE_ROWS).enumerate() {
            let sums = tile(
                simd,
                &left.values[index * TILE_ROWS * depth..],
                numbers.len(),
                packed,
            );
            for (&number, sums) in numbers.iter().zip(&sums) {
                let target = self.target_row(number);
                if is_run && count == lanes {
                    let target: &mut [S::f64s] = cast_slice_mut(&mut target[start..][..lanes]);
                    for (value, &sum) in target.iter_mut().zip(sums) {
                        *value = simd.sub_f64s(*value, sum);
                    }
                } else {
                    for (&column, sum) in columns.iter().zip(cast_slice::<S::f64s, f64>(sums)) {
                        target[places[column as usize] as usize] -= sum;
                    }
                }
            }
        }
        count
    }
}

/// The products of the first `rows` rows of `left` with the packed columns. The last row is
/// repeated to fill the tile.
#[inline(always)]
fn tile<S: Simd, const VECTORS: usize>(
    simd: S,
    left: &[f64],
    rows: usize,
    packed: &[[S::f64s; VECTORS]],
) -> [[S::f64s; VECTORS]; TILE_ROWS] {
    let depth = packed.len();
    let row = |index: usize| &left[index.min(rows - 1) * depth..][..depth];
    let left = [row(0), row(1), row(2), row(3)];
    let mut sums = [[simd.splat_f64s(0.0); VECTORS]; TILE_ROWS];
    for (at, right) in packed.iter().enumerate() {
        for (sums, left) in sums.iter_mut().zip(left) {
            let left = simd.splat_f64s(left[at]);
            for (sum, &right) in sums.iter_mut().zip(right) {
                *sum = simd.add_f64s(*sum, simd.mul_f64s(left, right));
            }
        }
    }
    sums
}

/// A product, with room to transpose a strip of its right operand.
struct Tiled<'a>(Product<'a>, &'a mut Vec<f64>);

impl WithSimd for Tiled<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(mut product, packed) = self;
        let (left, depth) = (product.left, product.depth);
        let needed = 4 * S::F64_LANES * depth + CACHE_LINE;
        packed.resize(needed.max(packed.len()), 0.0);
        let aligned = packed.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<f64>();
        let packed = &mut packed[aligned..];
        for (index, numbers) in left.numbers.chunks(CACHED_ROWS).enumerate() {
            let values = &left.values[index * CACHED_ROWS * depth..];
            let (left, mut done) = (Rows { numbers, values }, 0);
            while done < product.right.numbers.len() {
                let vectors = (product.right.numbers.len() - done) / S::F64_LANES;
                done += if vectors >= 4 && S::REGISTER_COUNT >= 32 {
                    product.strip::<S, 4>(simd, left, done, packed)
                } else if vectors >= 2 {
                    product.strip::<S, 2>(simd, left, done, packed)
                } else {
                    product.strip::<S, 1>(simd, left, done, packed)
                };
            }
        }
    }
}

/// Replaces a symmetric block `L Lᵀ` by `L⁻¹`, and returns whether every pivot was positive.
///
/// This is Gaussian elimination on `[block | I]` in one square: a column of the identity takes the
/// place of each column that is eliminated.
pub(super) struct InvertFactor<'a> {
    pub(super) block: &'a mut [f64],
    pub(super) width: usize,
}

impl WithSimd for InvertFactor<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> bool {
        let Self { mut block, width } = self;
        for column in 0..width {
            let pivot_row;
            (pivot_row, block) = block.split_at_mut(width);
            let pivot = std::mem::replace(&mut pivot_row[column], 1.0);
            if pivot <= 0.0 || pivot.is_nan() {
                return false;
            }
            let scale = pivot.sqrt().recip();
            pivot_row.iter_mut().for_each(|value| *value *= scale);
            for (index, &multiple) in pivot_row[column + 1..].iter().enumerate() {
                let row = &mut block[index * width..][..width];
                row[column] = 0.0;
                for (value, above) in row.iter_mut().zip(&*pivot_row) {
                    *value -= multiple * above;
                }
            }
            pivot_row[column + 1..].fill(0.0);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every instruction set that this processor has.
    fn arches() -> Vec<Arch> {
        let arches = [Arch::Scalar, Arch::new()].into_iter();
        #[cfg(target_arch = "x86_64")]
        let arches = arches.chain(pulp::x86::V3::try_new().map(Arch::V3));
        arches.collect()
    }

    #[test]
    fn a_product_has_the_bits_of_plain_loops_in_every_instruction_set() {
        let values: Vec<f64> = (1..20_000).map(|at| f64::from(at).sin()).collect();
        let places: Vec<u32> = (0..600).collect();
        for (rows, columns, depth, gap) in [(3, 2, 2, 1), (7, 63, 5, 1), (270, 50, 64, 2)] {
            let numbers: Vec<u32> = (0..600).step_by(gap).collect();
            let operand = |count: usize, start: usize| Rows {
                numbers: &numbers[..count],
                values: &values[start..][..count * depth],
            };
            let (left, right, width) = (operand(rows, 0), operand(columns, 11), columns * gap);
            let mut expected = vec![1.0; rows * gap * width];
            for (row, left) in left.values.chunks(depth).enumerate() {
                for (column, right) in right.values.chunks(depth).enumerate() {
                    let sum: f64 = left.iter().zip(right).map(|(a, b)| a * b).sum();
                    expected[(row * width + column) * gap] -= sum;
                }
            }
            for arch in arches() {
                let mut found = vec![1.0; expected.len()];
                let product = Product {
                    left,
                    right,
                    depth,
                    target: &mut found,
                    width,
                    places: &places,
                    skipped: 0,
                };
                product.subtract(arch, &mut Vec::new());
                assert!(found == expected, "{arch:?}, {rows} × {columns} × {depth}");
            }
        }
    }
}
