//! Places circles so that linked ones are near, and none overlap.

mod discs;
mod forces;

pub(crate) use discs::arrange_discs;
pub(crate) use forces::{Body, Cell, Link, relax};

/// Well-mixed bits of `key` (SplitMix64's finaliser): all the randomness that a picture needs.
pub(crate) fn scramble(key: u64) -> u64 {
    let mut bits = key.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
