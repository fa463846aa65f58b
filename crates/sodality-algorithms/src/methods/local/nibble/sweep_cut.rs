//! The sweep cut: a prefix of low conductance, of the nodes by falling probability per degree.

use sodality_graph::NodeId;

use super::walk::{Slot, Walk};

/// A minimum of conductance stands once the sweep has risen above it by this factor…
const RISE: f64 = 1.05;
/// …or has grown by this factor without falling below it.
const GROWTH: usize = 2;

/// The best prefix of one sweep.
pub(super) struct Candidate {
    pub(super) members: Vec<NodeId>,
    pub(super) conductance: f64,
    /// The sum of the members' numbers of neighbours.
    pub(super) edge_ends: usize,
    /// Whether the sweep went far enough to show that this is a minimum.
    pub(super) confirmed: bool,
}

/// Adds nodes by falling probability per degree, and stops at the first clear minimum of
/// conductance.
pub(super) fn sweep_cut(walk: &mut Walk<'_>, max_conductance: f64) -> Option<Candidate> {
    let order = ranking(walk);
    let min_length = walk.seed_count.max(2) as usize;
    let whole_volume = 2.0 * walk.graph.total_weight();
    let mut inside = vec![false; walk.seen.len()];
    let (mut cut, mut volume, mut cut_edges, mut edge_ends) = (0.0, 0.0, 0, 0);
    let mut best: Option<(f64, usize, usize)> = None;
    let mut confirmed = false;
    for (length, &slot) in (1..).zip(&order) {
        let seen = &walk.seen[slot as usize];
        let (joins, joined_weight, loops) =
            walk.links(slot)
                .fold((0, 0.0, 0), |(count, sum, loops), (to, weight)| {
                    let joined = inside[to as usize];
                    (
                        count + usize::from(joined),
                        sum + f64::from(joined) * weight,
                        loops + usize::from(to == slot),
                    )
                });
        inside[slot as usize] = true;
        edge_ends += seen.neighbor_count as usize;
        cut_edges = cut_edges + seen.neighbor_count as usize - loops - 2 * joins;
        cut += seen.outward - 2.0 * joined_weight;
        volume += seen.degree;
        let outside = whole_volume - volume;
        // The count of edges is exact where the sum of weights may not be.
        let conductance = if cut_edges == 0 {
            0.0
        } else {
            cut.max(0.0) / volume.min(outside).max(0.0)
        };
        let is_past = |(least, _, ends): (f64, usize, usize)| {
            conductance > RISE * least || (conductance >= least && edge_ends > GROWTH * ends)
        };
        if best.is_some_and(is_past) {
            confirmed = true;
            break;
        }
        // In a small graph even a random set has low conductance: it must be lower than that.
        let beats_chance = cut_edges == 0 || cut / volume < 0.999 * (outside / whole_volume);
        let is_lowest = best.map_or(conductance <= max_conductance, |(least, ..)| {
            conductance < least
        });
        if length >= min_length && beats_chance && is_lowest {
            best = Some((conductance, length, edge_ends));
            confirmed = cut_edges == 0;
        }
    }
    walk.work += edge_ends + order.len();
    best.map(|(conductance, length, edge_ends)| Candidate {
        members: order[..length]
            .iter()
            .map(|&slot| walk.seen[slot as usize].node)
            .collect(),
        conductance,
        edge_ends,
        confirmed,
    })
}

/// The seeds, then the rest of the support by falling probability per degree.
fn ranking(walk: &Walk<'_>) -> Vec<Slot> {
    // The bits of numbers that are not negative sort as the numbers do.
    let key =
        |&(slot, mass): &(Slot, f64)| (!(mass / walk.seen[slot as usize].degree).to_bits(), slot);
    let mut keys: Vec<_> = walk
        .support
        .iter()
        .filter(|&&(slot, _)| slot >= walk.seed_count)
        .map(key)
        .collect();
    keys.sort_unstable();
    (0..walk.seed_count)
        .chain(keys.into_iter().map(|(_, slot)| slot))
        .collect()
}
