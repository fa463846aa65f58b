//! Sets of points as rows of bits.

pub(super) type Word = u64;
const WIDTH: usize = Word::BITS as usize;

/// One set of points for each point.
pub(super) struct BitMatrix {
    words: Vec<Word>,
    row_length: usize,
}

impl BitMatrix {
    pub(super) fn new(size: usize) -> Self {
        let row_length = size.div_ceil(WIDTH);
        Self {
            words: vec![0; size * row_length],
            row_length,
        }
    }

    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> &[Word] {
        &self.words[row * self.row_length..][..self.row_length]
    }

    #[inline(always)]
    pub(super) fn contains(&self, row: usize, point: usize) -> bool {
        self.words[row * self.row_length + point / WIDTH] >> (point % WIDTH) & 1 == 1
    }

    #[inline]
    pub(super) fn flip(&mut self, row: usize, point: usize) {
        self.words[row * self.row_length + point / WIDTH] ^= 1 << (point % WIDTH);
    }
}

/// Adds `point` to a set, and says whether it is new there.
#[inline]
pub(super) fn insert(words: &mut [Word], point: usize) -> bool {
    let (word, bit) = (&mut words[point / WIDTH], 1 << (point % WIDTH));
    std::mem::replace(word, *word | bit) & bit == 0
}

pub(super) fn set_of(size: usize, points: impl IntoIterator<Item = usize>) -> Vec<Word> {
    let mut words = vec![0; size.div_ceil(WIDTH)];
    for point in points {
        insert(&mut words, point);
    }
    words
}

/// The points of a set, ascending.
pub(super) fn points_of(words: impl Iterator<Item = Word>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(index, mut word)| {
        std::iter::from_fn(move || {
            let point = (word != 0).then(|| index * WIDTH + word.trailing_zeros() as usize);
            word &= word.wrapping_sub(1);
            point
        })
    })
}

/// The size of an intersection. Call it under `vectorized`: the portable build has no
/// instruction that counts bits.
#[inline(always)]
pub(super) fn count_common(first: &[Word], second: &[Word]) -> usize {
    let mut count = 0;
    for (a, b) in first.iter().zip(second) {
        count += (a & b).count_ones() as usize;
    }
    count
}
