//! The incremental detector against a plain rebuild, and the events against their definitions.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicUsize, Ordering};

use rand::seq::IteratorRandom;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Rng};
use sodality_algorithms::notes::Note;
use sodality_algorithms::tracking::{Batch, Changes, EditFault, Tracker, Update};
use sodality_algorithms::{DetectError, Detector, Leiden, Louvain, Monitor, Objective};
use sodality_graph::{CommunityId, Graph, GraphBuilder, GraphError, NodeId, Partition};
use sodality_metrics::{constant_potts, modularity, modularity_with_resolution};

use super::{planted, ring_of_cliques};
use crate::support::{on_threads, ring};

/// The graph, kept the plain way.
#[derive(Clone)]
struct Model {
    /// `None` once removed.
    sizes: Vec<Option<f64>>,
    edges: BTreeMap<(NodeId, NodeId), f64>,
    fixed: BTreeMap<NodeId, CommunityId>,
}

impl Model {
    fn new(graph: &Graph) -> Self {
        Self {
            sizes: vec![Some(1.0); graph.node_count()],
            edges: graph
                .edges()
                .map(|(a, b, weight)| ((a, b), weight))
                .collect(),
            fixed: BTreeMap::new(),
        }
    }

    fn graph(&self) -> Graph {
        let edges = self.edges.iter().map(|(&(a, b), &weight)| (a, b, weight));
        GraphBuilder::from_iter(edges)
            .node_count(self.sizes.len())
            .build()
            .unwrap()
    }

    fn any_node(&self, rng: &mut Rng) -> NodeId {
        let present = (0..).zip(&self.sizes).filter(|(_, size)| size.is_some());
        present.choose(rng).unwrap().0
    }

    fn edit(&mut self, edits: usize, rng: &mut Rng) -> Batch {
        let mut batch = Batch::new();
        let mut node = self.any_node(rng);
        for _ in 0..edits {
            // Edits often share a node, so that they meet within a batch.
            if rng.random() || self.sizes[node as usize].is_none() {
                node = self.any_node(rng);
            }
            match rng.random_range(0..10) {
                0 => {
                    node = (self
                        .fixed
                        .keys()
                        .copied()
                        .choose(rng)
                        .filter(|_| rng.random_bool(0.2)))
                    .unwrap_or(node);
                    batch.remove_node(node);
                    self.sizes[node as usize] = None;
                    self.fixed.remove(&node);
                    self.edges.retain(|&(a, b), _| a != node && b != node);
                }
                1 => {
                    let vacant = self
                        .sizes
                        .iter()
                        .position(Option::is_none)
                        .filter(|_| rng.random());
                    node = vacant.unwrap_or(self.sizes.len()) as NodeId;
                    let size = f64::from(rng.random_range(0..5)) / 2.0;
                    batch.add_sized_node(node, size);
                    self.sizes
                        .resize(self.sizes.len().max(node as usize + 1), None);
                    self.sizes[node as usize] = Some(size);
                }
                2..=4 => {
                    let (a, b) = *self.edges.keys().choose(rng).unwrap();
                    batch.remove_edge(b, a);
                    self.edges.remove(&(a, b));
                }
                kind => {
                    let (other, weight) = (self.any_node(rng), rng.random_range(0.1..3.0));
                    let (a, b) = match kind {
                        5 => *self.edges.keys().choose(rng).unwrap(),
                        _ => (node.min(other), node.max(other)),
                    };
                    match self.edges.insert((a, b), weight) {
                        Some(_) => batch.set_weight(a, b, weight),
                        None => batch.add_weighted_edge(b, a, weight),
                    };
                }
            }
        }
        batch
    }

    /// The components of the edges that pass, with the nodes of a fixed community joined.
    fn components(&self, passes: &dyn Fn(NodeId, NodeId) -> bool) -> Partition {
        let mut pairs = Vec::from_iter(self.edges.keys().copied().filter(|&(a, b)| passes(a, b)));
        for (&a, name) in &self.fixed {
            pairs.extend(
                self.fixed
                    .iter()
                    .filter(|other| other.1 == name)
                    .map(|(&b, _)| (a, b)),
            );
        }
        let builder = GraphBuilder::from_iter(pairs).node_count(self.sizes.len());
        builder.build().unwrap().connected_components()
    }
}

/// Remembers whether the last whole pass was forced to leave a community disconnected.
#[derive(Default)]
struct Forced(AtomicUsize);

impl Monitor for Forced {
    fn report(&self, diagnostics: &sodality_algorithms::Diagnostics) {
        let forces = |note: &&Note| {
            matches!(
                note,
                Note::Disconnected { .. } | Note::SharedCommunities { .. }
            )
        };
        if diagnostics.iterations > 0 || !diagnostics.notes.is_empty() {
            self.0.store(
                diagnostics.notes.iter().filter(forces).count(),
                Ordering::Relaxed,
            );
        }
    }
}

fn assert_describes(update: &Update, before: &Partition, after: &Partition) {
    let steps = (0..after.node_count() as NodeId)
        .map(|node| (node, before.community_of(node), after.community_of(node)));
    let moves = update
        .moves()
        .iter()
        .map(|step| (step.node, step.before, step.after));
    assert_eq!(
        Vec::from_iter(moves),
        Vec::from_iter(steps.filter(|step| step.1 != step.2))
    );
    assert_eq!(*update.changes(), Changes::between(before, after));
    let is_unused = |&name: &CommunityId| name as usize >= before.community_count();
    assert!(update.changes().born().iter().all(is_unused));
}

#[test]
fn every_batch_agrees_with_a_rebuild_and_keeps_every_limit() {
    let (mut repairs, mut whole_passes) = ([0; 32], 0);
    for case in 0..32u64 {
        let (mut rng, has) = (Rng::seed_from_u64(case), |bit: u64| case >> bit & 1 == 1);
        let graph = if case.count_ones() % 2 == 0 {
            ring(120)
        } else {
            planted(8, 15, 2, 0).0
        };
        let mut model = Model::new(&graph);
        let (mut leiden, resolution) = (
            Leiden::new().rng_seed(case),
            if has(0) { 0.05 } else { 1.3 },
        );
        leiden = leiden.resolution(resolution);
        let (max, min, count) = (
            has(1).then_some(17),
            has(2).then_some(4),
            has(3).then_some(16),
        );
        if has(0) {
            leiden = leiden.objective(Objective::ConstantPotts);
        }
        leiden = max.into_iter().fold(leiden, Leiden::max_size);
        leiden = min.into_iter().fold(leiden, Leiden::min_size);
        leiden = count.into_iter().fold(leiden, Leiden::community_count);
        if has(4) {
            model.fixed = [(0, 7), (8, 7), (50, 7), (1, 900), (2, 3), (3, 3)].into();
            let names = graph.nodes().map(|node| model.fixed.get(&node).copied());
            leiden = leiden.fixed(Partition::numbered(901, names).unwrap());
            model.sizes[5] = Some(2.5);
            leiden = leiden.node_sizes(model.sizes.iter().flatten().copied());
        }
        let forced = Forced::default();
        let mut tracker = leiden.track_with(graph.clone(), &forced).unwrap();
        assert_eq!(tracker.partition(), leiden.detect(&graph).unwrap());

        for _ in 0..16 {
            let (before, batch) = (
                tracker.partition(),
                model.edit(rng.random_range(0..5), &mut rng),
            );
            let update = tracker.update_with(&batch, &forced).unwrap();
            let (graph, after) = (model.graph(), tracker.partition());
            whole_passes += usize::from(update.was_whole_pass());
            repairs[case as usize] += usize::from(!update.was_whole_pass());
            assert_eq!(tracker.to_graph(), graph);
            assert_describes(&update, &before, &after);
            let value = match has(0) {
                true => constant_potts(&graph, &after.completed(), resolution),
                false => modularity_with_resolution(&graph, &after.completed(), resolution),
            };
            assert!(
                (tracker.objective().unwrap() - value.unwrap()).abs() < 1e-9,
                "{case}"
            );
            for (node, size) in (0..).zip(&model.sizes) {
                assert_eq!(after.community_of(node).is_some(), size.is_some());
            }
            assert!(
                model
                    .fixed
                    .iter()
                    .all(|(&node, &name)| after.community_of(node) == Some(name))
            );

            let mut communities = after.communities();
            communities.retain(|members| !members.is_empty());
            assert!(
                count.is_none_or(|count| count == communities.len()),
                "{case}"
            );
            let pieces = model.components(&|a, b| after.community_of(a) == after.community_of(b));
            let components = model.components(&|_, _| true);
            let size_of = |nodes: &[NodeId]| -> f64 {
                nodes
                    .iter()
                    .filter_map(|&node| model.sizes[node as usize])
                    .sum()
            };
            let (component_members, pieces) = (components.communities(), pieces.membership());
            for members in &communities {
                let is_connected = members
                    .iter()
                    .all(|&node| pieces[node as usize] == pieces[members[0] as usize]);
                assert!(
                    is_connected || forced.0.load(Ordering::Relaxed) > 0,
                    "{case}"
                );
                assert!(
                    max.is_none_or(|max| size_of(members) <= max as f64),
                    "{case}"
                );
                let component =
                    &component_members[components.membership()[members[0] as usize] as usize];
                let is_large =
                    |min| size_of(members) >= min as f64 || size_of(component) < min as f64;
                assert!(min.is_none_or(is_large), "{case}");
            }
        }
    }
    assert!(
        whole_passes > 16 && repairs.iter().all(|&count| count > 2),
        "{whole_passes} {repairs:?}"
    );
}

#[test]
fn communities_merge_and_split_without_a_whole_pass() {
    let (graph, cliques) = ring_of_cliques(30, 10);
    let mut tracker = Leiden::new().track(graph).unwrap();
    assert_eq!(tracker.partition(), cliques);
    // Too few edges for any one node to cross, and too many for the two cliques to stay apart.
    let (mut join, mut part) = (Batch::new(), Batch::new());
    for node in 0..10 {
        join.add_edge(node, node + 10);
        part.remove_edge(node, node + 10);
    }
    let joined = tracker.update(&join).unwrap();
    let name = tracker.community_of(0).unwrap();
    assert_eq!(joined.changes().merges(), [(name, vec![0, 1])]);
    assert_eq!(
        (joined.changes().ended(), joined.moves().len()),
        (&[1 - name][..], 10)
    );
    let parted = tracker.update(&part).unwrap();
    assert_eq!(parted.changes().splits(), [(name, vec![name, 30])]);
    assert!(!joined.was_whole_pass() && !parted.was_whole_pass());
    assert!(tracker.update(&Batch::new()).unwrap().moves().is_empty());
}

/// Cancels at the question with this number.
struct CancelAt(AtomicUsize);

impl Monitor for CancelAt {
    fn is_cancelled(&self) -> bool {
        self.0
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| {
                left.checked_sub(1)
            })
            .is_err()
    }
}

#[test]
fn quality_holds_and_neither_threads_nor_cancelled_tries_change_a_bit() {
    let graph = planted(20, 40, 4, 1).0;
    let history = |cancels: bool| {
        let (mut model, mut rng) = (Model::new(&graph), Rng::seed_from_u64(0));
        let (mut tracker, mut history) = (Leiden::new().track(graph.clone()).unwrap(), Vec::new());
        for edits in [20, 20, 200, 20, 20, 20, 20] {
            let batch = model.edit(edits, &mut rng);
            let mut patience = if cancels { 0 } else { usize::MAX };
            let update = loop {
                match tracker.update_with(&batch, &CancelAt(patience.into())) {
                    Err(DetectError::Cancelled) => patience = 2 * patience + 1,
                    update => break update.unwrap(),
                }
            };
            assert!(patience > 1);
            history.push((update, tracker.objective().unwrap()));
        }
        let fresh = Leiden::new().detect(&model.graph()).unwrap();
        assert!(tracker.objective().unwrap() > modularity(&model.graph(), &fresh).unwrap() - 0.005);
        history
    };
    assert_eq!(
        on_threads(1, || history(false)),
        on_threads(3, || history(true))
    );
}

#[test]
fn a_bad_batch_is_refused_and_changes_nothing() {
    use EditFault::*;
    let graph = ring(100);
    let mut tracker = Louvain::new()
        .max_size(20)
        .community_count(9)
        .track(graph.clone())
        .unwrap();
    let snapshot =
        |tracker: &Tracker| (tracker.to_graph(), tracker.partition(), tracker.objective());
    let before = snapshot(&tracker);
    type Edit = fn(&mut Batch) -> &mut Batch;
    let cases: [(Edit, EditFault); 11] = [
        (|batch| batch.add_edge(0, 100), UnknownNode(100)),
        (|batch| batch.add_edge(50, 0), UnknownNode(50)),
        (
            |batch| batch.remove_node(NodeId::MAX),
            UnknownNode(NodeId::MAX),
        ),
        (|batch| batch.add_node(3), NodeExists(3)),
        (|batch| batch.add_node(101), SkippedId(101)),
        (|batch| batch.add_sized_node(100, 21.0), InvalidSize(21.0)),
        (|batch| batch.remove_edge(0, 2), MissingEdge(0, 2)),
        (|batch| batch.set_weight(0, 2, 1.0), MissingEdge(0, 2)),
        (|batch| batch.add_edge(1, 0), EdgeExists(1, 0)),
        (|batch| batch.set_weight(0, 1, 0.0), InvalidWeight(0.0)),
        (
            |batch| batch.add_weighted_edge(0, 2, f64::INFINITY),
            InvalidWeight(f64::INFINITY),
        ),
    ];
    for (edit, expected) in cases {
        let error = tracker
            .update(edit(Batch::new().remove_node(50)))
            .unwrap_err();
        assert!(
            matches!(error, DetectError::InvalidEdit { index: 1, fault, .. } if fault == expected),
            "{error}"
        );
    }
    let error = tracker
        .update(Batch::new().set_weight(0, 1, f64::MAX))
        .unwrap_err();
    assert!(matches!(
        error,
        DetectError::Graph(GraphError::WeightOverflow)
    ));
    let mut too_few = Batch::new();
    (5..100).for_each(|node| _ = too_few.remove_node(node));
    let error = tracker.update(&too_few).unwrap_err();
    assert!(matches!(
        error,
        DetectError::InvalidParameter {
            name: "community_count",
            ..
        }
    ));
    assert_eq!(snapshot(&tracker), before);
}

#[test]
fn a_graph_may_start_empty_and_end_empty() {
    let mut tracker = Leiden::new()
        .fit_resolution()
        .track(Graph::default())
        .unwrap();
    tracker
        .update(
            Batch::new()
                .add_node(0)
                .add_node(1)
                .add_edge(0, 1)
                .add_edge(1, 1),
        )
        .unwrap();
    assert_eq!(
        (tracker.edge_weight(1, 1), tracker.edge_weight(0, 7)),
        (Some(1.0), None)
    );
    let born = Changes::between(&Partition::default(), &tracker.partition());
    let update = tracker
        .update(Batch::new().remove_node(0).remove_node(1))
        .unwrap();
    assert_eq!(update.changes().ended(), born.born());
    assert_eq!((tracker.objective(), tracker.community_of(0)), (None, None));
}

#[test]
fn changes_follow_their_definitions() {
    let mut rng = Rng::seed_from_u64(0);
    for _ in 0..500 {
        let [before, after] = [(); 2].map(|()| {
            let names = (0..rng.random_range(0..10))
                .map(|_| Some(rng.random_range(0..6)).filter(|&name| name < 5));
            Partition::numbered(5, names).unwrap()
        });
        let sets = |partition: &Partition| {
            Vec::from_iter(partition.communities().into_iter().map(BTreeSet::from_iter))
        };
        let (old, new) = (sets(&before), sets(&after));
        let only_in = |one: &[BTreeSet<NodeId>], other: &[BTreeSet<NodeId>]| {
            Vec::from_iter(
                (0..5).filter(|&c| !one[c as usize].is_empty() && other[c as usize].is_empty()),
            )
        };
        let gathered = |wholes: &[BTreeSet<NodeId>], parts: &[BTreeSet<NodeId>]| {
            let parts_of = |whole: &BTreeSet<NodeId>| {
                let inside = (0..)
                    .zip(parts)
                    .filter(|(_, part)| 2 * (*part & whole).len() > part.len());
                Vec::from_iter(inside.map(|(name, _)| name))
            };
            Vec::from_iter(
                (0..)
                    .zip(wholes.iter().map(parts_of))
                    .filter(|(_, parts)| parts.len() > 1),
            )
        };
        let changes = Changes::between(&before, &after);
        assert_eq!(changes.born(), only_in(&new, &old));
        assert_eq!(changes.ended(), only_in(&old, &new));
        assert_eq!(changes.splits(), gathered(&old, &new));
        assert_eq!(changes.merges(), gathered(&new, &old));
        assert!(Changes::between(&after, &after).is_empty());
    }
}
