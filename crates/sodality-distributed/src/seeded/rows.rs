//! One large component without its leaves, as a mask on the level, with weights scaled to a mean of 1.

use sodality_algorithms::seeded_rule::MIN_MEAN_WEIGHT;
use sodality_linalg::rough::{lanes, prefetch};

use super::sums::around_hubs;
use crate::error::Result;
use crate::graph::Level;
use crate::net::Mesh;

pub(super) struct Rows<'a> {
    pub(super) level: &'a Level,
    /// By slot.
    pub(super) is_row: Vec<bool>,
    /// Of all workers.
    pub(super) count: u64,
    /// What the level's weights are multiplied by.
    pub(super) unit: f32,
    /// By own node: the weight of its edges to rows, or 0 if it is none.
    pub(super) degrees: Vec<f32>,
    /// By own node: what its edges count for in the fit, which is above 1 if they are light.
    pub(super) lifts: Vec<f32>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(
        mesh: &mut Mesh,
        level: &'a Level,
        has: impl Fn(usize) -> bool,
    ) -> Result<Self> {
        let mut is_row = Vec::from_iter((0..level.own_count()).map(has));
        let count = is_row.iter().filter(|&&own| own).count() as u64;
        level.halo.share(mesh, &mut is_row)?;
        let is_kept = |own: usize, slot: usize| u64::from(is_row[own] & is_row[slot]);
        let lengths = level.row_sums(mesh, |own, slot, _| is_kept(own, slot))?;
        let volumes = level.row_sums(mesh, |own, slot, weight| weight * is_kept(own, slot))?;
        let [count, length, volume] =
            mesh.sum([count, lengths.iter().sum(), volumes.iter().sum()])?;
        let unit = length as f64 / volume.max(1) as f64;
        let degrees = Vec::from_iter(volumes.iter().map(|&own| (own as f64 * unit) as f32));
        let lift =
            |(&length, degree): (&u64, &f32)| (MIN_MEAN_WEIGHT * length as f32 / degree).max(1.0);
        Ok(Self {
            lifts: lengths.iter().zip(&degrees).map(lift).collect(),
            unit: unit as f32,
            level,
            is_row,
            count,
            degrees,
        })
    }

    /// The own rows.
    pub(super) fn own(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.level.own_count()).filter(|&own| self.is_row[own])
    }

    /// The upper median of the degrees, found byte by byte. Positive floats sort as their bits do.
    pub(super) fn median_degree(&self, mesh: &mut Mesh) -> Result<f32> {
        let (mut bytes, mut rank) = ([0; 4], self.count / 2);
        for place in 0..bytes.len() {
            let mut counts = [0; 256];
            let degrees = self.own().map(|own| self.degrees[own].to_be_bytes());
            for degree in degrees.filter(|degree| degree[..place] == bytes[..place]) {
                counts[usize::from(degree[place])] += 1;
            }
            for (byte, count) in (0..=u8::MAX).zip(mesh.sum(counts)?) {
                bytes[place] = byte;
                let Some(rest) = rank.checked_sub(count) else {
                    break;
                };
                rank = rest;
            }
        }
        Ok(f32::from_be_bytes(bytes))
    }

    /// Sends the rows' `values` to their ghosts, and sets `sums` to the weighted sum of each own row's
    /// neighbours. Values must be 0 at other slots.
    pub(super) fn neighbor_sums<const W: usize>(
        &self,
        mesh: &mut Mesh,
        values: &mut [[f32; W]],
        sums: &mut [[f32; W]],
    ) -> Result<()> {
        self.apply(mesh, values, sums, |_, other, _| other)
    }

    /// As [`Self::neighbor_sums`], for the Laplacian. Taking each difference first keeps a light edge
    /// from vanishing beside a heavy one.
    pub(super) fn laplacian<const W: usize>(
        &self,
        mesh: &mut Mesh,
        values: &mut [[f32; W]],
        sums: &mut [[f32; W]],
    ) -> Result<()> {
        self.apply(mesh, values, sums, |own, other, slot| {
            let counts = f32::from(self.is_row[slot]);
            lanes(|lane| counts * own[lane] - other[lane])
        })
    }

    #[inline(always)]
    fn apply<const W: usize>(
        &self,
        mesh: &mut Mesh,
        values: &mut [[f32; W]],
        sums: &mut [[f32; W]],
        term: impl Fn([f32; W], [f32; W], usize) -> [f32; W],
    ) -> Result<()> {
        const ROWS_AHEAD: usize = 2;
        let level = self.level;
        (level.halo).share_where(mesh, values, |own, _| self.is_row[own])?;
        let weighted = |own: [f32; W], slot: usize, weight: u64| -> [f32; W] {
            let (term, weight) = (term(own, values[slot], slot), weight as i64 as f32);
            lanes(|lane| weight * term[lane])
        };
        for own in self.own() {
            let coming = level.targets((own + ROWS_AHEAD).min(level.own_count() - 1));
            coming
                .iter()
                .take(32)
                .for_each(|&slot| prefetch(values, slot as usize));
            let (here, mut sum) = (values[own], [0.0; W]);
            level.for_each_edge(own, |slot, weight| {
                let term = weighted(here, slot, weight);
                sum = lanes(|lane| sum[lane] + term[lane]);
            });
            sums[own] = sum.map(|sum| sum * self.unit);
        }
        let of_hubs = around_hubs(mesh, level, |hub, slot, weight| {
            weighted(values[hub], slot, weight)
        })?;
        for (own, sum) in of_hubs.into_iter().filter(|(own, _)| self.is_row[*own]) {
            sums[own] = sum.map(|sum| sum * self.unit);
        }
        Ok(())
    }
}
