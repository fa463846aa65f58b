//! The faces that have been met, each stored once.

use hashbrown::HashTable;

use super::neighborhood::Rank;
use crate::support::rng::mix;

/// Numbers the distinct faces as they are met.
///
/// A face's hash is the sum of its nodes' hashes, so a clique's k faces are hashed in O(k).
pub(super) struct Faces {
    size: usize,
    nodes: Vec<Rank>,
    /// Each face's hash and number.
    table: HashTable<(u32, u32)>,
}

impl Faces {
    /// The numbers must fit 32 bits, with room for blocks beside them.
    pub(super) const MAX: usize = 1 << 31;

    pub(super) fn new(size: usize) -> Self {
        Self {
            size,
            nodes: Vec::new(),
            table: HashTable::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.table.len()
    }

    /// About what one face takes, with its share of the table and of the union-find.
    pub(super) fn bytes_each(&self) -> usize {
        size_of::<Rank>() * self.size + 40
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[Rank]> {
        self.nodes.chunks_exact(self.size)
    }

    /// Calls `visit` with the number of each face of the ascending `clique`.
    #[inline]
    pub(super) fn number(&mut self, clique: &[Rank], mut visit: impl FnMut(usize)) {
        let hash_of = |node: Rank| (mix(0, node.into()) >> 32) as u32;
        let whole = (clique.iter()).fold(0u32, |sum, &node| sum.wrapping_add(hash_of(node)));
        for (gap, &node) in clique.iter().enumerate() {
            let hash = whole.wrapping_sub(hash_of(node));
            visit(self.find_or_add(hash, &clique[..gap], &clique[gap + 1..]));
        }
    }

    #[inline]
    fn find_or_add(&mut self, hash: u32, low: &[Rank], high: &[Rank]) -> usize {
        let nodes = || low.iter().chain(high);
        let is_same = |&(known_hash, face): &(u32, u32)| {
            known_hash == hash
                && self.nodes[face as usize * self.size..][..self.size]
                    .iter()
                    .eq(nodes())
        };
        // The table takes its buckets from the low bits of a hash, and its tags from the high ones.
        let widened = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        if let Some(&(_, face)) = self.table.find(widened(hash), is_same) {
            return face as usize;
        }
        let face = self.len();
        (self.table).insert_unique(widened(hash), (hash, face as u32), |entry| widened(entry.0));
        self.nodes.extend(nodes());
        face
    }
}
