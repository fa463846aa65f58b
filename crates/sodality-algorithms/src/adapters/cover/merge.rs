//! Dropping near-duplicate communities: a greedy selection, by falling cohesion.

use rayon::prelude::*;
use sodality_graph::{CommunityId, Cover, Graph, NodeId};

use crate::support::check::{self, Checked};
use crate::support::cohesion::Cohesion;
use crate::support::intersection::for_each_common;
use crate::support::method::parameters;
use crate::{DetectError, Monitor};

const STAGE: &str = "merging duplicates";
const COMMUNITIES_BETWEEN_CHECKPOINTS: usize = 1024;

parameters! {
    /// Keeps the most cohesive of each group of near-duplicate communities.
    ///
    /// The cohesion of a set is the share of its degree that stays inside it, less its share of the
    /// graph's degree. Communities are taken by falling cohesion, and one is dropped if
    ///
    /// - its Jaccard index with a kept one reaches [`similarity`](Self::similarity), or
    /// - more than [`max_covered`](Self::max_covered) of its nodes are in kept ones, unless it stands
    ///   on edges of its own: counting only the edges that no kept community has, it must be half as
    ///   cohesive as those that hold its nodes. That spares true communities under heavy overlap.
    ///
    /// Nothing is united, since unions snowball where communities are blurred. It uses weights, and
    /// a loop counts only towards degrees. The cost is about the degrees of the communities that
    /// overlap, plus a comparison for each pair that shares one of the less popular half of its
    /// nodes.
    ///
    /// ```
    /// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
    /// use sodality::{Cover, DuplicateMerge, Graph};
    ///
    /// let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)])?;
    /// let found = Cover::from_communities(6, [vec![0, 1, 2], vec![0, 1, 2, 3], vec![3, 4, 5]])?;
    /// let merged = DuplicateMerge::new().apply(&graph, &found)?;
    /// assert!(merged.communities().eq([[0, 1, 2], [3, 4, 5]]));
    /// # Ok::<(), sodality_algorithms::DetectError>(())
    /// ```
    #[derive(Copy)]
    pub struct DuplicateMerge {
        /// The Jaccard index from which two communities are duplicates: above 0, at most 1. Default
        /// 0.5.
        similarity: f64 = 0.5,

        /// The share of a community's nodes that may be in kept ones before it must stand on its
        /// own edges, from 0 to 1. Default 0.5; 1 turns the rule off.
        max_covered: f64 = 0.5,
    }
}

impl DuplicateMerge {
    /// Merges a cover that you already have. The communities are numbered afresh.
    ///
    /// # Errors
    ///
    /// [`DetectError::InvalidParameter`], or [`DetectError::Graph`] for a cover of another size.
    pub fn apply(&self, graph: &Graph, cover: &Cover) -> Result<Cover, DetectError> {
        self.check()?;
        self.apply_with(graph, cover, &())
    }

    pub(crate) fn check(&self) -> Checked {
        check::positive_up_to("similarity", self.similarity, 1.0)?;
        check::within("max_covered", self.max_covered, 0.0..=1.0)
    }

    pub(crate) fn apply_with(
        &self,
        graph: &Graph,
        cover: &Cover,
        monitor: &dyn Monitor,
    ) -> Result<Cover, DetectError> {
        check::node_count(graph, cover.node_count())?;
        let mut selection = Selection::new(graph, cover);
        let contested = selection.rank_contested(monitor)?;
        for (done, &community) in contested.iter().enumerate() {
            if done % 16 == 0 {
                monitor.checkpoint(STAGE, done, Some(contested.len()))?;
            }
            if selection.has_duplicate(community, self.similarity)
                || selection.is_explained(community, self.max_covered)
            {
                selection.dropped[community as usize] = true;
            } else {
                selection.keep(community);
            }
        }
        let survivors = (cover.communities().zip(&selection.dropped))
            .filter(|&(_, &dropped)| !dropped)
            .map(|(members, _)| members.iter().copied());
        Ok(Cover::from_communities(cover.node_count(), survivors)?)
    }
}

struct Selection<'a> {
    cover: &'a Cover,
    cohesion: Cohesion<'a>,
    cohesions: Vec<f64>,
    dropped: Vec<bool>,
    /// For each node, its number of communities, up to 2.
    memberships: Vec<u8>,
    /// The kept communities of each node that has several, best first. Never iterated.
    holders: foldhash::HashMap<NodeId, Vec<CommunityId>>,
}

impl<'a> Selection<'a> {
    fn new(graph: &'a Graph, cover: &'a Cover) -> Self {
        let mut memberships = vec![0u8; cover.node_count()];
        for &node in cover.communities().flatten() {
            memberships[node as usize] = 2.min(memberships[node as usize] + 1);
        }
        Self {
            cover,
            cohesion: Cohesion::new(graph),
            cohesions: vec![0.0; cover.community_count()],
            dropped: vec![false; cover.community_count()],
            memberships,
            holders: foldhash::HashMap::default(),
        }
    }

    fn is_shared(&self, node: NodeId) -> bool {
        self.memberships[node as usize] > 1
    }

    /// The communities that overlap another, most cohesive first. The others are safe.
    fn rank_contested(&mut self, monitor: &dyn Monitor) -> Result<Vec<CommunityId>, DetectError> {
        let (count, mut ranked) = (self.cover.community_count(), Vec::new());
        for first in (0..count).step_by(COMMUNITIES_BETWEEN_CHECKPOINTS) {
            monitor.checkpoint("ranking communities", first, Some(count))?;
            let end = count.min(first + COMMUNITIES_BETWEEN_CHECKPOINTS);
            let score = |community| {
                let members = self.cover.members(community);
                (members.iter().any(|&node| self.is_shared(node)))
                    .then(|| (community, self.cohesion.of(members)))
            };
            let communities = (first as CommunityId..end as CommunityId).into_par_iter();
            ranked.par_extend(communities.filter_map(score));
        }
        ranked.sort_by(|one, other| other.1.total_cmp(&one.1));
        for &(community, cohesion) in &ranked {
            self.cohesions[community as usize] = cohesion;
        }
        Ok(ranked.into_iter().map(|(community, _)| community).collect())
    }

    fn holders_of(&self, node: NodeId) -> &[CommunityId] {
        if self.is_shared(node) {
            self.holders.get(&node).map_or(&[], Vec::as_slice)
        } else {
            &[]
        }
    }

    fn keep(&mut self, community: CommunityId) {
        for &node in self.cover.members(community) {
            if self.is_shared(node) {
                self.holders.entry(node).or_default().push(community);
            }
        }
    }

    fn has_duplicate(&self, community: CommunityId, similarity: f64) -> bool {
        let members = self.cover.members(community);
        // A duplicate shares at least `min_common` members, so it is among the holders of any
        // `len − min_common + 1` of them. Those with the fewest holders give the fewest candidates.
        let min_common = ((similarity * members.len() as f64 - 1e-6).ceil() as usize).max(1);
        let mut lists: Vec<_> = members.iter().map(|&node| self.holders_of(node)).collect();
        lists.sort_unstable_by_key(|list| list.len());
        let mut candidates = lists[..=members.len() - min_common].concat();
        candidates.sort_unstable();
        candidates.dedup();
        candidates.into_iter().any(|candidate| {
            let (other, mut common) = (self.cover.members(candidate), 0);
            for_each_common(members, other, |_| common += 1);
            common as f64 / (members.len() + other.len() - common) as f64 >= similarity
        })
    }

    fn is_explained(&self, community: CommunityId, max_covered: f64) -> bool {
        let members = self.cover.members(community);
        let best_holders = members
            .iter()
            .filter_map(|&node| self.holders_of(node).first());
        let (covered, holder_cohesion) = best_holders.fold((0.0, 0.0), |(count, sum), &holder| {
            (count + 1.0, sum + self.cohesions[holder as usize])
        });
        if covered / members.len() as f64 <= max_covered {
            return false;
        }
        let is_own_edge = |from, to| {
            let (busy, quiet) = match (self.holders_of(from), self.holders_of(to)) {
                (one, other) if one.len() > other.len() => (from, other),
                (one, _) => (to, one),
            };
            let holds_both = |&holder| self.cover.members(holder).binary_search(&busy).is_ok();
            !quiet.iter().any(holds_both)
        };
        let own_cohesion = self.cohesion.counting(members, is_own_edge);
        own_cohesion <= 0.0 || 2.0 * own_cohesion < holder_cohesion / covered
    }
}
