//! Random choices that depend on the work being done, never on the thread that does it.

use rand::{Rng, RngExt, SeedableRng, seq::SliceRandom};
use sodality_graph::NodeId;

pub(crate) type Stream = rand::rngs::Xoshiro256PlusPlus;

pub(crate) const DEFAULT_RNG_SEED: u64 = 0;

/// The generator of a whole model, which hands out the seeds of its parallel stages.
pub(crate) fn root(rng_seed: u64) -> Stream {
    // The constant keeps a graph independent of a detector that is given the same seed.
    Stream::seed_from_u64(rng_seed ^ 0x706c_616e_7465_6421)
}

/// The generators of a parallel stage: one for each of its units of work.
#[derive(Clone, Copy)]
pub(crate) struct Streams(u64);

impl Streams {
    pub(crate) fn new(rng: &mut Stream) -> Self {
        Self(rng.next_u64())
    }

    pub(crate) fn of(self, unit: usize) -> Stream {
        Stream::seed_from_u64(self.0.wrapping_add(unit as u64))
    }
}

/// Maps random `bits` evenly onto `0..count`. The lowest bit has next to no say, and can be reused.
///
/// For the wiring's inner loops, which take an edge and one of its ends from a single draw. No
/// `Uniform` leaves that bit over. The bias is below `count` in 2⁶⁴.
#[inline]
pub(crate) fn scaled(bits: u64, count: usize) -> usize {
    ((u128::from(bits) * count as u128) >> 64) as usize
}

/// A uniform number below `count`, which must not be 0.
#[inline]
pub(crate) fn below(count: usize, rng: &mut Stream) -> usize {
    rng.random_range(0..count as u64) as usize
}

/// The nodes below `node_count` in a random order.
pub(crate) fn shuffled_nodes(node_count: usize, rng: &mut Stream) -> Vec<NodeId> {
    let mut nodes: Vec<NodeId> = (0..node_count as NodeId).collect();
    nodes.shuffle(rng);
    nodes
}
