//! Groups the rows into aggregates, in the manner of Vaněk, Mandel and Brezina (1996).
//!
//! A row *leans on* a neighbour if their edge is nearly its heaviest. A row only ever joins one that
//! it leans on, so no aggregate ties two heavy parts together across a light edge, where the
//! solution may jump.

use std::hint::select_unpredictable;

use crate::matrix::NO_ROW;
use crate::panel::{Operator, Passes, Real, nothing};

/// The share of a row's heaviest edge that another needs, for the row to lean on it.
const MIN_STRENGTH: f64 = 0.4;

/// The aggregate of each row, and their number. All but one have at least two rows.
pub(super) fn aggregate<T: Real>(operator: &Operator<T>, passes: Passes) -> (Vec<u32>, usize) {
    let (rows, size) = (operator.rows(), operator.dimension());
    let mut thresholds = vec![T::default(); operator.weights.as_ref().map_or(0, |_| size)];
    let mut closest = vec![0; size];
    passes.each(
        &mut closest,
        &mut thresholds,
        |first, closest, thresholds| {
            for (place, closest) in closest.iter_mut().enumerate() {
                let (targets, weights) = (rows.targets(first + place), rows.weights(first + place));
                let mut best = (targets.first().copied().unwrap_or(NO_ROW), T::default());
                for (&other, &weight) in targets.iter().zip(weights) {
                    best = select_unpredictable(weight > best.1, (other, weight), best);
                }
                *closest = best.0;
                if let Some(threshold) = thresholds.get_mut(place) {
                    *threshold = T::of(MIN_STRENGTH) * best.1;
                }
            }
        },
    );
    let leans = |row: usize, weight: T| thresholds.get(row).is_none_or(|&floor| weight >= floor);
    // The aggregated neighbour that `row` leans on most, as its aggregate.
    let nearest = |row: usize, aggregate_of: &[u32]| {
        let mut aggregates = rows
            .targets(row)
            .iter()
            .map(|&other| aggregate_of[other as usize]);
        if thresholds.is_empty() {
            return aggregates
                .find(|&aggregate| aggregate != NO_ROW)
                .unwrap_or(NO_ROW);
        }
        let mut best = (NO_ROW, thresholds[row]);
        for (aggregate, &weight) in aggregates.zip(rows.weights(row)) {
            best = select_unpredictable(
                (aggregate != NO_ROW) & (weight >= best.1),
                (aggregate, weight),
                best,
            );
        }
        best.0
    };

    // A row founds an aggregate with all that lean on it, if neither they nor its closest neighbour
    // are taken. This loop is serial, and that last test lets it skip most rows unread.
    let (mut cores, mut count) = (vec![NO_ROW; size], 0);
    for root in 0..size {
        if cores[root] != NO_ROW || cores.get(closest[root] as usize) != Some(&NO_ROW) {
            continue;
        }
        let followers = (rows.entries(root))
            .filter(|&(other, weight)| leans(other as usize, weight))
            .map(|(other, _)| other as usize);
        if followers.clone().all(|other| cores[other] == NO_ROW) && followers.clone().count() > 0 {
            followers.chain([root]).for_each(|row| cores[row] = count);
            count += 1;
        }
    }

    let mut aggregate_of = closest;
    passes.each(&mut aggregate_of, nothing(), |first, aggregate_of, _| {
        for (row, aggregate) in (first..).zip(aggregate_of) {
            *aggregate = match cores[row] {
                NO_ROW => nearest(row, &cores),
                core => core,
            };
        }
    });

    // The few that lean on no core join a later arrival, or pair up. Rows without neighbours need no
    // coarser level, and are lumped so that they do not keep it large.
    let mut lump = None;
    for row in 0..size {
        if aggregate_of[row] != NO_ROW {
            continue;
        }
        let partner = rows.entries(row).find(|&(_, weight)| leans(row, weight));
        aggregate_of[row] = match (nearest(row, &aggregate_of), partner) {
            (NO_ROW, Some((other, _))) => {
                aggregate_of[other as usize] = count;
                count
            }
            (NO_ROW, None) => *lump.get_or_insert(count),
            (aggregate, _) => aggregate,
        };
        count = count.max(aggregate_of[row] + 1);
    }
    (aggregate_of, count as usize)
}
