//! From demands on the nodes of a graph to vetoes on the nodes of a problem.
//!
//! The nodes that are fixed in one community become one node with a *pin*, and so does a connected
//! component below the least size, without the pin. That they stay together then needs no further
//! care, and that two fixed communities never merge is a cap of one pin on each community.

use foldhash::HashMap;
use petgraph::unionfind::UnionFind;
use sodality_graph::{CommunityId, NodeId};

use super::demands::Demands;
use crate::DetectError;
use crate::diagnostics::Note;
use crate::engine::{Bounds, Groups, Load, Problem, Vetoes, Workers, alone, poll, renumber};
use crate::support::check::{self, Checked};

pub(crate) struct Limits {
    /// The cap on sizes and pins, which holds throughout.
    pub(crate) vetoes: Vetoes,
    pub(super) min_size: f64,
    pub(super) count: Option<usize>,
    /// The nodes of the small components, which need not reach the least size.
    pub(super) exempt: Vec<bool>,
    /// The fewest and the most communities that the sizes and pins allow.
    pub(super) fewest: usize,
    pub(super) most: usize,
    /// Whether a community may have several components, as there are more than `count`.
    pub(super) shares: bool,
    pub(crate) notes: Vec<Note>,
}

/// A problem in which some nodes of another are joined, and the node that each of those became.
pub(crate) type Joined = (Box<dyn Problem>, Vec<NodeId>);

impl Limits {
    pub(crate) fn new(
        problem: &dyn Problem,
        demands: &Demands,
        workers: &mut Workers,
    ) -> Result<(Self, Option<Joined>), DetectError> {
        let node_count = problem.node_count();
        let (min_size, max_size) = demands.size_bounds();
        let load = |node| Load {
            size: demands.size_of(node),
            nodes: 1,
            ..Load::default()
        };
        let mut vetoes = Vetoes {
            loads: (0..node_count as NodeId).map(load).collect(),
            bounds: Bounds {
                min_size: 0.0,
                max_size,
                keeps_count: false,
                price: 0.0,
            },
        };
        let (mut parts, mut firsts) = (alone(node_count), HashMap::default());
        for (part, node) in parts.iter_mut().zip(0..) {
            if let Some(name) = demands.fixed_in(node) {
                *part = *firsts.entry(name).or_insert(node);
                vetoes.loads[node as usize].pins = u32::from(*part == node);
            }
        }

        let (mut exempt, mut notes, mut shares) = (vec![false; node_count], Vec::new(), false);
        if demands.min_size.or(demands.community_count).is_some() {
            let components = components(problem, &parts, workers)?;
            let totals = vetoes.merged(&components).loads;
            let mut leaders = vec![None; totals.len()];
            for (node, &component) in components.iter().enumerate() {
                let total = totals[component as usize];
                exempt[node] = total.size < min_size;
                if exempt[node] && total.pins <= 1 {
                    parts[node] = *leaders[component as usize].get_or_insert(node as NodeId);
                }
            }
            let count = totals.iter().filter(|total| total.size < min_size).count();
            shares = demands
                .community_count
                .is_some_and(|wanted| wanted < totals.len());
            notes.extend((count > 0).then_some(Note::SmallComponents { count }));
            notes.extend(shares.then_some(Note::SharedCommunities {
                components: totals.len(),
            }));
        }

        let groups = Groups::new(&mut parts);
        let is_exempt = |group| exempt[groups.members_of(group)[0] as usize];
        let mut limits = Self {
            vetoes: vetoes.merged(&parts),
            min_size,
            count: demands.community_count,
            exempt: (0..groups.len()).map(is_exempt).collect(),
            fewest: 0,
            most: 0,
            shares,
            notes,
        };
        limits.check_room(&vetoes.loads)?;
        let joined = match groups.len() < node_count {
            true => Some((problem.aggregate(&parts, &groups, workers)?, parts)),
            false => None,
        };
        Ok((limits, joined))
    }

    pub(super) fn max_size(&self) -> f64 {
        self.vetoes.bounds.max_size
    }

    /// Whether anything is demanded that a veto alone cannot bring about.
    pub(super) fn needs_mending(&self) -> bool {
        self.min_size > 0.0 || self.count.is_some()
    }

    /// Whether any partition is ruled out. An earlier result alone rules out none.
    pub(super) fn binds(&self) -> bool {
        let has_pins = || self.vetoes.loads.iter().any(|load| load.pins > 0);
        self.needs_mending() || self.max_size().is_finite() || has_pins()
    }

    /// The vetoes that keep a mended result valid.
    pub(super) fn strict_vetoes(&self, price: f64) -> Vetoes {
        let mut vetoes = self.vetoes.clone();
        vetoes.bounds.min_size = self.min_size;
        vetoes.bounds.keeps_count = self.count.is_some();
        vetoes.bounds.price = price;
        vetoes
    }

    /// Takes apart the communities of a start that are too large, and parts any two pins.
    pub(crate) fn make_room(&self, membership: &mut [CommunityId]) {
        let mut next = renumber(membership) as CommunityId;
        let mut totals = self.vetoes.merged(membership).loads;
        for (community, load) in membership.iter_mut().zip(&self.vetoes.loads) {
            let total = &mut totals[*community as usize];
            if total.size > self.max_size() || load.pins > 0 && total.pins > 1 {
                total.pins -= load.pins;
                (*community, next) = (next, next + 1);
            }
        }
    }

    /// Works out how many communities there can be, and rejects demands that leave no number.
    fn check_room(&mut self, single_nodes: &[Load]) -> Checked {
        let (min, max, loads) = (self.min_size, self.max_size(), &self.vetoes.loads);
        for (loads, what) in [(single_nodes, "node"), (loads, "fixed community")] {
            let largest = loads.iter().map(|load| load.size).fold(0.0, f64::max);
            let expected = format_args!("at least {largest}, the size of the largest {what}");
            check::require(largest <= max, "max_size", max, expected)?;
        }
        let sum = |exempt: bool, of: &dyn Fn(&Load) -> f64| -> f64 {
            let loads = loads.iter().zip(&self.exempt);
            loads
                .filter(|&(_, &is)| is == exempt)
                .map(|(load, _)| of(load))
                .sum()
        };
        let (bound_size, bound_nodes) = (sum(false, &|load| load.size), sum(false, &|_| 1.0));
        let (pins, bound_pins) = (
            loads.iter().map(|load| load.pins as usize).sum(),
            sum(false, &|load| load.pins.into()),
        );
        // What a node has beyond the least size is of no use to another community.
        let useful = sum(false, &|load| load.size.min(min));
        let most_bound = if min > 0.0 {
            (useful / min).floor().min(bound_nodes)
        } else {
            bound_nodes
        };
        let expected =
            format_args!("small enough for each of the {bound_pins} fixed communities to reach it");
        check::require(bound_pins <= most_bound, "min_size", min, expected)?;
        let expected = format_args!(
            "low enough that a total size of {bound_size} divides into communities of at most {max}"
        );
        check::require(
            (bound_size / max).ceil() <= most_bound,
            "min_size",
            min,
            expected,
        )?;

        let total = bound_size + sum(true, &|load| load.size);
        self.fewest = ((total / max).ceil() as usize).max(pins);
        self.most = (most_bound + sum(true, &|_| 1.0)) as usize;
        let Some(count) = self.count else {
            return Ok(());
        };
        let name = "community_count";
        let expected = format_args!("at least {pins}, the number of fixed communities");
        check::require(count >= pins, name, count, expected)?;
        let expected = format_args!("at least {}, as the greatest size is {max}", self.fewest);
        check::require(count >= self.fewest, name, count, expected)?;
        let reason = match min > 0.0 {
            true => format!("the least size is {min}"),
            false => "the nodes of a fixed community stay together".to_owned(),
        };
        check::require(
            count <= self.most,
            name,
            count,
            format_args!("at most {}, as {reason}", self.most),
        )
    }
}

/// The connected components, once each node is joined to its entry of `parts`.
fn components(
    problem: &dyn Problem,
    parts: &[NodeId],
    workers: &Workers,
) -> Result<Vec<CommunityId>, DetectError> {
    let (mut components, mut edges) = (UnionFind::<u32>::new(parts.len()), Vec::new());
    for (&part, node) in parts.iter().zip(0..) {
        poll(workers.monitor, node as usize)?;
        components.union(node, part);
        problem.edges(node, &mut edges);
        for &(other, _) in edges.iter().filter(|&&(other, _)| other < node) {
            components.union(node, other);
        }
    }
    let mut components = components.into_labeling();
    renumber(&mut components);
    Ok(components)
}
