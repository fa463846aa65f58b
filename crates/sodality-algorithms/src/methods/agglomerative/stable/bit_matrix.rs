/// One set of points for each point, in the form that [`crate::support::bits`] works on.
pub(super) struct BitMatrix {
    words: Vec<u64>,
    row_length: usize,
}

impl BitMatrix {
    pub(super) fn new(size: usize) -> Self {
        let row_length = size.div_ceil(64);
        Self {
            words: vec![0; size * row_length],
            row_length,
        }
    }

    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.row_length..][..self.row_length]
    }

    #[inline(always)]
    pub(super) fn contains(&self, row: usize, point: usize) -> bool {
        self.words[row * self.row_length + point / 64] >> (point % 64) & 1 == 1
    }

    #[inline]
    pub(super) fn flip(&mut self, row: usize, point: usize) {
        self.words[row * self.row_length + point / 64] ^= 1 << (point % 64);
    }
}
