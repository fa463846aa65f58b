//! The limit on work, which can otherwise be exponential in k.

use crate::{DetectError, Monitor};

const STEPS_BETWEEN_CHECKPOINTS: u64 = 1 << 20;

/// Counts work against the limit, and lets the monitor in now and then.
pub(super) struct Budget<'a> {
    spent: u64,
    next_check: u64,
    limit: u64,
    monitor: &'a dyn Monitor,
    roots_done: usize,
    root_count: usize,
}

impl<'a> Budget<'a> {
    pub(super) fn new(limit: u64, monitor: &'a dyn Monitor) -> Self {
        Self {
            spent: 0,
            next_check: 0,
            limit,
            monitor,
            roots_done: 0,
            root_count: 0,
        }
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    pub(super) fn set_progress(&mut self, roots_done: usize, root_count: usize) {
        (self.roots_done, self.root_count) = (roots_done, root_count);
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), DetectError> {
        self.spent += steps as u64;
        if self.spent > self.next_check {
            self.check()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn check(&mut self) -> Result<(), DetectError> {
        if self.spent > self.limit {
            return Err(DetectError::TooLarge {
                method: "clique percolation",
                needed: self.spent,
                unit: "steps or more",
                limit: self.limit,
                parameter: "max_work",
                alternative: "a smaller k, OCA or LFK",
            });
        }
        self.next_check = self.limit.min(self.spent + STEPS_BETWEEN_CHECKPOINTS);
        let total = Some(self.root_count);
        (self.monitor).checkpoint("percolating cliques", self.roots_done, total)
    }
}
