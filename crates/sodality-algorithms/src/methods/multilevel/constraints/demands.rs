//! What a user may demand of the communities.

use sodality_graph::{CommunityId, GraphError, NodeId, Partition};

use crate::support::check::{self, Checked};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Demands {
    pub(crate) min_size: Option<usize>,
    pub(crate) max_size: Option<usize>,
    pub(crate) node_sizes: Option<Vec<f64>>,
    pub(crate) community_count: Option<usize>,
    pub(crate) fixed: Option<Partition>,
    pub(crate) previous: Option<Partition>,
    /// The levels below `previous`, if that was the top of nested communities.
    pub(crate) previous_below: Vec<Partition>,
}

impl Demands {
    pub(crate) fn is_empty(&self) -> bool {
        self.min_size
            .or(self.max_size)
            .or(self.community_count)
            .is_none()
            && !self.has_names()
    }

    pub(crate) fn has_names(&self) -> bool {
        self.fixed.is_some() || self.previous.is_some()
    }

    /// The least size and the greatest, which are 0 and infinite unless they were set.
    pub(crate) fn size_bounds(&self) -> (f64, f64) {
        let bound = |size: Option<usize>, unset| size.map_or(unset, |size| size as f64);
        (
            bound(self.min_size, 0.0),
            bound(self.max_size, f64::INFINITY),
        )
    }

    pub(crate) fn size_of(&self, node: NodeId) -> f64 {
        self.node_sizes
            .as_ref()
            .map_or(1.0, |sizes| sizes[node as usize])
    }

    pub(crate) fn fixed_in(&self, node: NodeId) -> Option<CommunityId> {
        self.fixed.as_ref()?.community_of(node)
    }

    /// The checks that need no edges. [`super::limits`] makes the others.
    pub(crate) fn check(&self, node_count: usize) -> Checked {
        let counts = [
            self.node_sizes.as_ref().map(Vec::len),
            self.fixed.as_ref().map(Partition::node_count),
        ];
        if let Some(found) = counts
            .into_iter()
            .flatten()
            .find(|&found| found != node_count)
        {
            let expected = node_count;
            return Err(GraphError::NodeCountMismatch { expected, found }.into());
        }
        let sizes = self.node_sizes.iter().flatten();
        sizes
            .clone()
            .try_for_each(|&size| check::finite_non_negative("node_sizes", size))?;
        check::finite_non_negative("node_sizes", sizes.sum())?;
        check::at_least("max_size", self.max_size, 1)?;
        if let (Some(min), Some(max)) = (self.min_size, self.max_size) {
            let expected = format_args!("at most the greatest size, {max}");
            check::require(min <= max, "min_size", min, expected)?;
        }
        check::at_least("community_count", self.community_count, node_count.min(1))?;
        let count = self.community_count.unwrap_or(0);
        let expected = format_args!("at most the number of nodes, {node_count}");
        check::require(count <= node_count, "community_count", count, expected)
    }
}

/// The builder methods of a detector that keeps its [`Demands`] in `self.0.demands`.
macro_rules! demand_setters {
    () => {
        /// Keeps every community at or below this size. The search makes no move that would exceed
        /// it.
        pub fn max_size(mut self, max_size: usize) -> Self {
            self.0.demands.max_size = Some(max_size);
            self
        }

        /// Keeps every community at or above this size. A smaller connected component stays whole,
        /// with a [`Note`](crate::notes::Note).
        pub fn min_size(mut self, min_size: usize) -> Self {
            self.0.demands.min_size = Some(min_size);
            self
        }

        /// Gives each node a size of 0 or more, for the two limits. The default is 1 each.
        pub fn node_sizes(mut self, node_sizes: impl IntoIterator<Item = f64>) -> Self {
            self.0.demands.node_sizes = Some(node_sizes.into_iter().collect());
            self
        }

        /// Returns exactly this many communities, of the best quality that can be found.
        ///
        /// Past the number that the graph favours, the extra ones are tiny unless there is a
        /// [`min_size`](Self::min_size). If there are more connected components, small ones share a
        /// community, with a [`Note`](crate::notes::Note).
        pub fn community_count(mut self, community_count: usize) -> Self {
            self.0.demands.community_count = Some(community_count);
            self
        }

        /// Keeps the assigned nodes in their communities, which never merge and keep their numbers.
        /// The other nodes join them, or form new ones under higher numbers.
        ///
        /// [`Partition::numbered`] makes a partition with numbers of your own.
        pub fn fixed(mut self, fixed: Partition) -> Self {
            self.0.demands.fixed = Some(fixed);
            self
        }

        /// Starts from an earlier result, changes only what the graph calls for, and keeps its
        /// numbers. A new community gets a number that the earlier result did not have.
        ///
        /// A node that is unassigned in it, or beyond its end, is new; one beyond the graph's end
        /// has gone. It takes a few times as long as a fresh run, which is its yardstick: the
        /// modularity is at most 0.0025 lower.
        ///
        /// With a [`community_count`](Self::community_count) as well, each stray component takes
        /// one of the communities.
        pub fn previous(mut self, previous: Partition) -> Self {
            self.0.demands.previous = Some(previous);
            self
        }
    };
}

pub(crate) use demand_setters;
