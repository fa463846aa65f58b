//! The approximate minimum degree order of Amestoy, Davis and Duff (1996).
//!
//! Each step eliminates a variable `p` of least degree, which makes an element `Lp` of its
//! neighbours. Their true degrees are sizes of unions, so the paper bounds each by a sum:
//!
//! ```text
//! d(i) = |Ai \ Lp| + |Lp \ i| + Σ |Le \ Lp|, over the other elements e of i
//! ```
//!
//! where `Ai` is the variables that `i` lists. One pass over `Lp` finds every `|Le \ Lp|`.
//! Variables with the same list are merged and eliminated together.
//!
//! There are two departures. The halo counts in degrees but is never eliminated. And a hub's list
//! is not read at each step that touches it, which would take time quadratic in its degree: it
//! waits until enough has changed, and meanwhile its degree is an estimate.

mod queue;
mod quotient;

use self::queue::DegreeQueue;
use self::quotient::Quotient;
use super::subgraph::Subgraph;

/// The inner nodes in order of elimination.
pub(super) fn order(graph: &Subgraph<'_>) -> Vec<u32> {
    let mut elimination = Elimination::new(graph);
    let mut order = Vec::with_capacity(graph.inner_count());
    while let Some(pivot) = elimination.queue.pop() {
        elimination.eliminate(pivot);
        let mut member = pivot;
        loop {
            order.push(member);
            member = elimination.rings[member as usize];
            if member == pivot {
                break;
            }
        }
    }
    order
}

struct Elimination {
    graph: Quotient,
    queue: DegreeQueue,
    inner_count: u32,
    /// Merged variables form a ring. Swapping two successors joins two rings.
    rings: Vec<u32>,
    /// The weight of all live variables.
    remaining: u32,
    step: u32,
    /// The variables of the new element, and those of them that are not deferred.
    clique: Vec<u32>,
    updated: Vec<u32>,
    /// Updated variables, under a hash of their lists.
    hashed: Vec<u64>,
}

impl Elimination {
    fn new(graph: &Subgraph<'_>) -> Self {
        let mut queue = DegreeQueue::new(graph.inner_count(), graph.node_count);
        for variable in 0..graph.inner_count() as u32 {
            queue.insert(variable, graph.neighbors(variable).len() as u32);
        }
        Self {
            graph: Quotient::new(graph),
            queue,
            inner_count: graph.inner_count() as u32,
            rings: (0..graph.node_count as u32).collect(),
            remaining: graph.node_count as u32,
            step: 0,
            clique: Vec::new(),
            updated: Vec::new(),
            hashed: Vec::new(),
        }
    }

    fn eliminate(&mut self, pivot: u32) {
        self.step += 1;
        self.graph.catch_up(pivot);
        let weight = std::mem::take(&mut self.graph.nodes[pivot as usize].weight);
        self.remaining -= weight;
        let size = self.gather_clique(pivot);
        self.updated.clear();
        for &variable in &self.clique {
            if self.graph.defer(variable, pivot, self.clique.len()) {
                let node = &mut self.graph.nodes[variable as usize];
                node.degree = node.degree.saturating_sub(weight + size - node.weight);
            } else {
                self.updated.push(variable);
            }
        }
        self.measure_elements();
        let swallowed = self.update_lists(pivot);
        self.remaining -= swallowed;
        self.merge_indistinguishable();
        self.requeue(size - swallowed);
        self.graph
            .add_element(pivot, &self.clique, size - swallowed);
    }

    /// Collects the pivot's neighbours, absorbs its elements, and returns the neighbours' weight.
    fn gather_clique(&mut self, pivot: u32) -> u32 {
        let Quotient { nodes, lists, .. } = &mut self.graph;
        let (pivot, mut size) = (nodes[pivot as usize], 0);
        self.clique.clear();
        for at in pivot.elements().start..=pivot.elements().end {
            let variables = if at == pivot.elements().end {
                pivot.variables()
            } else {
                let element = &mut nodes[lists[at] as usize];
                if std::mem::take(&mut element.size) == 0 {
                    continue;
                }
                element.list()
            };
            for &variable in &lists[variables] {
                let node = &mut nodes[variable as usize];
                if node.weight > 0 && node.step != self.step {
                    node.step = self.step;
                    size += node.weight;
                    self.clique.push(variable);
                    self.queue.remove(variable, node.degree);
                }
            }
        }
        size
    }

    /// Finds `|Le \ Lp|` for each element that meets the clique.
    fn measure_elements(&mut self) {
        let Quotient { nodes, lists, .. } = &mut self.graph;
        for &variable in &self.updated {
            let node = nodes[variable as usize];
            for &element in &lists[node.elements()] {
                let element = &mut nodes[element as usize];
                let is_new = std::mem::replace(&mut element.step, self.step) != self.step;
                let outside = if is_new { element.size } else { element.degree };
                element.degree = outside.saturating_sub(node.weight);
            }
        }
    }

    /// Drops from each list what the new element covers, adds that element, and bounds the degree
    /// outside it. A variable with nothing outside goes with the pivot; their weight is returned.
    fn update_lists(&mut self, pivot: u32) -> u32 {
        let Quotient { nodes, lists, .. } = &mut self.graph;
        let mut swallowed = 0;
        self.hashed.clear();
        for &variable in &self.updated {
            let node = nodes[variable as usize];
            let (mut end, mut degree, mut hash) = (node.start, 0_u64, 0_u32);
            for at in node.elements() {
                let name = lists[at];
                let element = &mut nodes[name as usize];
                let stays = element.degree > 0;
                element.size *= u32::from(stays);
                degree += u64::from(element.degree);
                hash = hash.wrapping_add(scramble(name) * u32::from(stays));
                lists[end] = name;
                end += usize::from(stays);
            }
            let elements_end = end;
            for at in node.variables() {
                let name = lists[at];
                let other = &nodes[name as usize];
                let stays = (other.weight > 0) & (other.step != self.step);
                degree += u64::from(other.weight * u32::from(stays));
                hash = hash.wrapping_add(scramble(name) * u32::from(stays));
                lists[end] = name;
                end += usize::from(stays);
            }
            let node = &mut nodes[variable as usize];
            if degree == 0 && variable < self.inner_count {
                swallowed += std::mem::take(&mut node.weight);
                self.rings.swap(pivot as usize, variable as usize);
                continue;
            }
            lists[end] = lists[elements_end];
            lists[elements_end] = lists[node.start];
            lists[node.start] = pivot;
            node.element_count = (elements_end + 1 - node.start) as u32;
            node.len = (end + 1 - node.start) as u32;
            node.degree = degree.min(node.degree.into()) as u32;
            self.hashed
                .push(u64::from(hash) << 32 | u64::from(variable));
        }
        swallowed
    }

    fn merge_indistinguishable(&mut self) {
        self.hashed.sort_unstable();
        for alike in self.hashed.chunk_by(|a, b| a >> 32 == b >> 32) {
            let mut kept = alike[0] as u32;
            for other in alike[1..].iter().map(|&entry| entry as u32) {
                if (kept < self.inner_count) == (other < self.inner_count)
                    && self.graph.are_indistinguishable([kept, other])
                {
                    let weight = std::mem::take(&mut self.graph.nodes[other as usize].weight);
                    self.graph.nodes[kept as usize].weight += weight;
                    self.rings.swap(kept as usize, other as usize);
                } else {
                    kept = other;
                }
            }
        }
    }

    /// Adds the new element, of weight `size`, to the degrees of the variables that are left in it.
    fn requeue(&mut self, size: u32) {
        self.clique.retain(|&variable| {
            let node = &mut self.graph.nodes[variable as usize];
            if node.weight > 0 {
                node.degree = node.degree.saturating_add(size).min(self.remaining) - node.weight;
                self.queue.insert(variable, node.degree);
            }
            node.weight > 0
        });
    }
}

/// Spreads a name over 32 bits, so that different lists seldom have the same sum.
fn scramble(name: u32) -> u32 {
    let spread = name.wrapping_mul(0x9E37_79B9);
    spread ^ (spread >> 15)
}
