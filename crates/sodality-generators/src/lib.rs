//! Benchmark graphs with planted communities: LFR, daisy trees, block models and null models.

/// Why a graph could not be generated.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {}
