//! The parameters, and the cases that need no cliques.

use sodality_graph::{Cover, Graph};

use super::budget::Budget;
use super::cores::KCores;
use super::neighborhood::{Oriented, Rank};
use super::percolator::Percolator;
use crate::support::check::{self, Checked, require};
use crate::support::method::{Found, detector};
use crate::{DetectError, Diagnostics, Monitor};

/// Clique percolation (Palla, Derényi, Farkas and Vicsek, 2005).
///
/// A community is the union of the k-cliques that can reach each other through k-cliques that share
/// k − 1 nodes. The answer is exact and has no random part. Nodes in no k-clique stay unassigned.
/// Weights and loops are ignored.
///
/// Time and memory follow the number of (k − 1)-cliques outside near-complete regions, which can be
/// exponential in k; see [`max_work`](Self::max_work). Neither one huge clique nor a huge number of
/// maximal cliques is costly in itself. It runs on one thread.
/// [`Diagnostics::iterations`] is the work done, in the unit of that limit.
///
/// ```
/// # mod sodality { pub use {sodality_algorithms::*, sodality_graph::*}; }
/// use sodality::{CliquePercolation, Detector, Graph};
///
/// let bow_tie = Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (2, 4)])?;
/// let cover = CliquePercolation::new(3).detect(&bow_tie)?;
/// assert!(cover.communities().eq([[0, 1, 2], [2, 3, 4]]));
/// # Ok::<(), sodality_algorithms::DetectError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct CliquePercolation {
    k: usize,
    max_work: u64,
}

impl CliquePercolation {
    /// Percolates cliques of `k` nodes, at least 2. With 2 the communities are the connected
    /// components; 3 to 6 are the usual choices.
    pub fn new(k: usize) -> Self {
        Self {
            k,
            max_work: 2_000_000_000,
        }
    }

    /// The steps after which it refuses with [`DetectError::TooLarge`]. Default 2·10⁹.
    ///
    /// A step is one operation on a small set, or one byte of stored cliques.
    pub fn max_work(mut self, max_work: u64) -> Self {
        self.max_work = max_work;
        self
    }

    fn check(&self, _: &Graph) -> Checked {
        check::at_least("k", self.k, 2)?;
        require(self.max_work > 0, "max_work", self.max_work, "at least 1")
    }

    fn search(&self, graph: &Graph, monitor: &dyn Monitor) -> Found<Cover> {
        monitor.checkpoint("ordering nodes", 0, None)?;
        let mut budget = Budget::new(self.max_work, monitor);
        let cover = if self.k == 2 {
            let components = graph.connected_components().to_cover();
            let with_edges = components.communities().filter(|nodes| nodes.len() > 1);
            Cover::from_communities(graph.node_count(), with_edges.map(<[_]>::to_vec))?
        } else {
            percolate(graph, self.k, &mut budget)?
        };
        let steps = usize::try_from(budget.spent()).unwrap_or(usize::MAX);
        Ok((cover, Diagnostics::after(steps, false)))
    }
}

detector!(CliquePercolation => Cover);

fn percolate(graph: &Graph, k: usize, budget: &mut Budget) -> Result<Cover, DetectError> {
    let cores = KCores::new(graph);
    let nodes = cores.ordered_core(k - 1);
    let communities = if nodes.is_empty() {
        Vec::new()
    } else {
        Percolator::new(&Oriented::new(graph, nodes), k).run(budget)?
    };
    let in_node_ids = |ranks: Vec<Rank>| ranks.into_iter().map(|rank| nodes[rank as usize]);
    Ok(Cover::from_communities(
        graph.node_count(),
        communities.into_iter().map(in_node_ids),
    )?)
}
