//! The engine's shortcuts against the definitions.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sodality_graph::{CommunityId, Graph, GraphBuilder, NodeId, Partition};
use sodality_metrics::{constant_potts, modularity_with_resolution};

use super::objective::{Climb, Objective, Quality, community_masses};
use crate::engine::{
    Choice, Coarse, Counted, Groups, LocalMoving, Network, Rule, Surroundings, Tally, Team, Weight,
    Weighted, connected_parts,
};

const NODES: NodeId = 60;

/// Follows another rule, and recomputes the quality from scratch after each of its moves.
struct Audit<'a, R> {
    rule: R,
    membership: Vec<CommunityId>,
    quality_of: &'a (dyn Fn(&[CommunityId]) -> f64 + Sync),
}

impl<W, R: Rule<W>> Rule<W> for Audit<'_, R> {
    fn choose(&self, around: &Surroundings, tally: &mut Tally<W>) -> Option<Choice> {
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
    let coarse = Coarse::aggregate(network, &parts, &groups, &mut Team::new(&())).unwrap();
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
        rule: Climb::new(quality, masses, &membership),
        membership: membership.clone(),
        quality_of,
    };
    let mut team = Team::new(&());
    let mut moving = LocalMoving::new(network, &mut membership, &mut team);
    for salt in 0..3 {
        moving.sweep(&mut audit, salt).unwrap();
    }
    assert_eq!(membership, audit.membership);
    membership
}

fn sums(entries: impl Iterator<Item = (u32, u32)>) -> BTreeMap<u32, u32> {
    let mut sums = BTreeMap::new();
    for (key, weight) in entries.filter(|&(_, weight)| weight > 0) {
        *sums.entry(key).or_default() += weight;
    }
    sums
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

    #[test]
    fn connected_parts_are_those_of_a_plain_search(
        edges in prop::collection::vec((0..NODES, 0..NODES), 1..250),
        mut membership in prop::collection::vec(0..3u32, NODES as usize),
    ) {
        let graph = GraphBuilder::from_iter(edges).node_count(NODES as usize).build().unwrap();
        let expected = graph.split_disconnected(&Partition::from_membership(membership.clone()));
        let (network, groups) = (Counted::new(&graph).unwrap(), Groups::new(&mut membership));
        let parts = connected_parts(&network, &groups, &mut Team::new(&())).unwrap();
        prop_assert_eq!(Partition::from_membership(parts), expected.unwrap());
    }

    #[test]
    fn dense_and_hashed_tallies_sum_as_a_map_does(
        rows in prop::collection::vec(prop::collection::vec((0..400u32, 0..3u32), 0..300), 4),
    ) {
        let mut tally = Tally::default();
        for (row, key_count) in rows.iter().zip([400, 1 << 30, 1 << 30, 400]) {
            let entries = row.iter().map(|&(key, weight)| (key * key * 6007 % key_count, weight));
            tally.clear();
            tally.extend(entries.clone());
            let mut combined = tally.combine(key_count as usize).to_vec();
            combined.sort_unstable();
            prop_assert_eq!(combined, Vec::from_iter(sums(entries)));
        }
    }

    #[test]
    fn counts_too_large_to_pack_become_parallel_edges(
        edges in prop::collection::vec((0..1u32 << 20, 1..5000u32), 0..8),
        id_bits in 20..32u32,
    ) {
        let mut row = Vec::new();
        u32::pack(&edges, id_bits, &mut row);
        let unpacked = row.iter().map(|&packed| u32::unpack(packed, id_bits));
        prop_assert_eq!(sums(unpacked), sums(edges.into_iter()));
    }
}
