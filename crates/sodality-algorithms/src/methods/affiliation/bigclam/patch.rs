//! What it costs in log-likelihood to drop a community, or to merge two.

use sodality_graph::CommunityId;

use super::model::{MAX_STRENGTH, Members, Model};
use crate::methods::affiliation::rates::inverse_chance;
use crate::support::sparse::SparseMap;

/// The members of one or two communities and the edges among them, with all else held fixed.
#[derive(Default)]
pub(super) struct Patch {
    /// Each member's strengths in the two communities.
    members: SparseMap<[f64; 2]>,
    seen: Vec<Edge>,
    held_out: Vec<[usize; 2]>,
    kept_share: f64,
}

struct Edge {
    ends: [usize; 2],
    /// The rate from everything outside the patch.
    rest: f64,
}

impl Patch {
    pub(super) fn load(&mut self, model: &Model<'_>, all: &[Members], communities: &[CommunityId]) {
        self.members.clear();
        self.seen.clear();
        self.held_out.clear();
        self.kept_share = model.held_out.kept_share();
        for (side, &community) in communities.iter().enumerate() {
            for &(node, strength) in &all[community as usize] {
                self.members.entry(node)[side] = strength;
            }
        }
        let nodes = &self.members.ids;
        for (here, &node) in nodes.iter().enumerate() {
            let add = |there: usize| {
                let ends = [here, there];
                if model.held_out.contains(node, nodes[there]) {
                    self.held_out.push(ends);
                } else {
                    let rest = model.rate_from(node, nodes[there], |c| !communities.contains(&c));
                    self.seen.push(Edge { ends, rest });
                }
            };
            // A hub's whole row must not be read for each small patch that it is in.
            let neighbors = model.graph.neighbors(node);
            if neighbors.len() / 16 > nodes.len() {
                let is_neighbor = |&there: &usize| neighbors.binary_search(&nodes[there]).is_ok();
                (0..here).filter(is_neighbor).for_each(add);
            } else {
                let inside = neighbors
                    .iter()
                    .filter_map(|&other| self.members.find(other));
                inside.filter(|&there| there < here).for_each(add);
            }
        }
    }

    /// What the patch's communities add to the log-likelihood, over what `replacement` would.
    /// That has a strength for each member, or is empty for no community at all.
    pub(super) fn loss(&self, replacement: &[f64]) -> f64 {
        let strengths = |slot: usize| {
            let [first, second] = self.members.values[slot];
            [first, second, replacement.get(slot).copied().unwrap_or(0.0)]
        };
        // The rate between two members, as it is and as it would be.
        let rates = |[a, b]: [[f64; 3]; 2]| (a[0] * b[0] + a[1] * b[1], a[2] * b[2]);

        let (mut earlier, mut missing) = ([0.0; 3], 0.0);
        for member in (0..self.members.ids.len()).map(strengths) {
            let (old, new) = rates([member, earlier]);
            missing += old - new;
            earlier = std::array::from_fn(|side| earlier[side] + member[side]);
        }
        for ends in &self.held_out {
            let (old, new) = rates(ends.map(strengths));
            missing -= old - new;
        }
        let mut on_edges = 0.0;
        for edge in &self.seen {
            let (old, new) = rates(edge.ends.map(strengths));
            missing -= old - new;
            on_edges +=
                libm::log(inverse_chance(edge.rest + new) / inverse_chance(edge.rest + old));
        }
        on_edges - self.kept_share * missing
    }

    /// The strengths of one community fitted in place of the two, in the order of the members.
    pub(super) fn merged(&self) -> Vec<f64> {
        const STEPS: usize = 3;
        let sums = [0, 1].map(|side| self.members.values.iter().map(|pair| pair[side]).sum());
        let [first, second]: [f64; 2] = sums;
        let scale = (first * first + second * second).sqrt();
        // The start gives each member as many expected edges as it had from the two.
        let mut strengths: Vec<f64> = (self.members.values.iter())
            .map(|pair| (pair[0] * first + pair[1] * second) / scale)
            .collect();
        for _ in 0..STEPS {
            strengths = self.step(&strengths);
        }
        strengths
    }

    /// Expectation–maximisation of all members at once.
    fn step(&self, strengths: &[f64]) -> Vec<f64> {
        let sum: f64 = strengths.iter().sum();
        let mut pulls = vec![0.0; strengths.len()];
        let mut exposures: Vec<f64> = (strengths.iter())
            .map(|own| self.kept_share * (sum - own))
            .collect();
        for &[a, b] in &self.held_out {
            exposures[a] -= self.kept_share * strengths[b];
            exposures[b] -= self.kept_share * strengths[a];
        }
        for edge in &self.seen {
            let [a, b] = edge.ends;
            let inverse = inverse_chance(edge.rest + strengths[a] * strengths[b]);
            for (here, there) in [(a, b), (b, a)] {
                pulls[here] += strengths[there] * inverse;
                exposures[here] += (1.0 - self.kept_share) * strengths[there];
            }
        }
        let mut next: Vec<f64> = (strengths.iter().zip(pulls).zip(exposures))
            .map(|((own, pull), exposure)| own * pull / exposure.max(1e-9))
            .collect();
        // Each member alone would correct the whole scale, so together they would overshoot it.
        let scale = (sum / next.iter().sum::<f64>().max(1e-9)).sqrt();
        (next.iter_mut()).for_each(|strength| *strength = (*strength * scale).min(MAX_STRENGTH));
        next
    }

    pub(super) fn with_nodes(&self, strengths: Vec<f64>) -> Members {
        self.members.ids.iter().copied().zip(strengths).collect()
    }
}
