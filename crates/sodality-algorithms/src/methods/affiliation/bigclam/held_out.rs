//! Pairs of nodes that a fit does not see, and how well it then predicts them.

use sodality_graph::NodeId;

use super::model::Model;
use crate::methods::affiliation::log_chance;
use crate::support::loopless::links;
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

/// The log-likelihood of the held-out pairs, term by term.
#[derive(Default)]
pub(super) struct Prediction {
    on_edges: Vec<f64>,
    elsewhere: f64,
}

impl Prediction {
    pub(super) fn add(&mut self, model: &Model<'_>) {
        let edges = links(model.graph).filter(|&(from, to)| model.held_out.contains(from, to));
        (self.on_edges).extend(edges.map(|(from, to)| log_chance(model.rate(from, to))));
        self.elsewhere -= (1.0 - model.held_out.kept_share()) * model.missing_rate();
    }

    /// By how many standard errors this beats another prediction of the same pairs.
    pub(super) fn lead_over(&self, other: &Self) -> f64 {
        let differences = (self.on_edges.iter().zip(&other.on_edges)).map(|(a, b)| a - b);
        let lead = differences.clone().sum::<f64>() + self.elsewhere - other.elsewhere;
        // The 1 keeps two nearly equal predictions from seeming far apart.
        let variance = 1.0 + differences.map(|term| term * term).sum::<f64>();
        lead / variance.sqrt()
    }
}
