//! The queue of the nodes, or the communities, that a repair has yet to look at.

use std::collections::VecDeque;

use crate::support::sparse::SparseMap;

/// Ids in order of arrival, none of them twice at a time.
#[derive(Clone, Default)]
pub(super) struct Queue {
    ids: VecDeque<u32>,
    is_waiting: SparseMap<bool>,
}

impl Queue {
    pub(super) fn push(&mut self, id: u32) {
        if !std::mem::replace(self.is_waiting.entry(id), true) {
            self.ids.push_back(id);
        }
    }

    pub(super) fn pop(&mut self) -> Option<u32> {
        (self.ids.pop_front()).inspect(|&id| *self.is_waiting.entry(id) = false)
    }

    pub(super) fn clear(&mut self) {
        self.ids.clear();
        self.is_waiting.clear();
    }
}
