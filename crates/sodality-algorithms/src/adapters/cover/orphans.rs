//! Giving uncovered nodes to communities, by rounds of plurality votes among their neighbours.

use rayon::prelude::*;
use sodality_graph::{CommunityId, Cover, Graph, NodeId};

use crate::support::check::{self, Checked};
use crate::support::method::parameters;
use crate::{DetectError, Monitor};

/// Labels that are no community: a cover has fewer than these.
const NONE: CommunityId = CommunityId::MAX;
const SEVERAL: CommunityId = CommunityId::MAX - 1;
/// Two orphans can trade communities for ever, so each decides only this often.
const MAX_DECISIONS: u8 = 8;
/// Keeps a hub in thousands of communities from costing that much for each of its neighbours.
const MAX_VOTES_PER_NEIGHBOR: usize = 64;
/// A further community needs this many neighbours, since fewer arise by chance.
const MIN_FURTHER_NEIGHBORS: usize = 3;
const ORPHANS_BETWEEN_CHECKPOINTS: usize = 1 << 16;
const ORPHANS_PER_TASK: usize = 256;

parameters! {
    /// Gives each uncovered node, an orphan, to the community that holds most of its neighbours.
    ///
    /// Assignment spreads in rounds, and an orphan thinks again when its neighbours change, up to
    /// eight times. Ties go to the smaller community. At the end an orphan also joins the
    /// communities that are nearly as close as its best; see
    /// [`overlap_ratio`](Self::overlap_ratio). Covered nodes never move, and nodes with no path to
    /// a community stay unassigned.
    ///
    /// Neighbours count by the weight of their edge, each for its first 64 communities; loops are
    /// ignored. The cost is linear in the nodes, the memberships and the orphans' degrees.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
    /// use sodality::{Cover, Graph, OrphanAssignment};
    ///
    /// let path = Graph::from_edges([(0, 1), (1, 2), (2, 3), (3, 4), (4, 5)])?;
    /// let ends = Cover::from_communities(6, [[0], [5]])?;
    /// let whole = OrphanAssignment::new().apply(&path, &ends)?;
    /// assert!(whole.communities().eq([[0, 1, 2], [3, 4, 5]]));
    /// # Ok::<(), sodality_algorithms::DetectError>(())
    /// ```
    #[derive(Copy)]
    pub struct OrphanAssignment {
        /// An orphan also joins each community that has three of its neighbours and this ratio of
        /// the weight of its best. Default 0.6; above 1, each orphan joins one community.
        overlap_ratio: f64 = 0.6,
    }
}

impl OrphanAssignment {
    /// Assigns the orphans of a cover that you already have. The communities are numbered afresh.
    ///
    /// # Errors
    ///
    /// [`DetectError::InvalidParameter`], or [`DetectError::Graph`] for a cover of another size.
    pub fn apply(&self, graph: &Graph, cover: &Cover) -> Result<Cover, DetectError> {
        self.check()?;
        self.apply_with(graph, cover, &())
    }

    pub(crate) fn check(&self) -> Checked {
        check::positive("overlap_ratio", self.overlap_ratio)
    }

    pub(crate) fn apply_with(
        &self,
        graph: &Graph,
        cover: &Cover,
        monitor: &dyn Monitor,
    ) -> Result<Cover, DetectError> {
        check::node_count(graph, cover.node_count())?;
        let mut election = Election::new(graph, cover, self.overlap_ratio);
        let orphans: Vec<NodeId> = (graph.nodes())
            .filter(|&node| election.labels[node as usize] == NONE)
            .collect();
        let mut deciding = orphans.clone();
        while !deciding.is_empty() {
            let changed = election.round(&deciding, monitor)?;
            deciding = election.affected_by(&changed, &orphans);
        }
        let mut communities = election.memberships(&orphans);
        (communities.par_iter_mut().enumerate()).for_each(|(community, members)| {
            members.extend(cover.members(community as CommunityId));
            members.sort();
        });
        Ok(Cover::from_communities(cover.node_count(), communities)?)
    }
}

#[derive(Clone, Copy, Default)]
struct Voter {
    /// 0 for a covered node.
    decisions_left: u8,
    /// Whether a second community was close at the last decision.
    torn: bool,
    queued: bool,
}

/// What an orphan's neighbours in one community add up to.
#[derive(Clone, Copy)]
struct Votes {
    community: CommunityId,
    neighbors: u32,
    weight: f64,
}

struct Election<'a> {
    graph: &'a Graph,
    cover: &'a Cover,
    overlap_ratio: f64,
    /// Each node's one community, [`NONE`] or [`SEVERAL`].
    labels: Vec<CommunityId>,
    /// The communities of the nodes that have several. Never iterated.
    several: foldhash::HashMap<NodeId, Vec<CommunityId>>,
    voters: Vec<Voter>,
}

impl<'a> Election<'a> {
    fn new(graph: &'a Graph, cover: &'a Cover, overlap_ratio: f64) -> Self {
        let mut labels = vec![NONE; cover.node_count()];
        let mut several = foldhash::HashMap::<_, Vec<_>>::default();
        for (community, members) in (0..).zip(cover.communities()) {
            for &node in members {
                let label = &mut labels[node as usize];
                if *label == NONE {
                    *label = community;
                } else {
                    let list = several.entry(node).or_insert_with(|| vec![*label]);
                    list.extend((list.len() < MAX_VOTES_PER_NEIGHBOR).then_some(community));
                    *label = SEVERAL;
                }
            }
        }
        let voter = |&label| Voter {
            decisions_left: if label == NONE { MAX_DECISIONS } else { 0 },
            ..Voter::default()
        };
        Self {
            graph,
            cover,
            overlap_ratio,
            voters: labels.iter().map(voter).collect(),
            labels,
            several,
        }
    }

    /// Lets `orphans` decide, all on the labels as they were. Returns those that changed.
    fn round(
        &mut self,
        orphans: &[NodeId],
        monitor: &dyn Monitor,
    ) -> Result<Vec<NodeId>, DetectError> {
        let mut choices = Vec::with_capacity(orphans.len());
        for chunk in orphans.chunks(ORPHANS_BETWEEN_CHECKPOINTS) {
            monitor.checkpoint("assigning orphans", choices.len(), Some(orphans.len()))?;
            let choose = |tally: &mut Vec<Votes>, &orphan: &NodeId| {
                let mut chosen = self.choices(orphan, tally);
                (chosen.next().unwrap_or(NONE), chosen.next().is_some())
            };
            let tasks = chunk.par_iter().with_min_len(ORPHANS_PER_TASK);
            choices.par_extend(tasks.map_init(Vec::new, choose));
        }
        let mut changed = Vec::new();
        for (&orphan, (label, torn)) in orphans.iter().zip(choices) {
            let voter = &mut self.voters[orphan as usize];
            (voter.torn, voter.queued) = (torn, false);
            voter.decisions_left -= u8::from(label != NONE);
            if std::mem::replace(&mut self.labels[orphan as usize], label) != label {
                changed.push(orphan);
            }
        }
        Ok(changed)
    }

    /// The orphans that decide next: those beside a `changed` one, or all if that is most of them.
    fn affected_by(&mut self, changed: &[NodeId], orphans: &[NodeId]) -> Vec<NodeId> {
        let mut affected = Vec::new();
        let mut enqueue = |&node: &NodeId| {
            let voter = &mut self.voters[node as usize];
            if voter.decisions_left > 0 && !voter.queued {
                voter.queued = true;
                affected.push(node);
            }
        };
        if 4 * changed.len() > orphans.len() {
            orphans.iter().for_each(enqueue);
        } else {
            for &node in changed {
                self.graph.neighbors(node).iter().for_each(&mut enqueue);
            }
        }
        affected
    }

    /// The best community of `orphan`, then those that are close to it.
    fn choices<'t>(
        &self,
        orphan: NodeId,
        tally: &'t mut Vec<Votes>,
    ) -> impl Iterator<Item = CommunityId> + use<'t> {
        self.count_votes(orphan, tally);
        let own = self.labels[orphan as usize];
        let tie_break = |votes: &Votes| {
            let size = self.cover.members(votes.community).len();
            (votes.community != own, size, votes.community)
        };
        let best = tally.iter().copied().max_by(|one, other| {
            (one.weight.total_cmp(&other.weight))
                .then_with(|| tie_break(other).cmp(&tie_break(one)))
        });
        let min_weight = best.map_or(0.0, |best| best.weight * self.overlap_ratio);
        let best = best.map(|best| best.community);
        let close = tally.iter().filter(move |votes| {
            votes.neighbors as usize >= MIN_FURTHER_NEIGHBORS
                && votes.weight >= min_weight
                && Some(votes.community) != best
        });
        best.into_iter().chain(close.map(|votes| votes.community))
    }

    fn count_votes(&self, orphan: NodeId, tally: &mut Vec<Votes>) {
        let vote = |community, weight| Votes {
            community,
            neighbors: 1,
            weight,
        };
        // No branch depends on a label here, so that their cache misses overlap.
        tally.clear();
        tally.extend(
            (self.graph.weighted_neighbors(orphan))
                .map(|(neighbor, weight)| vote(self.labels[neighbor as usize], weight)),
        );
        for (position, &neighbor) in self.graph.neighbors(orphan).iter().enumerate() {
            if neighbor == orphan {
                tally[position].community = NONE;
            } else if tally[position].community == SEVERAL {
                let weight = tally[position].weight;
                tally.extend((self.several[&neighbor].iter()).map(|&each| vote(each, weight)));
            }
        }
        tally.retain(|votes| votes.community < SEVERAL);
        tally.sort_unstable_by_key(|votes| votes.community);
        tally.dedup_by(|next, sum| {
            let same = next.community == sum.community;
            if same {
                sum.neighbors += 1;
                sum.weight += next.weight;
            }
            same
        });
    }

    /// The orphans of each community, ascending.
    fn memberships(&self, orphans: &[NodeId]) -> Vec<Vec<NodeId>> {
        let mut communities = vec![Vec::new(); self.cover.community_count()];
        let mut tally = Vec::new();
        for &orphan in orphans {
            let label = self.labels[orphan as usize];
            if self.voters[orphan as usize].torn {
                for community in self.choices(orphan, &mut tally) {
                    communities[community as usize].push(orphan);
                }
            } else if label != NONE {
                communities[label as usize].push(orphan);
            }
        }
        communities
    }
}
