//! Seeded detection beside the single-machine default.

use sodality_algorithms::{Assignment, Detector, SeededWalk, Seeds};
use sodality_graph::Graph;
use sodality_io::read_memberships;

use crate::support::{Site, awkward_edge_list, edge_list, planted};

fn matches_one_machine(edges: &str, seeds: &str, gather_below: u64) {
    let site = Site::new();
    site.write("edges", edges);
    site.write("seeds", seeds);
    let job = format!("seeded edges --seeds seeds --gather-below {gather_below}");
    let (rows, stats) = site.run(&format!("{job} --local 1 --threads 1"));
    for cluster in ["--local 4", "--local 2 --threads 3"] {
        assert!(site.run(&format!("{job} {cluster}")).0 == rows, "{cluster}");
    }
    let (network, found) = site.read("edges", &rows);
    let seeds = read_memberships(site.path("seeds"), network.labels()).unwrap();
    let walk = SeededWalk::new(Seeds::from_affinities(seeds.entries()));
    let single = walk
        .assign(Assignment::Auto)
        .detect(network.graph())
        .unwrap();
    assert!(found.unassigned().eq(single.unassigned()));
    assert_eq!(stats["unassigned"], single.unassigned().count());
    let pairs = found.membership().iter().zip(single.membership());
    let agreement =
        pairs.filter(|(ours, theirs)| ours == theirs).count() as f64 / found.node_count() as f64;
    assert!(agreement >= 0.99, "{agreement}");
}

/// Every `step`th node, in the class that `class` makes of it and its community.
fn seeds(truth: &[u32], step: usize, class: impl Fn(usize, u32) -> u32) -> String {
    let row = |node: usize| format!("{node},c{}\n", class(node, truth[node]));
    format!(
        "node,community\n{}",
        String::from_iter((0..truth.len()).step_by(step).map(row))
    )
}

#[test]
fn few_classes_and_many() {
    let (graph, truth) = planted(2000);
    for count in [3, 10, 40] {
        matches_one_machine(
            &edge_list(&graph),
            &seeds(&truth, 11, |_, own| own % count),
            0,
        );
    }
}

#[test]
fn weights_hubs_leaves_and_components() {
    let (graph, truth) = planted(5000);
    let edges = awkward_edge_list(&graph);
    // One small component has two classes, one has a single class, and the others have no seed.
    let small = "10000,c0\n10005,c1\n10008,c2\n";
    for (count, gather_below) in [(3, 0), (24, 0), (24, 1_000_000)] {
        let seeds = seeds(&truth, 9, |_, own| own % count) + small;
        matches_one_machine(&edges, &seeds, gather_below);
    }
}

#[test]
fn more_classes_than_are_solved_for() {
    let (graph, truth) = planted(5000);
    let seeds = seeds(&truth, 5, |node, own| 10 * own + node as u32 / 5 % 10);
    let classes =
        std::collections::BTreeSet::from_iter(seeds.lines().map(|row| row.split(',').nth(1)));
    assert!(classes.len() > 520);
    matches_one_machine(&awkward_edge_list(&graph), &seeds, 0);
}

#[test]
fn far_seeds_with_affinities() {
    let rungs = (0..150).map(|step| (2 * step, 2 * step + 1));
    let ladder = Graph::from_edges((2..300).map(|node| (node - 2, node)).chain(rungs)).unwrap();
    matches_one_machine(
        &edge_list(&ladder),
        "0 left 0.9\n0 right 0.1\n299 right 0.8\n",
        0,
    );
}

#[test]
fn seeds_may_be_parts_and_must_be_nodes() {
    let site = Site::new();
    site.write(
        "edges.csv",
        "from,to\n\"Fox, Jo\",Amy\nAmy,Meg\nMeg,Beth March\n",
    );
    site.write("seeds/part-0.csv", "node,community\n\"Fox, Jo\",\"x,y\"\n");
    site.write("seeds/part-1.csv", "node,community\nBeth March,b\n");
    let job = "seeded edges.csv --seeds seeds --local 3 --gather-below 0";
    let expected = "node,community\nAmy,\"x,y\"\nBeth March,b\n\"Fox, Jo\",\"x,y\"\nMeg,b\n";
    assert_eq!(site.run(job).0, expected);

    site.write("seeds/part-2.csv", "node,community\nMeg,b\nLaurie,b\n");
    let cause = "part-2.csv, line 3: the graph has no node `Laurie`";
    site.start(&format!("{job} -o found")).fails_naming(cause);
    assert_eq!(site.rows("found"), expected);
}

#[test]
fn seeds_are_read_as_on_one_machine() {
    let site = Site::new();
    let path = String::from_iter((1..30).map(|node| format!("{node} {}\n", node + 1)));
    site.write("edges", path + "30 Zo\u{eb}\n");
    let wide = "\u{feff}1 x\n30 y\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    for (seeds, communities) in [
        // The numbers of the communities are nodes too.
        (&b"1 7\n15 8\n30 9\n"[..], 3),
        (b"node,community\n1.0,x\n30.0,y\n", 2),
        ("1 x\nZoe\u{308} y\n".as_bytes(), 2),
        (b"1 x\nZo\xeb y\n", 2),
        (&Vec::from_iter(wide), 2),
        (
            br#"{"communities": [{"nodes": [1]}, {"nodes": ["Zo\u00eb"]}]}"#,
            2,
        ),
        // One class wins no node.
        (b"1 x 0.9\n1 z 0.001\n2 x\n30 y\n", 2),
    ] {
        site.write("seeds", seeds);
        let (rows, stats) = site.run("seeded edges --seeds seeds --local 2");
        let found = site.read("edges", &rows).1;
        assert_eq!(found.community_count(), communities, "{rows}");
        assert_eq!(stats["communities"], communities);
    }
}
