//! Communities that are split again until none is too large.

use sodality_algorithms::{Detector, Leiden};
use sodality_graph::{Graph, Partition};

use super::{is_connected, planted, ring_of_cliques};

#[test]
fn nested_levels_split_only_what_is_too_large() {
    let star = Graph::from_edges((1..200).map(|leaf| (0, leaf))).unwrap();
    for graph in [ring_of_cliques(80, 5).0, planted(3, 60, 20, 1).0, star] {
        let nested = Leiden::new().max_size(12).nested().detect(&graph).unwrap();
        assert_eq!(nested.levels()[0], Leiden::new().detect(&graph).unwrap());
        assert!(nested.finest().sizes().iter().all(|&size| size <= 12));
        assert!(is_connected(&graph, &nested.finest()));
        for pair in nested.levels().windows(2) {
            let sizes = pair[0].sizes();
            for (node, above) in pair[0].assignments() {
                let parent = pair[1]
                    .community_of(node)
                    .and_then(|below| nested.parent(below));
                assert_eq!(parent, (sizes[above as usize] > 12).then_some(above));
            }
        }
    }
    let (graph, cliques) = ring_of_cliques(80, 5);
    assert_eq!(
        Leiden::new()
            .max_size(5)
            .nested()
            .detect(&graph)
            .unwrap()
            .finest(),
        cliques
    );
}

#[test]
fn nested_levels_keep_their_names() {
    let (graph, _) = ring_of_cliques(80, 5);
    let nested = Leiden::new().max_size(5).nested();
    let first = nested.detect(&graph).unwrap();
    let renamed = |level: &Partition| {
        let name = |node| Some(900 - level.community_of(node)?);
        Partition::numbered(901, graph.nodes().map(name)).unwrap()
    };
    let earlier = Vec::from_iter(first.levels().iter().map(renamed));
    let reseeded = Leiden::new().rng_seed(5).max_size(5).nested();
    let again = reseeded.previous_levels(earlier.clone());
    assert_eq!(again.detect(&graph).unwrap().levels(), earlier);

    // A new clique beside the ring gets a new name, and disturbs no other.
    let clique = (400..405).flat_map(|a| (400..a).map(move |b| (a, b, 1.0)));
    let grown = Graph::from_weighted_edges(graph.edges().chain(clique)).unwrap();
    let found = again.detect(&grown).unwrap();
    assert_eq!(found.levels()[0].community_of(400), Some(901));
    for (level, earlier) in found.levels().iter().zip(&earlier) {
        assert_eq!(&level.membership()[..400], earlier.membership());
    }
}
