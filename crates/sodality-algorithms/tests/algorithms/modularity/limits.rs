//! Size limits, a given count, and fixed and previous communities, alone and together.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use sodality_algorithms::notes::Note;
use sodality_algorithms::{DetectError, Detector, Diagnostics, Infomap, Leiden, Louvain};
use sodality_graph::{Graph, GraphBuilder, NodeId, Partition};
use sodality_metrics::modularity;

use super::is_connected;
use crate::support::{any_graph, assert_rejects_on, graph, on_threads, path, ring, seeded};

#[derive(Clone, Debug)]
struct Demands {
    min: Option<usize>,
    max: Option<usize>,
    count: Option<usize>,
    sizes: Option<Vec<f64>>,
    fixed: Option<Partition>,
    previous: Option<Partition>,
}

macro_rules! demanding {
    ($detector:expr, $demands:expr) => {{
        let (mut detector, demands) = ($detector, $demands.clone());
        macro_rules! set {
            ($field:ident, $method:ident) => {
                if let Some(value) = demands.$field {
                    detector = detector.$method(value);
                }
            };
        }
        set!(min, min_size);
        set!(max, max_size);
        set!(count, community_count);
        set!(sizes, node_sizes);
        set!(fixed, fixed);
        set!(previous, previous);
        Box::new(detector) as Box<dyn Detector<Output = Partition>>
    }};
}

fn any_case(max_nodes: NodeId) -> impl Strategy<Value = (Graph, Demands)> {
    use prop::{collection::vec, option::weighted};
    any_graph(max_nodes).prop_flat_map(|graph| {
        let nodes = graph.node_count();
        let named = move |share| {
            vec(weighted(share, 0..3u32), nodes)
                .prop_map(|names| Partition::numbered(3, names).unwrap())
        };
        let limits = (
            weighted(0.5, 1..=nodes / 3 + 1),
            weighted(0.5, nodes / 6 + 1..=nodes + 1),
            weighted(0.4, 1..=nodes / 2 + 1),
        );
        let sizes = weighted(0.25, vec((0..4).prop_map(f64::from), nodes));
        (
            limits,
            sizes,
            weighted(0.3, named(0.2)),
            weighted(0.2, named(0.8)),
        )
            .prop_map(move |((min, max, count), sizes, fixed, previous)| {
                (
                    graph.clone(),
                    Demands {
                        min,
                        max,
                        count,
                        sizes,
                        fixed,
                        previous,
                    },
                )
            })
    })
}

impl Demands {
    fn size(&self, nodes: &[NodeId]) -> f64 {
        let size = |&node: &NodeId| {
            self.sizes
                .as_ref()
                .map_or(1.0, |sizes| sizes[node as usize])
        };
        nodes.iter().map(size).sum()
    }

    fn name(&self, node: NodeId) -> Option<u32> {
        self.fixed.as_ref()?.community_of(node)
    }

    /// The graph in which the nodes of each fixed community are joined.
    fn joined(&self, graph: &Graph) -> Graph {
        let pairs = graph
            .nodes()
            .flat_map(|from| (0..from).map(move |to| (from, to)));
        let ties = pairs
            .filter(|&(from, to)| self.name(from).is_some() && self.name(from) == self.name(to));
        let edges = graph.edges().map(|(from, to, _)| (from, to)).chain(ties);
        GraphBuilder::from_iter(edges)
            .node_count(graph.node_count())
            .build()
            .unwrap()
    }

    /// Whether the grouping meets every demand, given the components of the joined graph.
    fn are_met(&self, found: &Partition, components: &[Vec<NodeId>]) -> bool {
        let (min, max) = (
            self.min.unwrap_or(0) as f64,
            self.max.map_or(f64::MAX, |max| max as f64),
        );
        let small: Vec<_> = components
            .iter()
            .filter(|nodes| self.size(nodes) < min)
            .collect();
        let is_exempt = |node| small.iter().any(|nodes| nodes.contains(node));
        let together = |a: NodeId, b: NodeId| found.community_of(a) == found.community_of(b);
        let fixed: Vec<_> = self.fixed.iter().flat_map(Partition::assignments).collect();
        let has_one_name = |nodes: &[NodeId]| {
            let mut names = nodes.iter().filter_map(|&node| self.name(node));
            names
                .next()
                .is_none_or(|first| names.all(|name| name == first))
        };
        let mut communities = found.communities();
        communities.retain(|nodes| !nodes.is_empty());
        self.count.is_none_or(|count| count == communities.len())
            && communities.iter().all(|nodes| {
                self.size(nodes) <= max && (self.size(nodes) >= min || nodes.iter().all(is_exempt))
            })
            && small.iter().all(|nodes| {
                !has_one_name(nodes) || nodes.iter().all(|&node| together(node, nodes[0]))
            })
            && fixed
                .iter()
                .all(|a| fixed.iter().all(|b| together(a.0, b.0) == (a.1 == b.1)))
    }
}

fn unnamed(found: &Partition) -> Partition {
    Partition::from_membership(found.membership().iter().copied())
}

fn excuses_disconnection(diagnostics: &Diagnostics) -> bool {
    (diagnostics.notes.iter()).any(|note| {
        matches!(
            note,
            Note::Disconnected { .. } | Note::SharedCommunities { .. }
        )
    })
}

/// Every partition of a few nodes.
fn all_partitions(nodes: usize) -> Vec<Partition> {
    let mut all = vec![Vec::new()];
    for _ in 0..nodes {
        let extended = |start: &Vec<u32>| {
            let next = start.iter().max().map_or(0, |last| last + 1);
            Vec::from_iter((0..=next).map(|community| [start, &[community][..]].concat()))
        };
        all = all.iter().flat_map(extended).collect();
    }
    all.into_iter().map(Partition::from_membership).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_demand_holds_on_any_number_of_threads((graph, demands) in any_case(40), method in 0..3) {
        let detector = match method {
            0 => demanding!(Leiden::new(), demands),
            1 => demanding!(Louvain::new(), demands),
            _ => demanding!(Infomap::new(), demands),
        };
        let outcome = on_threads(1, || detector.detect_with_diagnostics(&graph));
        let Ok((found, diagnostics)) = &outcome else {
            let is_typed = matches!(outcome, Err(DetectError::InvalidParameter { .. } | DetectError::NoPacking));
            prop_assert!(is_typed, "{outcome:?}");
            return Ok(());
        };
        let joined = demands.joined(&graph);
        prop_assert!(demands.are_met(found, &joined.connected_components().communities()), "{found:?}");
        prop_assert!(demands.fixed.iter().flat_map(Partition::assignments).all(|(node, name)| found.community_of(node) == Some(name)));
        prop_assert!(method == 1 || excuses_disconnection(diagnostics) || is_connected(&joined, &unnamed(found)));
        prop_assert_eq!(&on_threads(3, || detector.detect(&graph).unwrap()), found);
    }
}

#[test]
fn small_graphs_come_near_the_optimum_of_an_enumeration() {
    const CASES: usize = 600;
    let mut runner = proptest::test_runner::TestRunner::new(seeded(1));
    let partitions: Vec<_> = (0..=8).map(all_partitions).collect();
    let mut gaps = Vec::new();
    for _ in 0..CASES {
        let (graph, demands) = any_case(8).new_tree(&mut runner).unwrap().current();
        let demands = Demands {
            previous: None,
            ..demands
        };
        let joined = demands.joined(&graph);
        let components = joined.connected_components().communities();
        let valid = partitions[graph.node_count()]
            .iter()
            .filter(|found| demands.are_met(found, &components));
        let (connected, others): (Vec<_>, Vec<_>) =
            valid.partition(|found| is_connected(&joined, found));
        let found = demanding!(Leiden::new(), demands).detect(&graph);
        // A small component is not used to make up another community's size.
        let has_small = components
            .iter()
            .any(|nodes| demands.size(nodes) < demands.min.unwrap_or(0) as f64);
        assert!(
            found.is_ok() || connected.is_empty() && (others.is_empty() || has_small),
            "{found:?} {demands:?} {:?}",
            Vec::from_iter(graph.edges())
        );
        if let (Ok(found), false, 1..) = (found, connected.is_empty(), graph.edge_count()) {
            assert!(
                is_connected(&joined, &unnamed(&found)),
                "{found:?} {demands:?} {:?}",
                Vec::from_iter(graph.edges())
            );
            let quality = |found: &Partition| modularity(&graph, found).unwrap();
            gaps.push(
                connected.into_iter().map(quality).fold(f64::MIN, f64::max) - quality(&found),
            );
        }
    }
    let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
    let misses = gaps.iter().filter(|&&gap| gap > 1e-9).count();
    assert!(
        gaps.len() > CASES / 2 && mean < 0.001 && misses < gaps.len() / 50,
        "{mean}, {misses}"
    );
}

#[test]
fn tight_limits_cut_a_path_evenly_and_a_star_with_a_note() {
    let even = Leiden::new().min_size(20).max_size(20);
    let found = even.detect(&path(100)).unwrap();
    assert_eq!(
        found,
        Partition::from_membership((0..100).map(|node| node / 20))
    );

    let star = Graph::from_edges((1..100).map(|leaf| (0, leaf))).unwrap();
    let (found, diagnostics) = even.detect_with_diagnostics(&star).unwrap();
    assert_eq!(found.sizes(), [20; 5]);
    assert!(matches!(
        diagnostics.notes[..],
        [Note::Disconnected { count: 4, .. }]
    ));
}

#[test]
fn small_components_stay_whole_and_share_if_they_must() {
    let graph = graph("0-1 1-2 0-2 2-3 3-4 4-5 3-5 6-7 8-9 10-11");
    let (found, diagnostics) = Leiden::new()
        .min_size(3)
        .detect_with_diagnostics(&graph)
        .unwrap();
    assert_eq!(found.sizes(), [3, 3, 2, 2, 2]);
    assert!(matches!(
        diagnostics.notes[..],
        [Note::SmallComponents { count: 3, .. }]
    ));

    let (found, diagnostics) = Leiden::new()
        .community_count(3)
        .detect_with_diagnostics(&graph)
        .unwrap();
    assert_eq!(found.sizes(), [3, 3, 6]);
    assert!(matches!(
        diagnostics.notes[..],
        [Note::SharedCommunities { components: 4, .. }]
    ));
}

#[test]
fn conflicts_are_named() {
    let (ring, leiden) = (ring(10), Leiden::new);
    let fixed = |names: [u32; 4]| {
        Partition::numbered(4, (0..10).map(|node| names.get(node).copied())).unwrap()
    };
    for (detector, parameter) in [
        (leiden().min_size(5).max_size(4), "min_size"),
        (leiden().min_size(6).max_size(9), "min_size"),
        (leiden().max_size(0), "max_size"),
        (leiden().max_size(3).fixed(fixed([0; 4])), "max_size"),
        (leiden().max_size(3).node_sizes([3.5; 10]), "max_size"),
        (
            leiden().max_size(3).node_sizes([f64::NAN; 10]),
            "node_sizes",
        ),
        (leiden().min_size(3).fixed(fixed([0, 1, 2, 3])), "min_size"),
        (leiden().community_count(0), "community_count"),
        (leiden().community_count(11), "community_count"),
        (leiden().community_count(3).max_size(3), "community_count"),
        (leiden().community_count(4).min_size(3), "community_count"),
        (
            leiden().community_count(3).fixed(fixed([0, 1, 2, 3])),
            "community_count",
        ),
        (
            leiden().community_count(8).fixed(fixed([0; 4])),
            "community_count",
        ),
        (
            leiden().start(fixed([0; 4])).previous(fixed([0; 4])),
            "start",
        ),
    ] {
        assert_rejects_on(&ring, detector, parameter);
    }
    assert_rejects_on(&ring, leiden().nested(), "max_size");
    assert_rejects_on(&ring, Infomap::new().max_size(5).levels(), "levels");
}
