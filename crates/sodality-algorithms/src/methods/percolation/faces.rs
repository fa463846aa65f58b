use super::neighborhood::Rank;
use crate::support::rng::mix;

const EMPTY: u32 = u32::MAX;

/// Numbers the distinct faces as they are met.
///
/// A face's hash is the sum of its nodes' hashes, so a clique's k faces are hashed in O(k).
pub(super) struct Faces {
    size: usize,
    nodes: Vec<Rank>,
    /// Open addressing: the high half of a face's hash, and its number.
    table: Vec<(u32, u32)>,
    len: usize,
}

impl Faces {
    /// The numbers must fit 32 bits, with room for blocks beside them.
    pub(super) const MOST: usize = 1 << 31;

    pub(super) fn new(size: usize) -> Self {
        Self {
            size,
            nodes: Vec::new(),
            table: vec![(0, EMPTY); 1024],
            len: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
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
        while 2 * (self.len + clique.len()) > self.table.len() {
            self.grow();
        }
        let hash_of = |node: Rank| (mix(0, node.into()) >> 32) as u32;
        let whole = (clique.iter()).fold(0u32, |sum, &node| sum.wrapping_add(hash_of(node)));
        for (gap, &node) in clique.iter().enumerate() {
            let hash = whole.wrapping_sub(hash_of(node));
            visit(self.find_or_add(hash, &clique[..gap], &clique[gap + 1..]));
        }
    }

    #[inline]
    fn find_or_add(&mut self, hash: u32, low: &[Rank], high: &[Rank]) -> usize {
        let mask = self.table.len() - 1;
        let mut position = hash as usize & mask;
        loop {
            let (known_hash, face) = self.table[position];
            if face == EMPTY {
                self.table[position] = (hash, self.len as u32);
                self.nodes.extend(low.iter().chain(high));
                self.len += 1;
                return self.len - 1;
            }
            let known = || &self.nodes[face as usize * self.size..][..self.size];
            if known_hash == hash && known().iter().eq(low.iter().chain(high)) {
                return face as usize;
            }
            position = (position + 1) & mask;
        }
    }

    fn grow(&mut self) {
        let larger = vec![(0, EMPTY); 2 * self.table.len()];
        let mask = larger.len() - 1;
        for (hash, face) in std::mem::replace(&mut self.table, larger) {
            if face != EMPTY {
                let mut position = hash as usize & mask;
                while self.table[position].1 != EMPTY {
                    position = (position + 1) & mask;
                }
                self.table[position] = (hash, face);
            }
        }
    }
}
