//! The levels of a breadth-first search, which measure how deep and how broad a graph is.

/// The result of a breadth-first search.
pub(crate) struct Levels {
    #[cfg_attr(not(feature = "cholesky"), expect(dead_code))]
    pub(crate) order: Vec<u32>,
    /// Where in `order` each level ends.
    pub(crate) ends: Vec<usize>,
}

impl Levels {
    /// Searches from the nodes in `order`, which are already `seen`.
    pub(crate) fn search<'a>(
        mut order: Vec<u32>,
        seen: &mut [bool],
        neighbors: impl Fn(u32) -> &'a [u32],
    ) -> Self {
        let (mut ends, mut start) = (Vec::new(), 0);
        while start < order.len() {
            let end = order.len();
            ends.push(end);
            for position in start..end {
                if order.len() == seen.len() {
                    break;
                }
                for &next in neighbors(order[position]) {
                    if !seen[next as usize] {
                        seen[next as usize] = true;
                        order.push(next);
                    }
                }
            }
            start = end;
        }
        Self { order, ends }
    }
}
