use crate::InputFormat;

/// What a reader made of a graph file: what it merged, symmetrised, skipped or assumed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadReport {
    /// The format that the file was read as.
    pub format: InputFormat,
    /// The edges in the file, before any were merged or left out.
    pub edge_records: usize,
    /// The records that were merged into another between the same nodes.
    pub merged: usize,
    /// The pairs left out because their weight, after merging, was 0.
    pub zero_weight: usize,
    /// Whether the file says that it has directed edges, which were read as undirected.
    pub symmetrised: bool,
    /// All of that and anything else worth telling the user, a sentence each, safe to print.
    pub notes: Vec<String>,
}
