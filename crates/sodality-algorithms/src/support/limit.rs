//! Size limits. Components are solved apart, so it is the largest that counts.

use sodality_graph::Graph;

use super::check::{self, Checked};
use super::loopless::links;
use crate::DetectError;

/// The most nodes or edges that a method accepts in one component.
pub(crate) struct Limit {
    pub(crate) method: &'static str,
    pub(crate) alternative: &'static str,
    pub(crate) max: usize,
}

impl Limit {
    pub(crate) fn check_nodes(&self, graph: &Graph) -> Checked {
        let sizes = graph.connected_components().sizes();
        self.check_node_count(sizes.into_iter().max().unwrap_or(0))
    }

    pub(crate) fn check_node_count(&self, count: usize) -> Checked {
        self.check(count, "connected nodes", "max_nodes")
    }

    pub(crate) fn check_edges(&self, graph: &Graph) -> Checked {
        let components = graph.connected_components();
        let mut counts = vec![0; components.community_count()];
        for (from, _) in links(graph) {
            counts[components.membership()[from as usize] as usize] += 1;
        }
        let largest = counts.into_iter().max().unwrap_or(0);
        self.check(largest, "connected edges", "max_edges")
    }

    fn check(&self, needed: usize, unit: &'static str, parameter: &'static str) -> Checked {
        check::at_least(parameter, self.max, 1)?;
        if needed <= self.max {
            return Ok(());
        }
        Err(DetectError::TooLarge {
            method: self.method,
            needed: needed as u64,
            unit,
            limit: self.max as u64,
            parameter,
            alternative: self.alternative,
        })
    }
}
