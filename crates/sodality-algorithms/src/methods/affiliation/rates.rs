//! The arithmetic of the model, which all its methods share.
//!
//! Each cause of an edge has a *rate*, −ln(1 − p) for the chance p that it joins a pair. The rates
//! of independent causes add.

use sodality_graph::{Cover, Graph, GraphError, NodeId};

/// The chance of an edge between two nodes whose causes have this total `rate`.
#[inline]
pub(super) fn chance(rate: f64) -> f64 {
    -libm::expm1(-rate)
}

/// 1 / [`chance`] to within 0.05%, as ½ + ½ coth(rate / 2) by Lambert's continued fraction. It has
/// no branch and no call, so loops over it run in vector registers.
#[inline]
pub(super) fn inverse_chance(rate: f64) -> f64 {
    let half = (rate / 2.0).min(4.0);
    let square = half * half;
    let above = ((square + 210.0) * square + 4725.0) * square + 10395.0;
    let below = ((21.0 * square + 1260.0) * square + 10395.0) * half;
    0.5 + 0.5 * above / below
}

#[inline]
pub(super) fn log_chance(rate: f64) -> f64 {
    libm::log(chance(rate))
}

/// The nats that it takes to say which node a member is, in a community of this `size`. A
/// membership that gains less log-likelihood is more likely chance.
pub(super) fn naming_cost(graph: &Graph, size: usize) -> f64 {
    libm::log(graph.node_count() as f64 / size as f64)
}

pub(super) fn pair_count(node_count: usize) -> f64 {
    node_count as f64 * node_count.saturating_sub(1) as f64 / 2.0
}

/// The cover of these ascending lists, without repeats or single nodes, which explain no more.
pub(super) fn distinct_cover(
    graph: &Graph,
    mut communities: Vec<&[NodeId]>,
) -> Result<Cover, GraphError> {
    communities.retain(|members| members.len() > 1);
    communities.sort_unstable();
    communities.dedup();
    let lists = communities.iter().map(|members| members.iter().copied());
    Cover::numbered(graph.node_count(), lists)
}

#[cfg(test)]
mod tests {
    use super::{chance, inverse_chance};

    #[test]
    fn the_fast_inverse_chance_is_close_and_above_one() {
        for rate in (-300..60).map(|step| 1.1f64.powi(step)) {
            assert!((inverse_chance(rate) * chance(rate) - 1.0).abs() < 5e-4);
            assert!(inverse_chance(rate) > 1.0);
        }
    }
}
