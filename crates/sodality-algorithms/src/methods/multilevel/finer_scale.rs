//! Noticing that modularity has merged much smaller communities, from the levels of one search.

use super::fit::{divergence, implied};
use crate::diagnostics::Note;
use crate::engine::Problem;

/// A note, if a level that the search passed through is much finer than its top, and is the better
/// one at the resolution that the top implies. The test keeps clear, well-found communities, which
/// imply a high resolution too, from raising a false alarm.
///
/// The level must also tell more about the edges than it takes to name each node's community, which
/// no level of a random graph or a tree does.
pub(super) fn finer_scale(
    survey: &[[f64; 2]],
    problem: &dyn Problem,
    edge_count: usize,
) -> Option<Note> {
    const MIN_RESOLUTION: f64 = 2.0;
    const MIN_FINENESS: f64 = 1.5;
    let total_weight = problem.unit();
    let (nodes, edges) = (problem.node_count() as f64, edge_count as f64);
    let beats_chance = |level: [f64; 2]| {
        let [observed, chance] = level.map(|weight| weight / total_weight);
        edges * divergence(observed, chance) > -nodes * libm::log(chance)
    };
    let &top = survey.last()?;
    let resolution =
        implied(top, [total_weight; 2]).filter(|&implied| implied >= MIN_RESOLUTION)?;
    let quality = |[inside, expected]: [f64; 2]| inside - resolution * expected;
    let is_finer_and_better = |&level: &[f64; 2]| {
        MIN_FINENESS * level[1] <= top[1] && quality(level) > quality(top) && beats_chance(level)
    };
    survey
        .iter()
        .any(is_finer_and_better)
        .then_some(Note::FinerScale { resolution })
}
