//! The map equation (Rosvall and Bergstrom 2008), negated so that higher is better.
//!
//! With f(x) = x·log₂(x), the codelength of modules that have the flows p, and are left and entered
//! at the rates q and r, is
//!
//! ```text
//! f(o + Σ r) − f(o)  +  Σ [f(q + p) − f(q) − f(r)]  −  Σ f(flow of each node)
//! ```
//!
//! where o is the rate of leaving the module that holds them all, and is 0 for a whole graph.
//! Joining two groups takes the flow between them, in both directions, off their q and off their r
//! alike. So even a directed graph needs only a symmetric network, of those two-way flows.

use std::f64::consts::LOG2_E;

use sodality_graph::{CommunityId, NodeId};

use super::entropy::{log2, plogp, rough_log2};
use crate::engine::{Quality, Weight};
use crate::support::prefetch::prefetch;

/// The bits that tolerances are shares of. With it they mean about the same as for modularity.
const UNIT_BITS: f64 = 4.0;
/// Fewer modules are scored exactly in the time of an estimate.
const MIN_ESTIMATED: usize = 3;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Module {
    flow: f64,
    exit: f64,
    enter: f64,
    /// Its own term of the codelength.
    bits: f64,
}

pub(super) struct Flows {
    modules: Vec<Module>,
    /// The two-way flow over an edge of weight 1.
    link: f64,
    /// o, and o + Σ r.
    outer_exit: f64,
    index_rate: f64,
    /// Σ f(flow) over the nodes of the graph that are at hand.
    node_term: f64,
    /// Whether q = r in every module.
    is_balanced: bool,
    /// Whether the nodes are modules, and one that is alone needs no codebook above its own.
    spares_loners: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Mover {
    node: Module,
    /// o + Σ r if the node were alone, with its inverse and its logarithm.
    index_rate: f64,
    inverse: f64,
    logarithm: f64,
}

impl Mover {
    /// What the index and the node's own codebook no longer cost, once the node joins a module with
    /// which it has this two-way flow.
    #[inline(always)]
    fn saving(self, flow: f64) -> f64 {
        const MAX_SERIES_SHARE: f64 = 1.0 / 256.0;
        let share = flow * self.inverse;
        let index = if share < MAX_SERIES_SHARE {
            // f(R) − f(R − x) by its Taylor series, which is quicker and does not cancel.
            let tail =
                1.0 / 2.0 + share * (1.0 / 6.0 + share * (1.0 / 12.0 + share * (1.0 / 20.0)));
            flow * (self.logarithm + LOG2_E * (1.0 - share * tail))
        } else {
            self.index_rate * self.logarithm - plogp(self.index_rate - flow)
        };
        index + self.node.bits
    }
}

impl Flows {
    /// Takes each node's flow, exit and enter rates.
    pub(super) fn new(nodes: impl Iterator<Item = [f64; 3]>, link: f64) -> Self {
        let module = |[flow, exit, enter]: [f64; 3]| Module {
            flow,
            exit,
            enter,
            bits: 0.0,
        };
        let modules: Vec<Module> = nodes.map(module).collect();
        let mut flows = Self {
            is_balanced: modules.iter().all(|module| module.exit == module.enter),
            spares_loners: false,
            modules,
            link,
            outer_exit: 0.0,
            index_rate: 0.0,
            node_term: 0.0,
        };
        flows.name_nodes();
        flows.price();
        flows
    }

    fn name_nodes(&mut self) {
        self.node_term = self.modules.iter().map(|module| plogp(module.flow)).sum();
    }

    /// Works out everything that follows from the rates.
    fn price(&mut self) {
        self.index_rate = self.outer_exit;
        for index in 0..self.modules.len() {
            self.modules[index] = self.changed(self.modules[index], Module::default(), 0.0, 0.0);
            self.index_rate += self.modules[index].enter;
        }
    }

    /// `module` with `node` added, or taken away if `sign` is −1. `weight` joins the node to the rest.
    #[inline(always)]
    fn changed(&self, module: Module, node: Module, weight: f64, sign: f64) -> Module {
        let between = self.link * weight;
        let flow = module.flow + sign * node.flow;
        let exit = module.exit + sign * (node.exit - between);
        let enter = module.enter + sign * (node.enter - between);
        let leaving = plogp(exit);
        let entering = if self.is_balanced {
            leaving
        } else {
            plogp(enter)
        };
        let is_spared = self.spares_loners && flow - enter <= 1e-9 * flow;
        let bits = if is_spared {
            0.0
        } else {
            plogp(exit + flow) - leaving - entering
        };
        Module {
            flow,
            exit,
            enter,
            bits,
        }
    }

    /// The place in `groups` of the module that is best to join, by an estimate.
    ///
    /// A term of the codelength changes by about Δ·log₂(rate + Δ/2), besides a part that is the same
    /// for every module. Nothing cancels in that form, so rough logarithms of 32 bits are enough.
    #[inline(never)]
    fn likeliest<W: Weight, const IS_BALANCED: bool>(
        &self,
        mover: Mover,
        groups: &[(u32, W)],
    ) -> usize {
        const LANES: usize = 4;
        let [flow, exit, enter] =
            [mover.node.flow, mover.node.exit, mover.node.enter].map(|rate| rate as f32);
        let (link, inverse, logarithm) = (self.link, mover.inverse as f32, mover.logarithm as f32);
        let (mut best, mut places) = ([f32::MIN; LANES], [0; LANES]);
        for start in (0..groups.len()).step_by(LANES) {
            let place: [usize; LANES] =
                std::array::from_fn(|lane| (start + lane).min(groups.len() - 1));
            let modules = place.map(|place| &self.modules[groups[place].0 as usize]);
            let between = place.map(|place| (link * groups[place].1.into()) as f32);
            let (flows, exits, enters) = (
                modules.map(|m| m.flow as f32),
                modules.map(|m| m.exit as f32),
                modules.map(|m| m.enter as f32),
            );
            for lane in 0..LANES {
                let change = |rate: f32, by: f32| by * rough_log2(rate + 0.5 * by);
                let between = between[lane];
                let leaving = change(exits[lane], exit - between);
                let entering = if IS_BALANCED {
                    leaving
                } else {
                    change(enters[lane], enter - between)
                };
                let index = between * (logarithm - 0.75 * between * inverse);
                let score = index + leaving + entering
                    - change(exits[lane] + flows[lane], exit - between + flow);
                let better = score > best[lane];
                places[lane] = if better {
                    (start + lane) as u32
                } else {
                    places[lane]
                };
                best[lane] = if better { score } else { best[lane] };
            }
        }
        let lane = (1..LANES).fold(
            0,
            |top, lane| if best[lane] > best[top] { lane } else { top },
        );
        (places[lane] as usize).min(groups.len() - 1)
    }
}

impl<W: Weight> Quality<W> for Flows {
    type Mover<'a> = Mover;

    const READS_EDGES: bool = true;

    #[inline]
    fn len(&self) -> usize {
        self.modules.len()
    }

    fn unit(&self) -> f64 {
        UNIT_BITS * self.modules.iter().map(|module| module.flow).sum::<f64>()
    }

    fn merged(&self, membership: &[CommunityId], count: usize, inside: &[f64]) -> Self {
        let mut modules = vec![Module::default(); count];
        for (index, (node, &community)) in self.modules.iter().zip(membership).enumerate() {
            let kept = inside
                .get(index)
                .map_or(0.0, |weight| self.link * weight / 2.0);
            let module = &mut modules[community as usize];
            module.flow += node.flow;
            module.exit += node.exit - kept;
            module.enter += node.enter - kept;
        }
        let mut merged = Self { modules, ..*self };
        merged.price();
        merged
    }

    fn selected(&self, nodes: &[NodeId]) -> Self {
        let modules = nodes.iter().map(|&node| self.modules[node as usize]);
        Self {
            modules: modules.collect(),
            ..*self
        }
    }

    fn isolated(&self, nodes: &[NodeId], inside: f64) -> Self {
        let mut isolated = Quality::<W>::selected(self, nodes);
        let exits: f64 = isolated.modules.iter().map(|module| module.exit).sum();
        isolated.outer_exit = (exits - self.link * inside).max(0.0);
        isolated.name_nodes();
        isolated.price();
        isolated
    }

    /// A module is named in its parent's codebook as often as it is entered.
    fn promote(&mut self, spares_loners: bool) {
        self.spares_loners = spares_loners;
        self.modules
            .iter_mut()
            .for_each(|module| module.flow = module.enter.max(0.0));
        self.name_nodes();
        self.price();
    }

    /// Divides the Markov time.
    fn sharpen(&mut self, factor: f64) {
        if factor != 1.0 {
            let rates = self
                .modules
                .iter_mut()
                .flat_map(|module| [&mut module.exit, &mut module.enter]);
            (rates.chain([&mut self.link, &mut self.outer_exit])).for_each(|rate| *rate /= factor);
            let index_rate = self.index_rate / factor;
            self.price();
            self.index_rate = index_rate;
        }
    }

    fn push_empty(&mut self) {
        self.modules.push(Module::default());
    }

    #[inline]
    fn prefetch(&self, group: u32) {
        prefetch(&self.modules, group as usize);
    }

    #[inline(always)]
    fn mover(&self, nodes: &Self, node: NodeId, _: u32, weight: f64) -> Mover {
        let mut node = nodes.modules[node as usize];
        if self.link != nodes.link {
            let ratio = self.link / nodes.link;
            (node.exit, node.enter) = (node.exit * ratio, node.enter * ratio);
            node = self.changed(node, node, 0.0, 0.0);
        }
        let index_rate = (self.index_rate + self.link * weight).max(f64::MIN_POSITIVE);
        Mover {
            node,
            index_rate,
            inverse: 1.0 / index_rate,
            logarithm: log2(index_rate),
        }
    }

    #[inline(always)]
    fn staying(&self, mover: Mover, home: u32, weight: f64) -> f64 {
        let home = self.modules[home as usize];
        let rest = self.changed(home, mover.node, weight, -1.0);
        mover.saving(self.link * weight) + (rest.bits - home.bits)
    }

    #[inline(always)]
    fn joining(&self, mover: Mover, group: u32, weight: f64) -> f64 {
        let module = self.modules[group as usize];
        let joined = self.changed(module, mover.node, weight, 1.0);
        mover.saving(self.link * weight) + (module.bits - joined.bits)
    }

    #[inline]
    fn shortlist<'c>(&self, mover: Mover, groups: &'c [(u32, W)]) -> &'c [(u32, W)] {
        // Larger rates, from a long Markov time, could overflow the estimate.
        if groups.len() < MIN_ESTIMATED || self.spares_loners || mover.index_rate > 1e6 {
            return groups;
        }
        let best = match self.is_balanced {
            true => self.likeliest::<W, true>(mover, groups),
            false => self.likeliest::<W, false>(mover, groups),
        };
        &groups[best..=best]
    }

    #[inline]
    fn ceiling(&self, _: Mover, weight: f64) -> f64 {
        if weight > 0.0 { f64::INFINITY } else { 0.0 }
    }

    #[inline]
    fn margin(&self, mover: Mover, _: f64) -> f64 {
        2e-13 * mover.index_rate.max(1.0)
    }

    #[inline]
    fn transfer(&mut self, mover: Mover, from: (u32, f64), to: (u32, f64)) {
        for ((group, weight), sign) in [(from, -1.0), (to, 1.0)] {
            self.modules[group as usize] =
                self.changed(self.modules[group as usize], mover.node, weight, sign);
        }
        self.index_rate = mover.index_rate - self.link * to.1;
    }

    fn value(&self, _: f64) -> f64 {
        let modules: f64 = self.modules.iter().map(|module| module.bits).sum();
        self.node_term + plogp(self.outer_exit) - plogp(self.index_rate) - modules
    }

    /// With no index, the nodes are named in the outer module's own codebook.
    fn undivided_value(&self) -> f64 {
        let flow: f64 = self.modules.iter().map(|module| module.flow).sum();
        self.node_term + plogp(self.outer_exit) - plogp(self.outer_exit + flow)
    }
}
