//! Leiden beside the single-machine engine and metrics.

use sodality_algorithms::{Detector, Leiden};
use sodality_graph::{Graph, Partition};
use sodality_metrics::modularity_with_resolution;

use crate::support::{Site, awkward_edge_list, edge_list, planted};

fn are_connected(graph: &Graph, found: &Partition) -> bool {
    found.communities().iter().all(|members| {
        let part = graph.induced_subgraph(members).unwrap();
        let (mut seen, mut waiting) = (vec![false; members.len()], vec![0]);
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut seen[node as usize], true) {
                waiting.extend(part.neighbors(node));
            }
        }
        !seen.contains(&false)
    })
}

fn matches_one_machine(edges: &str, resolution: f64, gather_below: u64) {
    let site = Site::new();
    site.write("edges", edges);
    let job = format!("leiden edges --resolution {resolution} --gather-below {gather_below}");
    let (rows, stats) = site.run(&format!("{job} --local 1 --threads 1"));
    for cluster in ["--local 4", "--local 2 --threads 3"] {
        assert!(site.run(&format!("{job} {cluster}")).0 == rows, "{cluster}");
    }
    let (network, found) = site.read("edges", &rows);
    let graph = network.graph();
    assert_eq!(found.unassigned().count(), 0);
    assert_eq!(stats["edges"], graph.edge_count());
    assert_eq!(stats["communities"], found.community_count());
    assert!(are_connected(graph, &found));
    let is_shared = stats["levels"].as_u64() > Some(1);
    assert_eq!(is_shared, gather_below < graph.edge_count() as u64);

    let score = |found: &Partition| modularity_with_resolution(graph, found, resolution).unwrap();
    let single = Leiden::new().resolution(resolution).detect(graph).unwrap();
    let (ours, theirs) = (score(&found), score(&single));
    assert!(ours > theirs - 0.005, "{ours} against {theirs}");
    assert!((stats["objective"].as_f64().unwrap() - ours).abs() < 1e-6);
}

#[test]
fn a_planted_graph() {
    matches_one_machine(&edge_list(&planted(5000).0), 1.0, 200);
}

#[test]
fn weights_hubs_loops_and_components() {
    let edges = awkward_edge_list(&planted(5000).0);
    matches_one_machine(&edges, 2.0, 500);
    matches_one_machine(&edges, 1.0, 1_000_000);
}

#[test]
fn a_mesh_that_is_never_gathered() {
    let right = (0..3600)
        .filter(|node| node % 60 > 0)
        .map(|node| (node - 1, node));
    let down = (60..3600).map(|node| (node - 60, node));
    let graph = Graph::from_edges(right.chain(down)).unwrap();
    matches_one_machine(&edge_list(&graph), 1.0, 0);
}

#[test]
fn a_star_and_fewer_nodes_than_workers() {
    let star = Graph::from_edges((1..6000).map(|leaf| (0, leaf))).unwrap();
    matches_one_machine(&edge_list(&star), 1.0, 0);
    matches_one_machine("1 2\n", 1.0, 0);
}

#[test]
fn the_rng_seed_matters() {
    let site = Site::new();
    site.write(
        "edges",
        edge_list(&Graph::from_edges((1..500).map(|node| (node - 1, node))).unwrap()),
    );
    let rows = |seed| {
        site.run(&format!(
            "leiden edges --local 2 --gather-below 0 --rng-seed {seed}"
        ))
        .0
    };
    assert_ne!(rows(1), rows(2));
}
