//! Moves single edges between inside and outside until the degrees can be wired.
//!
//! A block (a community, or a group) needs an even and graphical sequence inside, and no more edges
//! to the outside than its siblings have together.

use std::ops::Range;

use super::laws::Laws;
use super::placement::excess;
use super::plan::{Member, stub_count};

const MAX_BALANCING_ROUNDS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Inward,
    Outward,
}

/// The rules for the blocks of one level.
pub(super) struct Level {
    /// The share of its degree that a member should have inside.
    share: f64,
    /// If no edge may leave, degrees change instead, within these bounds.
    closed: Option<[u32; 2]>,
    overlapping: bool,
}

impl Level {
    pub(super) fn new(mixing: f64, laws: &Laws) -> Self {
        let overlapping = laws.overlapping_node_count > 0;
        Self {
            share: 1.0 - mixing,
            closed: (mixing == 0.0).then_some([laws.degrees.smallest(), laws.degrees.largest()]),
            overlapping,
        }
    }

    /// Repairs `blocks`, which subdivide `parents`, and counts the edges that found no room inside.
    pub(super) fn repair(
        &self,
        members: &mut [Member],
        blocks: &[Range<usize>],
        parents: &[Range<usize>],
    ) -> usize {
        let mut evicted = 0;
        let wanted = self.share * stub_count(members, |member| member.degree) as f64;
        let mut surplus = inside_count(members) as i64 - wanted.round() as i64;
        for block in blocks {
            let block = &mut members[block.clone()];
            let before = inside_count(block);
            evicted += trim(block);
            self.make_even(block, surplus + inside_count(block) as i64 - before as i64);
            surplus += inside_count(block) as i64 - before as i64;
        }
        if self.closed.is_some() {
            for member in members {
                (member.degree, member.reach) = (member.inside, member.inside);
            }
            return evicted;
        }
        let mut unvisited = blocks;
        for parent in parents {
            let siblings;
            (siblings, unvisited) =
                unvisited.split_at(unvisited.partition_point(|block| block.end <= parent.end));
            if !self.overlapping {
                self.balance(members, siblings, &mut surplus);
            }
        }
        evicted
    }

    /// Evens the sum inside, by moves that also work off the graph's `surplus` of internal stubs.
    fn make_even(&self, block: &mut [Member], surplus: i64) {
        let parity = inside_count(block) % 2;
        let [preferred, opposite] = if surplus > 0 {
            [Direction::Outward, Direction::Inward]
        } else {
            [Direction::Inward, Direction::Outward]
        };
        let correction = (surplus.unsigned_abs() as usize).min(block.len() / 4) & !1;
        if correction > 0 && self.shift(block, preferred, correction + parity, true) {
            return;
        }
        let mut choices = [true, false]
            .into_iter()
            .flat_map(|gentle| [(preferred, gentle), (opposite, gentle)]);
        if parity == 1
            && !choices.any(|(direction, gentle)| self.shift(block, direction, 1, gentle))
        {
            while inside_count(block) % 2 == 1 {
                lower_largest(block, 1);
                trim(block);
            }
        }
    }

    /// Moves one edge each of the `count` members whom it suits best, or changes nothing. A `gentle`
    /// move leaves a member within one edge of its exact share.
    fn shift(
        &self,
        block: &mut [Member],
        direction: Direction,
        count: usize,
        gentle: bool,
    ) -> bool {
        let step = if direction == Direction::Inward {
            1
        } else {
            -1
        };
        let mut candidates: Vec<(f64, usize)> = (block.iter().zip(0..))
            .filter(|(member, _)| self.can_move(member, direction, block.len()))
            .map(|(member, index)| {
                let error = f64::from(member.inside) - self.share * f64::from(member.degree);
                // Among equals, one edge matters least to the node that has most.
                (
                    f64::from(step) * error + 1.0 - 1e-9 * f64::from(member.degree),
                    index,
                )
            })
            .filter(|&(error, _)| !gentle || error <= 1.0)
            .collect();
        if candidates.len() < count {
            return false;
        }
        candidates
            .select_nth_unstable_by(count - 1, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let apply = |block: &mut [Member], step: i32| {
            for &(_, index) in &candidates[..count] {
                block[index].inside = block[index].inside.wrapping_add_signed(step);
            }
        };
        apply(block, step);
        let wirable = excess(block) == 0;
        if !wirable {
            apply(block, -step);
        }
        wirable
    }

    fn can_move(&self, member: &Member, direction: Direction, size: usize) -> bool {
        let [least, most] = match self.closed {
            // The other places of an overlapping node are out of sight, so its degree may only fall.
            Some([least, _]) if self.overlapping => [least, member.reach],
            Some(bounds) => bounds,
            None => [0, member.reach],
        };
        match direction {
            Direction::Inward => member.inside < most.min(size as u32 - 1),
            Direction::Outward => member.inside > least,
        }
    }

    /// If one block sends out more edges than its siblings can take, it keeps some of them and the
    /// siblings send out more, so that the mixing stays.
    fn balance(&self, members: &mut [Member], siblings: &[Range<usize>], surplus: &mut i64) {
        for _ in 0..MAX_BALANCING_ROUNDS {
            let leaving = |block: &Range<usize>| {
                stub_count(&members[block.clone()], |member| {
                    member.reach - member.inside
                })
            };
            let Some(dominant) = siblings.iter().max_by_key(|block| leaving(block)) else {
                return;
            };
            let mut unmatched =
                (2 * leaving(dominant)).saturating_sub(siblings.iter().map(leaving).sum());
            let before = unmatched;
            let others = siblings.iter().filter(|&block| block != dominant);
            let pairs = (unmatched / 2 + usize::from(*surplus < 0)) / 2;
            let kept = self.shift_pairs(&mut members[dominant.clone()], Direction::Inward, pairs);
            *surplus += kept as i64;
            unmatched = unmatched.saturating_sub(kept);
            let mut due = if kept > 0 {
                kept.min(unmatched)
            } else {
                unmatched
            };
            for (block, left) in others.zip((1..siblings.len()).rev()) {
                let sent = self.shift_pairs(
                    &mut members[block.clone()],
                    Direction::Outward,
                    (due / 2).div_ceil(left),
                );
                due -= sent;
                *surplus -= sent as i64;
                unmatched -= sent;
            }
            if unmatched == 0 || unmatched == before {
                return;
            }
        }
    }

    /// Moves up to `pairs` pairs of edges, which keeps the sum even, and counts the edges moved.
    fn shift_pairs(&self, block: &mut [Member], direction: Direction, pairs: usize) -> usize {
        let mut pairs = pairs.min(block.len() / 2);
        while pairs > 0 && !self.shift(block, direction, 2 * pairs, false) {
            pairs /= 2;
        }
        2 * pairs
    }
}

fn inside_count(block: &[Member]) -> usize {
    stub_count(block, |member| member.inside)
}

/// Lowers the largest internal degrees until a simple graph has them, and counts the edges lost.
fn trim(block: &mut [Member]) -> usize {
    let (before, room) = (inside_count(block), block.len() as u32 - 1);
    for member in block.iter_mut() {
        member.inside = member.inside.min(room);
    }
    while let surplus @ 1.. = excess(block) {
        lower_largest(block, surplus);
    }
    before - inside_count(block)
}

/// Takes one edge each from up to `count` of the members tied for the most.
fn lower_largest(block: &mut [Member], count: usize) {
    let largest = block.iter().map(|member| member.inside).max();
    let tied = block
        .iter_mut()
        .filter(|member| Some(member.inside) == largest);
    tied.take(count).for_each(|member| member.inside -= 1);
}
