/// Many lists in one allocation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lists<T> {
    offsets: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self {
            offsets: vec![0],
            items: Vec::new(),
        }
    }
}

impl<T> Lists<T> {
    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    /// List number `index`, or an empty one if there is none.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> &[T] {
        match self.offsets.get(index..) {
            Some(&[start, end, ..]) => &self.items[start..end],
            _ => &[],
        }
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + DoubleEndedIterator + Clone {
        self.offsets
            .windows(2)
            .map(|ends| &self.items[ends[0]..ends[1]])
    }

    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.offsets.push(self.items.len());
    }
}

impl<T: Copy + Default> Lists<T> {
    /// A stable counting sort of `(list, item)` pairs into `count` lists.
    pub(crate) fn grouped(count: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut offsets = vec![0; count + 1];
        pairs
            .clone()
            .for_each(|(list, _)| offsets[list as usize + 1] += 1);
        let mut total = 0;
        for cursor in &mut offsets[1..] {
            total += std::mem::replace(cursor, total);
        }
        let mut items = vec![T::default(); total];
        pairs.for_each(|(list, item)| {
            let cursor = &mut offsets[list as usize + 1];
            items[*cursor] = item;
            *cursor += 1;
        });
        Self { offsets, items }
    }
}
