//! Graphs that are made from a graph: of its communities, and of its largest component.

use std::collections::BTreeMap;

use petgraph::visit::Bfs;
use proptest::prelude::*;
use sodality_graph::{Graph, GraphBuilder, GraphError, NodeId, Partition};

use crate::{NODES, any_edges, seeded};

fn any_graph(max_edges: usize) -> impl Strategy<Value = Graph> {
    any_edges().prop_map(move |edges| {
        let builder = GraphBuilder::from_iter(edges.into_iter().take(max_edges));
        builder.node_count(NODES as usize).build().unwrap()
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_graph_of_the_communities_sums_each_edge_once(
        graph in any_graph(40),
        membership in prop::collection::vec(prop::option::weighted(0.8, 0..5u32), NODES as usize),
    ) {
        let mut spare = 5..;
        let homes: Vec<_> = membership.iter().filter_map(|home| home.or_else(|| spare.next())).collect();
        let mut sums = BTreeMap::new();
        for (from, to, weight) in graph.edges() {
            let (from, to) = (homes[from as usize], homes[to as usize]);
            *sums.entry((from.min(to), from.max(to))).or_insert(0.0) += weight;
        }
        let found = graph.community_graph(&Partition::numbered(5, membership).unwrap()).unwrap();
        prop_assert_eq!((found.nodes(), found.edge_count()), (0..spare.start, sums.len()));
        for ((from, to), sum) in sums {
            prop_assert!((found.edge_weight(from, to).unwrap() - sum).abs() < 1e-10);
        }
    }

    #[test]
    fn the_largest_component_is_the_first_that_a_search_finds_largest(graph in any_graph(9)) {
        let theirs = graph.to_petgraph(graph.nodes()).unwrap();
        let mut expected: Vec<NodeId> = Vec::new();
        for start in theirs.node_indices() {
            let mut search = Bfs::new(&theirs, start);
            let reached = Vec::from_iter(std::iter::from_fn(|| Some(theirs[search.next(&theirs)?])));
            if reached.len() > expected.len() {
                expected = reached;
            }
        }
        expected.sort_unstable();

        let (largest, original) = graph.largest_component();
        prop_assert_eq!(original.iter().as_slice(), &expected[..]);
        prop_assert_eq!(largest.node_count(), expected.len());
        let kept = (graph.edges())
            .filter_map(|(from, to, weight)| Some((original.find(&from)?, original.find(&to)?, weight)));
        prop_assert!(largest.edges().eq(kept));
    }
}

#[test]
fn the_empty_graph_gives_empty_graphs() {
    let empty = Graph::default();
    let (largest, original) = empty.largest_component();
    assert_eq!((&largest, original.len()), (&empty, 0));
    assert_eq!(empty.community_graph(&Partition::default()), Ok(largest));
    assert_eq!(empty.to_petgraph([(); 0]).unwrap().node_count(), 0);
}

#[test]
fn what_belongs_to_another_graph_is_refused() {
    let graph = Graph::from_edges([(0, 1)]).unwrap();
    for found in [1, 3] {
        let mismatch = Some(GraphError::NodeCountMismatch { expected: 2, found });
        let partition = Partition::from_membership(vec![0; found]);
        assert_eq!(graph.community_graph(&partition).err(), mismatch);
        assert_eq!(graph.to_petgraph(0..found).err(), mismatch);
    }
}
