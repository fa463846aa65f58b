//! Merging whole communities, at the least loss, until they are large enough or few enough.
//!
//! In a round each community names its best partner, and the best of those merges are made. The
//! merged communities are then the nodes of the next round. A round makes a fixed share of the
//! merges that are still needed, so there are O(log n) rounds, even on a star; the last merges,
//! which matter most, get a round each.

use petgraph::unionfind::UnionFind;
use sodality_graph::CommunityId;

use super::limits::Limits;
use crate::DetectError;
use crate::engine::{Groups, Ledger, Load, Problem, Workers, relabel};

/// A round makes one of this many merges that the count still calls for.
const ROUND_DIVISOR: usize = 8;

#[derive(Clone, Copy)]
pub(super) enum Aim {
    /// No community below the least size, but no fewer than this many.
    MinSize(usize),
    /// At most this many communities.
    Count(usize),
}

/// What a merge may do, if nothing else helps.
#[derive(Clone, Copy)]
pub(super) struct Licence {
    pub(super) joins_strangers: bool,
    pub(super) exceeds_cap: bool,
}

struct Merge {
    gain: f64,
    from: u32,
    into: u32,
    weight: f64,
}

/// The communities of one round.
struct Round<'a> {
    limits: &'a Limits,
    licence: Licence,
    ledger: Box<dyn Ledger>,
    loads: Vec<Load>,
    /// Whether each has a node that must reach the least size.
    bound: Vec<bool>,
}

/// Merges as far as the licence allows.
pub(super) fn merge(
    problem: &dyn Problem,
    limits: &Limits,
    membership: &mut [CommunityId],
    (aim, licence): (Aim, Licence),
    workers: &mut Workers,
) -> Result<(), DetectError> {
    let mut groups = Groups::new(membership);
    let (mut parts, mut coarse) = (membership.to_vec(), None::<Box<dyn Problem>>);
    let mut vetoes = limits.vetoes.merged(&parts);
    let mut bound: Vec<bool> = limits.exempt.iter().map(|exempt| !exempt).collect();
    loop {
        workers.monitor.stop_if_cancelled()?;
        let any_bound = |group| {
            groups
                .members_of(group)
                .iter()
                .any(|&node| bound[node as usize])
        };
        bound = (0..groups.len()).map(any_bound).collect();
        let lacking = (vetoes.loads.iter().zip(&bound))
            .filter(|&(load, &bound)| bound && load.size < limits.min_size);
        let quota = match aim {
            Aim::MinSize(fewest) => lacking.count().min(groups.len().saturating_sub(fewest)),
            Aim::Count(count) => groups.len().saturating_sub(count).div_ceil(ROUND_DIVISOR),
        };
        if quota == 0 {
            return Ok(());
        }
        let level = coarse
            .as_deref()
            .unwrap_or(problem)
            .aggregate(&parts, &groups, workers)?;
        let round = Round {
            limits,
            licence,
            ledger: level.ledger(),
            loads: vetoes.loads.clone(),
            bound: bound.clone(),
        };
        parts = round.run(&*level, aim, quota);
        groups = Groups::new(&mut parts);
        if groups.len() == parts.len() {
            return Ok(());
        }
        relabel(membership, &parts);
        (vetoes, coarse) = (vetoes.merged(&parts), Some(level));
    }
}

impl Round<'_> {
    /// Returns the community that each became part of.
    fn run(mut self, level: &dyn Problem, aim: Aim, mut quota: usize) -> Vec<CommunityId> {
        let for_size = matches!(aim, Aim::MinSize(_));
        let movers: Vec<u32> = (0..self.loads.len() as u32)
            .filter(|&group| !for_size || self.lacks(group))
            .collect();
        let mut merges = self.best_neighbors(level, &movers);
        if self.licence.joins_strangers {
            merges.extend(self.lightest_pairs(movers));
        }
        merges.sort_by(|a, b| b.gain.total_cmp(&a.gain));
        // The two ends of a merge often both name it, so twice the quota are looked at.
        merges.truncate(2 * quota);

        let mut merged = UnionFind::<u32>::new(self.loads.len());
        let mut record: Vec<u32> = (0..self.loads.len() as u32).collect();
        for Merge {
            from, into, weight, ..
        } in merges
        {
            let [from, into] = [from, into].map(|group| record[merged.find_mut(group) as usize]);
            if quota > 0 && from != into && self.fits(from, into) && (!for_size || self.lacks(from))
            {
                merged.union(from, into);
                record[merged.find_mut(into) as usize] = into;
                self.ledger.merge(from, into, weight);
                let load = self.loads[from as usize];
                self.loads[into as usize] += load;
                self.bound[into as usize] |= self.bound[from as usize];
                quota -= 1;
            }
        }
        merged.into_labeling()
    }

    fn lacks(&self, group: u32) -> bool {
        self.bound[group as usize] && self.loads[group as usize].size < self.limits.min_size
    }

    fn fits(&self, from: u32, into: u32) -> bool {
        let (from, into) = (self.loads[from as usize], self.loads[into as usize]);
        from.pins + into.pins <= 1
            && (self.licence.exceeds_cap || from.size + into.size <= self.limits.max_size())
    }

    fn offer(&self, from: u32, into: u32, weight: f64) -> Option<Merge> {
        let gain = self.ledger.gain(from, into, weight);
        self.fits(from, into).then_some(Merge {
            gain,
            from,
            into,
            weight,
        })
    }

    fn best_neighbors(&self, level: &dyn Problem, movers: &[u32]) -> Vec<Merge> {
        let mut edges = Vec::new();
        let best = |&from: &u32| {
            level.edges(from, &mut edges);
            let offers = edges
                .iter()
                .filter_map(|&(into, weight)| self.offer(from, into, weight));
            offers.max_by(|a, b| a.gain.total_cmp(&b.gain))
        };
        movers.iter().filter_map(best).collect()
    }

    /// Without an edge between them, the lightest communities lose least by merging.
    fn lightest_pairs(&self, mut movers: Vec<u32>) -> Vec<Merge> {
        const REACH: usize = 8;
        let lightness = |group| self.ledger.gain(group, group, 0.0);
        movers.sort_by(|&a, &b| lightness(b).total_cmp(&lightness(a)));
        let partner = |(place, &from): (usize, &u32)| {
            let later = movers[place + 1..].iter().take(REACH);
            later.filter_map(|&into| self.offer(from, into, 0.0)).next()
        };
        movers.iter().enumerate().filter_map(partner).collect()
    }
}
