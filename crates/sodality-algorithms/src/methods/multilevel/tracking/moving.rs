//! The one step of a repair: a node, or a group of them, moves to where it gains most.
//!
//! A group moves only to a community that it has an edge to, or to a new one, and what it leaves
//! behind is searched for loose pieces. So communities that were connected stay so.

use sodality_graph::NodeId;

use super::pieces::loose_pieces;
use super::queue::Queue;
use super::state::{Slot, State};
use crate::engine::ROUNDING;
use crate::methods::multilevel::objective::Objective;
use crate::support::sparse::SparseMap;
use crate::{DetectError, Monitor};

/// A repair gives up after reading this many row entries for each node and edge of the graph.
const WORK_PER_ITEM: usize = 32;
/// The row entries between two questions to the monitor.
const POLL_WORK: usize = 1 << 14;

/// Why a repair ended early.
pub(super) enum Stop {
    Failed(DetectError),
    NeedsWholePass,
}

impl From<DetectError> for Stop {
    fn from(error: DetectError) -> Self {
        Self::Failed(error)
    }
}

/// Tables by node or slot. They outlive a batch, as making them takes O(n).
#[derive(Clone, Default)]
pub(super) struct Scratch {
    /// The nodes that may want to move.
    pub(super) frontier: Queue,
    /// The communities that may be due for a review.
    pub(super) worn: Queue,
    pub(super) marks: SparseMap<u32>,
    /// The weight from the group that was last weighed to each community.
    pub(super) links: SparseMap<f64>,
}

/// Some members of one community.
pub(super) struct Group<'a> {
    nodes: &'a [NodeId],
    home: Slot,
    volume: f64,
    size: f64,
    has_fixed: bool,
}

pub(super) struct Mover<'a> {
    pub(super) state: &'a mut State,
    pub(super) scratch: &'a mut Scratch,
    pub(super) monitor: &'a dyn Monitor,
    work: usize,
}

impl<'a> Mover<'a> {
    pub(super) fn new(
        state: &'a mut State,
        scratch: &'a mut Scratch,
        monitor: &'a dyn Monitor,
    ) -> Self {
        scratch.frontier.clear();
        scratch.worn.clear();
        Self {
            state,
            scratch,
            monitor,
            work: 0,
        }
    }

    pub(super) fn spend(&mut self, work: usize) -> Result<(), Stop> {
        let polls = self.work / POLL_WORK;
        self.work += work;
        if self.work / POLL_WORK > polls {
            self.monitor.stop_if_cancelled()?;
            if self.work / WORK_PER_ITEM > self.state.item_count() {
                return Err(Stop::NeedsWholePass);
            }
        }
        Ok(())
    }

    /// Sums up a group, and leaves its links in the scratch.
    fn weigh<'n>(&mut self, nodes: &'n [NodeId]) -> Result<Group<'n>, Stop> {
        let (state, Scratch { marks, links, .. }) = (&*self.state, &mut *self.scratch);
        marks.clear();
        links.clear();
        nodes.iter().for_each(|&node| _ = marks.slot(node));
        let (mut volume, mut work) = (0.0, nodes.len());
        for &node in nodes {
            for (other, weight) in state.graph.row(node) {
                work += 1;
                volume += if other == node { 2.0 * weight } else { weight };
                if other != node && (nodes.len() == 1 || marks.find(other).is_none()) {
                    *links.entry(state.slot_of(other)) += weight;
                }
            }
        }
        let group = Group {
            nodes,
            home: state.slot_of(nodes[0]),
            volume,
            size: nodes.iter().map(|&node| state.nodes[node].size).sum(),
            has_fixed: nodes.iter().any(|&node| state.nodes[node].is_fixed),
        };
        self.spend(work)?;
        Ok(group)
    }

    fn link_to(&self, slot: Slot) -> f64 {
        let links = &self.scratch.links;
        links.find(slot).map_or(0.0, |place| links.values[place])
    }

    /// Where the group gains most within the limits, if anywhere: `Some(None)` is a new community.
    /// One that `must_leave` takes the least loss.
    fn choose(&self, group: &Group, must_leave: bool) -> Option<Option<Slot>> {
        let (state, rules) = (&*self.state, self.state.rules);
        let home = state.communities[group.home];
        let is_whole = group.nodes.len() == home.nodes;
        let surplus = (rules.count).map(|count| state.totals.community_count.cmp(&count));
        let may_leave = match is_whole {
            true => surplus.is_none_or(|surplus| surplus.is_gt()),
            false => !group.has_fixed && home.size - group.size >= rules.min_size,
        };
        if !may_leave || group.volume == 0.0 && is_whole {
            return None;
        }
        let charge = |volume: f64, nodes: usize| match rules.objective {
            Objective::Modularity if group.volume == 0.0 => 0.0,
            Objective::Modularity => {
                rules.resolution * (group.volume / (2.0 * state.totals.weight) * volume)
            }
            Objective::ConstantPotts => {
                rules.resolution * (group.nodes.len() as f64 * nodes as f64)
            }
        };
        let staying = match is_whole {
            _ if must_leave => f64::NEG_INFINITY,
            true => 0.0,
            false => {
                self.link_to(group.home)
                    - charge(home.volume - group.volume, home.nodes - group.nodes.len())
            }
        };
        let (mut best, mut choice) = (staying + ROUNDING * group.volume, None);
        let may_found =
            group.size >= rules.min_size && surplus.is_none_or(|surplus| surplus.is_lt());
        if !is_whole && may_found && best < 0.0 {
            (best, choice) = (0.0, Some(None));
        }
        for (slot, &link) in self.scratch.links.iter() {
            let there = &state.communities[slot];
            let fits = there.size + group.size <= rules.max_size
                && !(group.has_fixed && there.fixed_nodes > 0);
            let gain = link - charge(there.volume, there.nodes);
            if slot != group.home && fits && gain > best {
                (best, choice) = (gain, Some(Some(slot)));
            }
        }
        choice
    }

    /// Moves the group that was last weighed.
    fn transfer(&mut self, group: &Group, from: Slot, to: Slot) {
        self.state.totals.inside += self.link_to(to) - self.link_to(from);
        self.state.communities[from].volume -= group.volume;
        self.state.communities[to].volume += group.volume;
        for &node in group.nodes {
            self.state.unlink(node);
            self.state.link(node, to);
        }
    }

    /// The nodes of a community that are next to a group.
    fn border(&self, group: &Group, slot: Slot) -> Vec<NodeId> {
        let rows = (group.nodes.iter()).flat_map(|&node| self.state.graph.row(node));
        let mut border: Vec<_> = rows.map(|(other, _)| other).collect();
        border.retain(|&other| self.state.slot_of(other) == slot);
        border.sort_unstable();
        border.dedup();
        border
    }

    /// Puts the neighbours of a group that has moved on the frontier, but for those that it joined.
    fn wake_neighbors(&mut self, nodes: &[NodeId]) {
        let slot = self.state.slot_of(nodes[0]);
        for (other, _) in nodes.iter().flat_map(|&node| self.state.graph.row(node)) {
            if self.state.slot_of(other) != slot {
                self.scratch.frontier.push(other);
            }
        }
    }

    /// Moves members of one community if they gain by it, or `must_leave`. Says whether they moved.
    pub(super) fn try_move(&mut self, nodes: &[NodeId], must_leave: bool) -> Result<bool, Stop> {
        let group = self.weigh(nodes)?;
        let Some(choice) = self.choose(&group, must_leave) else {
            return Ok(false);
        };
        let target = choice.unwrap_or_else(|| self.state.communities.push());
        if nodes.len() == self.state.communities[group.home].nodes {
            self.merge(&group, target)?;
            return Ok(true);
        }
        self.transfer(&group, group.home, target);
        let pieces = self.search(&self.border(&group, group.home), false)?;
        let rules = self.state.rules;
        if !pieces.is_empty() && (rules.min_size > 0.0 || rules.count.is_some()) {
            self.transfer(&group, target, group.home);
            return Ok(false);
        }
        self.wake_neighbors(nodes);
        self.detach(&pieces)?;
        Ok(true)
    }

    /// Joins a whole community to another. Fixed nodes never leave their slot, so it may be the
    /// other that moves.
    fn merge(&mut self, group: &Group, target: Slot) -> Result<(), Stop> {
        if group.has_fixed {
            let members = self.state.members(target);
            let other = self.weigh(&members)?;
            return self.merge(&other, group.home);
        }
        self.transfer(group, group.home, target);
        self.wake_neighbors(group.nodes);
        self.state.communities[target].wear += group.volume;
        self.scratch.worn.push(target);
        Ok(())
    }

    /// See [`loose_pieces`].
    pub(super) fn search(
        &mut self,
        starts: &[NodeId],
        lost_anchor: bool,
    ) -> Result<Vec<Vec<NodeId>>, Stop> {
        let (pieces, work) = loose_pieces(self.state, starts, lost_anchor, &mut self.scratch.marks);
        self.spend(work)?;
        Ok(pieces)
    }

    /// Makes each piece a community, which is due for a review as it may want to join another.
    pub(super) fn detach(&mut self, pieces: &[Vec<NodeId>]) -> Result<(), Stop> {
        for piece in pieces {
            let (group, slot) = (self.weigh(piece)?, self.state.communities.push());
            self.transfer(&group, group.home, slot);
            self.state.communities[slot].wear = group.volume;
            self.scratch.worn.push(slot);
        }
        Ok(())
    }

    /// Takes a node out of its community, whatever the limits, and leaves it in one of its own.
    pub(super) fn evict(&mut self, node: NodeId) -> Result<(), Stop> {
        let nodes = [node];
        let (group, slot) = (self.weigh(&nodes)?, self.state.communities.push());
        self.transfer(&group, group.home, slot);
        self.wake_neighbors(&nodes);
        let home = &mut self.state.communities[group.home];
        home.wear += group.volume;
        let lost_anchor = group.has_fixed && home.fixed_nodes > 0;
        let pieces = self.search(&self.border(&group, group.home), lost_anchor)?;
        self.detach(&pieces)
    }
}
