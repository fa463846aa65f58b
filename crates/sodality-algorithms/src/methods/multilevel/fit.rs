//! The resolution under which modularity is the likelihood of a planted partition (Newman 2016).
//!
//! Let ω_in and ω_out be the observed weight over the expected, inside and between communities.
//! Maximising modularity at
//!
//! ```text
//! γ = (ω_in − ω_out) / ln(ω_in / ω_out)
//! ```
//!
//! finds the likeliest communities for those two rates, and the communities give new rates. The
//! same holds for the constant Potts quality, in units of the graph's density.

use crate::DetectError;
use crate::engine::{Climber, Problem};

const MAX_ROUNDS: usize = 20;
/// A resolution that changes by less than this share is final.
const SETTLED: f64 = 0.02;

/// The resolution that communities of this [`balance`](Problem::balance) imply, given that of the
/// whole graph as one community.
pub(super) fn implied(
    [inside, expected]: [f64; 2],
    [total, all_expected]: [f64; 2],
) -> Option<f64> {
    let (observed, chance) = (inside / total, expected / all_expected);
    let (within, between) = (observed / chance, (1.0 - observed) / (1.0 - chance));
    let resolution = total / all_expected * (within - between) / libm::log(within / between);
    (between > 1e-12 && within > between && resolution.is_normal()).then_some(resolution)
}

/// The relative entropy of an edge's falling inside a community, at these two probabilities.
pub(super) fn divergence(observed: f64, chance: f64) -> f64 {
    let term = |q: f64, p: f64| if q > 0.0 { q * libm::log(q / p) } else { 0.0 };
    term(observed, chance) + term(1.0 - observed, 1.0 - chance)
}

/// Alternates a search of `problem`, which is posed at resolution 1, with an estimate from `gauge`,
/// which is the same without negative edges. Returns the resolution, and whether it settled.
pub(super) fn fit(
    problem: &dyn Problem,
    gauge: &dyn Problem,
    climber: &mut Climber,
) -> Result<(f64, bool), DetectError> {
    let whole = gauge.balance(&vec![0; gauge.node_count()]);
    let mut resolution = Some(whole[0] / whole[1])
        .filter(|ratio| ratio.is_normal())
        .unwrap_or(1.0);
    for round in 0..MAX_ROUNDS {
        climber
            .workers
            .monitor
            .checkpoint("fitting the resolution", round, None)?;
        climber.plan.sharpness = resolution;
        let found = climber.run(problem, None, None)?;
        // One community, or no edge between any two, says nothing of the scale.
        let Some(next) = implied(gauge.balance(&found.membership), whole) else {
            return Ok((resolution, true));
        };
        if (next / std::mem::replace(&mut resolution, next) - 1.0).abs() < SETTLED {
            return Ok((resolution, true));
        }
    }
    Ok((resolution, false))
}
