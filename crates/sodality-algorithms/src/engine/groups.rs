//! From the community of each node to the nodes of each community, by a counting sort.

use std::ops::Range;

use sodality_graph::{CommunityId, NodeId};

/// The members of each community, one community after another.
pub(crate) struct Groups {
    starts: Vec<u32>,
    members: Vec<NodeId>,
    /// Where each node stands in `members`.
    places: Vec<u32>,
}

impl Groups {
    /// Groups the nodes, and closes the gaps in the communities' numbers, keeping their order.
    pub(crate) fn new(membership: &mut [CommunityId]) -> Self {
        let bound = membership.iter().max().map_or(0, |&last| last as usize + 1);
        let mut numbers = vec![0u32; bound];
        for &community in membership.iter() {
            numbers[community as usize] += 1;
        }
        // `starts[c + 1]` begins as the start of community c, and serves as its cursor. Once all are
        // placed it stands at the end of c, which is the start of c + 1.
        let mut starts = vec![0; bound + 2];
        let (mut count, mut placed) = (0, 0);
        for number in &mut numbers {
            let size = std::mem::replace(number, count as u32);
            starts[count + 1] = placed;
            count += usize::from(size > 0);
            placed += size;
        }
        starts.truncate(count + 1);
        starts.shrink_to_fit();
        // Three passes, in none of which a store waits on a cache miss to learn its address.
        (membership.iter_mut()).for_each(|community| *community = numbers[*community as usize]);
        drop(numbers);
        let next_place = |&community: &CommunityId| {
            starts[community as usize + 1] += 1;
            starts[community as usize + 1] - 1
        };
        let places: Vec<u32> = membership.iter().map(next_place).collect();
        let mut members = vec![0; membership.len()];
        for (node, &place) in places.iter().enumerate() {
            members[place as usize] = node as NodeId;
        }
        Self {
            starts,
            members,
            places,
        }
    }

    pub(super) fn places(&self) -> &[u32] {
        &self.places
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Every node: those of community 0 ascending, then those of community 1, and so on.
    pub(crate) fn members(&self) -> &[NodeId] {
        &self.members
    }

    /// Where in [`Groups::members`] some consecutive communities stand.
    #[inline]
    pub(crate) fn span(&self, communities: Range<usize>) -> Range<usize> {
        self.starts[communities.start] as usize..self.starts[communities.end] as usize
    }

    #[inline]
    pub(crate) fn members_of(&self, community: usize) -> &[NodeId] {
        &self.members[self.span(community..community + 1)]
    }

    /// Cuts the communities into runs of about equal size. `work` is the cost of all, in row
    /// entries.
    pub(super) fn tasks(&self, work: usize) -> Vec<Range<usize>> {
        const TASK_WORK: usize = 1 << 13;
        const MAX_TASKS: usize = 1 << 12;
        let task_count = (work / TASK_WORK).clamp(1, MAX_TASKS);
        let task_len = self.members.len().div_ceil(task_count);
        let (mut tasks, mut first) = (Vec::new(), 0);
        while first < self.len() {
            let enough = self.starts[first] as usize + task_len;
            let end = self
                .starts
                .partition_point(|&start| (start as usize) < enough);
            tasks.push(first..end.min(self.len()));
            first = end;
        }
        tasks
    }
}
