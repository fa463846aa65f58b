//! The matrices of the coarser levels.
//!
//! With P the matrix that copies an aggregate's value to its rows, the next level is PᵀAP: the
//! weights between aggregates add up, and so do those to the ground. Nothing is subtracted, so light
//! edges survive beside heavy ones.

use std::sync::Arc;

use super::aggregate::aggregate;
use crate::panel::{NARROW, Operator, Passes, Real};

/// A level gets as many steps as cost this share of one step on the level above, so that the work of
/// all levels is a geometric series.
const WORK_SHARE: f64 = 0.7;
const MAX_STEPS: usize = 2;
/// A level's rows are built in this many pieces at most, as each needs scratch for all of them.
const MAX_PIECES: usize = 16;
const ROWS_AHEAD: usize = 8;

/// Every level below the finest, from the top.
#[derive(Debug)]
pub(crate) struct Hierarchy<T>(pub(super) Vec<Level<T>>);

#[derive(Debug)]
pub(super) struct Level<T> {
    pub(super) transfer: Arc<Transfer>,
    pub(super) operator: Operator<T>,
    /// The steps of conjugate gradients that stand in for a solve.
    pub(super) steps: usize,
}

/// Which rows of the level above make each row of this one.
#[derive(Debug)]
pub(super) struct Transfer {
    pub(super) aggregate_of: Vec<u32>,
    starts: Vec<u32>,
    members: Vec<u32>,
}

impl<T: Real> Hierarchy<T> {
    /// Coarsens until no edge is left. The rows at least halve each time.
    pub(crate) fn new(finest: &Operator<T>) -> Self {
        let mut levels: Vec<Level<T>> = Vec::new();
        loop {
            let above = levels.last().map_or(finest, |level| &level.operator);
            if above.targets.is_empty() {
                return Self(levels);
            }
            let passes = Passes::new(above.size(), NARROW);
            let (aggregate_of, count) = aggregate(above, passes);
            let transfer = Transfer::new(aggregate_of, count);
            let operator = transfer.coarsen(above, passes);
            let affordable = WORK_SHARE * above.size() as f64 / operator.size() as f64;
            levels.push(Level {
                transfer: Arc::new(transfer),
                steps: (affordable as usize).clamp(1, MAX_STEPS),
                operator,
            });
        }
    }

    /// The same levels in another precision.
    pub(crate) fn converted<U: Real>(&self) -> Hierarchy<U> {
        let convert = |level: &Level<T>| Level {
            transfer: Arc::clone(&level.transfer),
            operator: level.operator.converted(),
            steps: level.steps,
        };
        Hierarchy(self.0.iter().map(convert).collect())
    }
}

/// Consecutive rows of a coarse matrix.
#[derive(Default)]
struct Piece<T> {
    lengths: Vec<u32>,
    targets: Vec<u32>,
    weights: Vec<T>,
    ground: Vec<T>,
    inverse_diagonal: Vec<T>,
}

impl Transfer {
    fn new(aggregate_of: Vec<u32>, count: usize) -> Self {
        let mut starts = vec![0u32; count + 1];
        (aggregate_of.iter()).for_each(|&aggregate| starts[aggregate as usize] += 1);
        (1..=count).for_each(|aggregate| starts[aggregate] += starts[aggregate - 1]);
        // Filling each aggregate from its end leaves its start behind.
        let mut members = vec![0; aggregate_of.len()];
        for (row, &aggregate) in aggregate_of.iter().enumerate().rev() {
            starts[aggregate as usize] -= 1;
            members[starts[aggregate as usize] as usize] = row as u32;
        }
        Self {
            aggregate_of,
            starts,
            members,
        }
    }

    fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub(super) fn members(&self, aggregate: usize) -> &[u32] {
        &self.members[self.starts[aggregate] as usize..self.starts[aggregate + 1] as usize]
    }

    fn coarsen<T: Real>(&self, above: &Operator<T>, passes: Passes) -> Operator<T> {
        let length = self.count().div_ceil(MAX_PIECES);
        let pieces = passes.tasks((0..self.count()).step_by(length), |_, first| {
            self.piece(above, first..self.count().min(first + length))
        });
        let (mut all, mut offsets) = (Piece::default(), vec![0]);
        let entries = pieces.iter().map(|piece| piece.targets.len()).sum();
        all.targets.reserve_exact(entries);
        all.weights.reserve_exact(entries);
        for piece in pieces {
            let mut end = all.targets.len();
            offsets.extend(piece.lengths.iter().map(|&length| {
                end += length as usize;
                end
            }));
            all.targets.extend(piece.targets);
            all.weights.extend(piece.weights);
            all.ground.extend(piece.ground);
            all.inverse_diagonal.extend(piece.inverse_diagonal);
        }
        Operator {
            offsets: Arc::new(offsets),
            targets: Arc::new(all.targets),
            weights: Some(all.weights),
            own: all.ground,
            inverse_diagonal: all.inverse_diagonal,
            resistances: Vec::new(),
        }
    }

    fn piece<T: Real>(&self, above: &Operator<T>, aggregates: std::ops::Range<usize>) -> Piece<T> {
        let (rows, mut piece) = (above.rows(), Piece::default());
        let (mut sums, mut met) = (vec![T::default(); self.count()], vec![0; self.count() + 1]);
        let (sums, met, aggregate_of) = (&mut sums[..], &mut met[..], &self.aggregate_of[..]);
        for aggregate in aggregates {
            // Marked as met, so that the edges inside it are summed like any other, and then ignored.
            let (mut ground, mut met_count) = (0.0, 0);
            sums[aggregate] = T::of(1.0);
            for place in self.starts[aggregate] as usize..self.starts[aggregate + 1] as usize {
                let row = self.members[place] as usize;
                if let Some(&soon) = self.members.get(place + ROWS_AHEAD) {
                    above.prefetch_row(soon as usize);
                }
                ground += above.ground(row);
                let mut add = |other: u32, weight: T| {
                    // Written whether it is new or not, as a branch here cannot be predicted.
                    let other = aggregate_of[other as usize];
                    let sum = &mut sums[other as usize];
                    met[met_count] = other;
                    met_count += usize::from((*sum == T::default()) & (weight > T::default()));
                    *sum = *sum + weight;
                };
                match (rows.targets(row), rows.weights(row)) {
                    (targets, []) => targets.iter().for_each(|&other| add(other, T::of(1.0))),
                    (targets, weights) => (targets.iter().zip(weights))
                        .for_each(|(&other, &weight)| add(other, weight)),
                }
            }
            sums[aggregate] = T::default();
            let (met, start) = (&met[..met_count], piece.weights.len());
            piece.targets.extend_from_slice(met);
            (piece.weights).extend(
                met.iter()
                    .map(|&other| std::mem::take(&mut sums[other as usize])),
            );
            let outside: f64 = piece.weights[start..]
                .iter()
                .map(|&weight| weight.into())
                .sum();
            piece.lengths.push(met_count as u32);
            piece.ground.push(T::of(ground));
            piece
                .inverse_diagonal
                .push(T::of((ground + outside).recip()));
        }
        piece
    }
}
