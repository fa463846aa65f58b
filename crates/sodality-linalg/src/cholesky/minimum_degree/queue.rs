//! The variables by degree: a doubly linked list for each degree, with the newest first.

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Link {
    previous: u32,
    next: u32,
}

pub(super) struct DegreeQueue {
    heads: Vec<u32>,
    links: Vec<Link>,
    /// No list below this one has a variable.
    lowest: usize,
}

impl DegreeQueue {
    pub(super) fn new(variables: usize, max_degree: usize) -> Self {
        let (previous, next) = (NONE, NONE);
        Self {
            heads: vec![NONE; max_degree + 1],
            links: vec![Link { previous, next }; variables],
            lowest: 0,
        }
    }

    /// Ignores a variable of the halo, which must never be a pivot.
    #[inline]
    pub(super) fn insert(&mut self, variable: u32, degree: u32) {
        let Some(link) = self.links.get_mut(variable as usize) else {
            return;
        };
        let next = std::mem::replace(&mut self.heads[degree as usize], variable);
        (link.previous, link.next) = (NONE, next);
        if let Some(link) = self.links.get_mut(next as usize) {
            link.previous = variable;
        }
        self.lowest = self.lowest.min(degree as usize);
    }

    #[inline]
    pub(super) fn remove(&mut self, variable: u32, degree: u32) {
        let Some(&Link { previous, next }) = self.links.get(variable as usize) else {
            return;
        };
        match self.links.get_mut(previous as usize) {
            Some(link) => link.next = next,
            None => self.heads[degree as usize] = next,
        }
        if let Some(link) = self.links.get_mut(next as usize) {
            link.previous = previous;
        }
    }

    pub(super) fn pop(&mut self) -> Option<u32> {
        while *self.heads.get(self.lowest)? == NONE {
            self.lowest += 1;
        }
        let variable = self.heads[self.lowest];
        self.remove(variable, self.lowest as u32);
        Some(variable)
    }
}
