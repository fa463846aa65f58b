//! Quality of communities in a graph, and agreement between two sets of them.

/// Why a metric has no value.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum MetricError {}
