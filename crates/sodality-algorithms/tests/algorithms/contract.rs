//! What every detector promises. Each entry of `catalogue/src/list.rs` becomes a test here.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use proptest::test_runner::TestRunner;
use sodality_algorithms::{DetectError, Detector, Monitor, Progress};
use sodality_catalogue::{Entry, Found, entries, spread_seeds};
use sodality_graph::{Cover, Graph, GraphBuilder, NodeId};

use crate::support::{self, any_weighted_graph, graph, on_threads, path, ring};

macro_rules! a_test_for_each {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            Contract::of(stringify!($name)).check();
        }
    )*};
}

sodality_catalogue::with_names!(a_test_for_each);

struct Contract(Entry);

impl Contract {
    fn of(name: &str) -> Self {
        let listed = entries().into_iter().find(|&(listed, _)| listed == name);
        Self(listed.unwrap().1)
    }

    fn check(&self) {
        self.takes_degenerate_graphs();
        self.ignores_the_order_and_the_scale_of_edges();
        self.ignores_the_number_of_threads();
        self.obeys_its_monitor();
        self.takes_a_large_star_and_a_long_path();
        self.takes_any_small_graph();
    }

    fn detector(&self, graph: &Graph) -> impl Detector<Output = Found> {
        self.0.for_contract(spread_seeds(graph))
    }

    fn run(&self, graph: &Graph) -> Found {
        let found = self.detector(graph).detect(graph);
        found.unwrap_or_else(|error| panic!("{error} on {graph:?}"))
    }

    fn groups(&self, graph: &Graph) -> Cover {
        checked_groups(self.run(graph), graph)
    }

    fn takes_degenerate_graphs(&self) {
        assert_eq!(self.groups(&Graph::default()).membership_count(), 0);
        let edgeless = GraphBuilder::new().node_count(3).build().unwrap();
        let one_edge = GraphBuilder::from_iter([(0, 1)]).node_count(3);
        let (apart, pair) = (
            self.groups(&edgeless),
            self.groups(&one_edge.build().unwrap()),
        );
        if self.0.promises.isolates_alone {
            assert!(
                apart.communities().all(|members| members.len() <= 1),
                "{apart:?}"
            );
            let is_alone = |&community| pair.members(community) == [2];
            assert!(pair.communities_of(2).iter().all(is_alone), "{pair:?}");
        }
        let weightless = Graph::from_weighted_edges([(0, 1, 0.0), (1, 2, 0.0)]).unwrap();
        assert_eq!(self.run(&weightless), self.run(&edgeless));
        self.groups(&graph("0-1 1-1"));
        self.groups(&graph("0-0"));
    }

    fn ignores_the_order_and_the_scale_of_edges(&self) {
        let (edges, clustered) = (weighted_groups(), clustered());
        let reordered = (edges.iter().rev()).map(|&(from, to, weight)| (to, from, weight));
        let reordered = Graph::from_weighted_edges(reordered).unwrap();
        assert_eq!(self.run(&reordered), self.run(&clustered));
        let expected = self.groups(&clustered);
        for factor in [2f64.powi(-40), 2f64.powi(40)] {
            let scaled = (edges.iter()).map(|&(from, to, weight)| (from, to, weight * factor));
            let found = self.groups(&Graph::from_weighted_edges(scaled).unwrap());
            assert_eq!(found, expected, "with weights times {factor}");
        }
    }

    fn ignores_the_number_of_threads(&self) {
        for graph in [ring(1000), clustered()] {
            let run_on = |threads| on_threads(threads, || self.run(&graph));
            let serial = run_on(1);
            for threads in [2, 8] {
                assert!(run_on(threads) == serial, "differs on {threads} threads");
            }
        }
    }

    fn obeys_its_monitor(&self) {
        let graph = clustered();
        let detector = self.detector(&graph);
        let cancelled = detector.detect_with(&graph, &AtomicBool::new(true));
        assert!(
            matches!(cancelled, Err(DetectError::Cancelled)),
            "{cancelled:?}"
        );
        let counter = Counter::default();
        let watched = detector.detect_variant(&graph, 0, &counter).unwrap();
        assert_eq!(watched, self.run(&graph));
        assert!(counter.0.into_inner() > 0, "no progress was reported");
    }

    fn takes_a_large_star_and_a_long_path(&self) {
        let star = Graph::from_edges((1..=100_000).map(|leaf| (0, leaf))).unwrap();
        for graph in [star, path(100_000)] {
            match self.detector(&graph).detect(&graph) {
                Ok(found) => drop(checked_groups(found, &graph)),
                Err(DetectError::TooLarge { .. }) if !self.0.promises.near_linear => {}
                Err(error) => panic!("{error}"),
            }
        }
    }

    fn takes_any_small_graph(&self) {
        let outcome = TestRunner::new(support::seeded(48)).run(&any_weighted_graph(16), |graph| {
            self.groups(&graph);
            Ok(())
        });
        outcome.unwrap();
    }
}

fn checked_groups(found: Found, graph: &Graph) -> Cover {
    let groups = found.into_groups(graph).unwrap();
    assert_eq!(groups.node_count(), graph.node_count());
    groups
}

fn clustered() -> Graph {
    Graph::from_weighted_edges(weighted_groups()).unwrap()
}

/// Four groups of eight in a ring, with uneven weights.
fn weighted_groups() -> Vec<(NodeId, NodeId, f64)> {
    let pairs = (0..32).flat_map(|from| (0..from).map(move |to| (from, to)));
    let inside = pairs.filter(|(from, to)| from / 8 == to / 8 && (from + 2 * to) % 5 != 0);
    let between = (0..4).map(|group| (8 * group + 1, (8 * group + 11) % 32));
    inside
        .chain(between)
        .map(|(from, to)| (from, to, 1.0 + f64::from((3 * from + to) % 7) / 10.0))
        .collect()
}

#[derive(Default)]
struct Counter(AtomicUsize);

impl Monitor for Counter {
    fn progress(&self, progress: &Progress) {
        assert!(
            progress.total.is_none_or(|total| progress.done <= total),
            "{progress:?}"
        );
        self.0.fetch_add(1, Ordering::Relaxed);
    }
}
