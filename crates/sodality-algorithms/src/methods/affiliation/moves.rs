//! Changing one node's memberships so that the affiliation model's likelihood rises.

use sodality_graph::{CommunityId, Cover, Graph, GraphError, NodeId};

use super::fit::Rates;
use super::rates::{log_chance, naming_cost};
use crate::support::loopless::others;
use crate::support::sparse::SparseMap;

/// Smaller gains in log-likelihood could be rounding.
const MIN_GAIN: f64 = 1e-6;

/// Who belongs where.
pub(super) struct Affiliations {
    /// Each node's communities, ascending.
    rows: Vec<Vec<CommunityId>>,
    sizes: Vec<usize>,
}

impl Affiliations {
    pub(super) fn new(cover: &Cover) -> Self {
        let nodes = 0..cover.node_count() as NodeId;
        Self {
            rows: nodes
                .map(|node| cover.communities_of(node).to_vec())
                .collect(),
            sizes: cover.sizes(),
        }
    }

    pub(super) fn set(&mut self, node: NodeId, communities: Vec<CommunityId>) {
        let row = &mut self.rows[node as usize];
        row.iter().for_each(|&old| self.sizes[old as usize] -= 1);
        *row = communities;
        row.iter().for_each(|&new| self.sizes[new as usize] += 1);
    }

    pub(super) fn to_cover(&self) -> Result<Cover, GraphError> {
        let mut communities = vec![Vec::new(); self.sizes.len()];
        for (node, row) in (0..).zip(&self.rows) {
            (row.iter()).for_each(|&community| communities[community as usize].push(node));
        }
        Cover::numbered(self.rows.len(), communities)
    }
}

/// A community that the node or a neighbour is in.
#[derive(Clone, Copy, Default)]
struct Choice {
    member: bool,
    rate: f64,
    /// What membership costs on the pairs that are not edges.
    cost: f64,
    /// What joining must gain.
    entry_fee: f64,
    /// Its part of `Mover::linked`.
    start: usize,
    length: usize,
}

/// One node's part of the likelihood, and the search over it.
#[derive(Default)]
pub(super) struct Mover {
    choices: SparseMap<Choice>,
    /// The neighbours in each choice, as positions in `edges`.
    linked: Vec<usize>,
    /// The rate of each of the node's edges from its communities, and the number of those.
    edges: Vec<(f64, u32)>,
    background: f64,
}

impl Mover {
    /// Communities for `node` that are more likely than its own, if joining one, leaving one or
    /// exchanging one for another leads to any.
    pub(super) fn improve(
        &mut self,
        graph: &Graph,
        affiliations: &Affiliations,
        rates: &Rates,
        node: NodeId,
    ) -> Option<Vec<CommunityId>> {
        const MAX_STEPS: usize = 8;
        self.gather(graph, affiliations, rates, node);
        let steps = (0..MAX_STEPS).take_while(|_| self.toggle_best() || self.exchange());
        (steps.count() > 0).then(|| {
            let chosen = self.choices.iter().filter(|(_, choice)| choice.member);
            let mut communities: Vec<CommunityId> = chosen.map(|(id, _)| id).collect();
            communities.sort_unstable();
            communities
        })
    }

    fn gather(&mut self, graph: &Graph, affiliations: &Affiliations, rates: &Rates, node: NodeId) {
        let row = |node: NodeId| &affiliations.rows[node as usize];
        self.choices.clear();
        for &community in row(node) {
            self.choices.entry(community).member = true;
        }
        for &community in others(graph, node).flat_map(row) {
            self.choices.entry(community).length += 1;
        }
        let mut start = 0;
        for (&community, choice) in self.choices.ids.iter().zip(&mut self.choices.values) {
            let fellows = affiliations.sizes[community as usize] - usize::from(choice.member);
            choice.rate = rates.communities[community as usize];
            choice.cost = choice.rate * (fellows - choice.length) as f64;
            choice.entry_fee = naming_cost(graph, fellows + 1);
            choice.start = start;
            start += std::mem::take(&mut choice.length);
        }
        self.linked.resize(start, 0);
        self.edges.clear();
        self.background = rates.background;
        for (position, neighbor) in others(graph, node).enumerate() {
            let mut edge = (0.0, 0);
            for &community in row(neighbor) {
                let choice = self.choices.entry(community);
                self.linked[choice.start + choice.length] = position;
                choice.length += 1;
                if choice.member {
                    edge = shifted(edge, choice.rate, true);
                }
            }
            self.edges.push(edge);
        }
    }

    /// What joining or leaving the choice in `slot` adds to the log-likelihood.
    fn gain(&self, slot: usize) -> f64 {
        let choice = self.choices.values[slot];
        let on_edges: f64 = (self.linked[choice.start..][..choice.length].iter())
            .map(|&position| {
                let edge = self.edges[position];
                self.log_chance(shifted(edge, choice.rate, !choice.member)) - self.log_chance(edge)
            })
            .sum();
        on_edges
            + if choice.member {
                choice.cost
            } else {
                -choice.cost
            }
    }

    /// An edge left without any cause is impossible, but an exchange passes through that state, so
    /// it counts as very unlikely and the sums stay finite.
    fn log_chance(&self, (rate, _): (f64, u32)) -> f64 {
        log_chance((self.background + rate).max(f64::MIN_POSITIVE))
    }

    fn toggle(&mut self, slot: usize) {
        let choice = &mut self.choices.values[slot];
        choice.member = !choice.member;
        for &position in &self.linked[choice.start..][..choice.length] {
            self.edges[position] = shifted(self.edges[position], choice.rate, choice.member);
        }
    }

    fn toggle_best(&mut self) -> bool {
        let fee = |choice: Choice| if choice.member { 0.0 } else { choice.entry_fee };
        let best = (0..self.choices.values.len())
            .map(|slot| (slot, self.gain(slot) - fee(self.choices.values[slot])))
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .filter(|&(_, surplus)| surplus > MIN_GAIN);
        best.inspect(|&(slot, _)| self.toggle(slot)).is_some()
    }

    fn exchange(&mut self) -> bool {
        // Each try weighs every choice again, so a node in very many communities tries only some.
        const MAX_TRIES: usize = 8;
        let is_member = |mover: &Self, slot: usize| mover.choices.values[slot].member;
        let own = (0..self.choices.values.len()).filter(|&slot| is_member(self, slot));
        for leaving in own.take(MAX_TRIES).collect::<Vec<_>>() {
            let loss = -self.gain(leaving);
            self.toggle(leaving);
            let joining = (0..self.choices.values.len())
                .filter(|&slot| slot != leaving && !is_member(self, slot))
                .map(|slot| (slot, self.gain(slot)))
                .max_by(|a, b| a.1.total_cmp(&b.1));
            if let Some((slot, _)) = joining.filter(|&(_, gain)| gain - loss > MIN_GAIN) {
                self.toggle(slot);
                return true;
            }
            self.toggle(leaving);
        }
        false
    }
}

/// An edge with a cause added or taken away. Counting them makes the rate exactly 0 at none.
fn shifted((total, causes): (f64, u32), rate: f64, add: bool) -> (f64, u32) {
    match (add, causes) {
        _ if rate == 0.0 => (total, causes),
        (true, _) => (total + rate, causes + 1),
        (false, 1) => (0.0, 0),
        (false, _) => (total - rate, causes - 1),
    }
}
