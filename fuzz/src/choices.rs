//! Turns the fuzzer's bytes into parameters, with the awkward values a byte away.

const AWKWARD_REALS: [f64; 12] = [
    0.0,
    -0.0,
    -1.0,
    f64::NAN,
    f64::INFINITY,
    f64::MAX,
    f64::MIN_POSITIVE,
    5e-324,
    1e-300,
    1e300,
    1.0 - f64::EPSILON,
    1e-12,
];

/// Hands out bytes, and zeros once they run out.
pub(crate) struct Choices<'a>(pub(crate) &'a [u8]);

impl Choices<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub(crate) fn flag(&mut self) -> bool {
        self.byte() % 2 == 1
    }

    pub(crate) fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[usize::from(self.byte()) % options.len()].clone()
    }

    /// Mostly a count up to `largest`, and otherwise one that nothing could hold.
    #[cfg(any(feature = "detectors", feature = "generators"))]
    pub(crate) fn count(&mut self, largest: usize) -> usize {
        match self.byte() {
            254 => usize::MAX / 2 + 1,
            255 => usize::MAX,
            byte => usize::from(byte) % (largest + 1),
        }
    }

    /// Mostly a number from 0 to `largest`.
    pub(crate) fn real(&mut self, largest: f64) -> f64 {
        match self.byte() {
            byte @ ..=240 => f64::from(byte) / 240.0 * largest,
            byte => AWKWARD_REALS[usize::from(byte) % AWKWARD_REALS.len()],
        }
    }
}
