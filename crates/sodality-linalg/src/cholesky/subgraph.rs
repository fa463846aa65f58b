//! Some of the matrix's rows as a graph of their own, numbered from 0.

use std::borrow::Cow;

use crate::matrix::{Matrix, NO_ROW};

/// The *inner* nodes are to be ordered. The *halo*, numbered after them, is their other
/// neighbours, which are eliminated later and have no lists here.
pub(super) struct Subgraph<'a> {
    /// The matrix's row for each inner node.
    pub(super) rows: Vec<u32>,
    /// The inner nodes and the halo together.
    pub(super) node_count: usize,
    pub(super) offsets: Cow<'a, [usize]>,
    pub(super) targets: Cow<'a, [u32]>,
}

impl<'a> Subgraph<'a> {
    pub(super) fn whole(matrix: &'a Matrix) -> Self {
        Self {
            rows: (0..matrix.dimension() as u32).collect(),
            node_count: matrix.dimension(),
            offsets: Cow::Borrowed(&matrix.offsets),
            targets: Cow::Borrowed(&matrix.targets),
        }
    }

    pub(super) fn inner_count(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub(super) fn neighbors(&self, node: u32) -> &[u32] {
        &self.targets[self.offsets[node as usize]..self.offsets[node as usize + 1]]
    }

    /// The subgraph whose inner nodes are `members`.
    pub(super) fn restrict(&self, members: &[u32]) -> Self {
        let mut renamed = vec![NO_ROW; self.node_count];
        let mut entries = 0;
        for (name, &member) in (0..).zip(members) {
            renamed[member as usize] = name;
            entries += self.neighbors(member).len();
        }
        let mut node_count = members.len();
        let mut offsets = Vec::with_capacity(members.len() + 1);
        let mut targets = Vec::with_capacity(entries);
        offsets.push(0);
        for &member in members {
            targets.extend(self.neighbors(member).iter().map(|&neighbor| {
                let name = &mut renamed[neighbor as usize];
                if *name == NO_ROW {
                    *name = node_count as u32;
                    node_count += 1;
                }
                *name
            }));
            offsets.push(targets.len());
        }
        Self {
            rows: self.rows_of(members),
            node_count,
            offsets: offsets.into(),
            targets: targets.into(),
        }
    }

    pub(super) fn rows_of(&self, nodes: &[u32]) -> Vec<u32> {
        nodes.iter().map(|&node| self.rows[node as usize]).collect()
    }
}
