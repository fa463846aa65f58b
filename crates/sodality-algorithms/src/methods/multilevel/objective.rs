//! What Louvain and Leiden maximise, and the rule by which a node climbs it.

use std::hint::select_unpredictable;

use sodality_graph::{CommunityId, Graph, NodeId};

use crate::engine::{Choice, Neighborhood, ROUNDING, Rule, Tally, Weight};
use crate::support::prefetch::prefetch;

/// The quality that [`Leiden`](crate::Leiden) and [`Louvain`](crate::Louvain) maximise.
///
/// Below, a community has `n` nodes, edges of weight `w` inside it and degrees that sum to `d`;
/// the graph's edges weigh `m`, and the resolution is `γ`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The sum of `w/m − γ·(d/2m)²` (Newman and Girvan 2004; Reichardt and Bornholdt 2006).
    ///
    /// It is free of the weights' scale, but merges communities that are small beside the graph.
    #[default]
    Modularity,
    /// The constant Potts model: the sum of `w − γ·n(n − 1)/2` (Traag, Van Dooren and Nesterov
    /// 2011).
    ///
    /// It has no resolution limit. The resolution is the least density of a community, in weight
    /// for each pair of nodes, so on an unweighted graph it must be below 1 for any nodes to join.
    ConstantPotts,
}

/// Both objectives charge a pair of nodes in one community for the product of their *masses*:
/// their degrees, or 1 each.
#[derive(Clone, Copy)]
pub(super) struct Quality {
    objective: Objective,
    resolution: f64,
    total_weight: f64,
    mass_unit: f64,
}

impl Quality {
    pub(super) fn new(graph: &Graph, objective: Objective, resolution: f64) -> Self {
        let total_weight = graph.total_weight();
        let mass_unit = match objective {
            Objective::Modularity if total_weight > 0.0 => 2.0 * total_weight,
            _ => 1.0,
        };
        Self {
            objective,
            resolution,
            total_weight,
            mass_unit,
        }
    }

    pub(super) fn mass(self, graph: &Graph, node: NodeId) -> f64 {
        match self.objective {
            Objective::Modularity => graph.degree(node),
            Objective::ConstantPotts => 1.0,
        }
    }

    /// What a node of `mass` pays, in edge weight, for each unit of mass that shares its community.
    #[inline]
    pub(super) fn rate(self, mass: f64) -> f64 {
        (self.resolution * (mass / self.mass_unit)).min(f64::MAX)
    }

    /// The quality of communities of these masses, between which edges of weight `cut` run.
    pub(super) fn value(self, cut: f64, masses: impl Iterator<Item = f64>) -> Option<f64> {
        let inside = self.total_weight - cut;
        match self.objective {
            Objective::Modularity => (self.total_weight > 0.0).then(|| {
                let expected: f64 = masses.map(|mass| (mass / self.mass_unit).powi(2)).sum();
                inside / self.total_weight - self.resolution * expected
            }),
            Objective::ConstantPotts => {
                let pairs: f64 = masses.map(|size| size * (size - 1.0) / 2.0).sum();
                Some(inside - self.resolution * pairs)
            }
        }
    }
}

/// The target of a node that is better off alone.
const NEW_COMMUNITY: CommunityId = CommunityId::MAX;

/// Moves a node to the community, perhaps a new one, in which it adds most to the quality.
pub(super) struct BestGain<'a, W> {
    quality: Quality,
    masses: &'a [W],
    community_masses: Vec<W>,
}

impl<'a, W: Weight> BestGain<'a, W> {
    pub(super) fn new(quality: Quality, masses: &'a [W], membership: &[CommunityId]) -> Self {
        Self {
            quality,
            masses,
            community_masses: community_masses(masses, membership),
        }
    }
}

pub(super) fn community_masses<W: Weight>(masses: &[W], membership: &[CommunityId]) -> Vec<W> {
    let bound = membership.iter().max().map_or(0, |&last| last as usize + 1);
    let mut sums = vec![W::ZERO; bound];
    for (&mass, &community) in masses.iter().zip(membership) {
        sums[community as usize] += mass;
    }
    sums
}

impl<W: Weight> Rule<W> for BestGain<'_, W> {
    #[inline]
    fn prefetch(&self, node: NodeId, community: CommunityId) {
        prefetch(self.masses, node as usize);
        prefetch(&self.community_masses, community as usize);
    }

    #[inline]
    fn choose(&self, around: &Neighborhood, tally: &mut Tally<W>) -> Option<Choice> {
        let (mass, sums) = (
            self.masses[around.node as usize],
            &self.community_masses[..],
        );
        let rate = self.quality.rate(mass.into());
        let staying = around.home_weight - rate * (sums[around.home as usize] - mass).into();
        // Most nodes of a settled graph would stay even if all their other edges led to one place.
        if staying >= around.foreign_weight {
            return None;
        }
        let margin = ROUNDING * (around.home_weight + around.foreign_weight);
        let (mut best, mut target, mut weight_to_target) = (0.0, NEW_COMMUNITY, W::ZERO);
        tally.prefetch(sums);
        tally.sum(sums.len(), |community, weight| {
            let score = weight.into() - rate * sums[community as usize].into();
            target = select_unpredictable(score > best, community, target);
            weight_to_target = select_unpredictable(score > best, weight, weight_to_target);
            best = if score > best { score } else { best };
        });
        (best - staying > margin).then(|| Choice {
            target,
            lead: weight_to_target.into() - around.home_weight,
            margin,
        })
    }

    #[inline]
    fn commit(
        &mut self,
        node: NodeId,
        home: CommunityId,
        choice: Choice,
    ) -> Option<(CommunityId, f64)> {
        let (mass, sums) = (self.masses[node as usize], &mut self.community_masses);
        let left_behind = sums[home as usize] - mass;
        let joined = sums.get(choice.target as usize).copied().unwrap_or(W::ZERO);
        let gain =
            choice.lead - self.quality.rate(mass.into()) * (joined.into() - left_behind.into());
        let target = (choice.target as usize).min(sums.len());
        if gain <= choice.margin || target == NEW_COMMUNITY as usize {
            return None;
        }
        if target == sums.len() {
            sums.push(W::ZERO);
        }
        sums[home as usize] = left_behind;
        sums[target] += mass;
        Some((target as CommunityId, gain))
    }
}
