//! The walk, on only the part of the graph that it reaches.

use foldhash::HashMap;
use sodality_graph::{Graph, NodeId};

/// A node's number among those that one walk has seen. The seeds come first.
pub(super) type Slot = u32;

/// A node that the walk has seen.
pub(super) struct Seen {
    pub(super) node: NodeId,
    pub(super) neighbor_count: u32,
    /// Where its neighbours' slots begin, once its row has been read. So are the weights below.
    first_link: Option<usize>,
    /// The weight of its edges to other nodes.
    pub(super) outward: f64,
    pub(super) degree: f64,
}

/// A truncated lazy random walk. It numbers nodes as it meets them, so that it hashes each edge
/// once and its memory follows the region that it covers.
pub(super) struct Walk<'a> {
    pub(super) graph: &'a Graph,
    slots: HashMap<NodeId, Slot>,
    pub(super) seen: Vec<Seen>,
    pub(super) seed_count: Slot,
    links: Vec<Slot>,
    /// The nodes that hold probability, with how much.
    pub(super) support: Vec<(Slot, f64)>,
    arrivals: Vec<f64>,
    /// The edges and nodes that have been read.
    pub(super) work: usize,
}

impl<'a> Walk<'a> {
    pub(super) fn new(graph: &'a Graph, seeds: &[NodeId]) -> Self {
        let mut walk = Self {
            graph,
            slots: HashMap::default(),
            seen: Vec::new(),
            seed_count: 0,
            links: Vec::new(),
            support: Vec::new(),
            arrivals: Vec::new(),
            work: 0,
        };
        for &seed in seeds {
            walk.slot_of(seed);
        }
        walk.seed_count = walk.seen.len() as Slot;
        (0..walk.seed_count).for_each(|slot| walk.read_row(slot));
        walk
    }

    /// Shares all probability equally among the seeds.
    pub(super) fn restart(&mut self) {
        let mass = f64::from(self.seed_count).recip();
        self.support = (0..self.seed_count).map(|slot| (slot, mass)).collect();
    }

    /// Half of each node's probability stays and half spreads by weight. Then a node that has less
    /// than `truncation` for each neighbour loses it all. Returns whether any did.
    pub(super) fn step(&mut self, truncation: f64) -> bool {
        let mut arrivals = std::mem::take(&mut self.arrivals);
        arrivals.resize(self.seen.len(), 0.0);
        for &(slot, mass) in &self.support {
            let seen = &self.seen[slot as usize];
            let share = 0.5 * mass / seen.degree;
            // A loop stands once in the row but counts twice, so its other half is added here.
            arrivals[slot as usize] += 0.5 * (mass + share * (seen.degree - seen.outward));
            self.links(slot)
                .for_each(|(to, weight)| arrivals[to as usize] += share * weight);
            self.work += seen.neighbor_count as usize;
        }
        self.work += arrivals.len();
        self.support.clear();
        let mut truncated = false;
        for (slot, mass) in (0..).zip(arrivals.drain(..)) {
            if mass >= truncation * f64::from(self.seen[slot as usize].neighbor_count) {
                self.support.push((slot, mass));
                self.read_row(slot);
            } else {
                truncated |= mass > 0.0;
            }
        }
        self.arrivals = arrivals;
        truncated
    }

    /// The neighbours of a node that has held probability, with the weights of their edges.
    #[inline]
    pub(super) fn links(&self, slot: Slot) -> impl Iterator<Item = (Slot, f64)> {
        let seen = &self.seen[slot as usize];
        let slots = seen
            .first_link
            .map_or(&[][..], |first| &self.links[first..]);
        let weights = self.graph.weighted_neighbors(seen.node);
        weights
            .enumerate()
            .map(|(index, (_, weight))| (slots[index], weight))
    }

    fn slot_of(&mut self, node: NodeId) -> Slot {
        *self.slots.entry(node).or_insert_with(|| {
            let neighbor_count = self.graph.neighbors(node).len() as u32;
            self.seen.push(Seen {
                node,
                neighbor_count,
                first_link: None,
                outward: 0.0,
                degree: 0.0,
            });
            self.seen.len() as Slot - 1
        })
    }

    fn read_row(&mut self, slot: Slot) {
        let Seen {
            node,
            first_link: None,
            ..
        } = self.seen[slot as usize]
        else {
            return;
        };
        let (first_link, mut outward) = (Some(self.links.len()), 0.0);
        for (to, weight) in self.graph.weighted_neighbors(node) {
            let link = self.slot_of(to);
            self.links.push(link);
            outward += if to == node { 0.0 } else { weight };
        }
        let degree = self.graph.degree(node).max(f64::MIN_POSITIVE);
        let seen = &mut self.seen[slot as usize];
        *seen = Seen {
            first_link,
            outward,
            degree,
            ..*seen
        };
    }
}
