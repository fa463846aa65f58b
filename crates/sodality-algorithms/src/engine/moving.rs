//! Local moving that is parallel, exact and reproducible.
//!
//! A sweep deals its nodes into batches. The nodes of a batch choose in parallel, against a state
//! that nobody is changing. One thread then commits the choices in order. Each choice comes with
//! the few neighbours that precede it in its batch, so its gain is brought up to date without
//! reading its row again, and a move that no longer gains is put off to the next sweep.

use sodality_graph::{CommunityId, NodeId};

use super::schedule::{Dealer, NodeSet};
use super::team::Worker;
use super::{Network, Tally, Team, Weight};
use crate::DetectError;
use crate::support::prefetch::prefetch;

/// The row entries in a task: few enough that the threads finish a batch together.
const TASK_WORK: usize = 2048;
const MOST_TASKS: usize = 256;

/// How a node picks its community.
pub(crate) trait Rule<W>: Sync {
    /// Starts loading what the rule knows of a node and of a community.
    fn prefetch(&self, _node: NodeId, _community: CommunityId) {}

    /// Where the node would go, if anywhere. `tally` has its edges to other communities.
    fn choose(&self, around: &Surroundings, tally: &mut Tally<W>) -> Option<Choice>;

    /// Makes the move if it is still worth making, and returns where the node went and the gain.
    fn commit(
        &mut self,
        node: NodeId,
        home: CommunityId,
        choice: Choice,
    ) -> Option<(CommunityId, f64)>;
}

/// A node's edges, loops aside, by the community at their other end.
pub(crate) struct Surroundings {
    pub(crate) node: NodeId,
    pub(crate) home: CommunityId,
    pub(crate) home_weight: f64,
    pub(crate) foreign_weight: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub(crate) target: CommunityId,
    /// The node's weight to `target`, less its weight to its own community.
    pub(crate) lead: f64,
    /// The largest gain that rounding could explain.
    pub(crate) margin: f64,
}

struct Proposal {
    node: NodeId,
    home: CommunityId,
    choice: Choice,
    rival_count: usize,
}

/// A neighbour whose own move, if any, is committed between a node's choice and its move.
struct Rival<W> {
    node: NodeId,
    seen_in: CommunityId,
    weight: W,
}

/// What one task proposes.
#[derive(Default)]
#[repr(align(128))]
struct Proposals<W> {
    moves: Vec<Proposal>,
    /// Those of each move in turn.
    rivals: Vec<Rival<W>>,
}

/// What a sweep achieved.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sweep {
    pub(crate) moves: usize,
    pub(crate) gain: f64,
}

/// Sweeps over a network: first over all nodes, then over those near which something has changed.
pub(crate) struct LocalMoving<'a, 'm, N: Network> {
    network: &'a N,
    membership: &'a mut [CommunityId],
    team: &'a mut Team<'m, N::Weight>,
    pending: NodeSet,
    batches: Vec<Vec<NodeId>>,
    proposals: Vec<Proposals<N::Weight>>,
}

impl<'a, 'm, N: Network> LocalMoving<'a, 'm, N> {
    pub(crate) fn new(
        network: &'a N,
        membership: &'a mut [CommunityId],
        team: &'a mut Team<'m, N::Weight>,
    ) -> Self {
        for worker in &mut team.workers {
            worker.disturbed.reset(membership.len());
        }
        Self {
            network,
            pending: NodeSet::full(membership.len()),
            membership,
            team,
            batches: Vec::new(),
            proposals: Vec::new(),
        }
    }

    /// Visits the pending nodes once, in an order that `salt` picks.
    pub(crate) fn sweep(
        &mut self,
        rule: &mut impl Rule<N::Weight>,
        salt: u64,
    ) -> Result<Sweep, DetectError> {
        let work = self.network.work(self.pending.len());
        let dealer = Dealer::new(self.membership.len(), work, salt);
        let mut batches = std::mem::take(&mut self.batches);
        dealer.deal(&self.pending, &mut batches);
        self.pending.reset(self.membership.len());
        let mut sweep = Sweep::default();
        for batch in batches.iter().filter(|batch| !batch.is_empty()) {
            let task_count = self.propose(rule, batch, dealer)?;
            for task in 0..task_count {
                self.commit(rule, task, &mut sweep);
            }
        }
        for worker in &mut self.team.workers {
            self.pending.absorb(&mut worker.disturbed);
        }
        self.batches = batches;
        Ok(sweep)
    }

    /// Fills the first few lists of proposals, and returns how many.
    fn propose(
        &mut self,
        rule: &impl Rule<N::Weight>,
        batch: &[NodeId],
        dealer: Dealer,
    ) -> Result<usize, DetectError> {
        let work = self.network.work(batch.len());
        let task_len = batch
            .len()
            .div_ceil(work.div_ceil(TASK_WORK).min(MOST_TASKS));
        let task_count = batch.len().div_ceil(task_len);
        if self.proposals.len() < task_count {
            self.proposals.resize_with(task_count, Proposals::default);
        }
        let frozen = Frozen {
            network: self.network,
            membership: self.membership,
            rule,
            dealer,
        };
        self.team.share_after(
            |worker| batch.iter().for_each(|&node| worker.disturbed.remove(node)),
            work,
            (0..batch.len()).step_by(task_len).zip(&mut self.proposals),
            |worker, (start, proposals)| {
                frozen.visit(&batch[start..], task_len, worker, proposals);
                Ok(())
            },
        )?;
        Ok(task_count)
    }

    fn commit(&mut self, rule: &mut impl Rule<N::Weight>, task: usize, sweep: &mut Sweep) {
        let Proposals { moves, rivals } = &self.proposals[task];
        let mut rivals = rivals.iter();
        for (index, proposal) in moves.iter().enumerate() {
            if let Some(later) = moves.get(index + 8) {
                prefetch(self.membership, later.node as usize);
                rule.prefetch(later.node, later.home);
                rule.prefetch(later.node, later.choice.target);
            }
            let (node, home, mut choice) = (proposal.node, proposal.home, proposal.choice);
            let side =
                |community| i32::from(community == choice.target) - i32::from(community == home);
            for rival in rivals.by_ref().take(proposal.rival_count) {
                let shift = side(self.membership[rival.node as usize]) - side(rival.seen_in);
                choice.lead += f64::from(shift) * rival.weight.into();
                // The rival did not know that it would be left behind, or be worth following.
                self.pending.insert_if(shift != 0, rival.node);
                self.pending.insert_if(shift != 0, node);
            }
            if let Some((target, gain)) = rule.commit(node, home, choice) {
                self.membership[node as usize] = target;
                sweep.moves += 1;
                sweep.gain += gain;
            } else {
                self.pending.insert_if(true, node);
            }
        }
    }
}

/// The state against which a batch chooses.
struct Frozen<'a, N, R> {
    network: &'a N,
    membership: &'a [CommunityId],
    rule: &'a R,
    dealer: Dealer,
}

impl<N: Network, R: Rule<N::Weight>> Frozen<'_, N, R> {
    /// Lets the first `count` of `nodes` choose.
    fn visit(
        &self,
        nodes: &[NodeId],
        count: usize,
        worker: &mut Worker<N::Weight>,
        proposals: &mut Proposals<N::Weight>,
    ) {
        proposals.moves.clear();
        proposals.rivals.clear();
        for (index, &node) in nodes.iter().enumerate().take(count) {
            self.network.look_ahead(&nodes[index..], self.membership);
            if let Some(&later) = nodes.get(index + 8) {
                prefetch(self.membership, later as usize);
            }
            if let Some(&next) = nodes.get(index + 3) {
                self.rule.prefetch(next, self.membership[next as usize]);
            }
            let around = self.survey(node, &mut worker.tally);
            if let Some(choice) = self.rule.choose(&around, &mut worker.tally) {
                let rival_count = self.announce(
                    node,
                    choice.target,
                    &mut worker.disturbed,
                    &mut proposals.rivals,
                );
                proposals.moves.push(Proposal {
                    node,
                    home: around.home,
                    choice,
                    rival_count,
                });
            }
        }
    }

    /// No branch here depends on a community, so the cache misses of a row overlap.
    #[inline]
    fn survey(&self, node: NodeId, tally: &mut Tally<N::Weight>) -> Surroundings {
        let membership = self.membership;
        let home = membership[node as usize];
        let (mut total, mut foreign_weight) = (N::Weight::ZERO, N::Weight::ZERO);
        tally.clear();
        tally.extend(self.network.row(node).map(|(neighbor, weight)| {
            let community = membership[neighbor as usize];
            let foreign = weight.only_if(community != home);
            total += weight.only_if(neighbor != node);
            foreign_weight += foreign;
            (community, foreign)
        }));
        Surroundings {
            node,
            home,
            home_weight: (total - foreign_weight).into(),
            foreign_weight: foreign_weight.into(),
        }
    }

    /// Marks the neighbours that the move would give cause to look again, and counts its rivals.
    #[inline]
    fn announce(
        &self,
        node: NodeId,
        target: CommunityId,
        disturbed: &mut NodeSet,
        rivals: &mut Vec<Rival<N::Weight>>,
    ) -> usize {
        let (dealer, membership) = (self.dealer, self.membership);
        let (batch, earlier_rivals) = (dealer.batch_of(node), rivals.len());
        for (neighbor, weight) in self.network.row(node) {
            let seen_in = membership[neighbor as usize];
            disturbed.insert_if(seen_in != target, neighbor);
            if dealer.batch_of(neighbor) == batch {
                std::hint::cold_path();
                if neighbor < node {
                    rivals.push(Rival {
                        node: neighbor,
                        seen_in,
                        weight,
                    });
                }
            }
        }
        rivals.len() - earlier_rivals
    }
}
