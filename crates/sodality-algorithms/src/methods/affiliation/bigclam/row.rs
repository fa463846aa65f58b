//! The most likely strengths of one node, given everyone else's.

use sodality_graph::NodeId;

use super::model::{MAX_STRENGTH, Model};
use crate::methods::affiliation::rates::{inverse_chance, log_chance, naming_cost};
use crate::support::batches::Row;
use crate::support::loopless::others;
use crate::support::sparse::SparseMap;

/// A membership that explains this share of a typical member's edges needs no further test.
const FULL_MEMBER: f64 = 0.4;
/// A weaker one must explain this share of those, or of the node's own edges if they are fewer.
const MIN_SHARE: f64 = 0.2;
/// The log-likelihood that a freely fitted strength may gain by chance.
const STRENGTH_COST: f64 = 1.5;
const MAX_NEWCOMERS: usize = 4;
const MAX_STEPS: usize = 5;

/// A community that the node or a neighbour is in.
#[derive(Clone, Copy, Default)]
struct Entry {
    strength: f64,
    /// The strengths of the neighbours in it, held out or not.
    adjacent: f64,
    /// The number and the strengths of those that the fit sees.
    seen_count: f64,
    seen: f64,
    /// The strengths of all members that the fit sees; times `strength`, the edges explained.
    exposure: f64,
    /// The likelihood rises with `strength` while this exceeds `exposure`.
    pull: f64,
    curvature: f64,
}

/// A neighbour's membership.
#[derive(Clone, Copy)]
struct Link {
    edge: u32,
    slot: u32,
    strength: f64,
}

#[derive(Default)]
pub(super) struct RowSolver {
    entries: SparseMap<Entry>,
    links: Vec<Link>,
    /// Of each edge that the fit sees.
    rates: Vec<f64>,
    inverse_chances: Vec<f64>,
    ranked: Vec<(f64, usize)>,
}

impl RowSolver {
    pub(super) fn solve(&mut self, model: &Model<'_>, node: NodeId) -> Row {
        self.gather(model, node);
        self.measure(model);
        if self.admit(model) {
            self.measure(model);
        }
        for _ in 1..MAX_STEPS {
            if self.step() < 0.02 {
                break;
            }
            self.measure(model);
        }
        if self.prune(model) {
            self.measure(model);
            self.step();
        }
        let held = self
            .entries
            .iter()
            .filter(|(_, entry)| entry.strength > 0.0);
        let mut row: Row = held.map(|(id, entry)| (id, entry.strength)).collect();
        row.sort_unstable_by_key(|&(community, _)| community);
        row
    }

    fn gather(&mut self, model: &Model<'_>, node: NodeId) {
        self.entries.clear();
        self.links.clear();
        for &(community, strength) in model.row(node) {
            self.entries.entry(community).strength = strength;
        }
        let mut edge = 0;
        for neighbor in others(model.graph, node) {
            let seen = !model.held_out.contains(node, neighbor);
            for &(community, strength) in model.row(neighbor) {
                let slot = self.entries.slot(community);
                let entry = &mut self.entries.values[slot];
                entry.adjacent += strength;
                if seen {
                    entry.seen += strength;
                    entry.seen_count += 1.0;
                    let slot = slot as u32;
                    self.links.push(Link {
                        edge,
                        slot,
                        strength,
                    });
                }
            }
            edge += u32::from(seen);
        }
        self.rates.resize(edge as usize, 0.0);

        for (&community, entry) in self.entries.ids.iter().zip(&mut self.entries.values) {
            let column = model.column(community);
            let typical = column.square_sum.min(column.size as f64);
            let hopeless = entry.seen_count < MIN_SHARE * typical.min(f64::from(edge));
            if entry.seen == 0.0 {
                entry.strength = 0.0;
            } else if entry.strength > 0.0 || !hopeless {
                let apart = (column.sum - entry.strength - entry.adjacent).max(0.0);
                entry.exposure = model.held_out.kept_share() * apart + entry.seen;
            }
        }
        let entries = &self.entries.values;
        (self.links).retain(|link| entries[link.slot as usize].exposure > 0.0);
    }

    fn sum_rates(&mut self, model: &Model<'_>) {
        self.rates.fill(model.background);
        for link in &self.links {
            let own = self.entries.values[link.slot as usize].strength;
            self.rates[link.edge as usize] += own * link.strength;
        }
    }

    /// Brings the rates, and each entry's pull and curvature, up to date.
    fn measure(&mut self, model: &Model<'_>) {
        self.sum_rates(model);

        self.inverse_chances.clear();
        self.inverse_chances
            .extend(self.rates.iter().copied().map(inverse_chance));
        for entry in &mut self.entries.values {
            (entry.pull, entry.curvature) = (0.0, 0.0);
        }
        for link in &self.links {
            let entry = &mut self.entries.values[link.slot as usize];
            let pull = link.strength * self.inverse_chances[link.edge as usize];
            entry.pull += pull;
            entry.curvature += pull * (pull - link.strength);
        }
    }

    /// Gives a Newton step from 0 to the communities that promise most, and forgets the others.
    fn admit(&mut self, model: &Model<'_>) -> bool {
        let entries = &mut self.entries.values;
        let held = entries.iter().filter(|entry| entry.strength > 0.0).count();
        self.ranked.clear();
        for (slot, entry) in entries.iter().enumerate() {
            let slope = entry.pull - entry.exposure;
            if entry.strength == 0.0 && slope > 0.0 {
                self.ranked.push((slope * slope / entry.curvature, slot));
            }
        }
        self.ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        (self.ranked).truncate(MAX_NEWCOMERS.min(model.max_memberships.saturating_sub(held)));
        for &(_, slot) in &self.ranked {
            let entry = &mut entries[slot];
            entry.strength = ((entry.pull - entry.exposure) / entry.curvature).min(MAX_STRENGTH);
        }
        (self.links).retain(|link| entries[link.slot as usize].strength > 0.0);
        !self.ranked.is_empty()
    }

    /// One step of expectation–maximisation, which keeps strengths positive and never lowers the
    /// likelihood. Returns the largest relative change.
    fn step(&mut self) -> f64 {
        let mut change = 0.0;
        for entry in (self.entries.values.iter_mut()).filter(|entry| entry.strength > 0.0) {
            let strength = (entry.strength * entry.pull / entry.exposure).min(MAX_STRENGTH);
            change = f64::max(change, (strength / entry.strength - 1.0).abs());
            entry.strength = strength;
        }
        change
    }

    /// Ends, weakest first, the weak memberships that a few stray edges could have caused.
    fn prune(&mut self, model: &Model<'_>) -> bool {
        self.ranked.clear();
        for (slot, (community, entry)) in self.entries.iter().enumerate() {
            let explained = entry.strength * entry.exposure;
            if explained > 0.0 && explained < FULL_MEMBER * model.column(community).square_sum {
                self.ranked.push((explained, slot));
            }
        }
        self.ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut pruned = false;
        for rank in 0..self.ranked.len() {
            let (explained, slot) = self.ranked[rank];
            let typical = model.column(self.entries.ids[slot]).square_sum;
            let too_little = explained < MIN_SHARE * typical.min(self.rates.len() as f64);
            if too_little || !self.is_worth_naming(model, slot) {
                self.entries.values[slot].strength = 0.0;
                pruned = true;
            }
        }
        pruned
    }

    /// Whether a membership gains more log-likelihood than it takes to say which node has it.
    fn is_worth_naming(&mut self, model: &Model<'_>, slot: usize) -> bool {
        self.sum_rates(model);
        let entry = self.entries.values[slot];
        let on_edges: f64 = (self.links.iter())
            .filter(|link| link.slot as usize == slot)
            .map(|link| {
                let rate = self.rates[link.edge as usize];
                let without = (rate - entry.strength * link.strength).max(model.background);
                log_chance(rate) - log_chance(without)
            })
            .sum();
        let gain = on_edges - entry.strength * (entry.exposure - entry.seen);
        let size = model.column(self.entries.ids[slot]).size;
        gain > naming_cost(model.graph, size) + STRENGTH_COST
    }
}
