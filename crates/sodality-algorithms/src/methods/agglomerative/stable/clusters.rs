//! The current clusters under one noise, and the graph H that links them.

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::median::{are_linked, may_link};
use crate::methods::agglomerative::simd::vectorized;
use crate::support::bits::{BitMatrix, count_common, ones, set_of};

pub(super) struct Clusters {
    /// Every point is its own friend.
    friends: BitMatrix,
    /// The lowest point of each cluster, ascending.
    pub(super) names: Vec<usize>,
    name_of: Vec<usize>,
    /// By name.
    members: Vec<Vec<usize>>,
    /// The number of each point's friends that are in other clusters.
    outside_friends: Vec<usize>,
}

impl Clusters {
    pub(super) fn new(size: usize) -> Self {
        let mut friends = BitMatrix::new(size);
        (0..size).for_each(|point| friends.flip(point, point));
        Self {
            friends,
            names: (0..size).collect(),
            name_of: (0..size).collect(),
            members: (0..size).map(|point| vec![point]).collect(),
            outside_friends: vec![0; size],
        }
    }

    fn size(&self) -> usize {
        self.name_of.len()
    }

    pub(super) fn flip_friendship(&mut self, first: usize, second: usize) {
        self.friends.flip(first, second);
        self.friends.flip(second, first);
        let made = self.friends.contains(first, second);
        if self.name_of[first] != self.name_of[second] {
            for point in [first, second] {
                let count = &mut self.outside_friends[point];
                *count = if made { *count + 1 } else { *count - 1 };
            }
        }
    }

    /// The components of the graph H on the clusters' names.
    pub(super) fn links(&self, noise: usize) -> UnionFind<usize> {
        let mut links = UnionFind::new(self.size());
        vectorized(
            #[inline(always)]
            || self.link_single_points(noise, &mut links),
        );
        let is_link = |pair: &[usize; 2]| {
            vectorized(
                #[inline(always)]
                || {
                    are_linked(
                        &self.friends,
                        self.size(),
                        pair.map(|name| &self.members[name][..]),
                    )
                },
            )
        };
        // Waking other threads costs more than all the tests of a small graph.
        let pairs_per_job = (1 << 20) / self.size().pow(2);
        let candidates = self.candidates().into_par_iter();
        let linked: Vec<_> = (candidates.with_min_len(pairs_per_job).filter(is_link)).collect();
        for [first, second] in linked {
            links.union(first, second);
        }
        links
    }

    /// Links the single points that have more than `noise` friends in common.
    #[inline(always)]
    fn link_single_points(&self, noise: usize, links: &mut UnionFind<usize>) {
        let is_eligible = |&point: &usize| {
            self.members[point].len() == 1 && self.outside_friends[point] >= noise.max(1)
        };
        let points: Vec<usize> = self.names.iter().copied().filter(is_eligible).collect();
        let eligible = set_of(self.size(), points.iter().copied());
        let mut two_steps_away: Vec<u64> = eligible.clone();
        for &point in &points {
            let row = self.friends.row(point);
            two_steps_away.fill(0);
            for friend in ones(row.iter().copied()) {
                for (word, beyond) in two_steps_away.iter_mut().zip(self.friends.row(friend)) {
                    *word |= beyond;
                }
            }
            for other in ones(two_steps_away.iter().zip(&eligible).map(|(a, b)| a & b)) {
                if other < point
                    && links.find_mut(other) != links.find_mut(point)
                    && count_common(row, self.friends.row(other)) > noise
                {
                    links.union(point, other);
                }
            }
        }
    }

    /// The pairs of clusters, not both single points, with enough friendships across for a link.
    fn candidates(&self) -> Vec<[usize; 2]> {
        // Counted in a plain array: with a `SparseMap` the whole method took 5% longer on jazz.
        let mut friendships = vec![0; self.size()];
        let (mut candidates, mut met) = (Vec::new(), Vec::new());
        for &name in (self.names.iter()).filter(|&&name| self.members[name].len() > 1) {
            let members = &self.members[name];
            let inside = set_of(self.size(), members.iter().copied());
            for &point in (members.iter()).filter(|&&point| self.outside_friends[point] > 0) {
                let outside =
                    (self.friends.row(point).iter().zip(&inside)).map(|(all, own)| all & !own);
                ones(outside).for_each(|friend| {
                    let other = self.name_of[friend];
                    met.extend((friendships[other] == 0).then_some(other));
                    friendships[other] += 1;
                });
            }
            for other in met.drain(..) {
                let edges = std::mem::take(&mut friendships[other]);
                let other_size = self.members[other].len();
                if (other_size == 1 || other < name) && may_link(edges, members.len(), other_size) {
                    candidates.push([other, name]);
                }
            }
        }
        candidates
    }

    /// The components of two or more clusters and `min_size` or more points, by lowest point.
    pub(super) fn large_groups(
        &self,
        mut links: UnionFind<usize>,
        min_size: usize,
    ) -> Vec<Vec<usize>> {
        let mut by_root: Vec<(usize, usize)> = Vec::new();
        for &name in &self.names {
            let root = links.find_mut(name);
            by_root.extend((root != name).then_some((root, name)));
        }
        by_root.sort_unstable();
        let mut groups: Vec<Vec<usize>> = (by_root.chunk_by(|a, b| a.0 == b.0))
            .map(|run| {
                run.iter()
                    .map(|&(_, name)| name)
                    .chain([run[0].0])
                    .collect()
            })
            .collect();
        groups.retain(|parts| {
            let sizes = parts.iter().map(|&name| self.members[name].len());
            sizes.sum::<usize>() >= min_size
        });
        groups.iter_mut().for_each(|parts| parts.sort_unstable());
        groups.sort_unstable();
        groups
    }

    pub(super) fn merge(&mut self, parts: &[usize]) {
        let members: Vec<usize> = (parts.iter())
            .flat_map(|&part| std::mem::take(&mut self.members[part]))
            .collect();
        let mut outside = set_of(self.size(), members.iter().copied());
        outside.iter_mut().for_each(|word| *word = !*word);
        for &point in &members {
            self.name_of[point] = parts[0];
            if self.outside_friends[point] > 0 {
                self.outside_friends[point] = count_common(self.friends.row(point), &outside);
            }
        }
        self.members[parts[0]] = members;
        self.names.retain(|&name| self.name_of[name] == name);
    }
}
