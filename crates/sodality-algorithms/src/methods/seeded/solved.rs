//! The affinities as a result, and what a later solve can reuse.

use sodality_graph::{Affinities, Graph};

use super::exact::ExactWalk;
use super::local;
use super::ranking::{Ranking, Shortlist};
use super::seeds::Seeds;
use super::table::SeedTable;
use super::walk::SeededWalk;
use crate::{DetectError, Detector, Diagnostics, Monitor};

/// The affinities of a [`SeededWalk`], ready to be brought up to date as the seeds change.
///
/// New affinities for the same seed nodes reuse the factor, if the solver made one. Any other
/// change starts from the last solution. The local solver starts afresh, since its bounds need that.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{Graph, SeededWalk, Seeds};
///
/// let path = Graph::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)])?;
/// let mut seeds = Seeds::from_labels([(0, 0), (4, 1)]);
/// let mut solved = SeededWalk::new(seeds.clone()).solve(&path)?;
/// assert!((solved.affinities().get(1, 0) - 0.75).abs() < 1e-6);
///
/// seeds.add(2, 1, 1.0);
/// solved.update(&seeds)?;
/// assert!((solved.affinities().get(1, 0) - 0.5).abs() < 1e-6);
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Debug)]
pub struct SolvedWalk<'g> {
    walk: SeededWalk,
    graph: &'g Graph,
    exact: Option<ExactWalk<'g>>,
    affinities: Affinities,
    diagnostics: Diagnostics,
}

impl<'g> SolvedWalk<'g> {
    pub(super) fn new(
        mut walk: SeededWalk,
        graph: &'g Graph,
        monitor: &dyn Monitor,
    ) -> Result<Self, DetectError> {
        let seeds = std::mem::take(&mut walk.seeds);
        let mut solved = Self {
            walk,
            graph,
            exact: None,
            affinities: Affinities::default(),
            diagnostics: Diagnostics::default(),
        };
        solved.update_with(&seeds, monitor).map(|()| solved)
    }

    /// Replaces the seeds, and solves again.
    ///
    /// # Errors
    ///
    /// Those of [`SeededWalk::solve`]. The last affinities then stay.
    pub fn update(&mut self, seeds: &Seeds) -> Result<(), DetectError> {
        self.update_with(seeds, &())
    }

    /// As [`update`](Self::update), under a monitor.
    ///
    /// # Errors
    ///
    /// Those of [`SeededWalk::solve_with`]. The last affinities then stay.
    pub fn update_with(&mut self, seeds: &Seeds, monitor: &dyn Monitor) -> Result<(), DetectError> {
        let (walk, graph) = (&self.walk, self.graph);
        let table = walk.table(seeds, graph)?;
        let last = (self.affinities.node_count() > 0).then_some(&self.affinities);
        (self.affinities, self.diagnostics) = match walk.exact_method() {
            None => local::solve(walk, graph, &table, walk.keep_top, monitor)?,
            Some(method) => {
                ExactWalk::check_table_size(walk, graph, &table)?;
                let exact = match self
                    .exact
                    .take()
                    .filter(|exact| exact.seed_nodes == table.nodes)
                {
                    Some(same) => self.exact.insert(same),
                    None => self
                        .exact
                        .insert(ExactWalk::new(walk, method, graph, &table)?),
                };
                exact.affinities(&table, walk.keep_top, last, monitor)?
            }
        };
        monitor.report(&self.diagnostics);
        Ok(())
    }

    /// The affinities for the latest seeds.
    pub fn affinities(&self) -> &Affinities {
        &self.affinities
    }

    /// Keeps the affinities, and frees the rest.
    pub fn into_affinities(self) -> Affinities {
        self.affinities
    }

    /// How the latest solve went.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }
}

impl SeededWalk {
    /// Finds the affinities, and keeps what makes the next solve with other seeds cheaper.
    ///
    /// # Errors
    ///
    /// [`DetectError::NoSeeds`], [`DetectError::ConflictingSeed`], [`DetectError::Graph`] for an
    /// unknown node, an affinity outside 0 to 1 or more communities than can be held,
    /// [`DetectError::InvalidParameter`], [`DetectError::TooLarge`] for a table or factor above
    /// [`max_memory`](Self::max_memory), and [`DetectError::Solve`] if the solver does not converge or
    /// the weights are too far apart.
    pub fn solve<'g>(&self, graph: &'g Graph) -> Result<SolvedWalk<'g>, DetectError> {
        self.solve_with(graph, &())
    }

    /// As [`solve`](Self::solve), under a monitor.
    ///
    /// # Errors
    ///
    /// Those of [`solve`](Self::solve), and [`DetectError::Cancelled`].
    pub fn solve_with<'g>(
        &self,
        graph: &'g Graph,
        monitor: &dyn Monitor,
    ) -> Result<SolvedWalk<'g>, DetectError> {
        SolvedWalk::new(self.clone(), graph, monitor)
    }

    /// The best communities of each node, by the affinities that are `given` or else by solving.
    pub(super) fn rank(
        &self,
        graph: &Graph,
        table: &SeedTable,
        given: Option<&Affinities>,
        shortlist: Shortlist,
        monitor: &dyn Monitor,
    ) -> Result<(Ranking, Diagnostics), DetectError> {
        if let Some(given) = given {
            let ranking = Ranking::of_affinities(graph, table, given, shortlist)?;
            return Ok((ranking, Diagnostics::default()));
        }
        match self.exact_method() {
            Some(method) => {
                ExactWalk::new(self, method, graph, table)?.rank(table, shortlist, None, monitor)
            }
            None => {
                let (affinities, diagnostics) = local::solve(self, graph, table, None, monitor)?;
                Ok((
                    Ranking::of_affinities(graph, table, &affinities, shortlist)?,
                    diagnostics,
                ))
            }
        }
    }
}

impl Detector for SeededWalk {
    type Output = Affinities;

    fn detect_with(&self, graph: &Graph, monitor: &dyn Monitor) -> Result<Affinities, DetectError> {
        self.solve_with(graph, monitor)
            .map(SolvedWalk::into_affinities)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::seeded::walk::WalkSolver;

    #[test]
    fn only_other_seed_nodes_need_a_new_factor() {
        let path = Graph::from_edges((1..3000).map(|node| (node - 1, node))).unwrap();
        let factored = |solved: &SolvedWalk<'_>| solved.exact.as_ref().unwrap().just_factored;
        for solver in [
            WalkSolver::Auto,
            WalkSolver::Cholesky,
            WalkSolver::ApproxCholesky,
        ] {
            let walk = SeededWalk::new(Seeds::from_labels([(0, 0), (2999, 1)]));
            let mut solved = walk.solver(solver).solve(&path).unwrap();
            assert!(factored(&solved));
            let mut seeds = Seeds::from_affinities([(0, 2, 0.5), (2999, 0, 0.9)]);
            solved.update(&seeds).unwrap();
            assert!(!factored(&solved));
            seeds.add(1000, 1, 1.0);
            solved.update(&seeds).unwrap();
            assert!(factored(&solved));
        }
    }
}
