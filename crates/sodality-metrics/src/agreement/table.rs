use rayon::prelude::*;
use sodality_graph::{CommunityId, Cover, Partition};

use crate::MetricError;
use crate::error::require_same_nodes;

/// The sparse contingency table of two results: a row for each community of the first, and a
/// column for each of the second.
pub(super) struct Table {
    pub(super) node_count: usize,
    pub(super) row_sizes: Vec<usize>,
    pub(super) column_sizes: Vec<usize>,
    /// Those that are not 0, in order of row.
    pub(super) cells: Vec<Cell>,
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) row: usize,
    pub(super) column: usize,
    /// The number of nodes that the two communities share.
    pub(super) common: usize,
}

impl Table {
    pub(super) fn new(first: &Cover, second: &Cover) -> Result<Self, MetricError> {
        const CHUNK_ROWS: usize = 64;
        require_same_nodes(first.node_count(), second.node_count())?;
        let chunk_cells = |chunk: usize| {
            let (mut cells, mut columns) = (Vec::new(), Vec::<CommunityId>::new());
            for row in (chunk * CHUNK_ROWS..first.community_count()).take(CHUNK_ROWS) {
                columns.clear();
                let members = first.members(row as CommunityId).iter();
                columns.extend(members.flat_map(|&node| second.communities_of(node)));
                columns.sort_unstable();
                cells.extend(columns.chunk_by(|a, b| a == b).map(|run| Cell {
                    row,
                    column: run[0] as usize,
                    common: run.len(),
                }));
            }
            cells
        };
        let chunks = 0..first.community_count().div_ceil(CHUNK_ROWS);
        Ok(Self {
            node_count: first.node_count(),
            row_sizes: first.sizes(),
            column_sizes: second.sizes(),
            cells: chunks.into_par_iter().flat_map_iter(chunk_cells).collect(),
        })
    }

    /// With each unassigned node as a community of its own.
    pub(super) fn of_partitions(
        first: &Partition,
        second: &Partition,
    ) -> Result<Self, MetricError> {
        Self::new(&first.completed().into(), &second.completed().into())
    }

    pub(super) fn transposed(mut self) -> Self {
        std::mem::swap(&mut self.row_sizes, &mut self.column_sizes);
        for cell in &mut self.cells {
            std::mem::swap(&mut cell.row, &mut cell.column);
        }
        self.cells.sort_by_key(|cell| cell.row);
        self
    }

    /// The size and the cells of each row whose community has members.
    pub(super) fn rows(&self) -> impl Iterator<Item = (usize, &[Cell])> {
        let mut rest = &self.cells[..];
        let rows = self.row_sizes.iter().enumerate().map(move |(row, &size)| {
            let length = rest.iter().take_while(|cell| cell.row == row).count();
            let cells;
            (cells, rest) = rest.split_at(length);
            (size, cells)
        });
        rows.filter(|&(size, _)| size > 0)
    }

    /// The sizes of the two communities that meet in `cell`.
    pub(super) fn sizes_at(&self, cell: &Cell) -> (usize, usize) {
        (self.row_sizes[cell.row], self.column_sizes[cell.column])
    }

    /// The agreement of results of which one has no community: full if neither has, else none.
    pub(super) fn agreement_if_empty(&self) -> Option<f64> {
        let [no_rows, no_columns] =
            [&self.row_sizes, &self.column_sizes].map(|sizes| occupied(sizes).next().is_none());
        (no_rows || no_columns).then_some(f64::from(no_rows && no_columns))
    }
}

/// The sizes that are not 0.
pub(super) fn occupied(sizes: &[usize]) -> impl Iterator<Item = usize> {
    sizes.iter().copied().filter(|&size| size > 0)
}

/// One term of an entropy: −p ln p for the share p = `count` / `total`.
pub(super) fn entropy_term(count: usize, total: usize) -> f64 {
    if count == 0 {
        return 0.0;
    }
    let share = count as f64 / total as f64;
    -share * libm::log(share)
}

/// The mean of values of which there is at least one.
pub(super) fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}
