//! The configuration model, for sparse graphs in which some pairs must not be joined.

use rand::{Rng, seq::SliceRandom};

use super::buckets::{self, ShardedEdges};
use super::switching::randomize;
use super::{Edge, EdgeSet};
use crate::rng::{Stream, scaled};

/// Rewiring favours some graphs a little. If over one pair in this many needed it, switches follow.
const NEGLIGIBLE_ONE_IN: usize = 20;
const STEPS_PER_ROUND: usize = 4;
const ROUNDS_PER_EDGE: usize = 16;
const MIN_ROUNDS: usize = 4_096;

/// Pairs the ends in `edges` at random into a simple graph of `allowed` edges, and counts those
/// edges. Any ends that found no partner follow them.
pub(crate) fn pair_stubs(
    edges: &mut [Edge],
    allowed: impl Fn(Edge) -> bool + Sync,
    rng: &mut Stream,
) -> usize {
    buckets::shuffle(edges.as_flattened_mut(), rng);
    let allowed = without_loops(allowed);
    let (mut present, valid) = ShardedEdges::sort_out(edges, &allowed);
    let wired = complete(edges, valid, &mut present, &allowed, rng);
    if (edges.len() - valid) * NEGLIGIBLE_ONE_IN > edges.len() {
        randomize(&mut edges[..wired], &mut present, allowed, rng);
    }
    wired
}

/// Rewires the edges that are not `allowed`, keeping all degrees. Returns what [`pair_stubs`] does.
pub(crate) fn rewire(
    edges: &mut [Edge],
    allowed: impl Fn(Edge) -> bool + Sync,
    rng: &mut Stream,
) -> usize {
    let allowed = without_loops(allowed);
    let (mut present, valid) = ShardedEdges::sort_out(edges, &allowed);
    complete(edges, valid, &mut present, &allowed, rng)
}

fn without_loops(allowed: impl Fn(Edge) -> bool + Sync) -> impl Fn(Edge) -> bool + Sync {
    move |edge| edge[0] != edge[1] && allowed(edge)
}

/// Finds partners for the loose ends that follow the first `valid` edges.
fn complete(
    edges: &mut [Edge],
    mut valid: usize,
    present: &mut ShardedEdges,
    allowed: impl Fn(Edge) -> bool,
    rng: &mut Stream,
) -> usize {
    let mut rounds_left = MIN_ROUNDS + ROUNDS_PER_EDGE * edges.len();
    while valid < edges.len() && rounds_left > 0 {
        let first_loose = valid;
        rounds_left = rounds_left.saturating_sub(edges.len() - valid);
        edges[valid..].as_flattened_mut().shuffle(rng);
        for index in first_loose..edges.len() {
            let (wired, loose) = edges.split_at_mut(valid);
            if join(&mut loose[index - valid], wired, present, &allowed, rng) {
                edges.swap(valid, index);
                valid += 1;
            }
        }
    }
    valid
}

/// Joins two loose ends. While they do not suit, the first takes the place of an end of a random
/// edge, which comes loose instead: a walk along an alternating path.
fn join(
    loose: &mut Edge,
    wired: &mut [Edge],
    present: &mut ShardedEdges,
    allowed: impl Fn(Edge) -> bool,
    rng: &mut Stream,
) -> bool {
    let mut claim = |edge: Edge, vacated: Option<Edge>| {
        let claimed = allowed(edge) && !present.contains(edge);
        present.toggle(edge, claimed);
        if let Some(vacated) = vacated {
            present.toggle(vacated, claimed);
        }
        claimed
    };
    for _ in 0..STEPS_PER_ROUND {
        if claim(*loose, None) {
            return true;
        }
        let bits = rng.next_u64();
        let side = (bits & 1) as usize;
        if let Some(edge) = wired.get_mut(scaled(bits, wired.len()))
            && claim([loose[0], edge[1 - side]], Some(*edge))
        {
            std::mem::swap(&mut loose[0], &mut edge[side]);
        }
    }
    claim(*loose, None)
}
