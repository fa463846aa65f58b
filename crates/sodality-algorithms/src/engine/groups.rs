//! From the community of each node to the nodes of each community, by a counting sort.

use std::ops::Range;

use sodality_graph::{CommunityId, NodeId};

/// One more than the highest number of a community.
pub(crate) fn bound(membership: &[CommunityId]) -> usize {
    membership
        .iter()
        .copied()
        .max()
        .map_or(0, |last| last as usize + 1)
}

/// Every node in a community of its own.
pub(crate) fn alone(node_count: usize) -> Vec<CommunityId> {
    (0..node_count as CommunityId).collect()
}

/// Replaces each community by the one `above` it.
pub(crate) fn relabel(membership: &mut [CommunityId], above: &[CommunityId]) {
    for community in membership {
        *community = above[*community as usize];
    }
}

/// Numbers the communities in order of their lowest node, and returns how many there are.
pub(crate) fn renumber(membership: &mut [CommunityId]) -> usize {
    let (mut numbers, mut count) = (vec![CommunityId::MAX; bound(membership)], 0);
    for community in membership {
        let number = &mut numbers[*community as usize];
        if *number == CommunityId::MAX {
            (*number, count) = (count, count + 1);
        }
        *community = *number;
    }
    count as usize
}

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
        let bound = bound(membership);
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
        relabel(membership, &numbers);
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

    /// For each group, the value that its first member has.
    pub(crate) fn inherited(&self, values: &[u32]) -> Vec<u32> {
        let first = |&start: &u32| values[self.members[start as usize] as usize];
        self.starts[..self.len()].iter().map(first).collect()
    }

    /// Cuts the communities into runs of about equal size. `work` is the cost of all, in row
    /// entries.
    pub(super) fn tasks(&self, work: usize) -> Vec<Range<usize>> {
        let task_len = self.members.len().div_ceil(task_count(work));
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

/// The number of tasks in which to do `work` row entries.
pub(super) fn task_count(work: usize) -> usize {
    const TASK_WORK: usize = 1 << 11;
    const MAX_TASKS: usize = 1 << 12;
    (work / TASK_WORK).clamp(1, MAX_TASKS)
}
