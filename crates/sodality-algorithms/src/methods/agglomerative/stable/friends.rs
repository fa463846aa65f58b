//! The graph F: two points are *friends* while their t nearest neighbours are nearly the same.
//!
//! A pair's *gap* is the number of one point's t nearest that are not among the other's. It moves
//! by at most 1 as t grows by 1. So a pair whose gap is far from the slack is left alone until the
//! first t at which it could matter, and most pairs are counted O(log n) times. Gaps do not depend
//! on the noise, so one pass serves several rules.

use rayon::prelude::*;

use super::ranking::{NeighborRanking, Point};
use crate::methods::agglomerative::simd::vectorized;
use crate::support::bits::{BitMatrix, count_common};

/// Counting a gap anew takes as long as following it for one step, for each so many points.
const POINTS_PER_STEP: usize = 512;
const POINTS_PER_BLOCK: usize = 64;

/// When two points are friends, under one noise.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    /// A single bit, which stands for this rule in a set of rules.
    pub(super) flag: u8,
    /// There are no friends before this threshold.
    pub(super) first_threshold: usize,
    /// The largest gap between friends.
    pub(super) slack: usize,
}

/// Two points, and a set of rules.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) points: [Point; 2],
    pub(super) rules: u8,
}

pub(super) struct Friends<'a> {
    now: Neighborhoods<'a>,
    blocks: Vec<Block>,
}

impl<'a> Friends<'a> {
    /// Stands just before `first_threshold`, with no friendships yet.
    pub(super) fn new(ranking: &'a NeighborRanking, first_threshold: usize) -> Self {
        let size = ranking.node_count();
        let mut now = Neighborhoods {
            ranking,
            nearest: BitMatrix::new(size),
            latest: vec![0; size],
            threshold: 0,
            verdicts: Vec::new(),
        };
        (1..first_threshold).for_each(|_| now.grow());
        let blocks = (0..size).step_by(POINTS_PER_BLOCK).map(|start| {
            let mut calendar = vec![Vec::new(); size];
            for first in (start..size).take(POINTS_PER_BLOCK) {
                calendar[first_threshold].extend((0..first).map(|second| Pair {
                    points: [first as Point, second as Point],
                    rules: 0,
                }));
            }
            Block {
                calendar,
                watched: Vec::new(),
                changes: Vec::new(),
            }
        });
        Self {
            now,
            blocks: blocks.collect(),
        }
    }

    /// Raises the threshold by 1. Rules may be dropped from one call to the next, but not added.
    pub(super) fn advance(&mut self, rules: &[Rule]) {
        self.now.grow();
        self.now.judge_gaps(rules);
        self.blocks.par_iter_mut().for_each(|block| {
            vectorized(
                #[inline(always)]
                || block.advance(&self.now),
            );
        });
    }

    /// The pairs that the last step changed, with the rules under which it did.
    pub(super) fn changes(&self) -> impl Iterator<Item = &Pair> {
        self.blocks.iter().flat_map(|block| &block.changes)
    }
}

/// What a gap means at the current threshold.
#[derive(Clone, Copy)]
struct Verdict {
    /// The rules under which the pair are friends.
    rules: u8,
    /// The steps until that could change.
    wait: u16,
}

/// The `threshold` nearest points of each point.
struct Neighborhoods<'a> {
    ranking: &'a NeighborRanking,
    nearest: BitMatrix,
    /// The farthest of them.
    latest: Vec<Point>,
    threshold: usize,
    /// By gap.
    verdicts: Vec<Verdict>,
}

impl Neighborhoods<'_> {
    fn grow(&mut self) {
        for (point, latest) in self.latest.iter_mut().enumerate() {
            *latest = self.ranking.row(point)[self.threshold];
            self.nearest.flip(point, usize::from(*latest));
        }
        self.threshold += 1;
    }

    fn judge_gaps(&mut self, rules: &[Rule]) {
        let largest_gap = self.threshold.min(self.latest.len() - self.threshold);
        let undecided = Verdict {
            rules: 0,
            wait: u16::MAX,
        };
        self.verdicts = vec![undecided; largest_gap + 1];
        for rule in rules {
            let delay = rule.first_threshold.saturating_sub(self.threshold);
            for (gap, verdict) in self.verdicts.iter_mut().enumerate() {
                let wait = if delay == 0 && gap <= rule.slack {
                    verdict.rules |= rule.flag;
                    rule.slack + 1 - gap
                } else {
                    gap.saturating_sub(rule.slack).max(delay)
                };
                verdict.wait = verdict.wait.min(wait as u16);
            }
        }
    }

    #[inline(always)]
    fn gap(&self, [first, second]: [Point; 2]) -> usize {
        let (first, second) = (usize::from(first), usize::from(second));
        self.threshold - count_common(self.nearest.row(first), self.nearest.row(second))
    }

    /// A pair's gap, from its gap one threshold ago.
    #[inline(always)]
    fn next_gap(&self, [first, second]: [Point; 2], gap: usize) -> usize {
        let (first, second) = (usize::from(first), usize::from(second));
        let (ours, theirs) = (self.latest[first], self.latest[second]);
        gap + 1 + usize::from(ours == theirs)
            - usize::from(self.nearest.contains(second, usize::from(ours)))
            - usize::from(self.nearest.contains(first, usize::from(theirs)))
    }
}

/// The pairs whose higher point is in one range, with the rules under which they are friends.
struct Block {
    /// The pairs to count at each threshold.
    calendar: Vec<Vec<Pair>>,
    /// The pairs whose gap is near a slack, with their gaps.
    watched: Vec<(Pair, Point)>,
    changes: Vec<Pair>,
}

impl Block {
    #[inline(always)]
    fn advance(&mut self, now: &Neighborhoods) {
        self.changes.clear();
        let min_wait = now.latest.len() / POINTS_PER_STEP;
        let mut kept = 0;
        for index in 0..self.watched.len() {
            let (pair, gap) = self.watched[index];
            let gap = now.next_gap(pair.points, usize::from(gap));
            if let Some(pair) = self.review(pair, gap, 2 * min_wait, now) {
                self.watched[kept] = (pair, gap as Point);
                kept += 1;
            }
        }
        self.watched.truncate(kept);
        for pair in std::mem::take(&mut self.calendar[now.threshold]) {
            let gap = now.gap(pair.points);
            if let Some(pair) = self.review(pair, gap, min_wait, now) {
                self.watched.push((pair, gap as Point));
            }
        }
    }

    /// Notes any change in a pair. Then puts it off, or returns it if the wait would be too short.
    #[inline(always)]
    fn review(
        &mut self,
        mut pair: Pair,
        gap: usize,
        min_wait: usize,
        now: &Neighborhoods,
    ) -> Option<Pair> {
        let Verdict { rules, wait } = now.verdicts[gap];
        if rules != pair.rules {
            pair.rules ^= rules;
            self.changes.push(pair);
            pair.rules = rules;
        }
        if usize::from(wait) <= min_wait {
            return Some(pair);
        }
        if let Some(date) = self.calendar.get_mut(now.threshold + usize::from(wait)) {
            date.push(pair);
        }
        None
    }
}
