use std::collections::BTreeSet;

use proptest::prelude::*;
use sodality_graph::{Affinities, Cover, Graph, GraphBuilder, Labels, Partition};
use sodality_plot::{GraphPlot, PlotError};

use crate::support::{Element, seeded_cases};

/// Cliques in a chain, in which node v is in clique v mod `count`.
fn cliques(count: u32, size: u32) -> (Graph, Partition) {
    let nodes = count * size;
    let inside = (0..nodes).flat_map(|from| {
        (from + count..nodes)
            .step_by(count as usize)
            .map(move |to| (from, to))
    });
    let graph = Graph::from_edges(inside.chain((1..count).map(|clique| (clique - 1, clique))));
    (
        graph.unwrap(),
        Partition::from_membership((0..nodes).map(|node| node % count)),
    )
}

fn drawn(plot: GraphPlot<'_>) -> Element {
    Element::parse(&plot.to_svg().unwrap())
}

fn circles(svg: &Element, class: &str) -> Vec<[f64; 3]> {
    svg.of_class(class)
        .into_iter()
        .map(Element::circle)
        .collect()
}

fn distance(first: [f64; 3], second: [f64; 3]) -> f64 {
    (first[0] - second[0]).hypot(first[1] - second[1])
}

#[track_caller]
fn assert_apart(circles: &[[f64; 3]]) {
    for (index, &first) in circles.iter().enumerate() {
        assert!(
            circles[..index]
                .iter()
                .all(|&second| distance(first, second) >= first[2] + second[2])
        );
    }
}

#[test]
fn communities_gather_in_their_own_colours() {
    let (graph, partition) = cliques(7, 12);
    let svg = drawn(GraphPlot::new(&graph, &partition));
    let nodes = circles(&svg, "node");
    assert_apart(&nodes);
    for (node, &circle) in nodes.iter().enumerate() {
        let spread = |clique: &usize| {
            nodes[*clique..]
                .iter()
                .step_by(7)
                .map(|&other| distance(circle, other))
                .sum::<f64>()
        };
        assert_eq!(
            (0..7).min_by(|a, b| spread(a).total_cmp(&spread(b))),
            Some(node % 7)
        );
    }
    let fills = svg
        .of_class("node")
        .into_iter()
        .map(|node| &node.first("circle").attributes["fill"]);
    assert_eq!(fills.clone().collect::<BTreeSet<_>>().len(), 7);
    assert_eq!(fills.zip((0..7).cycle()).collect::<BTreeSet<_>>().len(), 7);
    assert_eq!(
        svg.of_class("edges")
            .iter()
            .map(|layer| layer.children.len())
            .sum::<usize>(),
        graph.edge_count()
    );
}

#[test]
fn a_shared_node_is_a_pie_between_its_communities() {
    let pairs = |nodes: std::ops::Range<u32>| {
        nodes
            .clone()
            .flat_map(move |from| (from + 1..nodes.end).map(move |to| (from, to)))
    };
    let graph = Graph::from_edges(pairs(0..9).chain(pairs(8..17))).unwrap();
    let svg = drawn(
        GraphPlot::new(&graph, Cover::from_communities(17, [0..9, 8..17]).unwrap()).seeds([3, 3]),
    );
    let (nodes, groups) = (circles(&svg, "node"), svg.of_class("node"));
    assert_eq!(
        (
            groups[8].of_class("slice").len(),
            svg.of_class("slice").len()
        ),
        (2, 2)
    );
    assert_eq!(
        (groups[3].of_class("seed").len(), svg.of_class("seed").len()),
        (1, 1)
    );
    let x = |nodes: &[[f64; 3]]| nodes.iter().map(|node| node[0]).sum::<f64>() / 8.0;
    assert!((x(&nodes[..8]) - nodes[8][0]) * (x(&nodes[9..]) - nodes[8][0]) < 0.0);
}

#[test]
fn a_slice_spans_its_share_of_the_circle() {
    let graph = Graph::from_edges([(0, 1)]).unwrap();
    let affinities = Affinities::from_rows(2, [vec![(0, 0.2), (1, 0.6)], vec![(0, 1.0)]]).unwrap();
    let svg = drawn(GraphPlot::fuzzy(&graph, &affinities));
    let path = svg.of_class("slice")[0].attributes["d"].replace(['M', 'L', 'A', 'Z'], " ");
    let numbers: Vec<f64> = path
        .split_whitespace()
        .map(|number| number.parse().unwrap())
        .collect();
    let [x, y, _, _, radius, _, _, large, _, end_x, end_y] = numbers[..] else {
        panic!("{path}")
    };
    // Three quarters of a turn, clockwise from the top, ends on the left.
    assert!(large == 1.0 && (end_x - (x - radius)).abs() < 0.2 && (end_y - y).abs() < 0.2);
    assert!(svg.says("0: 1 75%, 0 25%"));
}

#[test]
fn the_overview_shows_the_largest_communities_by_area() {
    let graph = Graph::from_edges((1..4_000).map(|node| (node - 1, node))).unwrap();
    let cover =
        Cover::from_communities(4_000, [0..100, 100..1_700, 1_700..2_100, 2_100..2_110]).unwrap();
    let svg = drawn(GraphPlot::new(&graph, cover).max_communities(3).seeds([5]));
    let bubbles = circles(&svg, "community");
    assert_apart(&bubbles);
    assert_eq!(
        bubbles
            .iter()
            .map(|bubble| (bubbles[0][2] / bubble[2]).round())
            .collect::<Vec<_>>(),
        [1.0, 2.0, 4.0]
    );
    assert_eq!(
        (
            svg.of_class("links")[0].children.len(),
            svg.of_class("seed").len()
        ),
        (2, 1)
    );
    assert!(svg.says("The 3 largest are shown, and hold 2,100 of the nodes"));
}

#[test]
fn a_picture_says_when_it_leaves_edges_out() {
    let (graph, partition) = cliques(2, 150);
    let svg = drawn(GraphPlot::new(&graph, partition));
    assert!(svg.says("22,351 edges") && svg.says("A random 20,000 edges are drawn"));
    assert_apart(&circles(&svg, "node"));
}

#[test]
fn inputs_that_do_not_fit_are_refused() {
    let (graph, partition) = cliques(2, 3);
    let (plot, one) = (GraphPlot::new(&graph, &partition), Labels::numbered(1));
    for (plot, parameter) in [
        (plot.clone().max_nodes(usize::MAX), "max_nodes"),
        (plot.clone().max_communities(0), "max_communities"),
        (plot.clone().labels(&one), "labels"),
        (plot.clone().community_labels(&one), "community_labels"),
    ] {
        assert!(
            matches!(plot.to_svg(), Err(PlotError::InvalidParameter { name, .. }) if name == parameter)
        );
    }
    for plot in [plot.seeds([6]), GraphPlot::new(&graph, Cover::default())] {
        assert!(matches!(plot.to_svg(), Err(PlotError::Graph(_))));
    }
}

proptest! {
    #![proptest_config(seeded_cases(60))]

    #[test]
    fn any_graph_and_cover_give_a_sound_picture(
        node_count in 0..25u32,
        edges in prop::collection::vec((0..25u32, 0..25u32, prop_oneof![Just(1.0), Just(1e-300), Just(1e300)]), 0..50),
        communities in prop::collection::vec(prop::collection::vec(0..25u32, 0..12), 0..12),
    ) {
        let edges = edges.into_iter().filter(|&(from, to, _)| from.max(to) < node_count);
        let graph = GraphBuilder::from_iter(edges).node_count(node_count as usize).build().unwrap();
        let communities = communities.into_iter().map(|members| members.into_iter().filter(|&node| node < node_count));
        let plot = GraphPlot::new(&graph, Cover::numbered(node_count as usize, communities).unwrap());
        prop_assert_eq!(plot.to_svg().unwrap(), plot.to_svg().unwrap());
        let nodes = circles(&drawn(plot.clone()), "node");
        prop_assert_eq!(nodes.len(), node_count as usize);
        assert_apart(&nodes);
        assert_apart(&circles(&drawn(plot.max_nodes(0)), "community"));
    }

    #[test]
    fn labels_stay_text(label in r#"(\PC|[<>&"'\x00\x1b\n\u{ffff}]|</svg>|<script>|]]>){1,30}"#) {
        let graph = GraphBuilder::new().node_count(1).build().unwrap();
        let labels = Labels::from_names([label.as_str()]).unwrap();
        let plot = GraphPlot::new(&graph, Partition::from_membership([0])).labels(&labels).community_labels(&labels).title(&label);
        let shown = label.replace(|character: char| character.is_control() || character == '\u{ffff}', "\u{fffd}");
        for (plot, class) in [(plot.clone(), "node"), (plot.max_nodes(0), "community")] {
            let svg = drawn(plot);
            prop_assert!(svg.of_class(class)[0].first("title").text.starts_with(&shown));
        }
    }
}
