//! The loop that Louvain and Leiden share: move nodes, merge them, and repeat on the merged graph.

use sodality_graph::{CommunityId, Graph, NodeId, Partition};

use super::objective::{BestGain, Objective, Quality, community_masses};
use super::refine::refine;
use super::settings::Settings;
use crate::engine::{
    Coarse, Counted, Groups, LocalMoving, Network, Weight, Weighted, Workers, connected_parts,
    in_pool,
};
use crate::support::method::Found;
use crate::support::rng::mix;
use crate::{DetectError, Diagnostics, Monitor};

/// Bounds that only a graph built for the purpose would reach.
const MAX_ITERATIONS: usize = 10_000;
const MAX_LEVELS: usize = 200;
const MAX_SWEEPS: usize = 1000;

/// Leiden runs the levels that cost less than this share of the first several times over. They
/// settle the shape of the large communities, and repeating them costs little.
const CHEAP_LEVEL_DIVISOR: usize = 8;
const CHEAP_LEVEL_REPEATS: usize = 3;
/// A level of this many row entries is cheap beside anything.
const NEGLIGIBLE_WORK: usize = 1 << 12;

/// The result of one iteration.
pub(super) struct Iteration {
    /// For each level, the node of the next level that each of its nodes became part of.
    pub(super) merges: Vec<Vec<CommunityId>>,
    pub(super) partition: Partition,
    quality: Option<f64>,
}

/// The nodes of one level.
#[derive(Clone)]
struct Level<W> {
    masses: Vec<W>,
    membership: Vec<CommunityId>,
}

/// What follows a level.
enum Step<W: Weight> {
    Up(Coarse<W>, Level<W>),
    /// Nothing more can be merged; the quality is this.
    Top(Option<f64>),
}

/// Runs every iteration, and returns the last.
pub(super) fn optimize(
    settings: &Settings,
    graph: &Graph,
    rng_seed: u64,
    monitor: &dyn Monitor,
) -> Found<Iteration> {
    in_pool(graph, || match Counted::new(graph) {
        Some(network) => Search::new(settings, graph, rng_seed, monitor).run(&network),
        None => Search::new(settings, graph, rng_seed, monitor).run(&Weighted(graph)),
    })
}

struct Search<'a, W: Weight> {
    settings: &'a Settings,
    graph: &'a Graph,
    quality: Quality,
    workers: Workers<'a, W>,
    rng_seed: u64,
    draws: u64,
    iterations: usize,
    capped: bool,
}

impl<'a, W: Weight> Search<'a, W> {
    fn new(
        settings: &'a Settings,
        graph: &'a Graph,
        rng_seed: u64,
        monitor: &'a dyn Monitor,
    ) -> Self {
        Self {
            settings,
            graph,
            quality: Quality::new(graph, settings.objective, settings.resolution),
            workers: Workers::new(monitor),
            rng_seed,
            draws: 0,
            iterations: 0,
            capped: false,
        }
    }

    fn run(mut self, network: &impl Network<Weight = W>) -> Found<Iteration> {
        let (start, iterations) = (&self.settings.start, self.settings.iterations);
        let mut before = match start {
            Some(start) => {
                // Closing the gaps first leaves room for the numbers of the unassigned nodes.
                let numbers = start.membership().iter().copied();
                let completed = Partition::from_membership(numbers).completed();
                Partition::from_membership(completed.membership().iter().copied())
            }
            None => Partition::from_membership(self.graph.nodes()),
        };
        loop {
            let iteration = self.iterate(network, &before)?;
            self.iterations += 1;
            let stable = iteration.partition == before;
            if stable || self.iterations == iterations.unwrap_or(MAX_ITERATIONS) {
                let capped = self.capped || !stable && iterations.is_none();
                let diagnostics =
                    Diagnostics::after(self.iterations, capped).with_objective(iteration.quality);
                return Ok((iteration, diagnostics));
            }
            before = iteration.partition;
        }
    }

    fn iterate(
        &mut self,
        network: &impl Network<Weight = W>,
        start: &Partition,
    ) -> Result<Iteration, DetectError> {
        let mass = |node| W::from_real(self.quality.mass(self.graph, node));
        let level = Level {
            masses: self.graph.nodes().map(mass).collect(),
            membership: start.membership().to_vec(),
        };
        let mut merges = Vec::new();
        let cheap = if self.settings.refines {
            (network.work(network.node_count()) / CHEAP_LEVEL_DIVISOR).max(NEGLIGIBLE_WORK)
        } else {
            0
        };
        let step = self.step(network, level, &mut merges)?;
        let quality = match self.ascend(step, cheap, &mut merges)? {
            Step::Top(quality) => quality,
            Step::Up(coarse, level) => self.repeat_cheap_levels(&coarse, level, &mut merges)?,
        };
        Ok(Iteration {
            partition: Partition::from_membership(flatten(&merges)),
            merges,
            quality,
        })
    }

    /// Goes up to the top, or to a level that costs less than `min_work` to sweep.
    fn ascend(
        &mut self,
        mut step: Step<W>,
        min_work: usize,
        merges: &mut Vec<Vec<CommunityId>>,
    ) -> Result<Step<W>, DetectError> {
        loop {
            match step {
                Step::Up(coarse, level) if coarse.work(coarse.node_count()) >= min_work => {
                    step = self.step(&coarse, level, merges)?;
                }
                _ => return Ok(step),
            }
        }
    }

    /// Runs from `level` to the top again and again, each time from the last result.
    fn repeat_cheap_levels(
        &mut self,
        network: &Coarse<W>,
        mut level: Level<W>,
        merges: &mut Vec<Vec<CommunityId>>,
    ) -> Result<Option<f64>, DetectError> {
        let (below, mut quality) = (merges.len(), None);
        for _ in 0..CHEAP_LEVEL_REPEATS {
            merges.truncate(below);
            let step = self.step(network, level.clone(), merges)?;
            if let Step::Top(reached) = self.ascend(step, 0, merges)?
                && std::mem::replace(&mut quality, reached) == reached
            {
                break;
            }
            level.membership = flatten(&merges[below..]);
        }
        Ok(quality)
    }

    /// Moves the nodes of one level, and records in `merges` how they are then merged.
    fn step(
        &mut self,
        network: &impl Network<Weight = W>,
        mut level: Level<W>,
        merges: &mut Vec<Vec<CommunityId>>,
    ) -> Result<Step<W>, DetectError> {
        let moved = merges.is_empty() && self.move_at_higher_resolution(network, &mut level)?;
        if !moved {
            self.move_nodes(network, self.quality, &mut level)?;
        }
        let Level {
            masses,
            mut membership,
        } = level;
        let communities = Groups::new(&mut membership);
        self.capped |= merges.len() == MAX_LEVELS;
        let is_last = communities.len() == masses.len() || merges.len() == MAX_LEVELS;
        let (mut parts, groups, membership) = if self.settings.refines && !is_last {
            let rng_seed = self.draw();
            let mut parts = refine(
                network,
                &masses,
                self.quality,
                &communities,
                rng_seed,
                &mut self.workers,
            )?;
            drop(communities);
            let groups = Groups::new(&mut parts);
            let community_of = |part| membership[groups.members_of(part)[0] as usize];
            let inherited = (0..groups.len()).map(community_of).collect();
            (parts, groups, inherited)
        } else {
            let alone = (0..communities.len() as CommunityId).collect();
            (membership, communities, alone)
        };
        if is_last || groups.len() == masses.len() {
            if self.settings.refines && groups.len() < masses.len() {
                parts = connected_parts(network, &groups, &mut self.workers)?;
            }
            let masses = community_masses(&masses, &parts).into_iter().map(W::into);
            let quality = self.quality.value(cut_weight(network, &parts), masses);
            merges.push(parts);
            return Ok(Step::Top(quality));
        }
        let coarse = Coarse::aggregate(network, &parts, &groups, &mut self.workers)?;
        let masses = community_masses(&masses, &parts);
        merges.push(parts);
        Ok(Step::Up(coarse, Level { masses, membership }))
    }

    /// Makes Leiden's first moves on a large graph at a higher resolution, and says if it made any.
    ///
    /// Otherwise the first communities to reach the hubs snowball into shapes that no later level
    /// undoes. From single nodes, what gains at the higher resolution gains at the true one too.
    fn move_at_higher_resolution(
        &mut self,
        network: &impl Network<Weight = W>,
        level: &mut Level<W>,
    ) -> Result<bool, DetectError> {
        const MIN_WORK: usize = 1 << 16;
        const RESOLUTION_FACTOR: f64 = 8.0;
        let Settings {
            refines,
            objective,
            resolution,
            ref start,
            ..
        } = *self.settings;
        let from_single_nodes = self.iterations == 0 && start.is_none();
        let large = network.work(network.node_count()) >= MIN_WORK;
        if !(refines && objective == Objective::Modularity && from_single_nodes && large) {
            return Ok(false);
        }
        self.move_nodes(
            network,
            Quality::new(self.graph, objective, RESOLUTION_FACTOR * resolution),
            level,
        )
    }

    /// Says whether any node moved.
    fn move_nodes(
        &mut self,
        network: &impl Network<Weight = W>,
        quality: Quality,
        level: &mut Level<W>,
    ) -> Result<bool, DetectError> {
        let (monitor, rng_seed) = (self.workers.monitor, self.draw());
        let mut rule = BestGain::new(quality, &level.masses, &level.membership);
        let mut moving = LocalMoving::new(network, &mut level.membership, &mut self.workers);
        let negligible = self.settings.tolerance * self.graph.total_weight();
        for index in 0..MAX_SWEEPS {
            monitor.checkpoint("moving nodes", self.iterations, self.settings.iterations)?;
            let sweep = moving.sweep(&mut rule, mix(rng_seed, index as u64))?;
            // In a dense graph the first sweeps gain little, though most nodes are still moving.
            if sweep.gain <= negligible && sweep.moves <= network.node_count() / 8 {
                return Ok(index > 0 || sweep.moves > 0);
            }
        }
        self.capped = true;
        Ok(true)
    }

    /// A fresh `rng_seed` for the next step.
    fn draw(&mut self) -> u64 {
        self.draws += 1;
        mix(self.rng_seed, self.draws)
    }
}

/// The community at the top of each node at the bottom.
fn flatten(merges: &[Vec<CommunityId>]) -> Vec<CommunityId> {
    let mut levels = merges.iter().rev();
    let top = levels.next().cloned().unwrap_or_default();
    levels.fold(top, |above, merged_into| {
        merged_into
            .iter()
            .map(|&node| above[node as usize])
            .collect()
    })
}

/// The weight of the edges between communities.
fn cut_weight(network: &impl Network, membership: &[CommunityId]) -> f64 {
    let leaving = |(node, &home): (usize, &CommunityId)| {
        (network.row(node as NodeId))
            .filter(|&(neighbor, _)| membership[neighbor as usize] != home)
            .map(|(_, weight)| weight.into())
            .sum::<f64>()
    };
    membership.iter().enumerate().map(leaving).sum::<f64>() / 2.0
}
