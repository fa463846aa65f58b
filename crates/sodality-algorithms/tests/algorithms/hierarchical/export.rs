//! Hierarchies in the forms that other tools read.

use proptest::prelude::*;
use sodality_algorithms::{Detector, Radicchi};
use sodality_graph::{GraphError, Hierarchy, HierarchyBuilder, Labels, NodeId};

use super::sorted_members;
use crate::support::{any_graph, seeded};

fn forest() -> Hierarchy {
    let mut builder = HierarchyBuilder::new(6).unwrap();
    builder.merge([0, 2, 4], 0.5).unwrap();
    builder.merge([1, 3], 2.0).unwrap();
    builder.build()
}

#[test]
fn the_roots_of_a_forest_are_joined_at_twice_its_height() {
    let newick = forest().to_newick(&Labels::numbered(6)).unwrap();
    assert_eq!(newick, "(5:4,(0:0.5,2:0.5,4:0.5):3.5,(1:2,3:2):2);");
    let rows = [
        [0., 2., 0.5, 2.],
        [4., 6., 0.5, 3.],
        [1., 3., 2., 2.],
        [5., 7., 4., 4.],
        [8., 9., 4., 6.],
    ];
    assert_eq!(forest().to_linkage(), rows);
}

#[test]
fn trees_without_merges_are_exported() {
    for (node_count, newick, rows) in [(0, ";", 0), (1, "0;", 0), (2, "(0:1,1:1);", 1)] {
        let hierarchy = HierarchyBuilder::new(node_count).unwrap().build();
        assert_eq!(
            hierarchy.to_newick(&Labels::numbered(node_count)).unwrap(),
            newick
        );
        assert_eq!(hierarchy.to_linkage().len(), rows);
    }
}

#[test]
fn labels_that_newick_would_misread_are_quoted() {
    let labels = Labels::from_names(["a_b", "", "it's", "(x,y):z;[w]", "é è", "v-1.0"]).unwrap();
    assert_eq!(
        forest().to_newick(&labels).unwrap(),
        "(v-1.0:4,('a_b':0.5,'it''s':0.5,'é è':0.5):3.5,('':2,'(x,y):z;[w]':2):2);"
    );
    let too_few = forest().to_newick(&Labels::numbered(5));
    assert!(matches!(too_few, Err(GraphError::NodeCountMismatch { .. })));
}

#[test]
fn a_deep_tree_needs_no_stack() {
    const NODES: usize = 200_000;
    let mut builder = HierarchyBuilder::new(NODES).unwrap();
    (1..NODES).fold(0, |cluster, node| {
        builder.merge([cluster, node], 1.0).unwrap()
    });
    let hierarchy = builder.build();
    let newick = hierarchy.to_newick(&Labels::numbered(NODES)).unwrap();
    assert_eq!(newick.matches('(').count(), NODES - 1);
    assert_eq!(hierarchy.to_linkage()[NODES - 2][3], NODES as f64);
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn the_linkage_has_every_cluster_at_its_height(graph in any_graph(30)) {
        let hierarchy = Radicchi::new().detect(&graph)?;
        let mut clusters: Vec<(f64, Vec<NodeId>)> = graph.nodes().map(|node| (0.0, vec![node])).collect();
        for [first, second, height, size] in hierarchy.to_linkage() {
            let mut members = [first, second].map(|part| clusters[part as usize].1.clone()).concat();
            members.sort_unstable();
            prop_assert_eq!(members.len() as f64, size);
            clusters.push((height, members));
        }
        prop_assert!(clusters.is_sorted_by(|a, b| a.0 <= b.0));
        prop_assert!(clusters.last().unwrap().1.iter().copied().eq(graph.nodes()));
        for cluster in hierarchy.merges() {
            prop_assert!(clusters.contains(&(hierarchy.height(cluster), sorted_members(&hierarchy, cluster))));
        }
    }
}
