//! Balcan and Liang's Algorithm 1: one pass of linking and merging at each threshold.

use rayon::prelude::*;

use super::clusters::Clusters;
use super::friends::{Friends, Rule};
use super::ranking::{NeighborRanking, whole_part};
use crate::{DetectError, Monitor};

/// Clusters that join, each named by its lowest point. The lowest of all comes first.
pub(super) struct Merge {
    pub(super) threshold: usize,
    pub(super) parts: Vec<usize>,
}

/// For each of at most eight `noises`, the merges in order. They end in one cluster.
pub(super) fn agglomerate(
    ranking: &NeighborRanking,
    noises: &[f64],
    monitor: &dyn Monitor,
) -> Result<Vec<Vec<Merge>>, DetectError> {
    let size = ranking.node_count();
    let mut runs: Vec<Run> = (noises.iter().enumerate())
        .map(|(index, &noise)| Run::new(size, noise, 1 << index))
        .collect();
    let starts = runs.iter().map(|run| run.rule.first_threshold);
    if let Some(start) = starts.min().filter(|&start| start < size) {
        // Inside the pool, the many short parallel steps do not each have to wake a thread.
        rayon::scope(|_| raise_threshold(ranking, start, &mut runs, monitor))?;
    }
    Ok(runs.into_iter().map(Run::finish).collect())
}

fn raise_threshold(
    ranking: &NeighborRanking,
    start: usize,
    runs: &mut [Run],
    monitor: &dyn Monitor,
) -> Result<(), DetectError> {
    let size = ranking.node_count();
    let mut friends = Friends::new(ranking, start);
    for threshold in start..size {
        let unfinished = runs.iter().filter(|run| run.is_unfinished());
        let rules: Vec<Rule> = unfinished.map(|run| run.rule).collect();
        if rules.is_empty() {
            break;
        }
        monitor.checkpoint("raising the threshold", threshold, Some(size))?;
        friends.advance(&rules);
        (runs.par_iter_mut().filter(|run| run.is_unfinished()))
            .for_each(|run| run.pass(threshold, &friends));
    }
    Ok(())
}

/// The algorithm under one noise.
struct Run {
    rule: Rule,
    size: usize,
    noise: f64,
    clusters: Clusters,
    merges: Vec<Merge>,
    /// Whether friendships or clusters have changed since the last pass. If not, nothing can merge.
    has_changed: bool,
}

impl Run {
    fn new(size: usize, noise: f64, flag: u8) -> Self {
        let noise = noise.min(size as f64);
        Self {
            rule: Rule {
                flag,
                first_threshold: whole_part(6.0 * noise) + 1,
                slack: whole_part(2.0 * noise),
            },
            size,
            noise,
            clusters: Clusters::new(size),
            merges: Vec::new(),
            has_changed: false,
        }
    }

    fn is_unfinished(&self) -> bool {
        self.clusters.names.len() > 1 && self.rule.first_threshold < self.size
    }

    fn pass(&mut self, threshold: usize, friends: &Friends) {
        for pair in friends
            .changes()
            .filter(|pair| pair.rules & self.rule.flag != 0)
        {
            let [first, second] = pair.points.map(usize::from);
            self.clusters.flip_friendship(first, second);
            self.has_changed = true;
        }
        if std::mem::take(&mut self.has_changed) {
            let min_size = self.size - whole_part(self.size as f64 - 4.0 * self.noise);
            let links = self.clusters.links(whole_part(self.noise));
            for parts in self.clusters.large_groups(links, min_size) {
                self.clusters.merge(&parts);
                self.merges.push(Merge { threshold, parts });
                self.has_changed = true;
            }
        }
    }

    /// At the last threshold all points are friends, so whatever is left merges.
    fn finish(mut self) -> Vec<Merge> {
        if self.clusters.names.len() > 1 {
            self.merges.push(Merge {
                threshold: self.size,
                parts: self.clusters.names,
            });
        }
        self.merges
    }
}
