//! The shape of the factor: dense blocks of columns, and the parts that threads take.
//!
//! A *supernode* is a chain of the elimination tree whose columns have the same rows, or so nearly
//! that a few stored zeros make them so (Ashcraft and Grimes 1989). It needs only its descendants,
//! so light subtrees are packed into independent *branches*. What lies above them is the *trunk*.

use std::ops::Range;

use super::tree::EliminationTree;
use crate::SolveError;
use crate::matrix::Matrix;

/// Wider chains are cut, so that the operands of a product stay in the cache.
pub(super) const MAX_WIDTH: u32 = 128;
/// A supernode may store this many zeros, and one more for every `ENTRIES_PER_ZERO` entries.
const FREE_ZEROS: u64 = 4;
const ENTRIES_PER_ZERO: u64 = 8;
/// A subtree with more than this share of the work belongs to the trunk.
const MAX_BRANCH_SHARE: f64 = 0.125;
/// Work is counted in multiplications. Handling an entry costs about as much as this many.
const WORK_PER_ENTRY: f64 = 200.0;
/// Less work than this is not worth another thread's while.
const MIN_BRANCH_WORK: f64 = 2e6;

pub(super) const TRUNK: usize = 0;

/// Its values are `height` rows of `width`, of which the first `width` are the diagonal block.
#[derive(Clone, Copy, Default)]
pub(super) struct Supernode {
    pub(super) first_column: u32,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) part: u32,
    rows_start: usize,
    values_start: usize,
}

impl Supernode {
    pub(super) fn columns(&self) -> Range<u32> {
        self.first_column..self.first_column + self.width
    }

    /// Where it lies among the values of its part.
    pub(super) fn values(&self) -> Range<usize> {
        self.values_start..self.values_start + self.width as usize * self.height as usize
    }
}

/// A supernode that has entries in a later one's columns, after `skipped` of its rows.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub(super) supernode: u32,
    pub(super) skipped: u32,
}

#[derive(Default)]
pub(super) struct Part {
    pub(super) supernodes: Vec<u32>,
    pub(super) value_count: usize,
}

pub(super) struct Supernodes {
    pub(super) list: Vec<Supernode>,
    /// The trunk, and then the branches.
    pub(super) parts: Vec<Part>,
    rows: Vec<u32>,
    sources: Vec<Source>,
    source_offsets: Vec<usize>,
}

impl Supernodes {
    pub(super) fn new(matrix: &Matrix, tree: &EliminationTree) -> Result<Self, SolveError> {
        let mut list = amalgamate(tree);
        let mut owners = Vec::with_capacity(tree.rows.len() + 1);
        let mut row_count = 0;
        for (supernode, index) in list.iter_mut().zip(0..) {
            owners.extend(supernode.columns().map(|_| index));
            supernode.rows_start = row_count;
            row_count += supernode.height as usize;
        }
        owners.push(list.len() as u32);
        let parents: Vec<u32> = list
            .iter()
            .map(|supernode| owners[tree.parents[supernode.columns().end as usize - 1] as usize])
            .collect();
        let mut supernodes = Self {
            parts: divide(&mut list, &parents),
            list,
            rows: try_zeros(row_count)?,
            sources: Vec::new(),
            source_offsets: vec![0],
        };
        supernodes.find_rows(matrix, tree, &owners, &parents)?;
        Ok(supernodes)
    }

    /// Ascending, and so beginning with the supernode's own columns.
    pub(super) fn rows(&self, supernode: &Supernode) -> &[u32] {
        &self.rows[supernode.rows_start..][..supernode.height as usize]
    }

    pub(super) fn sources(&self, index: usize) -> &[Source] {
        &self.sources[self.source_offsets[index]..self.source_offsets[index + 1]]
    }

    /// Adds each row in turn to the supernodes on its paths up the tree.
    fn find_rows(
        &mut self,
        matrix: &Matrix,
        tree: &EliminationTree,
        owners: &[u32],
        parents: &[u32],
    ) -> Result<(), SolveError> {
        // The next free place among each supernode's rows, and the last row that it was given.
        let mut cursors: Vec<(usize, u32)> = Vec::with_capacity(self.list.len());
        for (index, target) in self.list.iter().enumerate() {
            let first = target.first_column;
            self.sources
                .try_reserve(index)
                .map_err(SolveError::factorization)?;
            for (row, place) in target.columns().zip(target.rows_start..) {
                self.rows[place] = row;
                for column in tree.neighbors(matrix, row).filter(|&column| column < first) {
                    let mut supernode = owners[column as usize];
                    while let Some((place, last_row)) = cursors.get_mut(supernode as usize)
                        && *last_row != row
                    {
                        if *last_row < first {
                            let start = self.list[supernode as usize].rows_start;
                            let skipped = (*place - start) as u32;
                            self.sources.push(Source { supernode, skipped });
                        }
                        self.rows[*place] = row;
                        (*place, *last_row) = (*place + 1, row);
                        supernode = parents[supernode as usize];
                    }
                }
            }
            cursors.push((target.rows_start + target.width as usize, first));
            self.source_offsets.push(self.sources.len());
        }
        Ok(())
    }
}

/// Zeros whose pages are not touched yet, or an error if there is no room for them.
pub(super) fn try_zeros<T: Clone + Default>(len: usize) -> Result<Vec<T>, SolveError> {
    let mut probe = Vec::<T>::new();
    probe
        .try_reserve_exact(len)
        .map_err(SolveError::factorization)?;
    // The compiler may assume that an allocation which nothing uses succeeds.
    drop(std::hint::black_box(probe));
    Ok(vec![T::default(); len])
}

/// Lets each column join the supernode of its last child, if that stores few zeros.
fn amalgamate(tree: &EliminationTree) -> Vec<Supernode> {
    let mut list: Vec<Supernode> = Vec::new();
    let (mut entries, mut zeros) = (0, 0);
    for (column, &count) in (0..).zip(&tree.counts) {
        if let Some(last) = list.last_mut()
            && tree.parents[column as usize - 1] == column
            && last.width < MAX_WIDTH
        {
            let height = last.width + count;
            entries += u64::from(count);
            zeros += u64::from(height - last.height) * u64::from(last.width);
            if zeros <= FREE_ZEROS + entries / ENTRIES_PER_ZERO {
                (last.width, last.height) = (last.width + 1, height);
                continue;
            }
        }
        (entries, zeros) = (u64::from(count), 0);
        list.push(Supernode {
            first_column: column,
            width: 1,
            height: count,
            ..Supernode::default()
        });
    }
    list
}

/// Gives each supernode its part, and its place among that part's values.
fn divide(list: &mut [Supernode], parents: &[u32]) -> Vec<Part> {
    let mut subtree_work = vec![0.0; list.len() + 1];
    for (index, supernode) in list.iter().enumerate() {
        let (width, height) = (f64::from(supernode.width), f64::from(supernode.height));
        subtree_work[index] += width * height * (WORK_PER_ENTRY + height / 2.0);
        subtree_work[parents[index] as usize] += subtree_work[index];
    }
    let max_work = (subtree_work[list.len()] * MAX_BRANCH_SHARE).max(MIN_BRANCH_WORK);
    let mut parts = vec![Part::default(), Part::default()];
    let mut branch_work = 0.0;
    for (index, supernode) in list.iter_mut().enumerate() {
        let (work, parent) = (subtree_work[index], parents[index] as usize);
        let part = if work > max_work {
            TRUNK
        } else {
            parts.len() - 1
        };
        (supernode.part, supernode.values_start) = (part as u32, parts[part].value_count);
        parts[part].value_count = supernode.values().end;
        parts[part].supernodes.push(index as u32);
        if part != TRUNK && (parent == parents.len() || subtree_work[parent] > max_work) {
            branch_work += work;
            if branch_work > max_work / 2.0 {
                parts.push(Part::default());
                branch_work = 0.0;
            }
        }
    }
    parts
}
