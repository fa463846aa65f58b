//! Takes one component through the steps.

use foldhash::HashMap;
use sodality_graph::{Affinities, Graph, NodeId};
use sodality_linalg::SolveReport;
use sodality_linalg::rough::{Buffer, Compact, Component, NARROW, WIDEST, nothing};

use super::dense::Dense;
use super::known::Known;
use super::planted::{MIN_MEAN_WEIGHT, Verdict, fit};
use super::scores::Scorer;
use super::shortlist::Shortlist;
use super::sizes::balance;
use super::sparse::Sparse;
use super::spread::{Exact, Sink, Spread};
use crate::methods::seeded::table::SeedTable;
use crate::methods::seeded::walk::SeededWalk;
use crate::{DetectError, Monitor};

#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) walk: &'a SeededWalk,
    pub(super) graph: &'a Graph,
    /// Affinities that stand in for the spreading, and the table that names their communities.
    pub(super) given: Option<(&'a Affinities, &'a SeedTable)>,
    pub(super) monitor: &'a dyn Monitor,
}

/// A verdict for each row, and how the solve went.
type Classified = Result<(Vec<Verdict>, SolveReport), DetectError>;

pub(super) fn classify(
    setting: Setting<'_>,
    known: &Known,
    component: Component<'_>,
) -> Classified {
    let rows = component.nodes.len();
    if known.class_count() <= 1 || known.seeds.len() == rows {
        return Ok((vec![Verdict::default(); rows], SolveReport::default()));
    }
    let mut system = Compact::new(setting.graph, component, known.class_count());
    let part = Part {
        spread: Spread::new(&mut system, known),
        scorer: Scorer::new(&system, known),
        setting,
        known,
        component,
        system,
    };
    match known.class_count() {
        count if count <= NARROW => part.with_dense_beliefs::<NARROW>(),
        count if count <= WIDEST => part.with_dense_beliefs::<WIDEST>(),
        _ => part.with_sparse_beliefs(),
    }
}

struct Part<'a> {
    setting: Setting<'a>,
    known: &'a Known,
    component: Component<'a>,
    system: Compact,
    spread: Spread<'a>,
    scorer: Scorer,
}

impl Part<'_> {
    fn with_dense_beliefs<const W: usize>(mut self) -> Classified {
        let (mut buffers, nodes) = (<[Buffer<f32>; 4]>::default(), self.component.nodes);
        let (mut report, padded) = (
            SolveReport::default(),
            Dense::<W>::padded_rows(&self.system),
        );
        for buffer in &mut buffers {
            buffer.rows::<W>(padded);
        }
        match self.given() {
            Some(given) => {
                for (values, &node) in buffers[0].rows::<W>(padded).iter_mut().zip(nodes) {
                    (values.iter_mut().zip(&self.spread.baselines))
                        .for_each(|(value, &baseline)| *value = -baseline as f32);
                    given
                        .row(node)
                        .for_each(|(class, x)| values[class] += x as f32);
                }
            }
            None => report = self.solve::<W>(&mut buffers, &mut |_, _| ())?,
        }
        // The solver's memory is warm, and serves again.
        let [scores, beliefs, next, _] = &mut buffers;
        let panels = [scores, beliefs, next].map(|buffer| buffer.rows::<W>(padded));
        let scores = &mut panels[0][..nodes.len()];
        (self.scorer).apply(0..self.known.class_count(), &self.spread.baselines, scores);
        if let Some(shares) = &self.known.shares {
            balance(shares, scores);
        }
        self.system.raise_light_rows(MIN_MEAN_WEIGHT);
        let mut beliefs = Dense::new(&self.system, self.known, panels);
        Ok((fit(&mut beliefs, self.known, self.setting.monitor)?, report))
    }

    fn with_sparse_beliefs(mut self) -> Classified {
        let mut shortlists = vec![Shortlist::default(); self.component.nodes.len()];
        let mut report = SolveReport::default();
        match self.given() {
            Some(given) => self.shortlist_from(&given, &mut shortlists),
            None => {
                report = self.solve::<WIDEST>(&mut Default::default(), &mut |classes, panel| {
                    (self.scorer).apply(classes.clone(), &self.spread.baselines, panel);
                    Shortlist::absorb(&mut shortlists, &self.system, classes, panel);
                })?;
            }
        }
        self.system.raise_light_rows(MIN_MEAN_WEIGHT);
        let mut beliefs = Sparse::new(&self.system, self.known, shortlists);
        Ok((fit(&mut beliefs, self.known, self.setting.monitor)?, report))
    }

    /// Solves roughly where that is allowed and works, and exactly otherwise. Each panel is left in
    /// the first buffer.
    fn solve<const W: usize>(
        &self,
        buffers: &mut [Buffer<f32>; 4],
        sink: Sink<'_, W>,
    ) -> Result<SolveReport, DetectError> {
        let Setting {
            walk,
            graph,
            monitor,
            ..
        } = self.setting;
        let (component, system) = (self.component, &self.system);
        let (done, report) = match walk.leaves_solving_open() {
            true => self.spread.roughly(system, buffers, monitor, sink)?,
            false => (0, SolveReport::default()),
        };
        if done == self.known.class_count() {
            return Ok(report);
        }
        let exact = Exact {
            walk,
            graph,
            component,
            system,
            monitor,
        };
        (self.spread).exactly(exact, done, buffers[0].rows(component.nodes.len()), sink)
    }

    fn given(&self) -> Option<Given<'_>> {
        let (affinities, table) = self.setting.given?;
        let communities =
            (self.known.columns.iter()).map(|&column| table.communities[column as usize]);
        let class_of = communities.zip(0..).collect();
        Some(Given {
            affinities,
            class_of,
        })
    }

    /// Scores the affinities that each node has. With so many classes the others are near the level.
    fn shortlist_from(&self, given: &Given<'_>, shortlists: &mut [Shortlist]) {
        let (nodes, mut means) = (self.component.nodes, vec![0.0; self.known.class_count()]);
        for (&node, &weight) in nodes.iter().zip(&self.scorer.weights) {
            (given.row(node)).for_each(|(class, x)| means[class] += f64::from(weight) * x);
        }
        let scale = |class| (self.scorer).scale(class, means[class], self.spread.baselines[class]);
        let scales: Vec<f64> = (0..means.len()).map(scale).collect();
        (self.system.passes()).each(shortlists, nothing(), |first, shortlists, _| {
            for (shortlist, &node) in shortlists.iter_mut().zip(&nodes[first..]) {
                for (class, x) in given.row(node) {
                    shortlist.add(class as u32, ((x - means[class]) * scales[class]) as f32);
                }
            }
        });
    }
}

struct Given<'a> {
    affinities: &'a Affinities,
    class_of: HashMap<u32, usize>,
}

impl Given<'_> {
    /// By class, and scaled up to a sum of 1: far from the seeds, the local solver's are faint.
    fn row(&self, node: NodeId) -> impl Iterator<Item = (usize, f64)> {
        let row = self.affinities.row(node);
        let sum = row.clone().map(|entry| entry.1).sum::<f64>().min(1.0);
        row.filter_map(move |(community, x)| Some((*self.class_of.get(&community)?, x / sum)))
    }
}
