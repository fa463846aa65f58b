use sodality_graph::{NodeId, Partition};

/// A seeded partition, with a confidence from 0 to 1 for each node.
///
/// The confidence is the lead of the node's community over the runner-up, as a share of their two
/// affinities. After refinement it is the lead among the node's edges, discounted where the walk did
/// not favour that community. It ranks nodes from doubtful to safe, and is not a probability. It is
/// 1 for a crisp seed, and 0 for an unassigned node or a seed that is tied between two communities.
///
/// [`SeededPartition`](crate::SeededPartition) has an example.
#[derive(Clone, Debug, PartialEq)]
pub struct RatedPartition {
    pub(super) partition: Partition,
    pub(super) confidences: Vec<f64>,
}

impl RatedPartition {
    /// The communities, under the seeds' numbers.
    pub fn partition(&self) -> &Partition {
        &self.partition
    }

    /// The confidence of `node`; 0 if there is no such node.
    pub fn confidence(&self, node: NodeId) -> f64 {
        self.confidences.get(node as usize).copied().unwrap_or(0.0)
    }

    /// The confidence of every node.
    pub fn confidences(&self) -> &[f64] {
        &self.confidences
    }

    /// The partition and the confidences.
    pub fn into_parts(self) -> (Partition, Vec<f64>) {
        (self.partition, self.confidences)
    }
}
