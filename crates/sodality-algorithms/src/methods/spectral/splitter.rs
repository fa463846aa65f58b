//! Newman's repeated bisection, a level of groups at a time.
//!
//! Splitting a group g by the signs s gains the modularity sᵀB⁽ᵍ⁾s / 4m, where B⁽ᵍ⁾ is g's block of
//! A − kkᵀ/2m with the diagonal that makes each row sum to 0. The signs of the leading eigenvector
//! stand in for the best s, and a split is kept only if it gains. The paper goes on for as long as
//! that takes; we follow it until the [`Budget`] says otherwise, and then report `capped`.

use rayon::prelude::*;
use sodality_graph::{Graph, NodeId, Partition};
use sodality_linalg::EigenSolver;

use super::budget::{Budget, Matrix, sweep_work};
use super::eigen::{best_estimate, subgraph, tally};
use super::fine_tune::Division;
use crate::support::method::Found;
use crate::{Diagnostics, Monitor};

/// An entry of a unit eigenvector that is nearer to 0 than this has no sign to trust.
const MIN_ENTRY: f64 = 1e-10;

/// Where the normalized matrix is needed its leading eigenvalues crowd together. Any mixture of
/// their vectors cuts well, and this many iterations find one.
const NORMALIZED_ITERATIONS: usize = 150;

/// A split that would raise modularity.
struct Split {
    parts: [Vec<NodeId>; 2],
    gain: f64,
    work: f64,
}

pub(super) struct Splitter<'a> {
    pub(super) graph: &'a Graph,
    pub(super) degrees: Vec<f64>,
    /// The sum of the degrees, over the resolution.
    pub(super) volume: f64,
    pub(super) solver: EigenSolver,
    pub(super) refine: bool,
    pub(super) monitor: &'a dyn Monitor,
}

impl Splitter<'_> {
    pub(super) fn divide(&self, max_count: usize, mut budget: Budget) -> Found<Partition> {
        let components = self.graph.connected_components();
        let mut membership = components.membership().to_vec();
        let mut count = components.community_count();
        let mut groups = Vec::from_iter(components.to_cover().communities().map(<[_]>::to_vec));
        let (mut splits, mut diagnostics) = (Vec::new(), Diagnostics::default());
        loop {
            (self.monitor).checkpoint("splitting communities", count, None)?;
            if groups.is_empty() || count >= max_count {
                return Ok((Partition::from_membership(membership), diagnostics));
            }
            let tried = (groups.par_iter().filter(|nodes| nodes.len() > 1))
                .map(|nodes| self.split(nodes, budget.matrix_for(nodes.len())));
            for (split, solve) in tried.collect::<Result<Vec<_>, _>>()? {
                tally(&mut diagnostics, &solve);
                if let Some(split) = split {
                    budget.charge(split.parts.each_ref().map(Vec::len), split.work);
                    splits.push(split);
                }
            }
            // Where the limit is out of reach the order of splits is free, and a level runs at once.
            let waiting = if max_count >= membership.len() {
                0
            } else {
                splits.sort_by(|a, b| a.gain.total_cmp(&b.gain));
                splits.len().saturating_sub(1)
            };
            groups.clear();
            for Split { parts, .. } in splits.drain(waiting..) {
                for &node in &parts[1] {
                    membership[node as usize] = count as u32;
                }
                count += 1;
                groups.extend(parts);
            }
        }
    }

    fn split(&self, nodes: &[NodeId], matrix: Option<Matrix>) -> Found<Option<Split>> {
        let Some(matrix) = matrix else {
            return Ok((None, Diagnostics::after(0, true)));
        };
        let group = subgraph(self.graph, nodes)?;
        let degrees = Vec::from_iter(nodes.iter().map(|&node| self.degrees[node as usize]));
        let (division, solve) = match matrix {
            Matrix::Modularity => self.by_signs(&group, &degrees)?,
            Matrix::Normalized => self.by_threshold(&group, &degrees)?,
        };
        let split = division.gain().map(|gain| {
            let mut parts = [Vec::new(), Vec::new()];
            for (&node, &side) in nodes.iter().zip(&division.sides) {
                parts[usize::from(side)].push(node);
            }
            let work = solve.iterations as f64 * sweep_work(&group);
            Split { parts, gain, work }
        });
        Ok((split, solve))
    }

    fn by_signs<'g>(&self, group: &'g Graph, degrees: &'g [f64]) -> Found<Division<'g>> {
        let stop = |_| self.monitor.is_cancelled();
        let outcome = (self.solver).modularity_vector(group, degrees, self.volume, stop);
        let (pair, solve) = best_estimate(outcome)?;
        let sides = pair.vector().iter().map(|&entry| entry < -MIN_ENTRY);
        let mut division = Division::new(group, degrees, self.volume, sides.collect());
        if self.refine && pair.value() > 0.0 {
            division.fine_tune(self.monitor)?;
        }
        Ok((division, solve))
    }

    /// The vector is a rough one, so every threshold is tried and not only 0.
    fn by_threshold<'g>(&self, group: &'g Graph, degrees: &'g [f64]) -> Found<Division<'g>> {
        let stop = |_| self.monitor.is_cancelled();
        let solver = self.solver.clone().max_iterations(NORMALIZED_ITERATIONS);
        let (vector, iterations) = solver.rough_normalized_vector(group, degrees, stop)?;
        let mut order = Vec::from_iter(group.nodes());
        order.sort_by(|&a, &b| vector[a as usize].total_cmp(&vector[b as usize]));
        let mut division = Division::at_best_prefix(group, degrees, self.volume, &order);
        if self.refine {
            division.fine_tune(self.monitor)?;
        }
        Ok((division, Diagnostics::after(iterations, true)))
    }
}
