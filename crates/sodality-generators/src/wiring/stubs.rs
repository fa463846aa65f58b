//! The configuration model, for sparse graphs in which some pairs must not be joined.

use rand::{Rng, seq::SliceRandom};

use super::switching::randomize;
use super::{Edge, EdgeSet, HashedEdges};
use crate::rng::{Stream, scaled};

/// Mending favours some graphs a little. If over one pair in this many needed it, switches follow.
const NEGLIGIBLE_ONE_IN: usize = 20;
const STEPS_PER_ROUND: usize = 4;
const ROUNDS_PER_EDGE: usize = 16;
const LEAST_ROUNDS: usize = 4_096;

/// Pairs the ends in `edges` at random into a simple graph of `allowed` edges, and counts those
/// edges. Any ends that found no partner follow them.
pub(crate) fn pair_stubs(
    edges: &mut [Edge],
    allowed: impl Fn(Edge) -> bool,
    rng: &mut Stream,
) -> usize {
    edges.as_flattened_mut().shuffle(rng);
    let mut present = HashedEdges::with_capacity(edges.len());
    let sound = sort_out(edges, &mut present, &allowed);
    let mended = complete(edges, sound, &mut present, &allowed, rng);
    if (edges.len() - sound) * NEGLIGIBLE_ONE_IN > edges.len() {
        randomize(&mut edges[..mended], &mut present, allowed, rng);
    }
    mended
}

/// Rewires the edges that are not `allowed`, keeping all degrees. Returns what [`pair_stubs`] does.
pub(crate) fn mend(edges: &mut [Edge], allowed: impl Fn(Edge) -> bool, rng: &mut Stream) -> usize {
    let mut present = HashedEdges::with_capacity(edges.len());
    let sound = sort_out(edges, &mut present, &allowed);
    complete(edges, sound, &mut present, &allowed, rng)
}

/// Moves the edges that can stay to the front, records them, and counts them.
fn sort_out(
    edges: &mut [Edge],
    present: &mut HashedEdges,
    allowed: impl Fn(Edge) -> bool,
) -> usize {
    let mut sound = 0;
    for index in 0..edges.len() {
        let edge = edges[index];
        if edge[0] != edge[1] && allowed(edge) && present.insert(edge) {
            edges.swap(sound, index);
            sound += 1;
        }
    }
    sound
}

/// Finds partners for the loose ends that follow the first `sound` edges.
fn complete(
    edges: &mut [Edge],
    mut sound: usize,
    present: &mut HashedEdges,
    allowed: impl Fn(Edge) -> bool,
    rng: &mut Stream,
) -> usize {
    let mut rounds_left = LEAST_ROUNDS + ROUNDS_PER_EDGE * edges.len();
    while sound < edges.len() && rounds_left > 0 {
        let first_loose = sound;
        rounds_left = rounds_left.saturating_sub(edges.len() - sound);
        edges[sound..].as_flattened_mut().shuffle(rng);
        for index in first_loose..edges.len() {
            let (settled, loose) = edges.split_at_mut(sound);
            if join(&mut loose[index - sound], settled, present, &allowed, rng) {
                edges.swap(sound, index);
                sound += 1;
            }
        }
    }
    sound
}

/// Joins two loose ends. While they do not suit, the first takes the place of an end of a random
/// edge, which comes loose instead: a walk along an alternating path.
fn join(
    loose: &mut Edge,
    settled: &mut [Edge],
    present: &mut HashedEdges,
    allowed: impl Fn(Edge) -> bool,
    rng: &mut Stream,
) -> bool {
    let mut claim = |edge: Edge, vacated: Option<Edge>| {
        let claimed = edge[0] != edge[1] && allowed(edge) && present.insert(edge);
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
        if let Some(edge) = settled.get_mut(scaled(bits, settled.len()))
            && claim([loose[0], edge[1 - side]], Some(*edge))
        {
            std::mem::swap(&mut loose[0], &mut edge[side]);
        }
    }
    claim(*loose, None)
}
