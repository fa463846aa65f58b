//! The test that links two clusters of which at least one has several points.

use crate::support::bits::{BitMatrix, count_common, set_of};

/// Whether `edges` friendships between clusters of these sizes leave a link possible.
///
/// A common friend of x and y in the union makes a friendship across, so the mean count is at most
/// the density across times the size of the union. A median above a quarter of that size needs a
/// mean above an eighth.
pub(super) fn may_link(edges: usize, first_size: usize, second_size: usize) -> bool {
    8 * edges > first_size * second_size
}

/// Whether, over the pairs of a point from each, the median number of common friends in the two
/// clusters is above a quarter of their points.
#[inline(always)]
pub(super) fn are_linked(friends: &BitMatrix, size: usize, clusters: [&[usize]; 2]) -> bool {
    let sets = clusters.map(|members| set_of(size, members.iter().copied()));
    let (mut firsts, mut seconds) = (Vec::new(), Vec::new());
    for (members, profiles) in [(clusters[0], &mut firsts), (clusters[1], &mut seconds)] {
        for &point in members {
            let row = friends.row(point);
            profiles.push(Profile {
                row,
                friends_in: [count_common(row, &sets[0]), count_common(row, &sets[1])],
            });
        }
    }
    let (union_size, pair_count) = (firsts.len() + seconds.len(), firsts.len() * seconds.len());
    let is_high = |count: usize| 4 * count > union_size;
    let mut possible = 0;
    for first in &firsts {
        for second in &seconds {
            possible += usize::from(is_high(first.most_in_common(second)));
        }
    }

    let (mut high, mut greatest_low, mut min_high) = (0, 0, usize::MAX);
    let mut within = sets[0].clone();
    for first in &firsts {
        if 2 * possible < pair_count || 2 * high > pair_count {
            break;
        }
        for (index, word) in within.iter_mut().enumerate() {
            *word = first.row[index] & (sets[0][index] | sets[1][index]);
        }
        for second in &seconds {
            let bound = first.most_in_common(second);
            if bound <= greatest_low {
                continue;
            }
            let count = count_common(&within, second.row);
            if is_high(count) {
                high += 1;
                min_high = min_high.min(count);
            } else {
                possible -= usize::from(is_high(bound));
                greatest_low = greatest_low.max(count);
            }
        }
    }
    // At an even split, the median is the mean of the two middle counts.
    2 * high > pair_count || (2 * high == pair_count && 2 * (greatest_low + min_high) > union_size)
}

/// A point's friends, and how many of them are in each of the two clusters.
struct Profile<'a> {
    row: &'a [u64],
    friends_in: [usize; 2],
}

impl Profile<'_> {
    #[inline(always)]
    fn most_in_common(&self, other: &Self) -> usize {
        self.friends_in[0].min(other.friends_in[0]) + self.friends_in[1].min(other.friends_in[1])
    }
}
