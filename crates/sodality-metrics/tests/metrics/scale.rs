//! Inputs on which a step for each pair of nodes, or of communities, would not finish.

use sodality_graph::{Cover, Graph, HierarchyBuilder, Partition};
use sodality_metrics::{
    Truth, affiliation_log_likelihood, ami, best_match_f1, community_stats, coverage, modularity,
    omega, onmi_lfk, onmi_max, overlapping_modularity,
};

use crate::support::assert_close;

const NODES: u32 = 200_000;

fn blocks(size: u32) -> Partition {
    Partition::from_membership((0..NODES).map(|node| node / size))
}

#[test]
fn many_small_communities_under_a_giant_one() {
    let with_giant = |size| {
        let small = (0..NODES / size).map(|block| block * size..(block + 1) * size);
        Cover::numbered(NODES as usize, small.chain(std::iter::once(0..NODES))).unwrap()
    };
    let (a, b) = (with_giant(2), with_giant(4));
    assert!((omega(&a, &b).unwrap() - 0.5).abs() < 1e-4);
    assert!((best_match_f1(&a, &b).unwrap() - 2.0 / 3.0).abs() < 1e-4);
    assert!(onmi_max(&a, &b).unwrap() < onmi_lfk(&a, &b).unwrap());
    assert!(ami(&blocks(2), &blocks(4)).unwrap() > 0.5);
}

#[test]
fn a_hub_in_every_community() {
    let star = Graph::from_edges((1..NODES).map(|leaf| (0, leaf))).unwrap();
    let edges = Cover::numbered(NODES as usize, (1..NODES).map(|leaf| [0, leaf])).unwrap();
    assert_eq!(coverage(&star, &edges).unwrap(), 1.0);
    assert_close(overlapping_modularity(&star, &edges).unwrap(), 0.0);
    let stats = community_stats(&star, &edges).unwrap();
    assert_eq!(stats[0].cut_size(), f64::from(NODES - 2));
    let certain = vec![1.0; edges.community_count()];
    let likelihood = affiliation_log_likelihood(&star, &edges, &certain, 0.0);
    assert_eq!(likelihood.unwrap(), 0.0);
}

#[test]
fn a_hierarchy_as_deep_as_it_is_wide() {
    let mut builder = HierarchyBuilder::new(NODES as usize).unwrap();
    (1..NODES as usize).fold(0, |top, node| builder.merge([top, node], 1.0).unwrap());
    let error = Truth::new(blocks(2)).hierarchy_recovery_error(&builder.build());
    assert_close(
        error.unwrap() * f64::from(NODES),
        1.0 - 2.0 / f64::from(NODES),
    );
}

#[test]
fn sums_have_the_same_bits_on_any_number_of_threads() {
    let edges = (1..NODES).map(|node| (node - 1, node, 1.0 / f64::from(node)));
    let (path, partition) = (Graph::from_weighted_edges(edges).unwrap(), blocks(7));
    let on_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| {
            [
                modularity(&path, &partition),
                coverage(&path, &partition),
                onmi_max(&partition, blocks(5)),
            ]
            .map(Result::unwrap)
        })
    };
    assert_eq!(on_threads(1), on_threads(8));
}
