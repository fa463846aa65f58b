//! A partition with a rating for each node.

use sodality_graph::{NodeId, Partition};

/// A seeded partition, with a confidence from 0 to 1 for each node.
///
/// From [`with_probabilities`](crate::SeededPartition::with_probabilities), the confidence is the
/// probability that the node's community is right. Otherwise it only ranks nodes from doubtful to
/// safe. It is then the lead of the node's community over the runner-up, as a share of their two
/// affinities. With [`Assignment::Auto`](crate::Assignment::Auto) or refinement it is the lead among
/// the node's edges, discounted where the walk did not favour that community. It is 1 for a crisp
/// seed, and 0 for an unassigned node or a seed that is tied between two communities.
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
