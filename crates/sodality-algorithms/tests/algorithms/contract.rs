//! What every detector promises. A detector joins with one call of `Contract::check`.

use std::fmt::Debug;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use proptest::test_runner::TestRunner;
use sodality_algorithms::{DetectError, Detector, Monitor, Progress};
use sodality_graph::{Affinities, Cover, Cut, Graph, GraphBuilder, Hierarchy, NodeId, Partition};

use crate::support::{any_weighted_graph, graph, on_threads, path, ring, seeded};

/// Any of the four results, seen as groups of nodes.
pub(crate) trait Outcome: Debug + PartialEq + Send {
    fn groups(&self, graph: &Graph) -> Cover;
}

impl Outcome for Partition {
    fn groups(&self, _: &Graph) -> Cover {
        self.to_cover()
    }
}

impl Outcome for Cover {
    fn groups(&self, _: &Graph) -> Cover {
        self.clone()
    }
}

impl Outcome for Affinities {
    fn groups(&self, _: &Graph) -> Cover {
        self.argmax().to_cover()
    }
}

impl Outcome for Hierarchy {
    fn groups(&self, graph: &Graph) -> Cover {
        self.cut(graph, Cut::MaxModularity).unwrap().to_cover()
    }
}

/// The clauses that depend on the method. Start from `Contract::ALL`, and say why one is waived.
#[derive(Clone, Copy)]
pub(crate) struct Contract {
    /// Multiplying every weight by a constant changes nothing.
    pub(crate) scale_free: bool,
    /// A star and a path of 10^5 nodes are solved; otherwise they may be refused as too large.
    pub(crate) near_linear: bool,
    /// A node without edges shares no community; a bisection cannot promise that.
    pub(crate) isolates_alone: bool,
}

impl Contract {
    pub(crate) const ALL: Self = Self {
        scale_free: true,
        near_linear: true,
        isolates_alone: true,
    };

    /// `make` sees the graph, for detectors whose parameters name its nodes.
    pub(crate) fn check<D: Detector<Output: Outcome> + Send + Sync>(
        self,
        make: impl Fn(&Graph) -> D + Sync,
    ) {
        let run = |graph: &Graph| {
            make(graph)
                .detect(graph)
                .unwrap_or_else(|error| panic!("{error} on {graph:?}"))
        };
        let groups = |graph: &Graph| {
            let groups = run(graph).groups(graph);
            assert_eq!(groups.node_count(), graph.node_count());
            groups
        };

        assert_eq!(groups(&Graph::default()).membership_count(), 0);
        let edgeless = GraphBuilder::new().node_count(3).build().unwrap();
        let one_edge = GraphBuilder::from_iter([(0, 1)])
            .node_count(3)
            .build()
            .unwrap();
        let (apart, pair) = (groups(&edgeless), groups(&one_edge));
        if self.isolates_alone {
            assert!(
                apart.communities().all(|members| members.len() <= 1),
                "{apart:?}"
            );
            assert!(
                pair.communities_of(2)
                    .iter()
                    .all(|&community| pair.members(community) == [2]),
                "{pair:?}"
            );
        }
        assert_eq!(
            run(&Graph::from_weighted_edges([(0, 1, 0.0), (1, 2, 0.0)]).unwrap()),
            run(&edgeless)
        );
        groups(&graph("0-1 1-1"));
        groups(&graph("0-0"));

        let edges = weighted_groups();
        let clustered = Graph::from_weighted_edges(edges.clone()).unwrap();
        let reordered = edges
            .iter()
            .rev()
            .map(|&(from, to, weight)| (to, from, weight));
        assert_eq!(
            run(&Graph::from_weighted_edges(reordered).unwrap()),
            run(&clustered)
        );
        for factor in [2f64.powi(-40), 2f64.powi(40)] {
            let scaled = edges
                .iter()
                .map(|&(from, to, weight)| (from, to, weight * factor));
            let found = groups(&Graph::from_weighted_edges(scaled).unwrap());
            if self.scale_free {
                assert_eq!(found, groups(&clustered), "with weights times {factor}");
            }
        }

        for graph in [&ring(1000), &clustered] {
            let serial = on_threads(1, || run(graph));
            for threads in [2, 8] {
                assert!(
                    on_threads(threads, || run(graph)) == serial,
                    "differs on {threads} threads"
                );
            }
        }

        let cancelled = make(&clustered).detect_with(&clustered, &AtomicBool::new(true));
        assert!(
            matches!(cancelled, Err(DetectError::Cancelled)),
            "{cancelled:?}"
        );
        let counter = Counter::default();
        assert_eq!(
            make(&clustered)
                .detect_variant(&clustered, 0, &counter)
                .unwrap(),
            run(&clustered)
        );
        assert!(counter.0.into_inner() > 0, "no progress was reported");

        let star = Graph::from_edges((1..=100_000).map(|leaf| (0, leaf))).unwrap();
        for graph in [star, path(100_000)] {
            match make(&graph).detect(&graph) {
                Ok(found) => assert_eq!(found.groups(&graph).node_count(), graph.node_count()),
                Err(error) => assert!(
                    !self.near_linear && matches!(error, DetectError::TooLarge { .. }),
                    "{error}"
                ),
            }
        }

        let outcome = TestRunner::new(seeded(48)).run(&any_weighted_graph(16), |graph| {
            groups(&graph);
            Ok(())
        });
        outcome.unwrap();
    }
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
