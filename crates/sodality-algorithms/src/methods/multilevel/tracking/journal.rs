//! Records that remember what they were, so that a batch can be undone, or its effects listed.

use std::ops::{Index, IndexMut};

use crate::support::sparse::SparseMap;

/// A vector that saves each record when it is first borrowed mutably after a commit.
#[derive(Clone)]
pub(super) struct Journaled<T> {
    records: Vec<T>,
    /// What each touched record was at the commit: the default, if it was pushed since.
    saved: SparseMap<T>,
    committed_len: usize,
}

impl<T: Copy + Default> Journaled<T> {
    pub(super) fn new(records: Vec<T>) -> Self {
        Self {
            committed_len: records.len(),
            records,
            saved: SparseMap::default(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.records.len()
    }

    /// Adds a default record, and returns its index.
    pub(super) fn push(&mut self) -> u32 {
        self.records.push(T::default());
        self.records.len() as u32 - 1
    }

    /// The records that may have changed, in the order in which they first did.
    pub(super) fn touched(&self) -> &[u32] {
        &self.saved.ids
    }

    /// The record as it was at the last commit.
    pub(super) fn committed(&self, index: u32) -> T {
        (self.saved.find(index)).map_or(self[index], |slot| self.saved.values[slot])
    }

    pub(super) fn commit(&mut self) {
        self.saved.clear();
        self.committed_len = self.records.len();
    }

    /// Frees the room that a large journal took. It must be empty.
    pub(super) fn release(&mut self) {
        self.saved.ids.shrink_to_fit();
        self.saved.values.shrink_to_fit();
    }

    pub(super) fn roll_back(&mut self) {
        for (index, &record) in self.saved.iter() {
            self.records[index as usize] = record;
        }
        self.saved.clear();
        self.records.truncate(self.committed_len);
    }
}

impl<T> Index<u32> for Journaled<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: u32) -> &T {
        &self.records[index as usize]
    }
}

impl<T: Copy + Default> IndexMut<u32> for Journaled<T> {
    #[inline]
    fn index_mut(&mut self, index: u32) -> &mut T {
        if self.saved.find(index).is_none() {
            *self.saved.entry(index) = self.records[index as usize];
        }
        &mut self.records[index as usize]
    }
}
