//! Matrix-free eigensolvers.

/// Why an eigenvector was not found.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum EigenError {}
