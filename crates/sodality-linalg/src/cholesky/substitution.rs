//! The finished factor, and how its parts share a solve.
//!
//! Each part works on a copy of its own rows. A branch's copy goes on with its *boundary*, the rows
//! of the trunk that it touches. Going forward, the branches run side by side and gather there
//! what they add to the trunk; going back, they read the trunk's solution from there.

use pulp::Arch;
use rayon::prelude::*;

use super::supernodes::{Supernodes, TRUNK};
use super::sweep::{Direction, Sweep, add_multiple};
use super::tree::EliminationTree;
use crate::matrix::NO_ROW;
use crate::panel::{NARROW, WIDEST};

#[derive(Debug)]
pub(crate) struct ExactFactor {
    trunk: Part,
    branches: Vec<Part>,
}

#[derive(Debug, Default)]
struct Part {
    /// The matrix's row for each of its own columns.
    rows: Vec<u32>,
    /// Places in the trunk's copy.
    boundary: Vec<u32>,
    /// The width of each supernode, and the number of rows below its diagonal block.
    shapes: Vec<(u32, u32)>,
    /// The places of those rows in the part's copy.
    places: Vec<u32>,
    values: Vec<f64>,
}

impl ExactFactor {
    pub(super) fn new(
        tree: &EliminationTree,
        supernodes: &Supernodes,
        values: Vec<Vec<f64>>,
    ) -> Self {
        let mut parts: Vec<Part> = values
            .into_iter()
            .map(|values| Part {
                values,
                ..Part::default()
            })
            .collect();
        let mut places = vec![0; tree.rows.len()];
        for supernode in &supernodes.list {
            let rows = &mut parts[supernode.part as usize].rows;
            for column in supernode.columns() {
                places[column as usize] = rows.len() as u32;
                rows.push(tree.rows[column as usize]);
            }
        }
        let trunk_size = parts[TRUNK].rows.len();
        parts.par_iter_mut().enumerate().for_each(|(index, part)| {
            let mut boundary_places = vec![NO_ROW; trunk_size];
            for &supernode in &supernodes.parts[index].supernodes {
                let supernode = &supernodes.list[supernode as usize];
                let below = &supernodes.rows(supernode)[supernode.width as usize..];
                part.shapes.push((supernode.width, below.len() as u32));
                part.places.extend(below.iter().map(|&row| {
                    let place = places[row as usize];
                    if part.rows.get(place as usize) == Some(&tree.rows[row as usize]) {
                        return place;
                    }
                    if boundary_places[place as usize] == NO_ROW {
                        boundary_places[place as usize] =
                            (part.rows.len() + part.boundary.len()) as u32;
                        part.boundary.push(place);
                    }
                    boundary_places[place as usize]
                }));
            }
        });
        Self {
            trunk: parts.remove(TRUNK),
            branches: parts,
        }
    }

    /// Multiplies a panel of `width` columns, stored row after row, by the inverse.
    pub(crate) fn apply(&self, panel: &mut [f64], width: usize) {
        match width {
            1 => self.solve::<1>(panel.as_chunks_mut().0),
            NARROW => self.solve::<NARROW>(panel.as_chunks_mut().0),
            WIDEST => self.solve::<WIDEST>(panel.as_chunks_mut().0),
            _ => unreachable!("a panel has one of three widths"),
        }
    }

    fn solve<const W: usize>(&self, panel: &mut [[f64; W]]) {
        let mut copies = vec![Vec::new(); self.branches.len()];
        self.on_branches(&mut copies, &|branch, copy| {
            *copy = branch.gather(panel);
            branch.sweep(copy.as_chunks_mut::<W>().0, Direction::Forward);
        });
        let mut trunk_copy = self.trunk.gather(panel);
        let trunk = trunk_copy.as_chunks_mut::<W>().0;
        for (branch, copy) in self.branches.iter().zip(&copies) {
            let loads = &copy.as_chunks().0[branch.rows.len()..];
            for (&place, load) in branch.boundary.iter().zip(loads) {
                add_multiple(&mut trunk[place as usize], 1.0, load);
            }
        }
        self.trunk.sweep(trunk, Direction::Forward);
        self.trunk.sweep(trunk, Direction::Backward);
        self.on_branches(&mut copies, &|branch, copy| {
            let copy = copy.as_chunks_mut().0;
            for (value, &place) in copy[branch.rows.len()..].iter_mut().zip(&branch.boundary) {
                *value = trunk[place as usize];
            }
            branch.sweep(copy, Direction::Backward);
        });
        for (part, copy) in self
            .branches
            .iter()
            .zip(&copies)
            .chain([(&self.trunk, &trunk_copy)])
        {
            for (&row, value) in part.rows.iter().zip(copy.as_chunks().0) {
                panel[row as usize] = *value;
            }
        }
    }

    /// Not generic, so that rayon's machinery is compiled once.
    fn on_branches(&self, copies: &mut [Vec<f64>], step: &(dyn Fn(&Part, &mut Vec<f64>) + Sync)) {
        let copies = copies.par_iter_mut().enumerate();
        copies.for_each(|(index, copy)| step(&self.branches[index], copy));
    }
}

impl Part {
    fn gather<const W: usize>(&self, panel: &[[f64; W]]) -> Vec<f64> {
        let mut copy = vec![0.0; (self.rows.len() + self.boundary.len()) * W];
        for (value, &row) in copy.as_chunks_mut().0.iter_mut().zip(&self.rows) {
            *value = panel[row as usize];
        }
        copy
    }

    fn sweep<const W: usize>(&self, copy: &mut [[f64; W]], direction: Direction) {
        let (shapes, places, values) = (&self.shapes[..], &self.places[..], &self.values[..]);
        let columns = self.rows.len();
        Arch::new().dispatch(Sweep {
            shapes,
            places,
            values,
            columns,
            copy,
            direction,
        });
    }
}
