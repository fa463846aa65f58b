//! Every graph type and adaptor of petgraph, given the same edges, converts to the same graph.
//!
//! This stands here because the facade is built unoptimised, and so many types are slow to optimise.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, RandomState};

use petgraph::acyclic::Acyclic;
use petgraph::csr::Csr;
use petgraph::graph::{DiGraph, Frozen, IndexType, NodeIndex};
use petgraph::graphmap::GraphMap;
use petgraph::matrix_graph::MatrixGraph;
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{
    EdgeFiltered, EdgeRef, IntoEdgeReferences, IntoNodeIdentifiers, NodeFiltered, Reversed,
    UndirectedAdaptor,
};
use petgraph::{Directed, EdgeType, Undirected, adj};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sodality::{Graph, GraphBuilder, GraphError, NodeId, NodeMap};

type Edge = (usize, usize, f64);

/// Few enough that loops, parallel edges and opposite arcs are common.
const NODES: usize = 6;

/// Weights are quarters, so that sums are exact in any order.
fn any_edges() -> impl Strategy<Value = Vec<Edge>> {
    let weight = (0..20u8).prop_map(|quarters| f64::from(quarters) / 4.0);
    prop::collection::vec((0..NODES, 0..NODES, weight), 0..20)
}

/// For the types that hold a pair once, or once in each direction.
fn without_parallels<Ty: EdgeType>(edges: &[Edge]) -> Vec<Edge> {
    let mut seen = BTreeSet::new();
    let is_new = |&(from, to, _): &Edge| {
        (Ty::is_directed() || !seen.contains(&(to, from))) && seen.insert((from, to))
    };
    edges.iter().copied().filter(is_new).collect()
}

fn only(edges: &[Edge], keep: impl Fn(Edge) -> bool) -> Vec<Edge> {
    edges.iter().copied().filter(|&edge| keep(edge)).collect()
}

/// Checks both conversions. `ids` has petgraph's id for each node of `edges`, if it is present.
///
/// The bounds are those of the first release, so this stops compiling if they tighten.
#[track_caller]
fn check<G>(theirs: G, ids: &[Option<G::NodeId>], edges: &[Edge])
where
    G: IntoNodeIdentifiers + IntoEdgeReferences<EdgeWeight = f64>,
    G::NodeId: Eq + Hash,
{
    let (weighted, map) = Graph::from_weighted_petgraph(theirs, |&weight| weight).unwrap();
    let (unweighted, same_map) = Graph::from_petgraph(theirs).unwrap();
    let kind = std::any::type_name::<G>();
    assert!(map == same_map, "{kind}");
    compare(kind, [weighted, unweighted], &found(&map, ids), edges);
}

fn found<K: Clone + Eq + Hash>(map: &NodeMap<K>, ids: &[Option<K>]) -> Vec<Option<NodeId>> {
    let find = |id: &Option<K>| id.as_ref().map(|id| map.find(id).unwrap());
    ids.iter().map(find).collect()
}

/// Apart from [`check`], so that it is compiled once and not for each of some ninety types.
#[track_caller]
fn compare(
    kind: &str,
    [weighted, unweighted]: [Graph; 2],
    nodes: &[Option<NodeId>],
    edges: &[Edge],
) {
    let count = nodes.iter().flatten().count();
    let counts = [weighted.node_count(), unweighted.node_count()];
    assert_eq!(counts, [count; 2], "{kind}");

    let mut sums = BTreeMap::new();
    for &(from, to, weight) in edges {
        if let (Some(from), Some(to)) = (nodes[from], nodes[to]) {
            *sums.entry((from.min(to), from.max(to))).or_insert(0.0) += weight;
        }
    }
    let pairs = sums.keys().map(|&(from, to)| (from, to, 1.0));
    let sums = (sums.iter())
        .filter(|&(_, &sum)| sum > 0.0)
        .map(|(&(from, to), &sum)| (from, to, sum));
    let listed = |graph: &Graph| Vec::from_iter(graph.edges());
    assert_eq!(listed(&weighted), Vec::from_iter(sums), "{kind}");
    assert_eq!(listed(&unweighted), Vec::from_iter(pairs), "{kind}");
}

/// Checks the graph itself, behind each adaptor, and behind several at once.
fn check_views<G>(theirs: G, ids: &[G::NodeId], edges: &[Edge])
where
    G: IntoNodeIdentifiers + IntoEdgeReferences<EdgeWeight = f64>,
    G::NodeId: Eq + Hash,
{
    let all: Vec<_> = ids.iter().copied().map(Some).collect();
    check(theirs, &all, edges);
    check(Reversed(theirs), &all, edges);
    check(UndirectedAdaptor(theirs), &all, edges);
    check(&Frozen::new(&mut { theirs }), &all, edges);

    let heavy = EdgeFiltered::from_fn(theirs, |edge| *edge.weight() > 2.0);
    let heavy_edges = only(edges, |(_, _, weight)| weight > 2.0);
    check(&heavy, &all, &heavy_edges);

    let (mut some, is_kept) = (all, |id| id != ids[2]);
    some[2] = None;
    check(&NodeFiltered::from_fn(theirs, is_kept), &some, edges);
    let stacked = NodeFiltered::from_fn(Reversed(&heavy), is_kept);
    check(UndirectedAdaptor(Reversed(&stacked)), &some, &heavy_edges);
}

fn graph<Ty: EdgeType>(edges: &[Edge]) -> (petgraph::Graph<(), f64, Ty>, Vec<NodeIndex>) {
    let mut graph = petgraph::Graph::default();
    let ids: Vec<_> = (0..NODES).map(|_| graph.add_node(())).collect();
    for &(from, to, weight) in edges {
        graph.add_edge(ids[from], ids[to], weight);
    }
    (graph, ids)
}

/// Has a removed node before each that stays, and removed edges among those that stay.
fn stable_graph<Ty: EdgeType>(edges: &[Edge]) -> (StableGraph<(), f64, Ty>, Vec<NodeIndex>) {
    let mut graph = StableGraph::default();
    let add_two = |_| (graph.add_node(()), graph.add_node(()));
    let (holes, ids): (Vec<_>, Vec<_>) = (0..NODES).map(add_two).unzip();
    for &(from, to, weight) in edges {
        graph.add_edge(holes[from], ids[to], 9.0);
        graph.add_edge(ids[from], ids[to], weight);
    }
    graph.retain_nodes(|_, id| !holes.contains(&id));
    (graph, ids)
}

fn csr<Ty: EdgeType, Ix: IndexType>(edges: &[Edge]) -> (Csr<(), f64, Ty, Ix>, Vec<Ix>) {
    let mut graph = Csr::with_nodes(NODES);
    for &(from, to, weight) in edges {
        graph.add_edge(Ix::new(from), Ix::new(to), weight);
    }
    (graph, (0..NODES).map(Ix::new).collect())
}

fn check_types<Ty: EdgeType>(edges: &[Edge]) {
    let (theirs, ids) = graph::<Ty>(edges);
    check_views(&theirs, &ids, edges);
    let (theirs, ids) = stable_graph::<Ty>(edges);
    check_views(&theirs, &ids, edges);

    let edges = &without_parallels::<Ty>(edges);
    let (theirs, ids) = csr::<Ty, u32>(edges);
    check_views(&theirs, &ids, edges);
    let (theirs, ids) = csr::<Ty, u8>(edges);
    check(&theirs, &Vec::from_iter(ids.into_iter().map(Some)), edges);

    let mut theirs = GraphMap::<_, f64, Ty>::new();
    let ids = ["oak", "elm", "yew", "ash", "fir", "box"].map(|name| theirs.add_node(name));
    for &(from, to, weight) in edges {
        theirs.add_edge(ids[from], ids[to], weight);
    }
    check_views(&theirs, &ids, edges);

    let mut theirs = MatrixGraph::<(), f64, RandomState, Ty>::default();
    let hole = theirs.add_node(());
    let ids = [(); NODES].map(|()| theirs.add_node(()));
    theirs.add_edge(hole, ids[0], 9.0);
    for &(from, to, weight) in edges {
        theirs.add_edge(ids[from], ids[to], weight);
    }
    theirs.remove_node(hole);
    check_views(&theirs, &ids, edges);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn undirected_types_agree(edges in any_edges()) {
        check_types::<Undirected>(&edges);
    }

    #[test]
    fn directed_types_agree(edges in any_edges()) {
        check_types::<Directed>(&edges);

        let mut list = adj::List::<f64>::new();
        let ids = [(); NODES].map(|()| list.add_node());
        for &(from, to, weight) in &edges {
            list.add_edge(ids[from], ids[to], weight);
        }
        check_views(&list, &ids, &edges);

        let forward = only(&edges, |(from, to, _)| from < to);
        let (theirs, ids) = graph::<Directed>(&forward);
        check_views(&Acyclic::try_from(theirs).unwrap(), &ids, &forward);
        let (theirs, ids) = stable_graph::<Directed>(&forward);
        check_views(&Acyclic::try_from(theirs).unwrap(), &ids, &forward);
    }

    #[test]
    fn either_half_of_an_undirected_csr_is_the_whole_graph(edges in any_edges()) {
        let edges = without_parallels::<Undirected>(&edges);
        let (theirs, ids) = csr::<Undirected, u32>(&edges);
        let ids: Vec<_> = ids.into_iter().map(Some).collect();
        check(&EdgeFiltered::from_fn(&theirs, |edge| edge.source() <= edge.target()), &ids, &edges);
        check(&EdgeFiltered::from_fn(&theirs, |edge| edge.source() >= edge.target()), &ids, &edges);
    }

    #[test]
    fn the_way_back_loses_nothing(edges in prop::collection::vec((0..12u32, 0..12u32, prop_oneof![1 => Just(0.0), 5 => 0.1..10.0]), 0..40)) {
        let ours = GraphBuilder::from_iter(edges).node_count(15).build().unwrap();
        let theirs = ours.to_petgraph(100..115).unwrap();
        prop_assert!(theirs.node_weights().copied().eq(100..115));
        prop_assert_eq!(theirs.edge_count(), ours.edge_count());
        prop_assert_eq!(Graph::from_weighted_petgraph(&theirs, |&weight| weight).unwrap().0, ours);
    }
}

#[test]
fn the_same_rows_are_two_arcs_in_a_directed_csr_and_one_edge_in_an_undirected() {
    fn weight<Ty: EdgeType>(back: f64) -> Result<Option<f64>, GraphError> {
        let theirs = Csr::<(), f64, Ty>::from_sorted_edges(&[(0, 1, 3.0), (1, 0, back)]).unwrap();
        let (ours, _) = Graph::from_weighted_petgraph(&theirs, |&weight| weight)?;
        Ok(ours.edge_weight(0, 1))
    }
    assert_eq!(weight::<Directed>(3.0), Ok(Some(6.0)));
    assert_eq!(weight::<Undirected>(3.0), Ok(Some(3.0)));
    assert_eq!(weight::<Undirected>(5.0), Ok(Some(4.0)));
    assert!(weight::<Undirected>(-1.0).is_err());
}

#[test]
fn a_graph_whose_edge_data_come_from_a_csr_is_not_taken_for_one() {
    let (source, _) = csr::<Undirected, u32>(&[(0, 1, 3.0)]);
    let arcs = (source.edge_references()).map(|edge| (edge.source(), edge.target(), edge));
    let theirs = DiGraph::<(), _>::from_edges(arcs);
    let (ours, _) = Graph::from_weighted_petgraph(&theirs, |edge| *edge.weight()).unwrap();
    assert_eq!(ours.edge_weight(0, 1), Some(6.0));
}
