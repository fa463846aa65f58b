//! A force layout in which each body belongs to a round cell.
//!
//! Bodies of a cell repel as charges in the plane do, while a spring draws each to the cell's
//! centre. Those two alone would fill the cell evenly; the links decide who sits where.

use std::f64::consts::TAU;

use super::scramble;
use crate::geometry::{Point, mean};

const STEPS: usize = 240;
/// Collisions would jam the bodies before they are in order, so they start only at this step.
const FIRST_SOLID_STEP: usize = 130;
const MAX_FINAL_SEPARATIONS: usize = 300;
/// In a larger cell, each step takes the repulsion from a different sample of this many bodies.
const MAX_REPULSION_SAMPLE: usize = 24;
const LINK_STRENGTH: f64 = 2.0;
/// How much a link to another cell counts, beside one that stays.
const FOREIGN_WEIGHT: f64 = 0.35;

#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub(crate) centre: Point,
    pub(crate) radius: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Body {
    pub(crate) cell: usize,
    pub(crate) radius: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) ends: [usize; 2],
    /// At most 1.
    pub(crate) weight: f64,
}

/// The centre of each body. Each `variant` starts from other positions.
pub(crate) fn relax(bodies: &[Body], cells: &[Cell], links: &[Link], variant: u64) -> Vec<Point> {
    let mut system = System::new(bodies, cells, links, variant);
    for step in 0..STEPS {
        system.advance(step);
        if step >= FIRST_SOLID_STEP {
            system.separate();
        }
    }
    for _ in 0..MAX_FINAL_SEPARATIONS {
        if system.separate() < 0.01 {
            break;
        }
    }
    system.positions
}

struct System<'a> {
    bodies: &'a [Body],
    cells: &'a [Cell],
    /// The bodies of each cell.
    members: Vec<Vec<usize>>,
    neighbors: Vec<Vec<(usize, f64)>>,
    positions: Vec<Point>,
    /// The bodies by their left edge, as of the last separation.
    order: Vec<usize>,
}

impl<'a> System<'a> {
    fn new(bodies: &'a [Body], cells: &'a [Cell], links: &[Link], variant: u64) -> Self {
        let mut members = vec![Vec::new(); cells.len()];
        let mut positions = Vec::with_capacity(bodies.len());
        for (index, body) in bodies.iter().enumerate() {
            members[body.cell].push(index);
            let bits = scramble(variant << 32 | index as u64);
            let [area, turn] =
                [bits >> 32, bits & 0xffff_ffff].map(|half| half as f64 / f64::from(u32::MAX));
            let cell = cells[body.cell];
            positions.push(cell.centre + Point::polar(cell.radius * area.sqrt(), TAU * turn));
        }
        let mut neighbors = vec![Vec::new(); bodies.len()];
        for &Link {
            ends: [from, to],
            weight,
        } in links
        {
            let weight = if bodies[from].cell == bodies[to].cell {
                weight
            } else {
                FOREIGN_WEIGHT * weight
            };
            neighbors[from].push((to, weight));
            neighbors[to].push((from, weight));
        }
        Self {
            bodies,
            cells,
            members,
            neighbors,
            positions,
            order: (0..bodies.len()).collect(),
        }
    }

    fn advance(&mut self, step: usize) {
        let heat = 1.0 - step as f64 / STEPS as f64;
        for (cell, members) in self.cells.iter().zip(&self.members) {
            for (rank, &body) in members.iter().enumerate() {
                let homeward = cell.centre - self.positions[body];
                let sample =
                    scramble((step * members.len() + rank) as u64) as usize % members.len();
                let force = homeward
                    + self.repulsion(body, members, sample) * cell.radius.powi(2)
                    + self.attraction(body, cell) * LINK_STRENGTH;
                let moved = force.limited(2.0 * cell.radius) * (0.3 * heat * heat) - homeward;
                self.positions[body] = cell.centre + moved.limited(cell.radius);
            }
            // Links to other cells turn a cell's bodies towards them, but must not drag them off.
            let drift = mean(
                members
                    .iter()
                    .map(|&body| (cell.centre - self.positions[body], self.mass(body))),
            );
            members
                .iter()
                .for_each(|&body| self.positions[body] += drift * 0.5);
        }
    }

    fn mass(&self, body: usize) -> f64 {
        self.bodies[body].radius.powi(2)
    }

    fn repulsion(&self, body: usize, members: &[usize], first: usize) -> Point {
        let count = members.len();
        let sample = (first..first + count).step_by(count.div_ceil(MAX_REPULSION_SAMPLE));
        mean(sample.map(|rank| {
            let peer = members[rank.checked_sub(count).unwrap_or(rank)];
            let away = self.positions[body] - self.positions[peer];
            (
                away * (1.0 / (away.dot(away) + 0.25 * self.mass(peer))),
                self.mass(peer),
            )
        }))
    }

    fn attraction(&self, body: usize, cell: &Cell) -> Point {
        let towards = |&(other, weight): &(usize, f64)| {
            (
                (self.positions[other] - self.positions[body]).limited(1.5 * cell.radius),
                weight,
            )
        };
        mean(self.neighbors[body].iter().map(towards))
    }

    /// Pushes overlapping bodies apart, the lighter further. Returns the worst overlap, in radii.
    fn separate(&mut self) -> f64 {
        let left = |positions: &[Point], body: usize| positions[body].x - self.bodies[body].radius;
        self.order
            .sort_by(|&a, &b| left(&self.positions, a).total_cmp(&left(&self.positions, b)));
        let lefts: Vec<f64> = self
            .order
            .iter()
            .map(|&body| left(&self.positions, body))
            .collect();
        let mut worst = 0.0f64;
        for (rank, &body) in self.order.iter().enumerate() {
            let radius = self.bodies[body].radius;
            let later = self.order.iter().zip(&lefts).skip(rank + 1);
            for (&other, _) in later.take_while(|&(_, &left)| left < lefts[rank] + 2.0 * radius) {
                let apart = self.positions[other] - self.positions[body];
                let needed = radius + self.bodies[other].radius;
                if apart.dot(apart) >= needed * needed {
                    continue;
                }
                let overlap = needed - apart.length();
                let push = Point::polar(
                    overlap,
                    if overlap < needed {
                        apart.angle()
                    } else {
                        other as f64
                    },
                );
                let share = self.mass(body) / (self.mass(body) + self.mass(other));
                self.positions[other] += push * share;
                self.positions[body] += push * (share - 1.0);
                worst = worst.max(overlap / radius.min(self.bodies[other].radius));
            }
        }
        worst
    }
}
