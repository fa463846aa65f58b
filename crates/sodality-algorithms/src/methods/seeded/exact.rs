//! The affinities as solutions of `(D − A) x = R β`, streamed a few columns at a time.

use rayon::prelude::*;
use sodality_graph::{Affinities, Graph, NodeId};
use sodality_linalg::{
    Columns, GroundedLaplacian, LaplacianSolver, SolveError, SolveMethod, SolveReport,
};

use super::ranking::{Block, Ranking, Score, Shortlist};
use super::table::SeedTable;
use super::walk::SeededWalk;
use crate::{DetectError, Diagnostics, Monitor};

const DEFAULT_MEMORY: u64 = 4 << 30;
const DEFAULT_TOLERANCE: f64 = 1e-8;
const BYTES_PER_FACTOR_ENTRY: u64 = 16;
/// A kept affinity stands once in the ranking and once in the result.
const BYTES_PER_KEPT_AFFINITY: u64 = 40;
pub(super) const STAGE: &str = "solving for communities";

#[derive(Debug)]
pub(super) struct ExactWalk<'g> {
    graph: &'g Graph,
    solver: LaplacianSolver,
    tolerance: f64,
    pub(super) seed_nodes: Vec<NodeId>,
    pub(super) just_factored: bool,
}

impl<'g> ExactWalk<'g> {
    pub(super) fn new(
        walk: &SeededWalk,
        method: SolveMethod,
        graph: &'g Graph,
        table: &SeedTable,
    ) -> Result<Self, DetectError> {
        let system = GroundedLaplacian::new(graph, table.nodes.iter().copied())?;
        Ok(Self {
            graph,
            solver: configured(walk, method, system),
            tolerance: walk.tolerance.unwrap_or(DEFAULT_TOLERANCE),
            seed_nodes: table.nodes.clone(),
            just_factored: false,
        })
    }

    pub(super) fn check_table_size(
        walk: &SeededWalk,
        graph: &Graph,
        table: &SeedTable,
    ) -> Result<(), DetectError> {
        let row_bytes = match walk.keep_top {
            Some(count) => count.min(table.column_count()) as u64 * BYTES_PER_KEPT_AFFINITY,
            None => table.community_count as u64 * size_of::<f64>() as u64,
        };
        let (needed, limit) = (
            row_bytes.saturating_mul(graph.node_count() as u64),
            walk.max_memory.unwrap_or(DEFAULT_MEMORY),
        );
        if needed <= limit {
            return Ok(());
        }
        Err(DetectError::TooLarge {
            method: "the table of affinities",
            needed,
            unit: "bytes",
            limit,
            parameter: "max_memory",
            alternative: "assign, keep_top or the local solver",
        })
    }

    pub(super) fn affinities(
        &mut self,
        table: &SeedTable,
        keep_top: Option<usize>,
        last: Option<&Affinities>,
        monitor: &dyn Monitor,
    ) -> Result<(Affinities, Diagnostics), DetectError> {
        let (affinities, diagnostics) = match keep_top {
            Some(count) => {
                let shortlist = Shortlist {
                    score: Score::Raw,
                    width: count,
                };
                let (ranking, diagnostics) = self.rank(table, shortlist, last, monitor)?;
                (
                    ranking.to_affinities(self.graph.node_count(), table)?,
                    diagnostics,
                )
            }
            None => self.full_table(table, last, monitor)?,
        };
        Ok((
            affinities.with_unreached(self.solver.system().unreached().iter().copied())?,
            diagnostics,
        ))
    }

    pub(super) fn rank(
        &mut self,
        table: &SeedTable,
        shortlist: Shortlist,
        last: Option<&Affinities>,
        monitor: &dyn Monitor,
    ) -> Result<(Ranking, Diagnostics), DetectError> {
        let mut ranking = Ranking::new(
            self.graph,
            table,
            self.solver.system().free_nodes().to_vec(),
            shortlist,
        );
        let diagnostics = self.stream(table, last, monitor, &mut |block| ranking.absorb(block))?;
        Ok((ranking, diagnostics))
    }

    fn full_table(
        &mut self,
        table: &SeedTable,
        last: Option<&Affinities>,
        monitor: &dyn Monitor,
    ) -> Result<(Affinities, Diagnostics), DetectError> {
        let (node_count, width) = (self.graph.node_count(), table.community_count);
        let mut values = vec![0.0; node_count * width];
        for (node, row) in table.iter() {
            for &(column, affinity) in row {
                values[node as usize * width + table.communities[column as usize] as usize] =
                    affinity;
            }
        }
        let rows: Vec<_> = self
            .graph
            .nodes()
            .map(|node| self.solver.system().row_of(node))
            .collect();
        let diagnostics = self.stream(table, last, monitor, &mut |block| {
            let communities = &table.communities[block.columns.clone()];
            values
                .par_chunks_mut(width)
                .zip(&rows)
                .with_min_len(1024)
                .for_each(|(values, row)| {
                    let solved = row.map_or(&[][..], block.row);
                    for ((&community, value), &(least, most)) in
                        communities.iter().zip(solved).zip(block.bounds)
                    {
                        values[community as usize] = value.clamp(least, most);
                    }
                });
        })?;
        Ok((
            Affinities::from_dense(node_count, width, values)?,
            diagnostics,
        ))
    }

    /// When all seeds have the same sum, the last column is what the others leave of it.
    fn stream(
        &mut self,
        table: &SeedTable,
        last: Option<&Affinities>,
        monitor: &dyn Monitor,
        sink: &mut (dyn FnMut(&Block<'_>) + Send),
    ) -> Result<Diagnostics, DetectError> {
        let (total, dimension) = (table.column_count(), self.solver.system().dimension());
        monitor.checkpoint(STAGE, 0, Some(total))?;
        let mut remainders = table
            .common_sum()
            .filter(|_| total > 0)
            .map(|sum| vec![sum; dimension]);
        let sides = RightSides::new(
            self.graph,
            self.solver.system(),
            table,
            total - usize::from(remainders.is_some()),
            last,
            monitor,
        );
        let outcome = self.solver.solve_columns(&sides, |panel| {
            let rows = remainders
                .as_deref_mut()
                .unwrap_or_default()
                .par_iter_mut()
                .enumerate();
            (rows.with_min_len(2048))
                .for_each(|(row, remainder)| *remainder -= panel.row(row).iter().sum::<f64>());
            sink(&Block {
                columns: panel.columns(),
                row: &|row| panel.row(row),
                bounds: &sides.bounds[panel.columns()],
            });
            // A request to stop reaches the solver through the right-hand sides.
            let _ = monitor.checkpoint(STAGE, panel.columns().end, Some(total));
        });
        let report = outcome.map_err(translate)?;
        if let Some(mut remainders) = remainders {
            // What is left below the tolerance is the others' error, not an affinity.
            let noise = self.tolerance * table.common_sum().unwrap_or(1.0);
            remainders
                .iter_mut()
                .filter(|value| **value < noise)
                .for_each(|value| *value = 0.0);
            sink(&Block {
                columns: total - 1..total,
                row: &|row| &remainders[row..=row],
                bounds: &sides.bounds[total - 1..],
            });
        }
        self.just_factored = report.factored;
        Ok(diagnostics_of(report))
    }
}

/// A solver for `system`, under the walk's limits.
pub(super) fn configured(
    walk: &SeededWalk,
    method: SolveMethod,
    system: GroundedLaplacian,
) -> LaplacianSolver {
    let factor_entries = walk.max_memory.unwrap_or(DEFAULT_MEMORY) / BYTES_PER_FACTOR_ENTRY;
    let solver = LaplacianSolver::new(system)
        .method(method)
        .tolerance(walk.tolerance.unwrap_or(DEFAULT_TOLERANCE))
        .max_factor_entries(usize::try_from(factor_entries).unwrap_or(usize::MAX));
    match walk.max_iterations {
        Some(max_iterations) => solver.max_iterations(max_iterations),
        None => solver,
    }
}

pub(super) fn diagnostics_of(report: SolveReport) -> Diagnostics {
    Diagnostics {
        iterations: report.iterations,
        residual: Some(report.residual),
        solver: Some(report.method.name()),
        ..Diagnostics::default()
    }
}

/// The limit on the factor is set here in bytes, under another name.
pub(super) fn translate(error: SolveError) -> DetectError {
    match error {
        SolveError::FactorTooLarge { entries, limit, .. } => DetectError::TooLarge {
            method: "the Cholesky factor",
            needed: (entries as u64).saturating_mul(BYTES_PER_FACTOR_ENTRY),
            unit: "bytes",
            limit: (limit as u64).saturating_mul(BYTES_PER_FACTOR_ENTRY),
            parameter: "max_memory",
            alternative: "the auto, cg or approx-cholesky solver",
        },
        error => error.into(),
    }
}

struct RightSides<'a> {
    graph: &'a Graph,
    table: &'a SeedTable,
    count: usize,
    /// The seeds of each column, with their affinities.
    seeds: Vec<Vec<(NodeId, f64)>>,
    bounds: Vec<(f64, f64)>,
    rows: Vec<Option<u32>>,
    last: Option<&'a Affinities>,
    monitor: &'a dyn Monitor,
}

impl<'a> RightSides<'a> {
    fn new(
        graph: &'a Graph,
        system: &GroundedLaplacian,
        table: &'a SeedTable,
        count: usize,
        last: Option<&'a Affinities>,
        monitor: &'a dyn Monitor,
    ) -> Self {
        let mut seeds = vec![Vec::new(); table.column_count()];
        for (node, row) in table.iter() {
            row.iter()
                .for_each(|&(column, affinity)| seeds[column as usize].push((node, affinity)));
        }
        let bounds = |seeds: &Vec<(NodeId, f64)>| {
            let start = if seeds.len() == table.nodes.len() {
                1.0
            } else {
                0.0
            };
            seeds
                .iter()
                .fold((start, 0.0), |(least, most), &(_, affinity)| {
                    (affinity.min(least), affinity.max(most))
                })
        };
        let rows = graph
            .nodes()
            .map(|node| system.row_of(node).map(|row| row as u32))
            .collect();
        Self {
            graph,
            table,
            count,
            bounds: seeds.iter().map(bounds).collect(),
            seeds,
            rows,
            last,
            monitor,
        }
    }
}

impl Columns for RightSides<'_> {
    fn count(&self) -> usize {
        self.count
    }

    fn right_hand_side(&self, column: usize, add: &mut dyn FnMut(usize, f64)) {
        for &(seed, affinity) in &self.seeds[column] {
            for (node, weight) in self.graph.weighted_neighbors(seed) {
                if let Some(row) = self.rows[node as usize] {
                    add(row as usize, weight * affinity);
                }
            }
        }
    }

    fn guess(&self, column: usize, add: &mut dyn FnMut(usize, f64)) {
        let Some(last) = self.last else { return };
        for (node, row) in (0..).zip(&self.rows) {
            if let Some(row) = row {
                add(
                    *row as usize,
                    last.get(node, self.table.communities[column]),
                );
            }
        }
    }

    fn is_cancelled(&self) -> bool {
        self.monitor.is_cancelled()
    }
}
