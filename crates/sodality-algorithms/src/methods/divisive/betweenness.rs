//! Edge betweenness in a connected graph, by Brandes' method.

use rayon::prelude::*;
use sodality_graph::NodeId;

use super::edges::{Edge, Incidence};
use crate::{DetectError, Monitor};

/// Sources are summed in chunks that depend on the graph alone, so threads change no bit.
const MAX_CHUNKS: usize = 64;
const MIN_ARC_VISITS_PER_CHUNK: usize = 50_000;
/// Beyond this many shortest paths to one node, their logarithms are used.
const MAX_PATHS: f64 = 1e250;
const UNREACHED: u32 = u32::MAX;

/// For each edge, the pairs of nodes whose shortest paths use it, a pair shared among its paths.
pub(super) fn edge_betweenness(
    node_count: usize,
    edges: &[Edge],
    monitor: &dyn Monitor,
) -> Result<Vec<f64>, DetectError> {
    let mut betweenness = vec![0.0; edges.len()];
    let masses = fold_trees(node_count, edges, &mut betweenness);
    let in_core = |edge: &usize| betweenness[*edge] == 0.0;
    let core_edges: Vec<usize> = (0..edges.len()).filter(in_core).collect();
    if !core_edges.is_empty() {
        let core = Core::new(&masses, core_edges.iter().map(|&edge| edges[edge]));
        for flows in core.flows_by_chunk(monitor)? {
            for (flow, &edge) in flows.iter().zip(&core.incidence.edges) {
                // Every pair is met from both of its ends.
                betweenness[core_edges[edge]] += flow / 2.0;
            }
        }
    }
    Ok(betweenness)
}

/// Scores the trees that hang from the graph, which need no search: an edge above `k` nodes
/// carries `k (n - k)` pairs. Returns how many nodes each remaining node stands for, or 0.
fn fold_trees(node_count: usize, edges: &[Edge], betweenness: &mut [f64]) -> Vec<f64> {
    // The exclusive or of a node's edge numbers is the last edge, once the node is a leaf.
    let (mut degrees, mut last_edge) = (vec![0u32; node_count], vec![0; node_count]);
    for (number, edge) in edges.iter().enumerate() {
        for end in [edge.from, edge.to] {
            degrees[end as usize] += 1;
            last_edge[end as usize] ^= number;
        }
    }
    let mut masses = vec![1.0; node_count];
    for mut leaf in 0..node_count {
        while degrees[leaf] == 1 {
            let edge = last_edge[leaf];
            let parent = (edges[edge].from ^ edges[edge].to) as usize ^ leaf;
            let mass = std::mem::take(&mut masses[leaf]);
            betweenness[edge] = mass * (node_count as f64 - mass);
            masses[parent] += mass;
            degrees[leaf] = 0;
            degrees[parent] -= 1;
            last_edge[parent] ^= edge;
            leaf = parent;
        }
    }
    masses
}

/// What is left once the trees are folded, renumbered from 0.
struct Core {
    incidence: Incidence,
    /// The node at which each arc starts.
    origins: Vec<NodeId>,
    masses: Vec<f64>,
}

impl Core {
    fn new(all_masses: &[f64], edges: impl Iterator<Item = Edge>) -> Self {
        let (mut masses, mut new_ids) = (Vec::new(), Vec::with_capacity(all_masses.len()));
        for &mass in all_masses {
            new_ids.push(masses.len() as NodeId);
            masses.extend((mass > 0.0).then_some(mass));
        }
        let edges: Vec<Edge> = edges.map(|edge| edge.renumbered(&new_ids)).collect();
        let incidence = Incidence::new(masses.len(), &edges);
        let mut origins = vec![0; incidence.targets.len()];
        for node in 0..masses.len() as NodeId {
            origins[incidence.arcs(node)].fill(node);
        }
        Self {
            incidence,
            origins,
            masses,
        }
    }

    /// For each chunk of sources, the pairs that it sends along each arc.
    fn flows_by_chunk(&self, monitor: &dyn Monitor) -> Result<Vec<Vec<f64>>, DetectError> {
        let (node_count, arc_count) = (self.masses.len(), self.origins.len());
        let chunk_size = (node_count.div_ceil(MAX_CHUNKS))
            .max(MIN_ARC_VISITS_PER_CHUNK / arc_count)
            .max(16);
        (0..node_count.div_ceil(chunk_size))
            .into_par_iter()
            .map(|chunk| {
                let (mut search, mut flows) = (Search::new(self), vec![0.0; arc_count]);
                for source in (chunk * chunk_size..node_count).take(chunk_size) {
                    monitor.stop_if_cancelled()?;
                    search.add_flows(self, source, &mut flows);
                }
                Ok(flows)
            })
            .collect()
    }

    #[inline]
    fn ends(&self, arc: usize) -> (usize, usize) {
        (
            self.origins[arc] as usize,
            self.incidence.targets[arc] as usize,
        )
    }
}

/// The scratch space of one source.
struct Search {
    distances: Vec<u32>,
    queue: Vec<NodeId>,
    /// The arcs that lie on shortest paths, nearest to the source first.
    path_arcs: Vec<usize>,
    path_counts: Vec<f64>,
    credits: Vec<f64>,
}

impl Search {
    fn new(core: &Core) -> Self {
        let node_count = core.masses.len();
        Self {
            distances: vec![UNREACHED; node_count],
            queue: vec![0; node_count + 1],
            path_arcs: vec![0; core.origins.len() / 2 + 1],
            path_counts: vec![0.0; node_count],
            credits: vec![0.0; node_count],
        }
    }

    fn add_flows(&mut self, core: &Core, source: usize, flows: &mut [f64]) {
        let arc_count = self.find_path_arcs(&core.incidence, source);
        let arcs = &self.path_arcs[..arc_count];
        let (counts, credits) = (&mut self.path_counts[..], &mut self.credits[..]);
        counts.fill(0.0);
        counts[source] = 1.0;
        for &arc in arcs {
            let (from, to) = core.ends(arc);
            counts[to] += counts[from];
        }
        if counts.iter().any(|&count| count > MAX_PATHS) {
            return add_flows_by_logarithms(core, source, arcs, flows);
        }
        // A node's credit is what one path to it carries, for itself and the nodes beyond.
        let source_mass = core.masses[source];
        for ((credit, mass), count) in credits.iter_mut().zip(&core.masses).zip(&*counts) {
            *credit = source_mass * mass / count;
        }
        for &arc in arcs.iter().rev() {
            let (from, to) = core.ends(arc);
            flows[arc] += counts[from] * credits[to];
            credits[from] += credits[to];
        }
    }

    /// A breadth-first search. It writes first and then decides whether to keep what it wrote,
    /// because branches on distances cannot be predicted.
    fn find_path_arcs(&mut self, incidence: &Incidence, source: usize) -> usize {
        let (distances, queue) = (&mut self.distances[..], &mut self.queue[..]);
        let path_arcs = &mut self.path_arcs[..];
        distances.fill(UNREACHED);
        (distances[source], queue[0]) = (0, source as NodeId);
        let (mut queued, mut kept) = (1, 0);
        for head in 0..distances.len() {
            let distance = distances[queue[head] as usize];
            if queued == distances.len() && distance == distances[queue[queued - 1] as usize] {
                break; // No path leads on from the farthest nodes.
            }
            let arcs = incidence.arcs(queue[head]);
            for (arc, &to) in arcs.clone().zip(&incidence.targets[arcs]) {
                let known = distances[to as usize];
                distances[to as usize] = known.min(distance + 1);
                queue[queued] = to;
                queued += usize::from(known == UNREACHED);
                path_arcs[kept] = arc;
                kept += usize::from(known > distance);
            }
        }
        kept
    }
}

/// The slow way, for graphs such as long chains of squares whose path counts would overflow.
#[cold]
fn add_flows_by_logarithms(core: &Core, source: usize, arcs: &[usize], flows: &mut [f64]) {
    let mut logs = vec![f64::NEG_INFINITY; core.masses.len()];
    logs[source] = 0.0;
    for &arc in arcs {
        let (from, to) = core.ends(arc);
        let (low, high) = (logs[from].min(logs[to]), logs[from].max(logs[to]));
        logs[to] = high + libm::log1p(libm::exp(low - high));
    }
    let mut loads = core.masses.clone();
    for &arc in arcs.iter().rev() {
        let (from, to) = core.ends(arc);
        let load = loads[to] * libm::exp(logs[from] - logs[to]);
        flows[arc] += core.masses[source] * load;
        loads[from] += load;
    }
}
