//! The gain that the engine reckons for each move, against the definition of the quality.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sodality_graph::{CommunityId, Graph, GraphBuilder, NodeId, Partition};
use sodality_metrics::{constant_potts, modularity_with_resolution};

use super::objective::{BestGain, Objective, Quality, community_masses};
use crate::engine::{
    Choice, Coarse, Counted, Groups, LocalMoving, Neighborhood, Network, Rule, Tally, Weight,
    Weighted, Workers,
};

const NODES: NodeId = 60;

/// Follows another rule, and recomputes the quality from scratch after each of its moves.
struct Audit<'a, R> {
    rule: R,
    membership: Vec<CommunityId>,
    quality_of: &'a (dyn Fn(&[CommunityId]) -> f64 + Sync),
}

impl<W, R: Rule<W>> Rule<W> for Audit<'_, R> {
    fn choose(&self, around: &Neighborhood, tally: &mut Tally<W>) -> Option<Choice> {
        self.rule.choose(around, tally)
    }

    fn commit(
        &mut self,
        node: NodeId,
        home: CommunityId,
        choice: Choice,
    ) -> Option<(CommunityId, f64)> {
        let (target, gain) = self.rule.commit(node, home, choice)?;
        let before = (self.quality_of)(&self.membership);
        self.membership[node as usize] = target;
        let change = (self.quality_of)(&self.membership) - before;
        assert!(
            gain > 0.0 && (gain - change).abs() < 1e-9,
            "{gain} against {change}"
        );
        Some((target, gain))
    }
}

/// Audits the moves on the graph, from `start`, and then those on its aggregate.
fn audit<N: Network>(
    graph: &Graph,
    network: &N,
    objective: Objective,
    resolution: f64,
    start: &[CommunityId],
) {
    let in_weight = |membership: &[CommunityId]| {
        let partition = Partition::from_membership(membership.iter().copied());
        match objective {
            Objective::Modularity => {
                modularity_with_resolution(graph, &partition, resolution).unwrap()
                    * graph.total_weight()
            }
            Objective::ConstantPotts => constant_potts(graph, &partition, resolution).unwrap(),
        }
    };
    let quality = Quality::new(graph, objective, resolution);
    let masses = Vec::from_iter(
        graph
            .nodes()
            .map(|node| N::Weight::from_real(quality.mass(graph, node))),
    );
    let mut parts = audited_sweeps(network, quality, &masses, start.to_vec(), &in_weight);

    let groups = Groups::new(&mut parts);
    let coarse = Coarse::aggregate(network, &parts, &groups, &mut Workers::new(&())).unwrap();
    let alone = (0..groups.len() as CommunityId).collect();
    audited_sweeps(
        &coarse,
        quality,
        &community_masses(&masses, &parts),
        alone,
        &|above| {
            in_weight(&Vec::from_iter(
                parts.iter().map(|&part| above[part as usize]),
            ))
        },
    );
}

fn audited_sweeps<N: Network>(
    network: &N,
    quality: Quality,
    masses: &[N::Weight],
    mut membership: Vec<CommunityId>,
    quality_of: &(dyn Fn(&[CommunityId]) -> f64 + Sync),
) -> Vec<CommunityId> {
    let mut audit = Audit {
        rule: BestGain::new(quality, masses, &membership),
        membership: membership.clone(),
        quality_of,
    };
    let mut workers = Workers::new(&());
    let mut moving = LocalMoving::new(network, &mut membership, &mut workers);
    for salt in 0..3 {
        moving.sweep(&mut audit, salt).unwrap();
    }
    assert_eq!(membership, audit.membership);
    membership
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_gain_is_the_change_in_quality(
        edges in prop::collection::vec((0..NODES, 0..NODES, 0.1..10.0), 1..500),
        start in prop::collection::vec(0..NODES, NODES as usize),
        coarseness in 1..NODES,
        objective in prop::sample::select(&[Objective::Modularity, Objective::ConstantPotts]),
        resolution in 0.0..2.0,
    ) {
        let start = Vec::from_iter(start.iter().map(|community| community / coarseness));
        let build = |builder: GraphBuilder| builder.node_count(NODES as usize).build().unwrap();
        let plain = build(edges.iter().map(|&(from, to, _)| (from, to)).collect());
        audit(&plain, &Counted::new(&plain).unwrap(), objective, resolution, &start);
        let weighted = build(edges.into_iter().collect());
        audit(&weighted, &Weighted(&weighted), objective, resolution, &start);
    }
}
