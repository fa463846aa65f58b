//! The order in which the edge clustering coefficient takes a graph apart.

use rayon::prelude::*;

use super::edges::{Edge, Incidence};

use crate::support::heap::{Heap, HeapEntry};
use crate::{DetectError, Monitor};

const STEPS_PER_CHECKPOINT: usize = 1 << 12;

/// An edge under the bits of its coefficient, which sort as it does since it is not negative.
/// The least comes first, and of those the edge with the lowest number.
#[derive(Clone, Copy)]
struct Scored(u64, usize);

impl HeapEntry for Scored {
    const ARITY: usize = 4;

    #[inline]
    fn precedes(self, other: Self) -> bool {
        (self.0 < other.0) | ((self.0 == other.0) & (self.1 < other.1))
    }

    #[inline]
    fn id(self) -> Option<usize> {
        Some(self.1)
    }
}

/// The numbers of all `edges`, in the order of their removal.
pub(super) fn removal_order(
    node_count: usize,
    edges: &[Edge],
    monitor: &dyn Monitor,
) -> Result<Vec<usize>, DetectError> {
    let mut residual = Residual::new(node_count, edges, monitor)?;
    let scored = (0..edges.len()).map(|edge| residual.scored(edge));
    let mut heap = Heap::new(edges.len(), scored.collect());
    let mut order = Vec::with_capacity(edges.len());
    let mut flanks = Vec::new();
    // A coefficient that falls is lowered at once. One that rises, as all do around a node that
    // loses an edge, is put right only if it comes to the top.
    while let Some(recorded @ Scored(_, edge)) = heap.get(0) {
        let current = residual.scored(edge);
        if recorded.precedes(current) {
            heap.replace(0, current);
            continue;
        }
        if order.len() % STEPS_PER_CHECKPOINT == 0 {
            monitor.checkpoint("removing edges", order.len(), Some(edges.len()))?;
        }
        heap.remove(0);
        order.push(edge);
        residual.remove(edge, &mut flanks);
        for flank in flanks.drain(..) {
            let current = residual.scored(flank);
            if let Some((position, recorded)) = heap.find(flank)
                && current.precedes(recorded)
            {
                heap.replace(position, current);
            }
        }
    }
    Ok(order)
}

/// The edges that are still there.
struct Residual<'a> {
    edges: &'a [Edge],
    incidence: Incidence,
    removed: Vec<bool>,
    degrees: Vec<usize>,
    triangles: Vec<u32>,
}

impl<'a> Residual<'a> {
    fn new(
        node_count: usize,
        edges: &'a [Edge],
        monitor: &dyn Monitor,
    ) -> Result<Self, DetectError> {
        let incidence = Incidence::new(node_count, edges);
        let mut residual = Self {
            edges,
            degrees: incidence.degrees(),
            incidence,
            removed: vec![false; edges.len()],
            triangles: Vec::new(),
        };
        let mut triangles = Vec::with_capacity(edges.len());
        for chunk in edges.chunks(4 * STEPS_PER_CHECKPOINT) {
            monitor.checkpoint("counting triangles", triangles.len(), Some(edges.len()))?;
            let chunk = chunk.par_iter().with_min_len(256);
            triangles.par_extend(chunk.map(|&edge| residual.triangles_on(edge).count() as u32));
        }
        residual.triangles = triangles;
        Ok(residual)
    }

    /// The coefficient is infinite at a leaf, whose edge can be in no triangle.
    fn scored(&self, edge: usize) -> Scored {
        let Edge { from, to, weight } = self.edges[edge];
        let possible = self.degrees[from as usize].min(self.degrees[to as usize]) - 1;
        let coefficient = weight * (f64::from(self.triangles[edge] + 1) / possible as f64);
        Scored(coefficient.to_bits(), edge)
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
