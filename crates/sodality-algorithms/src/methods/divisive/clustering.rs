//! The order in which the edge clustering coefficient takes a graph apart.

use rayon::prelude::*;

use super::edges::{Edge, Incidence};
use super::heap::EdgeHeap;
use crate::{DetectError, Monitor};

const STEPS_A_CHECKPOINT: usize = 1 << 12;

/// The numbers of all `edges`, in the order of their removal.
pub(super) fn removal_order(
    node_count: usize,
    edges: &[Edge],
    monitor: &dyn Monitor,
) -> Result<Vec<usize>, DetectError> {
    let mut remains = Remains::new(node_count, edges, monitor)?;
    let mut heap = EdgeHeap::new((0..edges.len()).map(|edge| remains.coefficient(edge)));
    let mut order = Vec::with_capacity(edges.len());
    let mut flanks = Vec::new();
    // A coefficient that falls is lowered at once. One that rises, as all do around a node that
    // loses an edge, is put right only if it comes to the top.
    while let Some((recorded, edge)) = heap.top() {
        let coefficient = remains.coefficient(edge);
        if coefficient > recorded {
            heap.raise_top(coefficient);
            continue;
        }
        if order.len() % STEPS_A_CHECKPOINT == 0 {
            monitor.checkpoint("removing edges", order.len(), Some(edges.len()))?;
        }
        heap.remove_top();
        order.push(edge);
        remains.remove(edge, &mut flanks);
        for flank in flanks.drain(..) {
            heap.lower(flank, remains.coefficient(flank));
        }
    }
    Ok(order)
}

/// The edges that are still there.
struct Remains<'a> {
    edges: &'a [Edge],
    incidence: Incidence,
    removed: Vec<bool>,
    degrees: Vec<usize>,
    triangles: Vec<u32>,
}

impl<'a> Remains<'a> {
    fn new(
        node_count: usize,
        edges: &'a [Edge],
        monitor: &dyn Monitor,
    ) -> Result<Self, DetectError> {
        let incidence = Incidence::new(node_count, edges);
        let mut remains = Self {
            edges,
            degrees: incidence.degrees(),
            incidence,
            removed: vec![false; edges.len()],
            triangles: Vec::new(),
        };
        let mut triangles = Vec::with_capacity(edges.len());
        for chunk in edges.chunks(4 * STEPS_A_CHECKPOINT) {
            monitor.checkpoint("counting triangles", triangles.len(), Some(edges.len()))?;
            let chunk = chunk.par_iter().with_min_len(256);
            triangles.par_extend(chunk.map(|&edge| remains.triangles_on(edge).count() as u32));
        }
        remains.triangles = triangles;
        Ok(remains)
    }

    /// Infinite at a leaf, whose edge can be in no triangle.
    fn coefficient(&self, edge: usize) -> f64 {
        let Edge { from, to, weight } = self.edges[edge];
        let possible = self.degrees[from as usize].min(self.degrees[to as usize]) - 1;
        weight * (f64::from(self.triangles[edge] + 1) / possible as f64)
    }

    /// Removes `edge`, and lists in `flanks` the edges that lose a triangle by it.
    fn remove(&mut self, edge: usize, flanks: &mut Vec<usize>) {
        let ends = self.edges[edge];
        let triangles = self.triangles_on(ends).take(self.triangles[edge] as usize);
        flanks.extend(triangles.flatten());
        flanks.iter().for_each(|&flank| self.triangles[flank] -= 1);
        self.removed[edge] = true;
        self.degrees[ends.from as usize] -= 1;
        self.degrees[ends.to as usize] -= 1;
    }

    /// The other two edges of each triangle. The cost follows the shorter row, so hubs are cheap.
    fn triangles_on(&self, edge: Edge) -> impl Iterator<Item = [usize; 2]> {
        let Incidence { targets, edges, .. } = &self.incidence;
        let mut rows = [edge.from, edge.to].map(|end| self.incidence.arcs(end));
        rows.sort_by_key(ExactSizeIterator::len);
        let [short, long] = rows;
        short
            .filter(|&arc| !self.removed[edges[arc]])
            .filter_map(move |arc| {
                let found = targets[long.clone()].binary_search(&targets[arc]).ok()?;
                let other = edges[long.start + found];
                (!self.removed[other]).then_some([edges[arc], other])
            })
    }
}
