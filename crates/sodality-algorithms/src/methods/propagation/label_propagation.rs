//! Label propagation: the engine's local moving, under the rule of the heaviest label.

use std::hint::select_unpredictable;

use sodality_graph::{CommunityId, Graph, NodeId, Partition};

use crate::engine::{
    Choice, Counted, Groups, LocalMoving, Neighborhood, Network, ROUNDING, Rule, Tally, Weight,
    Weighted, Workers, alone, connected_parts, in_pool,
};
use crate::support::check::{self, Checked};
use crate::support::method::{Found, detector, parameters};
use crate::support::rng::{DEFAULT_RNG_SEED, mix};
use crate::{Diagnostics, Monitor};

/// In this many sweeps a node may leave its label for one that ties with it. Later it keeps its
/// own, so that every change adds weight inside the communities, and the search must end.
const RANDOM_TIE_SWEEPS: usize = 8;

parameters! {
    /// Label propagation (Raghavan, Albert and Kumara 2007).
    ///
    /// Every node starts with a label of its own. In a random order, each takes the label that
    /// weighs most among its neighbours, with ties broken at random, until every node has such a
    /// label. Groups that share a label but are not connected are then split apart.
    ///
    /// It has no objective, and no resolution limit. Results differ widely between `rng_seed`s,
    /// which [`Consensus`](crate::Consensus) evens out, and where communities are faint one label
    /// may take the whole graph.
    ///
    /// Weights are strengths, and loops are ignored. A sweep costs at most O(n + m), in parallel.
    /// [`Diagnostics`] has the sweeps as `iterations`, and `capped`.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
    /// use sodality::{Detector, Graph, LabelPropagation};
    ///
    /// let graph = Graph::from_weighted_edges([(0, 1, 5.0), (1, 2, 1.0), (2, 3, 5.0)])?;
    /// assert_eq!(LabelPropagation::new().detect(&graph)?.membership(), [0, 0, 1, 1]);
    /// # Ok::<(), sodality_algorithms::DetectError>(())
    /// ```
    pub struct LabelPropagation {
        /// Stops after this many sweeps, even if labels are still changing. The default is 1,000.
        max_iterations: usize = 1000,

        /// Picks the order of the nodes and the winners of ties. The default is 0.
        rng_seed: u64 = DEFAULT_RNG_SEED,
    }
}

impl LabelPropagation {
    fn check(&self, _: &Graph) -> Checked {
        check::at_least("max_iterations", self.max_iterations, 1)
    }

    fn search(&self, graph: &Graph, rng_seed: u64, monitor: &dyn Monitor) -> Found<Partition> {
        in_pool(
            graph.node_count() + graph.edge_count(),
            || match Counted::new(graph) {
                Some(network) => self.propagate(&network, rng_seed, monitor),
                None => self.propagate(&Weighted(graph), rng_seed, monitor),
            },
        )
    }

    fn propagate(
        &self,
        network: &impl Network,
        rng_seed: u64,
        monitor: &dyn Monitor,
    ) -> Found<Partition> {
        let label_count = network.node_count();
        let mut labels = alone(label_count);
        let mut workers = Workers::new(monitor);
        let mut moving = LocalMoving::new(network, &mut labels, &mut workers);
        let (mut iterations, mut settled) = (0, false);
        while !settled && iterations < self.max_iterations {
            monitor.checkpoint("spreading labels", iterations, None)?;
            let salt = mix(rng_seed, iterations as u64);
            let mut rule = Majority {
                label_count,
                salt,
                random_ties: iterations < RANDOM_TIE_SWEEPS,
            };
            settled = moving.sweep(&mut rule, salt)?.moves == 0;
            iterations += 1;
        }
        drop(moving);
        let parts = connected_parts(network, &Groups::new(&mut labels), &mut workers)?;
        let diagnostics = Diagnostics::after(iterations, !settled);
        Ok((Partition::from_membership(parts), diagnostics))
    }
}

detector!(LabelPropagation => Partition, rng_seed);

/// Takes the heaviest label around.
struct Majority {
    label_count: usize,
    salt: u64,
    random_ties: bool,
}

impl<W: Weight> Rule<W> for Majority {
    #[inline]
    fn choose(&self, around: &Neighborhood, tally: &mut Tally<W>) -> Option<Choice> {
        if around.home_weight > around.foreign_weight || around.foreign_weight == 0.0 {
            return None;
        }
        let salt = mix(self.salt, around.node.into());
        let lot = |label: CommunityId| {
            ((label ^ salt as u32).wrapping_mul(0x9e37_79b1)).wrapping_mul((salt >> 32) as u32 | 1)
        };
        // Positive floats order as their bits do, so one comparison ranks by weight and then by lot.
        let rank = |label, weight: f64| u128::from(weight.to_bits()) << 32 | u128::from(lot(label));
        let (mut best, mut target) = (0, around.home);
        tally.sum(self.label_count, |label, weight| {
            let rank = rank(label, weight.into());
            target = select_unpredictable(rank > best, label, target);
            best = best.max(rank);
        });
        let target_weight = f64::from_bits((best >> 32) as u64);
        let lead = target_weight - around.home_weight;
        let margin = ROUNDING * (around.home_weight + around.foreign_weight);
        let wins_tie = self.random_ties && lead >= -margin && lot(target) > lot(around.home);
        (lead > margin || wins_tie).then_some(Choice {
            target,
            target_weight,
            home_weight: around.home_weight,
            margin,
        })
    }

    #[inline]
    fn commit(&mut self, _: NodeId, _: CommunityId, choice: Choice) -> Option<(CommunityId, f64)> {
        let least = if self.random_ties {
            -choice.margin
        } else {
            choice.margin
        };
        let lead = choice.target_weight - choice.home_weight;
        (lead > least).then_some((choice.target, lead))
    }
}
