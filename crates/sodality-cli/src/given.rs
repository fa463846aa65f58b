//! Optional flags on builders.

pub(crate) trait Given: Sized {
    /// Applies a builder method if its flag was given, so that defaults live in the library alone.
    fn given<T>(self, flag: Option<T>, set: impl FnOnce(Self, T) -> Self) -> Self {
        match flag {
            Some(value) => set(self, value),
            None => self,
        }
    }
}

impl<B> Given for B {}
