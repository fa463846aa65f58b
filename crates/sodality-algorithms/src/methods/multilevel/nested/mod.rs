//! Communities within communities: [`splitting`] finds them, and [`result`] holds them.

mod result;
mod splitting;

pub use result::NestedCommunities;
pub(super) use splitting::solve_nested;

/// The builder method of a nested detector that keeps its demands in `self.0.demands`.
macro_rules! previous_levels_setter {
    () => {
        /// Starts from the [`levels`](NestedCommunities::levels) of an earlier result, and keeps
        /// their numbers, as [`previous`](crate::Leiden::previous) does for the top level alone.
        pub fn previous_levels(mut self, levels: impl IntoIterator<Item = Partition>) -> Self {
            let mut levels = levels.into_iter();
            self.0.demands.previous = levels.next();
            self.0.demands.previous_below = levels.collect();
            self
        }
    };
}

pub(super) use previous_levels_setter;
