//! The pass over the roots, which joins faces and blocks into communities.

use petgraph::unionfind::UnionFind;

use super::neighborhood::{Neighborhood, Next, Oriented, Rank, Walker};
use super::sets;
use super::{blocks::Blocks, budget::Budget, faces::Faces};
use crate::DetectError;

/// One run, for a k of at least 3.
pub(super) struct Percolator<'a> {
    graph: &'a Oriented,
    k: usize,
    blocks: Blocks,
    faces: Faces,
    /// Faces of one k-clique are in one class.
    classes: UnionFind<u32>,
}

impl<'a> Percolator<'a> {
    pub(super) fn new(graph: &'a Oriented, k: usize) -> Self {
        Self {
            graph,
            k,
            blocks: Blocks::new(graph.node_count(), k),
            faces: Faces::new(k - 1),
            classes: UnionFind::new_empty(),
        }
    }

    /// The nodes of each community, some of them more than once.
    pub(super) fn run(mut self, budget: &mut Budget) -> Result<Vec<Vec<Rank>>, DetectError> {
        let mut around = Neighborhood::new(self.graph);
        let mut scratch = Scratch::default();
        for root in 0..self.graph.node_count() as Rank {
            if self.graph.above(root).len() < self.k - 1 {
                continue;
            }
            budget.set_progress(root as usize, self.graph.node_count());
            around.move_to(root);
            let everyone = around.set_of(around.nodes);
            let mut parts = self.blocks.around(&around, budget)?;
            if parts.contains(&everyone) {
                continue;
            }
            around.read_edges(budget)?;
            (self.blocks).discover(&around, everyone.clone(), &mut parts, budget)?;
            self.join_cliques(&around, &everyone, &parts, &mut scratch, budget)?;
        }
        self.join_blocks(budget)?;
        Ok(self.communities())
    }

    /// Joins the faces of the root's k-cliques, except those inside one of the blocks' `parts`.
    fn join_cliques(
        &mut self,
        around: &Neighborhood,
        everyone: &[u64],
        parts: &[Vec<u64>],
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<(), DetectError> {
        let Scratch {
            walker,
            holders,
            last_nodes,
            clique,
        } = scratch;
        let size = self.k - 1;
        walker.walk(around, everyone, size, budget, |chosen, common, budget| {
            let holders = holders.narrow(parts, chosen, budget)?;
            if (holders.iter()).any(|&part| sets::is_subset(common, &parts[part])) {
                return Ok(Next::Skip);
            }
            if chosen.len() + 1 < size {
                return Ok(Next::Extend);
            }
            common.clone_into(last_nodes);
            for &part in holders {
                sets::subtract(last_nodes, &parts[part]);
            }
            budget.spend(sets::count(last_nodes))?;
            // If a higher node completes a (k + 1)-clique, the k-cliques through it join these faces.
            for last in sets::iter(last_nodes) {
                if !sets::meet_above(common, around.row(last), last) {
                    clique.clear();
                    clique.push(around.root);
                    clique.extend(chosen.iter().chain([&last]).map(|&at| around.nodes[at]));
                    self.join_faces(clique, budget)?;
                }
            }
            Ok(Next::Skip)
        })?;
        Ok(())
    }

    fn join_faces(&mut self, clique: &[Rank], budget: &mut Budget) -> Result<(), DetectError> {
        let known = self.faces.len();
        if known >= Faces::MAX {
            return Err(DetectError::TooLarge {
                method: "clique percolation",
                needed: known as u64 + 1,
                unit: "stored cliques or more",
                limit: Faces::MAX as u64,
                parameter: "k",
                alternative: "OCA or LFK",
            });
        }
        let mut first = None;
        self.faces.number(clique, |face| {
            if face == self.classes.len() {
                self.classes.new_set();
            }
            let face = face as u32;
            self.classes.union(*first.get_or_insert(face), face);
        });
        let stored = (self.faces.len() - known) * self.faces.bytes_each();
        budget.spend(stored + self.k * self.k)
    }

    /// Numbers the blocks after the faces, and joins each face to a block that holds it.
    fn join_blocks(&mut self, budget: &mut Budget) -> Result<(), DetectError> {
        let first_block = self.faces.len() as u32;
        let block_count = self.blocks.members().len() as u32;
        for _ in 0..block_count {
            self.classes.new_set();
        }
        for block in 0..block_count {
            let leader = self.blocks.classes.find_mut(block);
            (self.classes).union(first_block + leader, first_block + block);
        }
        for (face, nodes) in (0..).zip(self.faces.iter()) {
            if let Some(block) = self.blocks.holder(nodes, budget)? {
                self.classes.union(first_block + block, face);
            }
        }
        Ok(())
    }

    fn communities(self) -> Vec<Vec<Rank>> {
        const NONE: u32 = u32::MAX;
        let classes = self.classes.into_labeling();
        let mut numbers = vec![NONE; classes.len()];
        let mut latest = vec![NONE; self.graph.node_count()];
        let mut communities: Vec<Vec<Rank>> = Vec::new();
        let blocks = self.blocks.members().iter().map(Vec::as_slice);
        for (nodes, class) in self.faces.iter().chain(blocks).zip(classes) {
            let number = &mut numbers[class as usize];
            if *number == NONE {
                *number = communities.len() as u32;
                communities.push(Vec::new());
            }
            for &node in nodes {
                if std::mem::replace(&mut latest[node as usize], class) != class {
                    communities[*number as usize].push(node);
                }
            }
        }
        communities
    }
}

#[derive(Default)]
struct Scratch {
    walker: Walker,
    holders: Holders,
    last_nodes: Vec<u64>,
    clique: Vec<Rank>,
}

/// For each prefix of the clique being walked, the parts that hold it.
#[derive(Default)]
struct Holders(Vec<Vec<usize>>);

impl Holders {
    /// The parts that hold `clique`, whose prefixes have been shown before.
    fn narrow(
        &mut self,
        parts: &[Vec<u64>],
        clique: &[usize],
        budget: &mut Budget,
    ) -> Result<&[usize], DetectError> {
        if self.0.len() == clique.len() {
            self.0.push(Vec::new());
        }
        let (prefixes, own) = self.0.split_at_mut(clique.len());
        let own = &mut own[0];
        own.clear();
        match prefixes.last().zip(clique.last()) {
            Some((wider, &last)) => {
                budget.spend(wider.len())?;
                own.extend((wider.iter()).filter(|&&part| sets::contains(&parts[part], last)));
            }
            None => own.extend(0..parts.len()),
        }
        Ok(own)
    }
}
