//! Blocks: sets so dense that all their faces are known to lie in one community.
//!
//! Take neighbours of a root among which every k − 1 have a common neighbour. Then every smaller
//! clique among them extends to k − 1 nodes, and the common neighbours of every clique of up to
//! k − 3 are connected; by induction on k, their (k − 1)-cliques all percolate. With the root added
//! these are k-cliques of one community, and every face of the set lies in one of them.

use petgraph::unionfind::UnionFind;

use super::budget::Budget;
use super::neighborhood::{Neighborhood, Next, Rank, Walker};
use super::sets;
use crate::DetectError;
use crate::support::bits;

/// A set with fewer faces than this is cheaper to enumerate than to keep as a block.
const MIN_FACES: f64 = 16.0;

pub(super) struct Blocks {
    k: usize,
    min_size: usize,
    members: Vec<Vec<Rank>>,
    /// Each node's blocks, ascending.
    by_node: Vec<Vec<u32>>,
    /// Blocks that share a face are in one class.
    pub(super) classes: UnionFind<u32>,
    walker: Walker,
}

impl Blocks {
    pub(super) fn new(node_count: usize, k: usize) -> Self {
        let (mut min_size, mut faces) = (k, k as f64);
        while min_size == k || faces < MIN_FACES {
            min_size += 1;
            faces *= min_size as f64 / (min_size + 1 - k) as f64;
        }
        Self {
            k,
            min_size,
            members: Vec::new(),
            by_node: vec![Vec::new(); node_count],
            classes: UnionFind::new_empty(),
            walker: Walker::default(),
        }
    }

    pub(super) fn members(&self) -> &[Vec<Rank>] {
        &self.members
    }

    /// The part of the neighbourhood in each block that holds its root.
    pub(super) fn around(
        &self,
        around: &Neighborhood,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<u64>>, DetectError> {
        let part = |&block: &u32| {
            let members = &self.members[block as usize];
            budget.spend(members.len())?;
            Ok(around.set_of(members))
        };
        self.by_node[around.root as usize]
            .iter()
            .map(part)
            .collect()
    }

    /// Some block that holds all of `face`.
    pub(super) fn holder(
        &self,
        face: &[Rank],
        budget: &mut Budget,
    ) -> Result<Option<u32>, DetectError> {
        let lists = face.iter().map(|&node| &self.by_node[node as usize]);
        let shortest = lists.clone().min_by_key(|list| list.len());
        for &block in shortest.into_iter().flatten() {
            budget.spend(2)?;
            if lists.clone().all(|list| list.binary_search(&block).is_ok()) {
                return Ok(Some(block));
            }
        }
        Ok(None)
    }

    /// Makes blocks of the dense parts of a neighbourhood, and adds the new ones to `known`.
    pub(super) fn discover(
        &mut self,
        around: &Neighborhood,
        mut rest: Vec<u64>,
        known: &mut Vec<Vec<u64>>,
        budget: &mut Budget,
    ) -> Result<(), DetectError> {
        while let Some(dense) = self.peel(around, &rest, budget)? {
            sets::subtract(&mut rest, &dense);
            if !known.iter().any(|part| sets::is_subset(&dense, part)) {
                self.add(around, &dense, budget)?;
                known.push(dense);
            }
        }
        Ok(())
    }

    /// Drops the node with most non-neighbours until every k − 1 nodes have a common neighbour.
    fn peel(
        &self,
        around: &Neighborhood,
        set: &[u64],
        budget: &mut Budget,
    ) -> Result<Option<Vec<u64>>, DetectError> {
        let size = sets::count(set);
        if size + 1 < self.min_size {
            return Ok(None);
        }
        // A node misses itself too.
        let misses = |index| (size - bits::count_common(set, around.row(index)), index);
        let mut nodes: Vec<(usize, usize)> = sets::iter(set).map(misses).collect();
        let mut set = set.to_vec();
        while nodes.len() + 1 >= self.min_size {
            budget.spend(nodes.len())?;
            let split = nodes.len() - (self.k - 1);
            nodes.select_nth_unstable(split);
            let worst = &nodes[split..];
            if worst.iter().map(|&(misses, _)| misses).sum::<usize>() < nodes.len() {
                return Ok(Some(set));
            }
            let position = (split..nodes.len()).max_by_key(|&position| nodes[position]);
            let (_, dropped) = nodes.swap_remove(position.unwrap_or(split));
            sets::remove(&mut set, dropped);
            for (misses, index) in &mut nodes {
                *misses -= usize::from(!sets::contains(around.row(dropped), *index));
            }
        }
        Ok(None)
    }

    fn add(
        &mut self,
        around: &Neighborhood,
        dense: &[u64],
        budget: &mut Budget,
    ) -> Result<(), DetectError> {
        let others = sets::iter(dense).map(|index| around.nodes[index]);
        let members: Vec<Rank> = std::iter::once(around.root).chain(others).collect();
        let block = self.classes.new_set();
        let mut met: Vec<u32> = Vec::new();
        for &node in &members {
            let blocks = &mut self.by_node[node as usize];
            budget.spend(8 + 2 * blocks.len())?;
            met.extend(blocks.iter());
            blocks.push(block);
        }
        self.members.push(members);

        met.sort_unstable();
        for meetings in met.chunk_by(|one, other| one == other) {
            let other = meetings[0];
            if meetings.len() >= self.k - 1
                && self.classes.find_mut(other) != self.classes.find_mut(block)
                && self.shares_face(around, dense, other, budget)?
            {
                self.classes.union(block, other);
            }
        }
        Ok(())
    }

    /// Whether the root with `dense` has a face in common with the block `other`.
    fn shares_face(
        &mut self,
        around: &Neighborhood,
        dense: &[u64],
        other: u32,
        budget: &mut Budget,
    ) -> Result<bool, DetectError> {
        let members = &self.members[other as usize];
        budget.spend(members.len())?;
        let mut common = around.set_of(members);
        for (word, dense) in common.iter_mut().zip(dense) {
            *word &= dense;
        }
        let size = self.k - 1 - usize::from(members.binary_search(&around.root).is_ok());
        (self.walker).walk(around, &common, size, budget, |clique, _, _| {
            Ok(if clique.len() == size {
                Next::Stop
            } else {
                Next::Extend
            })
        })
    }
}
