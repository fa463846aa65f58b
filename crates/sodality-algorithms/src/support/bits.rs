//! Square matrices of bits, and sets of small numbers as slices of words, which is what their rows
//! are.
//!
//! A set that stands alone is a `FixedBitSet`. That type cannot borrow a row or a frame of a stack,
//! so a matrix of them is an allocation and a pointer for each row. With those, clique percolation
//! took 8% longer on ca-CondMat, and the stable hierarchy 9% longer on email-Eu-core.

/// A set of the numbers below `size`, for each of those numbers.
#[derive(Default)]
pub(crate) struct BitMatrix {
    words: Vec<u64>,
    row_length: usize,
}

impl BitMatrix {
    pub(crate) fn new(size: usize) -> Self {
        let mut matrix = Self::default();
        matrix.reset(size);
        matrix
    }

    /// Makes it an empty matrix of this size, in the memory that it has.
    pub(crate) fn reset(&mut self, size: usize) {
        self.row_length = size.div_ceil(64);
        self.words.clear();
        self.words.resize(size * self.row_length, 0);
    }

    #[inline(always)]
    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.row_length..][..self.row_length]
    }

    #[inline(always)]
    pub(crate) fn contains(&self, row: usize, column: usize) -> bool {
        self.words[row * self.row_length + column / 64] >> (column % 64) & 1 == 1
    }

    #[inline]
    pub(crate) fn flip(&mut self, row: usize, column: usize) {
        self.words[row * self.row_length + column / 64] ^= 1 << (column % 64);
    }
}

/// The set of `indices`, with room for every number below `size`.
pub(crate) fn set_of(size: usize, indices: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = vec![0; size.div_ceil(64)];
    for index in indices {
        set[index / 64] |= 1 << (index % 64);
    }
    set
}

/// Always inlined, so that a caller compiled for this processor gets its instruction that counts
/// bits, which the portable build lacks.
#[inline(always)]
pub(crate) fn count_common(one: &[u64], other: &[u64]) -> usize {
    let mut count = 0;
    for (one, other) in one.iter().zip(other) {
        count += (one & other).count_ones() as usize;
    }
    count
}

/// The numbers in a set, ascending. Its words may be computed as they are read.
#[inline]
pub(crate) fn ones(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(position, mut word)| {
        std::iter::from_fn(move || {
            let index = (word != 0).then(|| 64 * position + word.trailing_zeros() as usize);
            word &= word.wrapping_sub(1);
            index
        })
    })
}
