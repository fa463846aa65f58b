//! Random choices that depend on the work being done, never on the thread that does it.

use rand::{SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};
use sodality_graph::NodeId;

pub(crate) const DEFAULT_RNG_SEED: u64 = 0;

/// A well-mixed function of both arguments, for a tie-break or a derived seed (SplitMix64's
/// finaliser).
#[inline]
pub(crate) fn mix(rng_seed: u64, unit: u64) -> u64 {
    let mut bits = rng_seed.wrapping_mul(0xd134_2543_de82_ef95)
        ^ unit.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// The generator of one unit of work.
pub(crate) fn stream(rng_seed: u64, unit: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(mix(rng_seed, unit))
}

/// The `rng_seed` under which [`Detector::detect_variant`](crate::Detector::detect_variant) runs.
pub(crate) fn variant_seed(rng_seed: u64, variant: u64) -> u64 {
    if variant == 0 {
        rng_seed
    } else {
        mix(!rng_seed, variant)
    }
}

/// The nodes below `node_count` in a random order.
pub(crate) fn shuffled_nodes(node_count: usize, rng: &mut Xoshiro256PlusPlus) -> Vec<NodeId> {
    let mut nodes: Vec<NodeId> = (0..node_count as NodeId).collect();
    nodes.shuffle(rng);
    nodes
}
