//! The quotient graph, which holds a partly eliminated matrix in the room of the original.
//!
//! A node starts as a *variable*. Eliminating it would join all its neighbours, so it becomes an
//! *element* that stands for that clique, and absorbs the elements that it was in. A variable
//! lists its elements and then its other neighbours; an element lists its variables. Lists may
//! hold dead entries. A variable's list never grows, since it enters a new element only by way of
//! an entry that dies.

use std::collections::HashMap;
use std::ops::Range;

use crate::cholesky::subgraph::Subgraph;

/// A list up to this long is always brought up to date.
const MAX_SHORT_LIST: usize = 256;
/// A longer one may wait, while it is this many times the new element and those that wait.
const DEFERRAL_RATIO: usize = 8;

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    pub(super) start: usize,
    pub(super) len: u32,
    /// How many of a variable's entries are elements.
    pub(super) element_count: u32,
    /// The rows that a variable stands for; 0 if the node is not a live variable.
    pub(super) weight: u32,
    /// The weight of an element's variables; 0 if the node is not a live element.
    pub(super) size: u32,
    /// A variable's approximate degree, or an element's weight outside the newest element.
    pub(super) degree: u32,
    /// The last step that reached this node.
    pub(super) step: u32,
}

impl Node {
    pub(super) fn list(&self) -> Range<usize> {
        self.start..self.start + self.len as usize
    }

    pub(super) fn elements(&self) -> Range<usize> {
        self.start..self.start + self.element_count as usize
    }

    pub(super) fn variables(&self) -> Range<usize> {
        self.elements().end..self.list().end
    }
}

pub(super) struct Quotient {
    pub(super) nodes: Vec<Node>,
    pub(super) lists: Vec<u32>,
    /// For each hub, the elements that it has entered and does not list yet.
    deferred: HashMap<u32, Vec<u32>>,
    /// Dead lists are dropped when `lists` grows to this.
    max_entries: usize,
}

impl Quotient {
    pub(super) fn new(graph: &Subgraph<'_>) -> Self {
        let inner = graph.inner_count();
        let mut nodes = vec![Node::default(); graph.node_count];
        let mut halo_lists = vec![Vec::new(); graph.node_count - inner];
        for (node, name) in nodes[..inner].iter_mut().zip(0..) {
            let neighbors = graph.neighbors(name);
            (node.start, node.len) = (graph.offsets[name as usize], neighbors.len() as u32);
            for &neighbor in neighbors.iter().filter(|&&other| other as usize >= inner) {
                halo_lists[neighbor as usize - inner].push(name);
            }
        }
        let mut lists = graph.targets.to_vec();
        for (node, list) in nodes[inner..].iter_mut().zip(halo_lists) {
            (node.start, node.len) = (lists.len(), list.len() as u32);
            lists.extend(list);
        }
        for node in &mut nodes {
            (node.weight, node.degree) = (1, node.len);
        }
        Self {
            max_entries: 2 * (lists.len() + nodes.len()),
            nodes,
            lists,
            deferred: HashMap::new(),
        }
    }

    /// Notes that `variable` has entered `element`, if its list is too long to read for so little.
    /// Otherwise returns false, with the list caught up to just before that.
    #[inline]
    pub(super) fn defer(&mut self, variable: u32, element: u32, element_len: usize) -> bool {
        let len = self.nodes[variable as usize].len as usize;
        if len <= MAX_SHORT_LIST {
            return false;
        }
        let waiting = self.deferred.entry(variable).or_default();
        let defers = DEFERRAL_RATIO * (element_len + waiting.len()) < len;
        if defers {
            waiting.push(element);
        } else {
            self.catch_up(variable);
        }
        defers
    }

    /// Writes a hub's deferred elements into its list, in the place of dead entries.
    pub(super) fn catch_up(&mut self, variable: u32) {
        let node = self.nodes[variable as usize];
        if node.len as usize <= MAX_SHORT_LIST {
            return;
        }
        let Some(mut list) = self.deferred.remove(&variable) else {
            return;
        };
        list.extend(&self.lists[node.elements()]);
        list.retain(|&element| self.nodes[element as usize].size > 0);
        let element_count = list.len() as u32;
        let is_live = |&&other: &&u32| self.nodes[other as usize].weight > 0;
        list.extend(self.lists[node.variables()].iter().filter(is_live));
        self.lists[node.list()][..list.len()].copy_from_slice(&list);
        let node = &mut self.nodes[variable as usize];
        (node.len, node.element_count) = (list.len() as u32, element_count);
    }

    /// Whether two variables list the same nodes. It sorts their lists.
    pub(super) fn are_indistinguishable(&mut self, pair: [u32; 2]) -> bool {
        let [first, second] = pair.map(|variable| self.nodes[variable as usize]);
        for node in [first, second] {
            self.lists[node.elements()].sort_unstable();
            self.lists[node.variables()].sort_unstable();
        }
        self.lists[first.list()] == self.lists[second.list()]
    }

    pub(super) fn add_element(&mut self, element: u32, variables: &[u32], size: u32) {
        if self.lists.len() > self.max_entries {
            self.drop_dead_lists();
        }
        let node = &mut self.nodes[element as usize];
        (node.start, node.len) = (self.lists.len(), variables.len() as u32);
        (node.element_count, node.size) = (0, size);
        self.lists.extend(variables);
    }

    fn drop_dead_lists(&mut self) {
        let mut lists = Vec::with_capacity(self.lists.len());
        for node in &mut self.nodes {
            if node.weight > 0 || node.size > 0 {
                let list = &self.lists[node.list()];
                node.start = lists.len();
                lists.extend(list);
            }
        }
        self.lists = lists;
    }
}
