use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use sodality_graph::{Graph, GraphBuilder, GraphError, Labels, MergeRule, NodeId, Partition};

use crate::{NODES, any_edges, seeded};

fn build(edges: &[(NodeId, NodeId, f64)]) -> Graph {
    GraphBuilder::from_iter(edges.to_vec())
        .node_count(NODES as usize)
        .build()
        .unwrap()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_merge_rule_follows_its_definition(edges in any_edges()) {
        let mut pairs: BTreeMap<_, Vec<f64>> = BTreeMap::new();
        edges.iter().for_each(|&(a, b, weight)| pairs.entry((a.min(b), a.max(b))).or_default().push(weight));
        for rule in [MergeRule::Auto, MergeRule::Sum, MergeRule::Max, MergeRule::Min, MergeRule::Mean] {
            let merged = |weights: &Vec<f64>| match rule {
                MergeRule::Max => weights.iter().copied().fold(0.0, f64::max),
                MergeRule::Min => weights.iter().copied().fold(f64::MAX, f64::min),
                MergeRule::Mean => weights.iter().sum::<f64>() / weights.len() as f64,
                _ => weights.iter().sum(),
            };
            let expected: Vec<_> = pairs.iter().map(|(&(a, b), all)| (a, b, merged(all))).filter(|edge| edge.2 > 0.0).collect();
            let (graph, report) = GraphBuilder::from_iter(edges.clone()).merge_rule(rule).build_with_report().unwrap();
            prop_assert_eq!((graph.edge_count(), graph.edges().count()), (expected.len(), expected.len()));
            prop_assert_eq!((report.merged, report.zero_weight), (edges.len() - pairs.len(), pairs.len() - expected.len()));
            for (a, b, weight) in expected {
                prop_assert!((graph.edge_weight(b, a).unwrap() - weight).abs() < 1e-12);
            }
            prop_assert!((graph.degrees().iter().sum::<f64>() - 2.0 * graph.total_weight()).abs() < 1e-9);
        }
        let rejected = GraphBuilder::from_iter(edges.clone()).merge_rule(MergeRule::Reject).build();
        prop_assert_eq!(matches!(rejected, Err(GraphError::RepeatedEdge { .. })), pairs.len() < edges.len());
    }

    #[test]
    fn the_order_of_the_edges_changes_no_bit((edges, shuffled) in any_edges().prop_flat_map(|e| (Just(e.clone()), Just(e).prop_shuffle()))) {
        let flipped: Vec<_> = shuffled.into_iter().map(|(a, b, weight)| (b, a, weight)).collect();
        prop_assert_eq!(build(&edges), build(&flipped));
    }

    #[test]
    fn rows_are_accepted_exactly_when_they_are_a_graph(edges in any_edges(), place: prop::sample::Index, target in 0..=NODES) {
        let graph = build(&edges);
        let (offsets, targets, weights) = graph.as_csr();
        let from = |targets: &[NodeId]| Graph::from_csr(offsets.to_vec(), targets.to_vec(), weights.map(<[_]>::to_vec));
        prop_assert_eq!(&from(targets).unwrap(), &graph);
        prop_assume!(!targets.is_empty());
        let mut changed = targets.to_vec();
        *place.get_mut(&mut changed) = target;
        prop_assert_eq!(from(&changed).is_ok(), changed == targets);

        // Without one entry, on either side of the diagonal, they are a graph only if that was a loop.
        let gone = place.index(targets.len());
        let row = offsets.partition_point(|&offset| offset <= gone) - 1;
        let offsets = offsets.iter().map(|&offset| offset - usize::from(offset > gone));
        let rest = [&targets[..gone], &targets[gone + 1..]].concat();
        prop_assert_eq!(Graph::from_csr(offsets.collect(), rest, None).is_ok(), targets[gone] as usize == row);
    }

    #[test]
    fn components_are_the_closure_of_the_edges(edges in any_edges(), groups in prop::collection::vec(0..2u32, NODES as usize)) {
        let graph = build(&edges);
        let closure = |groups: &[u32]| {
            let mut lowest: Vec<u32> = graph.nodes().collect();
            for (a, b, _) in graph.nodes().flat_map(|_| graph.edges()).filter(|e| groups[e.0 as usize] == groups[e.1 as usize]) {
                let low = lowest[a as usize].min(lowest[b as usize]);
                (lowest[a as usize], lowest[b as usize]) = (low, low);
            }
            Partition::from_membership(lowest)
        };
        prop_assert_eq!(graph.connected_components(), closure(&[0; NODES as usize]));
        prop_assert_eq!(graph.split_disconnected(&Partition::from_membership(groups.clone())).unwrap(), closure(&groups));
    }

    #[test]
    fn a_subgraph_has_the_edges_among_its_nodes(
        edges in any_edges(),
        nodes in prop::sample::subsequence(Vec::from_iter(0..NODES), 0..8).prop_shuffle(),
        node_count in prop::sample::select(vec![NODES as usize, 5000]),
    ) {
        let graph = GraphBuilder::from_iter(edges).node_count(node_count).build().unwrap();
        let subgraph = graph.induced_subgraph(&nodes).unwrap();
        prop_assert_eq!(subgraph.node_count(), nodes.len());
        for (a, b) in subgraph.nodes().flat_map(|a| subgraph.nodes().map(move |b| (a, b))) {
            prop_assert_eq!(subgraph.edge_weight(a, b), graph.edge_weight(nodes[a as usize], nodes[b as usize]));
        }
    }

    #[test]
    fn labels_are_found_by_their_text(numbers in prop::sample::subsequence(Vec::from_iter(0..50u64), 0..20).prop_shuffle(), probe in "[0+]?[0-9]{1,2}") {
        let expected = numbers.iter().position(|number| number.to_string() == probe).map(|id| id as u32);
        let (integers, names) = (Labels::from_integers(numbers.clone()).unwrap(), Labels::from_names(numbers.iter().map(u64::to_string)).unwrap());
        prop_assert_eq!((integers.find(&probe), names.find(&probe)), (expected, expected));
        prop_assert_eq!(integers, names);
    }
}

#[test]
fn a_large_unweighted_graph_is_compact_and_the_same_on_any_thread_count() {
    let edges: Vec<_> = (0..300_000u64)
        .map(|i| {
            (
                (i * i % 9973) as u32,
                (i * 7919 % 10_007 % (1 + i % 10_000)) as u32,
            )
        })
        .collect();
    let distinct: BTreeSet<_> = edges.iter().map(|&(a, b)| (a.min(b), a.max(b))).collect();
    for threads in [1, 2, 8] {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let graph = pool.install(|| Graph::from_edges(edges.clone())).unwrap();
        assert!(
            graph
                .edges()
                .map(|(a, b, _)| (a, b))
                .eq(distinct.iter().copied())
        );
        assert_eq!(
            graph.memory_bytes(),
            8 * (graph.node_count() + 1) + 8 * graph.edge_count() - 4 * graph.loop_count()
        );
    }
}

#[test]
fn unweighted_repeats_collapse_unless_asked_to_count() {
    let repeats = || GraphBuilder::from_iter([(0, 1), (1, 0), (1, 1)]);
    let graph = repeats().build().unwrap();
    assert_eq!(
        (graph.is_weighted(), graph.degrees()),
        (false, vec![1.0, 3.0])
    );
    assert_eq!(
        repeats()
            .merge_rule(MergeRule::Sum)
            .build()
            .unwrap()
            .edge_weight(0, 1),
        Some(2.0)
    );
    assert_eq!(
        repeats().merge_rule(MergeRule::Reject).build(),
        Err(GraphError::RepeatedEdge { from: 0, to: 1 })
    );
    assert!(graph.neighbors(u32::MAX).is_empty() && graph.edge_weight(7, 0).is_none());
}

#[test]
fn bad_input_is_named() {
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        let error = Graph::from_weighted_edges([(0, 1, 1.0), (4, 2, weight)]).unwrap_err();
        assert!(matches!(
            error,
            GraphError::InvalidWeight { from: 4, to: 2, .. }
        ));
    }
    assert_eq!(
        Graph::from_weighted_edges([(0, 1, f64::MAX), (0, 1, f64::MAX)]),
        Err(GraphError::WeightOverflow)
    );
    assert!(matches!(
        Graph::from_edges([(0, u32::MAX)]),
        Err(GraphError::TooLarge { .. })
    ));
    assert_eq!(
        GraphBuilder::from_iter([(0, 3)]).node_count(3).build(),
        Err(GraphError::UnknownNode {
            node: 3,
            node_count: 3
        })
    );
    assert_eq!(
        build(&[]).induced_subgraph(&[1, 1]),
        Err(GraphError::RepeatedNode { node: 1 })
    );
    assert_eq!(
        Labels::from_names(["a", "b", "a"]),
        Err(GraphError::RepeatedLabel { label: "a".into() })
    );
    assert!(Graph::from_csr(vec![0, 5, 1], vec![0], None).is_err());
}
