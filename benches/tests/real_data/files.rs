//! Files as their authors published them, and as other programs write them.

use std::collections::BTreeMap;

use sodality::io::{
    GraphReader, MembershipReader, Network, ReadErrorKind, read_graph, read_memberships,
};
use sodality_benches::data_path;

const NEGATIVE_WEIGHTS: [&str; 3] = [
    "formats/gml/igraph-weighted.gml",
    "formats/mtx/LFAT5.mtx",
    "formats/pajek/igraph-signed-matrix.net",
];

fn read(file: &str) -> Network {
    read_graph(data_path(file)).unwrap()
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn every_graph_has_the_counts_of_its_source() {
    let sources = std::fs::read_to_string(data_path("SOURCES.tsv")).unwrap();
    let mut checked = 0;
    for row in sources
        .lines()
        .filter(|row| row.starts_with("formats/") || row.starts_with("published/"))
    {
        let fields: Vec<_> = row.split('\t').collect();
        let (file, Ok(nodes), Ok(records)) = (fields[0], fields[1].parse(), fields[2].parse())
        else {
            continue;
        };
        let is_negative = NEGATIVE_WEIGHTS.contains(&file);
        if is_negative {
            let error = read_graph(data_path(file)).unwrap_err();
            assert_eq!(error.kind(), ReadErrorKind::InvalidWeight, "{error}");
        }
        let network = GraphReader::new()
            .ignore_weights(is_negative)
            .read_path(data_path(file))
            .unwrap();
        let (graph, report) = (network.graph(), network.report());
        let accounted_for = graph.edge_count() + report.merged + report.zero_weight;
        assert_eq!(
            (graph.node_count(), accounted_for),
            (nodes, records),
            "{file}"
        );
        checked += 1;
    }
    assert_eq!(checked, 48);
    let triangles = read("formats/pajek/infomap-ninetriangles.net");
    assert_eq!(triangles.graph().node_count(), 27);
}

/// The neighbours of each node, by label.
fn rows_by_label(network: &Network) -> BTreeMap<String, Vec<String>> {
    let label = |node| network.labels().get(node).unwrap().into_owned();
    let row = |node| {
        let mut neighbors: Vec<_> = network
            .graph()
            .neighbors(node)
            .iter()
            .map(|&other| label(other))
            .collect();
        neighbors.sort();
        (label(node), neighbors)
    };
    network.graph().nodes().map(row).collect()
}

/// For each edge, its weight and the degrees of its ends: what no renumbering changes.
fn fingerprint(network: &Network) -> Vec<[u64; 3]> {
    let graph = network.graph();
    let describe = |(from, to, weight): (u32, u32, f64)| {
        let (first, second) = (graph.degree(from), graph.degree(to));
        [first.min(second), first.max(second), weight].map(f64::to_bits)
    };
    let mut edges: Vec<_> = graph.edges().map(describe).collect();
    edges.sort_unstable();
    edges
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn les_miserables_is_the_same_in_every_format() {
    let published = read("published/lesmis.gml");
    let pairs =
        |network: &Network| Vec::from_iter(network.graph().edges().map(|(from, to, _)| (from, to)));
    for file in [
        "gml/igraph-lesmis.gml",
        "graphml/igraph-lesmis.graphml",
        "metis/lesmis.graph",
        "gexf/gephi-lesmiserables.gexf",
    ] {
        assert_eq!(
            read(&format!("formats/{file}")).graph(),
            published.graph(),
            "{file}"
        );
    }
    assert_eq!(
        pairs(&read("formats/pajek/igraph-lesmis.net")),
        pairs(&published)
    );
    assert_eq!(
        rows_by_label(&read("formats/ncol/igraph-written-lesmis.ncol")),
        rows_by_label(&published)
    );
    for file in [
        "formats/ncol/igraph-written-lesmis.ncol",
        "formats/konect/out.moreno_lesmis",
    ] {
        assert_eq!(fingerprint(&read(file)), fingerprint(&published), "{file}");
    }
}

#[test]
#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]
fn ground_truth_is_read_from_attributes_tables_and_lines() {
    let conferences = read("published/football.gml")
        .memberships("value")
        .unwrap()
        .to_cover();
    assert_eq!(
        (
            conferences.community_count(),
            conferences.membership_count()
        ),
        (12, 115)
    );

    let truth = |graph: &str, file: &str| {
        read_memberships(data_path(file), read(graph).labels())
            .unwrap()
            .to_cover()
    };
    let departments = truth(
        "published/email-Eu-core.txt",
        "published/email-Eu-core-department-labels.txt",
    );
    assert_eq!(
        (
            departments.community_count(),
            departments.membership_count()
        ),
        (42, 1005)
    );
    let venues = truth(
        "published/com-dblp.ungraph.txt.gz",
        "published/com-dblp.top5000.cmty.txt.gz",
    );
    assert_eq!(venues.community_count(), 5000);

    for path in std::fs::read_dir(data_path("graphs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if path
            .extension()
            .is_some_and(|extension| extension == "truth")
        {
            let network = read_graph(path.with_extension("edges")).unwrap();
            let read = MembershipReader::new()
                .read_path(&path, network.labels())
                .unwrap()
                .to_cover();
            let text = std::fs::read_to_string(&path).unwrap();
            assert!(
                text.lines()
                    .map(|line| line.split_whitespace().count())
                    .eq(read.sizes()),
                "{path:?}"
            );
        }
    }
}
