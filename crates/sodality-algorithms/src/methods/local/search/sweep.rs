//! Runs from every node that no community has claimed yet.
//!
//! A batch of runs climbs in parallel against frozen state and is then recorded in order. The size
//! of a batch depends on earlier results alone, so threads never change the outcome.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use sodality_graph::{Cover, Graph, NodeId};

use super::climb::{Climber, Ending, Fringe, Limits, Move, climb};
use super::options::{Options, sweep_work};
use crate::support::cohesion::Cohesion;
use crate::support::method::Found;
use crate::support::{bits, rng};
use crate::{DetectError, Diagnostics, Monitor};

const LEAST_BATCH: usize = 4;
const MOST_BATCH: usize = 2048;
/// Keeps a batch of costly runs from overshooting the stopping rules by much.
const BATCH_WORK: usize = 1 << 23;

pub(crate) struct Sweep<'a> {
    graph: &'a Graph,
    options: &'a Options,
    monitor: &'a dyn Monitor,
    order: Vec<NodeId>,
    covered: NodeSet,
    /// The covered nodes and their communities' fringes.
    claimed: NodeSet,
    communities: Vec<Vec<NodeId>>,
    /// The least cohesion that a new community must have, if there is such a demand.
    demand: Option<(Cohesion<'a>, f64)>,
    diagnostics: Diagnostics,
}

/// How one run went. The lists are empty unless it found a community.
struct Run {
    ending: Ending,
    work: usize,
    members: Vec<NodeId>,
    fringe: Vec<NodeId>,
}

/// What the stopping rules look at.
#[derive(Default)]
struct Tally {
    work: usize,
    fruitless_streak: usize,
    swallowing: usize,
}

impl<'a> Sweep<'a> {
    pub(crate) fn new(
        graph: &'a Graph,
        options: &'a Options,
        rng_seed: u64,
        monitor: &'a dyn Monitor,
    ) -> Self {
        let mut rng = rng::stream(rng_seed, 0);
        Self {
            graph,
            options,
            monitor,
            order: rng::shuffled_nodes(graph.node_count(), &mut rng),
            covered: NodeSet::new(graph.node_count()),
            claimed: NodeSet::new(graph.node_count()),
            communities: Vec::new(),
            demand: None,
            diagnostics: Diagnostics::default(),
        }
    }

    pub(crate) fn found_nothing(&self) -> bool {
        self.communities.is_empty()
    }

    /// From now on, accepts only communities as cohesive as the median of those found so far.
    pub(crate) fn demand_typical_cohesion(&mut self) {
        let cohesion = Cohesion::new(self.graph);
        let found = self.communities.par_iter();
        let mut values: Vec<f64> = found.map(|members| cohesion.of(members)).collect();
        values.sort_unstable_by(f64::total_cmp);
        self.demand = values
            .get(values.len() / 2)
            .map(|&median| (cohesion, median));
    }

    /// The distinct communities, merged and given their orphans as the options ask.
    pub(crate) fn finish(mut self) -> Found<Cover> {
        self.communities.par_sort_unstable();
        self.communities.dedup();
        let mut cover = Cover::from_communities(self.graph.node_count(), self.communities)?;
        drop(self.order);
        if let Some(merge) = &self.options.merge {
            cover = merge.apply_with(self.graph, &cover, self.monitor)?;
        }
        if let Some(orphans) = &self.options.orphans {
            cover = orphans.apply_with(self.graph, &cover, self.monitor)?;
        }
        Ok((cover, self.diagnostics))
    }

    /// One pass over the unclaimed nodes, where `growth` is the default for `max_size`.
    ///
    /// Returns whether any run was abandoned for its size.
    pub(crate) fn pass<C: Climber>(
        &mut self,
        growth: usize,
        new_climber: impl Fn() -> C,
    ) -> Result<bool, DetectError> {
        let limits = self.options.limits(self.graph, growth, self.monitor);
        let climbers: Vec<_> = (0..rayon::current_num_threads())
            .map(|_| Mutex::new(Padded(new_climber())))
            .collect();
        let judge = new_climber();
        let (mut tally, mut batch_size, mut next) = (Tally::default(), LEAST_BATCH, 0);
        while tally.fruitless_streak < self.options.patience {
            (self.monitor).checkpoint("growing communities", next, Some(self.order.len()))?;
            let seeds: Vec<NodeId> = (self.order[next..].iter().copied())
                .inspect(|_| next += 1)
                .filter(|&seed| !self.claimed.contains(seed) && judge.can_start(seed))
                .take(batch_size)
                .collect();
            if seeds.is_empty() || tally.work > limits.work {
                self.diagnostics.capped |= !seeds.is_empty();
                break;
            }
            let run = |&seed: &NodeId| {
                let own = &climbers[rayon::current_thread_index().unwrap_or(0) % climbers.len()];
                let mut climber = own.lock().unwrap_or_else(PoisonError::into_inner);
                self.run(&mut climber.0, seed, limits)
            };
            let runs: Vec<_> = seeds.par_iter().with_max_len(4).map(run).collect();
            let runs = runs.into_iter().collect::<Result<_, _>>()?;
            batch_size = self.record(&seeds, runs, &mut tally);
        }
        Ok(tally.swallowing > 0)
    }

    fn run<C: Climber>(
        &self,
        climber: &mut C,
        seed: NodeId,
        limits: Limits,
    ) -> Result<Run, DetectError> {
        climber.start(&[seed], false);
        let mut drift = Drift::new(seed, &self.covered);
        let ending = climb(climber, limits, |climber, step| {
            drift.is_lost(climber, step)
        })?;
        let (mut members, mut fringe) = (Vec::new(), Vec::new());
        if ending == Ending::Maximum && climber.size() >= C::LEAST_SIZE {
            members = climber.members();
            members.sort_unstable();
            let share = self.options.fringe_share;
            match &self.demand {
                Some((cohesion, least)) if cohesion.of(&members) < *least => members.clear(),
                _ => fringe = climber.fringe(Fringe { share }),
            }
        }
        Ok(Run {
            ending,
            work: climber.work(),
            members,
            fringe,
        })
    }

    /// Records a batch, and returns the size of the next: larger while few runs collide.
    fn record(&mut self, seeds: &[NodeId], runs: Vec<Run>, tally: &mut Tally) -> usize {
        let work: usize = runs.iter().map(|run| run.work).sum();
        tally.work += work;
        self.diagnostics.iterations += runs.len();
        let mut collisions = 0;
        for (&seed, run) in seeds.iter().zip(runs) {
            if self.claimed.contains(seed) {
                collisions += 1;
                continue;
            }
            self.diagnostics.capped |= run.ending == Ending::OutOfWork;
            tally.swallowing += usize::from(run.ending == Ending::Swallowing);
            tally.fruitless_streak += 1 + 16 * run.work / sweep_work(self.graph);
            for &node in &run.members {
                if !self.covered.contains(node) {
                    self.covered.insert(node);
                    tally.fruitless_streak = 0;
                }
            }
            for &node in run.members.iter().chain(&run.fringe) {
                self.claimed.insert(node);
            }
            if !run.members.is_empty() {
                self.communities.push(run.members);
            }
        }
        let wanted = match collisions {
            _ if 32 * collisions <= seeds.len() => 2 * seeds.len(),
            _ if 10 * collisions <= seeds.len() => seeds.len(),
            _ => seeds.len() / 2,
        };
        let affordable = BATCH_WORK / (work / seeds.len()).max(1);
        wanted.min(affordable).clamp(LEAST_BATCH, MOST_BATCH)
    }
}

/// Spots a run that has dropped its seed and is heading for known ground, as runs near hubs do.
struct Drift<'a> {
    seed: NodeId,
    covered: &'a NodeSet,
    /// Counted from when the seed first leaves.
    covered_members: Option<usize>,
}

impl<'a> Drift<'a> {
    fn new(seed: NodeId, covered: &'a NodeSet) -> Self {
        Self {
            seed,
            covered,
            covered_members: None,
        }
    }

    #[inline]
    fn is_lost(&mut self, climber: &impl Climber, step: Move) -> bool {
        let covered = |node| usize::from(self.covered.contains(node));
        let count = match (self.covered_members, step) {
            (Some(count), Move::Added(node)) => count + covered(node),
            (Some(count), Move::Removed(node)) => count - covered(node),
            (None, Move::Removed(node)) if node == self.seed => {
                climber.members().into_iter().map(covered).sum()
            }
            (None, _) => return false,
        };
        self.covered_members = Some(count);
        2 * count > climber.size()
    }
}

/// Keeps two threads' climbers off one cache line.
#[repr(align(128))]
struct Padded<C>(C);

struct NodeSet(Vec<u64>);

impl NodeSet {
    fn new(node_count: usize) -> Self {
        Self(bits::set_of(node_count, []))
    }

    #[inline]
    fn contains(&self, node: NodeId) -> bool {
        bits::contains(&self.0, node as usize)
    }

    #[inline]
    fn insert(&mut self, node: NodeId) {
        bits::insert(&mut self.0, node as usize);
    }
}
