//! Draws sizes that are all in range and add up exactly.

use rand::RngExt;

use crate::power_law::PowerLaw;
use crate::rng::{Stream, below};

/// At least `min_count` sizes from `law` that add up to `total`, largest first.
pub(super) fn draw(
    law: &PowerLaw,
    total: usize,
    min_count: usize,
    rng: &mut Stream,
) -> Option<Vec<u32>> {
    let count = ((total as f64 / law.mean() + rng.random::<f64>()) as usize)
        .max(total.div_ceil(law.largest() as usize).max(min_count))
        .min(total / law.smallest() as usize);
    adjusted(law.stratified(count, rng), law, total, rng)
}

/// Enlarges the communities that are too small for the nodes left to them, at the cost of the
/// smallest ones. `needed(rank)` is the size that the member of that rank needs, falling with rank.
pub(super) fn make_room(
    drawn: Vec<u32>,
    needed: impl Fn(usize) -> u32,
    law: &PowerLaw,
    min_count: usize,
    rng: &mut Stream,
) -> Option<Vec<u32>> {
    let total = sum(&drawn);
    let (mut sizes, mut filled) = (Vec::with_capacity(drawn.len()), 0);
    for size in drawn {
        if filled == total {
            break;
        }
        let size = size.max(needed(filled));
        let indispensable = sizes.len() < min_count.max(total.div_ceil(law.largest() as usize));
        if filled + size as usize > total && !indispensable {
            break;
        }
        sizes.push(size);
        filled = total.min(filled + size as usize);
    }
    adjusted(sizes, law, total, rng)
}

/// Spreads the difference from `total` over random communities, a node at a time.
fn adjusted(
    mut sizes: Vec<u32>,
    law: &PowerLaw,
    total: usize,
    rng: &mut Stream,
) -> Option<Vec<u32>> {
    let step = if sum(&sizes) < total { 1 } else { -1 };
    let mut difference = sum(&sizes).abs_diff(total);
    let mut open: Vec<usize> = (0..sizes.len()).collect();
    while difference > 0 && !open.is_empty() {
        let pick = below(open.len(), rng);
        let size = &mut sizes[open[pick]];
        // Groups come only in sizes that communities can fill, so there may be a gap to cross.
        let reach = difference.min((law.largest() - law.smallest()) as usize) as i64;
        let moved = |distance: i64| (i64::from(*size) + step * distance) as u32;
        let in_range =
            |&distance: &i64| (law.smallest()..=law.largest()).contains(&moved(distance));
        if let Some(distance) = (1..=reach)
            .take_while(in_range)
            .find(|&distance| law.admits(moved(distance)))
        {
            *size = moved(distance);
            difference -= distance as usize;
        } else {
            open.swap_remove(pick);
        }
    }
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    (difference == 0).then_some(sizes)
}

/// Moves a node between pairs of odd communities, for when all degrees are one odd number and no
/// edge may leave.
pub(super) fn make_even(sizes: &mut [u32], law: &PowerLaw) {
    let mut odd = sizes.iter_mut().filter(|size| **size % 2 == 1);
    while let (Some(larger), Some(smaller)) = (odd.next(), odd.next_back()) {
        if law.admits(*larger - 1) && law.admits(*smaller + 1) {
            *larger -= 1;
            *smaller += 1;
        }
    }
}

pub(super) fn sum(sizes: &[u32]) -> usize {
    sizes.iter().map(|&size| size as usize).sum()
}
