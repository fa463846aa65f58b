//! The elimination tree (Liu 1990) and the factor's column counts (Gilbert, Ng and Peyton 1994).
//!
//! A column's parent is the first row below the diagonal in which the factor has an entry. Row `i`
//! of the factor is then the union of the tree's paths from the entries of row `i` of the matrix up
//! to `i`. Both results take time nearly linear in the matrix, however large the factor.

use crate::matrix::{Matrix, NO_ROW};

/// Columns are numbered in postorder, which changes no fill and keeps each subtree together.
pub(super) struct EliminationTree {
    /// The matrix's row for each column, and the reverse.
    pub(super) rows: Vec<u32>,
    pub(super) columns: Vec<u32>,
    /// A root's parent is the number of columns.
    pub(super) parents: Vec<u32>,
    /// The entries of each column of the factor, with the diagonal.
    pub(super) counts: Vec<u32>,
}

impl EliminationTree {
    pub(super) fn new(matrix: &Matrix, order: &[u32]) -> Self {
        let size = order.len();
        let mut tree = Self {
            rows: order.to_vec(),
            columns: vec![0; size],
            parents: vec![0; size],
            counts: Vec::new(),
        };
        for (column, &row) in (0..).zip(order) {
            tree.columns[row as usize] = column;
        }
        let parents = tree.find_parents(matrix);
        let renamed = postorder(&parents);
        for ((&row, &parent), &column) in order.iter().zip(&parents).zip(&renamed) {
            tree.rows[column as usize] = row;
            tree.columns[row as usize] = column;
            tree.parents[column as usize] = renamed[parent as usize];
        }
        tree.counts = tree.count_columns(matrix);
        tree
    }

    /// The columns that the matrix joins to `column`.
    #[inline]
    pub(super) fn neighbors(&self, matrix: &Matrix, column: u32) -> impl Iterator<Item = u32> {
        let span = matrix.span(self.rows[column as usize] as usize);
        matrix.targets[span]
            .iter()
            .map(|&row| self.columns[row as usize])
    }

    /// Each column adopts the roots of the trees that hold its earlier neighbours.
    fn find_parents(&self, matrix: &Matrix) -> Vec<u32> {
        let size = self.rows.len() as u32;
        let mut parents = vec![size; size as usize];
        let mut ancestors: Vec<u32> = (0..size).collect();
        for column in 0..size {
            for earlier in self.neighbors(matrix, column).filter(|&at| at < column) {
                let root = find_root(&mut ancestors, earlier) as usize;
                if root != column as usize {
                    (parents[root], ancestors[root]) = (column, column);
                }
            }
        }
        parents
    }

    /// A column's count is the number of rows whose paths cover it. Each row puts +1 on each of its
    /// entries, −1 where the paths from consecutive entries meet, and −1 above its diagonal, so
    /// that a subtree sums to 1 if the row covers its root and to 0 if not. The paper skips the
    /// entries that are not leaves; here their two marks cancel.
    fn count_columns(&self, matrix: &Matrix) -> Vec<u32> {
        let size = self.rows.len();
        let mut marks = vec![0_i64; size + 1];
        let mut last_entries = vec![NO_ROW; size];
        let mut ancestors: Vec<u32> = (0..=size as u32).collect();
        let mut counts = Vec::with_capacity(size);
        for (column, &parent) in (0..).zip(&self.parents) {
            let mut count = i64::from(last_entries[column as usize] == NO_ROW);
            for row in self.neighbors(matrix, column).filter(|&row| row > column) {
                count += 1;
                let last = std::mem::replace(&mut last_entries[row as usize], column);
                if last != NO_ROW {
                    marks[find_root(&mut ancestors, last) as usize] -= 1;
                }
            }
            count += marks[column as usize];
            marks[parent as usize] += count - 1;
            ancestors[column as usize] = parent;
            counts.push(count as u32);
        }
        counts
    }
}

/// The root of a disjoint-set forest, halving the path to it.
#[inline]
fn find_root(ancestors: &mut [u32], mut node: u32) -> u32 {
    while ancestors[node as usize] != node {
        let above = ancestors[ancestors[node as usize] as usize];
        ancestors[node as usize] = above;
        node = above;
    }
    node
}

/// Each node's place in a postorder that keeps siblings in order, and last the roots' parent.
fn postorder(parents: &[u32]) -> Vec<u32> {
    let size = parents.len();
    let mut places = vec![1; size + 1];
    for (node, &parent) in parents.iter().enumerate() {
        places[parent as usize] += places[node];
    }
    // From the top down, each subtree's size gives way to its root's place.
    let mut free_ends = vec![size as u32; size + 1];
    places[size] = size as u32;
    for (node, &parent) in parents.iter().enumerate().rev() {
        let end = free_ends[parent as usize];
        free_ends[parent as usize] -= places[node];
        (places[node], free_ends[node]) = (end - 1, end - 1);
    }
    places
}
