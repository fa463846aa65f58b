//! Reads the shares, and builds the first level.

use super::edge_files::EdgeFiles;
use super::label::LabelList;
use super::numbering::number;
use super::parts::{self, Part};
use super::probe::{Probe, refusal};
use super::records::{Block, Records};
use super::units::Units;
use crate::error::Result;
use crate::graph::{Assembly, Level, Repeats};
use crate::net::Mesh;

/// The files of the graph, and how to read them.
pub(crate) struct Input {
    files: EdgeFiles,
    parts: Vec<Part>,
    probe: Probe,
}

pub(crate) struct Loaded {
    pub(crate) level: Level,
    /// Of the own nodes.
    pub(crate) labels: LabelList,
}

impl Input {
    pub(crate) fn open(files: &EdgeFiles) -> Result<Self> {
        let parts = parts::list(&files.path)?;
        Ok(Self {
            probe: Probe::new(files, &parts)?,
            files: files.clone(),
            parts,
        })
    }

    /// What must be the same in every process.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (&'static str, String)> {
        let listing = parts::describe(&self.files.path, &self.parts, self.probe.checksum);
        (self.files.terms().into_iter()).chain([("what the input holds", listing)])
    }

    pub(crate) fn load(&self, mesh: &mut Mesh) -> Result<Loaded> {
        let Records {
            dictionary,
            blocks,
            edge_rows,
        } = Records::read(mesh, &self.files.path, &self.parts, &self.probe)?;
        let units = Units::of(mesh, &blocks)?;
        let (token_count, labels) = (dictionary.len(), dictionary.into_sorted());
        let mut counts = vec![0u32; token_count];
        for &token in blocks.iter().flat_map(|block| block.pairs.as_flattened()) {
            counts[token as usize] = counts[token as usize].saturating_add(1);
        }
        let numbering = number(mesh, labels, counts)?;
        (self
            .probe
            .layout
            .check_first_row(numbering.owners.total(), edge_rows))
        .map_err(|error| refusal(&self.files.path, &error))?;

        let repeats = units.map_or(Repeats::Collapse, |_| Repeats::Add);
        let mut assembly = Assembly::new(mesh, numbering.owners, &numbering.sizes, repeats)?;
        drop(numbering.sizes);
        for Block { pairs, weights } in blocks {
            let ends = |pair: &[u32; 2]| pair.map(|token| numbering.ids[token as usize]);
            // In a loop of their own, many look-ups wait for memory at once.
            for (place, [from, to]) in Vec::from_iter(pairs.iter().map(ends))
                .into_iter()
                .enumerate()
            {
                let weight = weights.get(place).copied().unwrap_or(1.0);
                let weight = units.map_or(1, |units| units.count(weight));
                if weight > 0 {
                    assembly.add(from, to, weight);
                }
                if weight > 0 && from != to {
                    assembly.add(to, from, weight);
                }
            }
        }
        drop(numbering.ids);
        Ok(Loaded {
            level: assembly.finish(mesh, None)?,
            labels: numbering.own_labels,
        })
    }
}
