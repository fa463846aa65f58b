//! The loop of the multilevel methods: move nodes, merge them, and repeat on the merged network.
//!
//! **Louvain's iteration** (Blondel and others 2008) merges whole communities, and ends at the top.
//!
//! **Leiden's** (Traag, Waltman and van Eck 2019) merges the parts that [`super::refine`] finds.
//! No step of it lowers the quality, and it ends by splitting what is not connected.
//!
//! **Departures**, each of which buys more quality for its time than the plain loop does:
//!
//! - From single nodes, the two lowest levels of a large network merge whole communities, found at
//!   a higher resolution. That shrinks the network soonest, and keeps the first communities that
//!   reach a hub from snowballing. What gains at a higher resolution gains at the true one too.
//! - A costly level gets only a few sweeps on the way up, and a few more on the way down, when its
//!   nodes can see the communities that formed above (Rotta and Noack 2011). The nodes of the graph
//!   itself move last, until none gains.
//! - The levels that cost little are climbed several times. They shape the large communities.

use sodality_graph::CommunityId;

use super::groups::{Groups, alone, renumber};
use super::problem::{Moves, Problem};
use super::vetoes::Vetoes;
use super::workers::Workers;
use crate::DetectError;
use crate::support::rng::mix;

/// Bounds that only a graph built for the purpose would reach.
const MAX_ITERATIONS: usize = 10_000;
const MAX_LEVELS: usize = 200;

/// A level is cheap if it costs less than this share of the first, or than so many row entries.
const CHEAP_LEVEL_DIVISOR: usize = 8;
const NEGLIGIBLE_WORK: usize = 1 << 12;
/// How often the cheap levels are climbed, from single nodes and from a start.
const CHEAP_CLIMBS: [usize; 2] = [3, 2];
/// Leiden's sweeps on a costly level: the first from single nodes, any other, and on the way down.
const OPENING_SWEEPS: usize = 2;
const RISING_SWEEPS: usize = 3;
const FALLING_SWEEPS: usize = 2;
const UNTIL_SETTLED: usize = usize::MAX;
/// How much finer the tolerance of the last moves is.
const SETTLING_DIVISOR: f64 = 200.0;
/// A smaller network is opened at its true resolution.
const MIN_OPENING_WORK: usize = 1 << 16;

/// The row entries that the levels waiting for the way down may take, in all. On a large network
/// they would otherwise set the peak of memory, for a gain in the fourth decimal place.
fn room_beside(first: &dyn Problem) -> usize {
    const UNNOTICED_ROOM: usize = 1 << 20;
    first.work().min(UNNOTICED_ROOM).max(first.work() / 4)
}

/// How to climb.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plan {
    /// Leiden refines the communities before it merges them; Louvain does not.
    pub(crate) refines: bool,
    /// `None` runs until an iteration changes nothing.
    pub(crate) iterations: Option<usize>,
    /// An iteration that gains less than this many units is the last.
    pub(crate) min_gain: f64,
    /// See [`Moves::tolerance`].
    pub(crate) tolerance: f64,
    /// Multiplies the resolution throughout.
    pub(crate) sharpness: f64,
    /// Multiplies it once more, on the first two levels from single nodes.
    pub(crate) opening: f64,
    /// Whether to fill [`Outcome::merges`].
    pub(crate) records_merges: bool,
    /// Whether to fill [`Outcome::survey`].
    pub(crate) surveys: bool,
}

/// Where a climb ended.
#[derive(Clone, Default)]
pub(crate) struct Outcome {
    /// Numbered in order of their lowest node.
    pub(crate) membership: Vec<CommunityId>,
    pub(crate) value: f64,
    pub(crate) iterations: usize,
    pub(crate) capped: bool,
    /// For each level of Louvain's last iteration, the node above each of its nodes.
    pub(crate) merges: Vec<Vec<CommunityId>>,
    /// The [`Problem::balance`] of the higher levels of the last iteration, the top one last.
    pub(crate) survey: Vec<[f64; 2]>,
}

/// A level that has been merged into the one above it.
struct Rung {
    /// Kept for the way down, unless it is the first level or too large.
    level: Option<Level>,
    parts: Vec<CommunityId>,
}

struct Level {
    problem: Box<dyn Problem>,
    vetoes: Option<Vetoes>,
}

/// What an ascent starts from.
#[derive(Clone, Copy, PartialEq)]
enum Footing {
    SingleNodes,
    /// Communities whose nodes may still want to move.
    Start,
    /// The last iteration's result.
    Settled,
    /// A cheap level, within another ascent.
    Cheap,
}

/// One search's state.
pub(crate) struct Climber<'a> {
    pub(crate) plan: Plan,
    pub(crate) workers: Workers<'a>,
    rng_seed: u64,
    draws: u64,
    outcome: Outcome,
}

impl<'a> Climber<'a> {
    pub(crate) fn new(plan: Plan, rng_seed: u64, workers: Workers<'a>) -> Self {
        Self {
            plan,
            workers,
            rng_seed,
            draws: 0,
            outcome: Outcome::default(),
        }
    }

    /// A fresh `rng_seed` for the next step.
    pub(crate) fn draw(&mut self) -> u64 {
        self.draws += 1;
        mix(self.rng_seed, self.draws)
    }

    /// Runs every iteration, from `start` or from single nodes.
    pub(crate) fn run(
        &mut self,
        problem: &dyn Problem,
        vetoes: Option<&Vetoes>,
        start: Option<Vec<CommunityId>>,
    ) -> Result<Outcome, DetectError> {
        let (plan, monitor) = (self.plan, self.workers.monitor);
        let mut footing = if start.is_some() {
            Footing::Start
        } else {
            Footing::SingleNodes
        };
        let mut membership = start.unwrap_or_else(|| alone(problem.node_count()));
        renumber(&mut membership);
        self.outcome = Outcome::default();
        let mut reached = f64::NEG_INFINITY;
        for iteration in 1.. {
            monitor.checkpoint("moving nodes", iteration - 1, plan.iterations)?;
            let is_last = iteration == plan.iterations.unwrap_or(MAX_ITERATIONS);
            let before = membership.clone();
            self.outcome.merges.clear();
            self.outcome.survey.clear();
            let mut value = self.ascend(problem, vetoes, &mut membership, footing)?;
            // The next iteration takes the first one's communities apart in any case.
            let is_rough = footing == Footing::SingleNodes && !is_last && membership != before;
            if plan.refines && !is_rough {
                value = self.settle(problem, vetoes, &mut membership, value)?;
            }
            renumber(&mut membership);
            let stalled = plan.min_gain > 0.0 && value - reached < plan.min_gain * problem.unit();
            let stable = stalled || membership == before;
            (reached, footing) = (value, Footing::Settled);
            if stable || is_last {
                self.outcome.capped |= !stable && plan.iterations.is_none();
                self.outcome.iterations = iteration;
                break;
            }
        }
        Ok(Outcome {
            membership,
            value: reached,
            ..std::mem::take(&mut self.outcome)
        })
    }

    /// Moves the lowest nodes until none gains, and splits what is not connected.
    fn settle(
        &mut self,
        problem: &dyn Problem,
        vetoes: Option<&Vetoes>,
        membership: &mut Vec<CommunityId>,
        value: f64,
    ) -> Result<f64, DetectError> {
        let mut moves = self.moves(vetoes, 1.0, UNTIL_SETTLED);
        // The last sweeps visit few nodes, and without them a leaf could be left behind by its hub.
        moves.tolerance /= SETTLING_DIVISOR;
        let value = value + self.move_nodes(problem, membership, moves)?;
        if !problem.favours_connected() {
            return Ok(value);
        }
        let communities = Groups::new(membership);
        *membership = problem.connected_parts(&communities, &mut self.workers)?;
        Ok(if renumber(membership) == communities.len() {
            value
        } else {
            problem.value(membership, self.plan.sharpness)
        })
    }

    /// Goes up to the top and down again, all but the first level, and returns the quality.
    fn ascend(
        &mut self,
        first: &dyn Problem,
        first_vetoes: Option<&Vetoes>,
        membership: &mut Vec<CommunityId>,
        footing: Footing,
    ) -> Result<f64, DetectError> {
        let refines = self.plan.refines;
        let is_outer = refines && footing != Footing::Cheap;
        let cheap = (first.work() / CHEAP_LEVEL_DIVISOR).max(NEGLIGIBLE_WORK);
        let mut room = if refines { room_beside(first) } else { 0 };
        let (mut rungs, mut level) = (Vec::<Rung>::new(), None::<Level>);
        let mut value = loop {
            let (problem, vetoes) = match &level {
                Some(level) => (&*level.problem, level.vetoes.as_ref()),
                None => (first, first_vetoes),
            };
            let depth = rungs.len();
            if is_outer && depth > 0 && problem.work() < cheap {
                break self.climb_cheap_levels(problem, vetoes, membership, footing)?;
            }
            let step = self.step(problem, vetoes, membership, footing, depth, first.work())?;
            self.outcome.capped |= depth == MAX_LEVELS;
            let Some((parts, groups)) = step.filter(|_| depth < MAX_LEVELS) else {
                self.survey(problem, membership);
                break problem.value(membership, self.plan.sharpness);
            };
            *membership = groups.inherited(membership);
            let above = Level {
                problem: problem.aggregate(&parts, &groups, &mut self.workers)?,
                vetoes: vetoes.map(|vetoes| vetoes.merged(&parts)),
            };
            let is_slight =
                8 * groups.len() <= first.node_count() || above.problem.work() < NEGLIGIBLE_WORK;
            if self.plan.surveys && is_slight {
                self.survey(&*above.problem, &alone(groups.len()));
            }
            let level = level
                .replace(above)
                .filter(|level| level.problem.work() <= room);
            room -= level.as_ref().map_or(0, |level| level.problem.work());
            rungs.push(Rung { level, parts });
        };
        drop(level);
        while let Some(Rung { level, parts }) = rungs.pop() {
            *membership = parts
                .iter()
                .map(|&part| membership[part as usize])
                .collect();
            if let Some(Level { problem, vetoes }) = level {
                let moves = self.moves(vetoes.as_ref(), 1.0, FALLING_SWEEPS);
                value += self.move_nodes(&*problem, membership, moves)?;
            }
            if self.plan.records_merges {
                self.outcome.merges.insert(0, parts);
            }
        }
        Ok(value)
    }

    fn climb_cheap_levels(
        &mut self,
        problem: &dyn Problem,
        vetoes: Option<&Vetoes>,
        membership: &mut Vec<CommunityId>,
        footing: Footing,
    ) -> Result<f64, DetectError> {
        let mut value = f64::NAN;
        for _ in 0..CHEAP_CLIMBS[usize::from(footing != Footing::SingleNodes)] {
            let reached = self.ascend(problem, vetoes, membership, Footing::Cheap)?;
            if std::mem::replace(&mut value, reached) == reached {
                break;
            }
        }
        Ok(value)
    }

    /// Moves the nodes of one level, and returns the parts to merge, unless each is one node.
    fn step(
        &mut self,
        problem: &dyn Problem,
        vetoes: Option<&Vetoes>,
        membership: &mut [CommunityId],
        footing: Footing,
        depth: usize,
        first_work: usize,
    ) -> Result<Option<(Vec<CommunityId>, Groups)>, DetectError> {
        let Plan {
            refines, opening, ..
        } = self.plan;
        let opens = footing == Footing::SingleNodes && depth < 2 && first_work >= MIN_OPENING_WORK;
        let (sharpness, sweeps) = match (footing, depth) {
            _ if !refines => (1.0, UNTIL_SETTLED),
            (_, 0) if opens => (opening, OPENING_SWEEPS),
            _ if opens => (opening, RISING_SWEEPS),
            (Footing::Settled, 0) => (1.0, 0),
            (Footing::Cheap, _) | (_, 0) => (1.0, UNTIL_SETTLED),
            _ => (1.0, RISING_SWEEPS),
        };
        if sweeps > 0 {
            let moves = self.moves(vetoes, sharpness, sweeps);
            if self.move_nodes(problem, membership, moves)? == 0.0 && sharpness > 1.0 {
                let moves = self.moves(vetoes, 1.0, sweeps);
                self.move_nodes(problem, membership, moves)?;
            }
        }
        let (communities, node_count) = (Groups::new(membership), problem.node_count());
        if communities.len() == node_count {
            return Ok(None);
        }
        if refines && !opens {
            let (sharpness, rng_seed) = (self.plan.sharpness, self.draw());
            let mut parts = problem.refine(&communities, sharpness, rng_seed, &mut self.workers)?;
            let groups = Groups::new(&mut parts);
            // A refinement that merges next to nothing would only add levels.
            if groups.len() < node_count - (node_count - communities.len()) / 16 {
                return Ok(Some((parts, groups)));
            }
        }
        Ok(Some((membership.to_vec(), communities)))
    }

    fn survey(&mut self, problem: &dyn Problem, membership: &[CommunityId]) {
        if self.plan.surveys {
            self.outcome.survey.push(problem.balance(membership));
        }
    }

    fn moves<'v>(
        &mut self,
        vetoes: Option<&'v Vetoes>,
        sharpness: f64,
        sweeps: usize,
    ) -> Moves<'v> {
        Moves {
            sharpness: sharpness * self.plan.sharpness,
            tolerance: self.plan.tolerance,
            sweeps,
            vetoes,
            rng_seed: self.draw(),
        }
    }

    /// Returns the gain.
    fn move_nodes(
        &mut self,
        problem: &dyn Problem,
        membership: &mut [CommunityId],
        moves: Moves,
    ) -> Result<f64, DetectError> {
        let (gain, finished) = problem.move_nodes(membership, moves, &mut self.workers)?;
        self.outcome.capped |= !finished;
        Ok(gain)
    }
}
