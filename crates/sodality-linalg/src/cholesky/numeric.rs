//! The factor's values, by the left-looking supernodal method (Ng and Peyton 1993).
//!
//! A supernode starts as its columns of the matrix and subtracts a product from each of its
//! sources. That leaves a diagonal block `D = L₁ L₁ᵀ` above a block `B`, whose factor is
//! `L₂ = B L₁⁻ᵀ`. What is stored is `L₁⁻¹` above `−L₂`, so that all later work is products.
//! The inverse is safe in a Laplacian: both blocks are non-negative, and nothing cancels in them.
//!
//! Branches run side by side, and then the trunk. Threads share a large supernode by rows, which
//! changes no entry's sum.

use pulp::Arch;
use rayon::prelude::*;

use super::dense::{InvertFactor, Product, Rows};
use super::supernodes::{Source, Supernode, Supernodes, TRUNK, try_zeros};
use super::tree::EliminationTree;
use crate::SolveError;
use crate::matrix::Matrix;

/// A supernode with fewer values is done before another thread could join in.
const MIN_SHARED_VALUES: usize = 1 << 13;
/// The most rows in one thread's share of a supernode.
const MAX_SHARE_ROWS: usize = 256;

/// The values of each part. `None` means that a pivot was not positive.
pub(super) fn factor(
    matrix: &Matrix,
    tree: &EliminationTree,
    supernodes: &Supernodes,
    shift: f64,
) -> Result<Option<Vec<Vec<f64>>>, SolveError> {
    // The system may grant each part alone when it has no room for all.
    try_zeros::<f64>(supernodes.parts.iter().map(|part| part.value_count).sum())?;
    // A branch grows as it is computed, so that its own thread bears the cost of fresh pages.
    let mut values = vec![try_zeros(supernodes.parts[TRUNK].value_count)?];
    for part in &supernodes.parts[TRUNK + 1..] {
        let mut room = Vec::new();
        room.try_reserve_exact(part.value_count)
            .map_err(SolveError::factorization)?;
        values.push(room);
    }
    let factoring = Factoring {
        matrix,
        tree,
        supernodes,
        shift,
        arch: Arch::new(),
    };
    let (trunk, branches) = values.split_at_mut(TRUNK + 1);
    // Entering the pool once spares each shared supernode the hand-over from an outside thread.
    let is_positive = rayon::scope(|_| {
        let branch =
            |(index, values): (usize, &mut Vec<f64>)| factoring.part(index + 1, values, &[]);
        branches.par_iter_mut().enumerate().all(branch)
            && factoring.part(TRUNK, &mut trunk[TRUNK], branches)
    });
    Ok(is_positive.then_some(values))
}

struct Factoring<'a> {
    matrix: &'a Matrix,
    tree: &'a EliminationTree,
    supernodes: &'a Supernodes,
    shift: f64,
    arch: Arch,
}

#[derive(Default)]
struct Scratch {
    packed: Vec<f64>,
    copy: Vec<f64>,
}

impl Factoring<'_> {
    fn part(&self, part: usize, values: &mut Vec<f64>, branches: &[Vec<f64>]) -> bool {
        let (mut places, mut scratch) = (vec![0; self.tree.rows.len()], Scratch::default());
        self.supernodes.parts[part].supernodes.iter().all(|&index| {
            let supernode = &self.supernodes.list[index as usize];
            let rows = self.supernodes.rows(supernode);
            for (place, &row) in (0..).zip(rows) {
                places[row as usize] = place;
            }
            values.resize(supernode.values().end.max(values.len()), 0.0);
            let (earlier, block) =
                values[..supernode.values().end].split_at_mut(supernode.values().start);
            let target = Target {
                factoring: self,
                supernode,
                rows,
                places: &places,
                sources: self.supernodes.sources(index as usize),
                earlier,
                branches,
            };
            if block.len() < MIN_SHARED_VALUES {
                target.compute(block, &mut scratch)
            } else {
                target.compute_shared(block)
            }
        })
    }
}

/// The supernode that is being computed, and all that it reads.
struct Target<'a> {
    factoring: &'a Factoring<'a>,
    supernode: &'a Supernode,
    rows: &'a [u32],
    /// Where each of `rows` is among them.
    places: &'a [u32],
    sources: &'a [Source],
    /// The finished values of its own part.
    earlier: &'a [f64],
    branches: &'a [Vec<f64>],
}

impl Target<'_> {
    fn compute(&self, block: &mut [f64], scratch: &mut Scratch) -> bool {
        let width = self.supernode.width as usize;
        self.assemble(0, self.rows.len(), block, scratch);
        let (diagonal, below) = block.split_at_mut(width * width);
        let is_positive = self.invert(diagonal);
        self.divide(width, self.rows.len() - width, below, diagonal, scratch);
        is_positive
    }

    fn compute_shared(&self, block: &mut [f64]) -> bool {
        let width = self.supernode.width as usize;
        let (diagonal, below) = block.split_at_mut(width * width);
        let share = (self.rows.len() / 4)
            .next_multiple_of(4)
            .min(MAX_SHARE_ROWS);
        type Step<'a> = &'a (dyn Fn(usize, usize, &mut [f64], &mut Scratch) + Sync);
        let mut in_shares = |step: Step<'_>| {
            let shares = below.par_chunks_mut(share * width).enumerate();
            shares.for_each(|(index, values)| {
                let (skipped, count) = (width + index * share, values.len() / width);
                step(skipped, count, values, &mut Scratch::default());
            });
        };
        let (is_positive, ()) = rayon::join(
            || {
                self.assemble(0, width, diagonal, &mut Scratch::default());
                self.invert(diagonal)
            },
            || {
                in_shares(&|skipped, count, values, scratch| {
                    self.assemble(skipped, count, values, scratch)
                })
            },
        );
        in_shares(&|skipped, count, values, scratch| {
            self.divide(skipped, count, values, diagonal, scratch)
        });
        is_positive
    }

    /// Sets `count` rows, after `skipped` others, to the matrix less the sources' products.
    fn assemble(&self, skipped: usize, count: usize, target: &mut [f64], scratch: &mut Scratch) {
        let Factoring {
            matrix,
            tree,
            supernodes,
            shift,
            arch,
        } = *self.factoring;
        let (width, columns) = (self.supernode.width as usize, self.supernode.columns());
        let wanted = self.rows[skipped]..=self.rows[skipped + count - 1];
        // A fresh page that is read before it is written would fault twice.
        target.fill(0.0);
        for (index, column) in columns.clone().enumerate() {
            let row = tree.rows[column as usize] as usize;
            if skipped == 0 {
                target[index * width + index] = matrix.diagonal[row] * (1.0 + shift);
            }
            for (other, weight) in matrix.entries(row) {
                let other = tree.columns[other as usize];
                if wanted.contains(&other) {
                    target[(self.places[other as usize] as usize - skipped) * width + index] =
                        -weight;
                }
            }
        }
        for source in self.sources {
            let supernode = &supernodes.list[source.supernode as usize];
            let values = if supernode.part == self.supernode.part {
                self.earlier
            } else {
                &self.branches[supernode.part as usize - 1]
            };
            let depth = supernode.width as usize;
            let numbers = &supernodes.rows(supernode)[source.skipped as usize..];
            let values = &values[supernode.values()][source.skipped as usize * depth..];
            let between = |start: usize, end: usize| Rows {
                numbers: &numbers[start..end],
                values: &values[start * depth..end * depth],
            };
            let before = |end: u32| numbers.partition_point(|&row| row < end);
            let left = if count == self.rows.len() {
                between(0, numbers.len())
            } else {
                between(before(*wanted.start()), before(wanted.end() + 1))
            };
            let in_columns = numbers.iter().take_while(|&&row| row < columns.end).count();
            let product = Product {
                left,
                right: between(0, in_columns),
                depth,
                target,
                width,
                places: self.places,
                skipped,
            };
            product.subtract(arch, &mut scratch.packed);
        }
    }

    fn invert(&self, block: &mut [f64]) -> bool {
        let width = self.supernode.width as usize;
        self.factoring.arch.dispatch(InvertFactor { block, width })
    }

    /// Turns `count` rows of `B`, after `skipped` others, into those of `−B L₁⁻ᵀ`.
    fn divide(
        &self,
        skipped: usize,
        count: usize,
        target: &mut [f64],
        inverse: &[f64],
        scratch: &mut Scratch,
    ) {
        if let [inverse] = inverse {
            return target.iter_mut().for_each(|value| *value *= -inverse);
        }
        let width = self.supernode.width as usize;
        scratch.copy.clear();
        scratch.copy.extend_from_slice(target);
        target.fill(0.0);
        let product = Product {
            left: Rows {
                numbers: &self.rows[skipped..][..count],
                values: &scratch.copy,
            },
            right: Rows {
                numbers: &self.rows[..width],
                values: inverse,
            },
            depth: width,
            target,
            width,
            places: self.places,
            skipped,
        };
        product.subtract(self.factoring.arch, &mut scratch.packed);
    }
}
