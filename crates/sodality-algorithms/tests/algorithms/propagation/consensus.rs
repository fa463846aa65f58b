//! Consensus, mostly over a detector whose answers are scripted.

use std::sync::Mutex;

use sodality_algorithms::{
    Consensus, DetectError, Detector, GreedyModularity, HierarchyDetector, LabelPropagation,
    Louvain, Monitor,
};
use sodality_graph::{Cut, Graph, Partition};
use sodality_metrics::nmi;

use crate::modularity::{assert_rejects, planted};
use crate::support::path;

/// Gives prepared answers in turn, then connected components, and keeps the last graph that it saw.
struct Scripted(Mutex<(Vec<Partition>, Graph)>);

impl Scripted {
    fn new(answers: &[&[u32]]) -> Self {
        let answers = answers
            .iter()
            .map(|answer| Partition::from_membership(answer.to_vec()));
        Self(Mutex::new((answers.collect(), Graph::default())))
    }
}

impl Detector for Scripted {
    type Output = Partition;

    fn detect_with(&self, graph: &Graph, _: &dyn Monitor) -> Result<Partition, DetectError> {
        let (answers, seen) = &mut *self.0.lock().unwrap();
        *seen = graph.clone();
        Ok(answers
            .pop()
            .unwrap_or_else(|| graph.connected_components()))
    }
}

#[test]
fn edges_are_weighted_by_their_votes_and_dropped_below_the_threshold() {
    const NONE: u32 = Partition::UNASSIGNED;
    let script = Scripted::new(&[
        &[0, 0, 0, 0, 0, 1],
        &[0, 0, 1, 1, 1, 1],
        &[0, 0, 1, 1, NONE, NONE],
        &[0, 1, 2, 2, 3, 4],
    ]);
    let consensus = Consensus::new(&script).runs(4);
    let (found, diagnostics) = consensus.detect_with_diagnostics(&path(6)).unwrap();
    // Edges 1-2 and 4-5 have one vote each, but node 5 has no better one.
    let expected = [(0, 1, 0.75), (2, 3, 1.0), (3, 4, 0.5), (4, 5, 0.25)];
    assert_eq!(Vec::from_iter(script.0.lock().unwrap().1.edges()), expected);
    assert_eq!(found.membership(), [0, 0, 1, 1, 1, 1]);
    assert_eq!((diagnostics.iterations, diagnostics.capped), (2, false));
}

#[test]
fn consensus_beats_the_single_runs() {
    let (graph, truth) = planted(8, 60, 3, 3);
    let score = |found: Result<Partition, _>| nmi(&truth, &found.unwrap()).unwrap();
    let singles = (0..10).map(|rng_seed| score(Louvain::new().rng_seed(rng_seed).detect(&graph)));
    let mean = singles.sum::<f64>() / 10.0;
    let agreed = score(Consensus::new(Louvain::new()).runs(20).detect(&graph));
    assert!(agreed > mean + 0.02, "{agreed} against {mean}");
}

#[test]
fn a_deterministic_detector_is_unchanged() {
    let (graph, _) = planted(4, 30, 3, 2);
    let greedy: Box<dyn Detector<Output = Partition>> =
        Box::new(GreedyModularity::new().cut(Cut::MaxModularity));
    assert_eq!(
        Consensus::new(&greedy).detect(&graph).unwrap(),
        greedy.detect(&graph).unwrap()
    );
}

#[test]
fn a_capped_search_says_so() {
    let consensus = Consensus::new(LabelPropagation::new()).max_iterations(1);
    assert!(
        consensus
            .detect_with_diagnostics(&path(100))
            .unwrap()
            .1
            .capped
    );
}

#[test]
fn bad_parameters_and_answers_are_rejected() {
    let consensus = || Consensus::new(Louvain::new());
    for runs in [0, usize::MAX] {
        assert_rejects(consensus().runs(runs), "runs");
    }
    for threshold in [-0.1, 1.1, f64::NAN] {
        assert_rejects(consensus().threshold(threshold), "threshold");
    }
    assert_rejects(consensus().max_iterations(0), "max_iterations");
    let too_short = Consensus::new(Scripted::new(&[&[0]])).detect(&path(3));
    assert!(matches!(too_short, Err(DetectError::Graph(_))));
}
