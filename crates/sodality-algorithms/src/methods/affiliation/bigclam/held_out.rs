//! Pairs of nodes that a fit does not see.

use sodality_graph::NodeId;

use crate::support::rng::mix;

pub(super) const FOLDS: u64 = 10;

/// One fold of the pairs, or none.
///
/// An edge's fold is a hash of its ends. The other pairs are too many to list, so each counts as
/// held out by the fold's share, which is what drawing them would give on average.
#[derive(Clone, Copy)]
pub(super) enum HeldOut {
    Nothing,
    Fold { fold: u64, rng_seed: u64 },
}

impl HeldOut {
    #[inline]
    pub(super) fn contains(self, from: NodeId, to: NodeId) -> bool {
        let pair = u64::from(from.min(to)) << 32 | u64::from(from.max(to));
        matches!(self, Self::Fold { fold, rng_seed } if mix(rng_seed, pair) % FOLDS == fold)
    }

    /// The share of the pairs that the fit sees.
    #[inline]
    pub(super) fn kept_share(self) -> f64 {
        match self {
            Self::Nothing => 1.0,
            Self::Fold { .. } => 1.0 - 1.0 / FOLDS as f64,
        }
    }
}
