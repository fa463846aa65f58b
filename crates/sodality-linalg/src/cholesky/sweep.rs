//! A triangular solve with one part of the factor, on rows of `W` columns.
//!
//! A supernode holds `L₁⁻¹` above `N = −L₂`. With `x₁` on its own rows and `x₂` on those below:
//!
//! ```text
//! forward:   x₁ ← L₁⁻¹ x₁,  then  x₂ ← x₂ + N x₁
//! backward:  x₁ ← L₁⁻ᵀ (x₁ + Nᵀ x₂)
//! ```

use pulp::{Simd, WithSimd};

use super::supernodes::MAX_WIDTH;
use crate::panel::keep_rows_apart;

/// The rows of a block that are taken together, to keep several sums in flight.
const GROUP: usize = 4;

pub(super) enum Direction {
    Forward,
    Backward,
}

pub(super) struct Sweep<'a, const W: usize> {
    /// The width of each supernode, and the number of rows below its diagonal block.
    pub(super) shapes: &'a [(u32, u32)],
    /// The places of those rows in `copy`.
    pub(super) places: &'a [u32],
    pub(super) values: &'a [f64],
    /// The sum of the widths.
    pub(super) columns: usize,
    pub(super) copy: &'a mut [[f64; W]],
    pub(super) direction: Direction,
}

impl<const W: usize> WithSimd for Sweep<'_, W> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        match self.direction {
            Direction::Forward => self.forward(),
            Direction::Backward => self.backward(),
        }
    }
}

impl<const W: usize> Sweep<'_, W> {
    #[inline(always)]
    fn forward(self) {
        let Self {
            mut places,
            mut values,
            mut copy,
            ..
        } = self;
        let mut done = 0;
        for &(width, below) in self.shapes {
            let (width, below) = (width as usize, below as usize);
            let (own, rows, inverse, block);
            (own, copy) = copy.split_at_mut(width);
            (rows, places) = places.split_at(below);
            (inverse, values) = values.split_at(width * width);
            (block, values) = values.split_at(width * below);
            done += width;
            for index in (0..width).rev() {
                [own[index]] = products(&inverse[index * width..], &own[..=index]);
            }
            let (groups, rest) = rows.as_chunks::<GROUP>();
            for (index, group) in groups.iter().enumerate() {
                let sums = products::<W, GROUP>(&block[index * GROUP * width..], own);
                for (&place, sum) in group.iter().zip(&sums) {
                    add_multiple(&mut copy[place as usize - done], 1.0, sum);
                }
            }
            for (index, &place) in (below - rest.len()..).zip(rest) {
                let [sum] = products(&block[index * width..], own);
                add_multiple(&mut copy[place as usize - done], 1.0, &sum);
            }
        }
    }

    #[inline(always)]
    fn backward(self) {
        let Self {
            mut places,
            mut values,
            mut columns,
            copy,
            ..
        } = self;
        let mut sums = [[0.0; W]; MAX_WIDTH as usize];
        for &(width, below) in self.shapes.iter().rev() {
            let (width, below) = (width as usize, below as usize);
            let (rows, inverse, block);
            (places, rows) = places.split_at(places.len() - below);
            (values, block) = values.split_at(values.len() - width * below);
            (values, inverse) = values.split_at(values.len() - width * width);
            columns -= width;
            let sums = &mut sums[..width];
            sums.copy_from_slice(&copy[columns..][..width]);
            let (groups, rest) = rows.as_chunks::<GROUP>();
            for (index, group) in groups.iter().enumerate() {
                let mut known = [[0.0; W]; GROUP];
                for (known, &place) in known.iter_mut().zip(group) {
                    *known = copy[place as usize];
                }
                add_transposed(sums, &block[index * GROUP * width..], known);
            }
            for (index, &place) in (below - rest.len()..).zip(rest) {
                add_transposed(sums, &block[index * width..], [copy[place as usize]]);
            }
            let own = &mut copy[columns..][..width];
            for (index, &sum) in sums.iter().enumerate() {
                own[index] = [0.0; W];
                add_transposed(&mut own[..=index], &inverse[index * width..], [sum]);
            }
        }
    }
}

/// The products of the first `ROWS` rows of `block`, each as long as `known`, with `known`.
#[inline(always)]
fn products<const W: usize, const ROWS: usize>(
    block: &[f64],
    known: &[[f64; W]],
) -> [[f64; W]; ROWS] {
    let (rows, mut sums) = (split::<ROWS>(block, known.len()), [[0.0; W]; ROWS]);
    for (at, known) in known.iter().enumerate() {
        for (sum, row) in sums.iter_mut().zip(rows) {
            add_multiple(sum, row[at], known);
        }
    }
    sums
}

/// Adds to `sums` the transpose of the first `ROWS` rows of `block`, times `known`.
#[inline(always)]
fn add_transposed<const W: usize, const ROWS: usize>(
    sums: &mut [[f64; W]],
    block: &[f64],
    known: [[f64; W]; ROWS],
) {
    let rows = split::<ROWS>(block, sums.len());
    for (at, slot) in sums.iter_mut().enumerate() {
        let mut sum = *slot;
        for (row, known) in rows.iter().zip(&known) {
            add_multiple(&mut sum, row[at], known);
        }
        *slot = sum;
        keep_rows_apart::<W>();
    }
}

#[inline(always)]
fn split<const ROWS: usize>(block: &[f64], width: usize) -> [&[f64]; ROWS] {
    let mut rows = [block; ROWS];
    for (index, row) in rows.iter_mut().enumerate() {
        *row = &block[index * width..][..width];
    }
    rows
}

#[inline(always)]
pub(super) fn add_multiple<const W: usize>(sum: &mut [f64; W], multiple: f64, row: &[f64; W]) {
    let (mut new, row) = (*sum, *row);
    for lane in 0..W {
        new[lane] += multiple * row[lane];
    }
    *sum = new;
}
