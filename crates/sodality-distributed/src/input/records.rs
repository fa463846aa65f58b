//! Reads one worker's share of the edges.

use std::path::Path;

use sodality_io::shares::{EdgeRows, Entry, whole_number};

use super::advice::{advised, noted};
use super::dictionary::Dictionary;
use super::label::Label;
use super::parts::{Part, lines, share};
use super::probe::{Probe, refusal};
use crate::error::{ErrorKind, Result};
use crate::net::Mesh;

/// A block cannot hold enough new labels to pass 32 bits from here.
const MAX_TOKENS: usize = u32::MAX as usize - (1 << 24);

/// The edges of one block of text. Blocks are kept apart so that they can be freed one by one.
pub(super) struct Block {
    pub(super) pairs: Vec<[u32; 2]>,
    /// Empty if no row has a weight.
    pub(super) weights: Vec<f64>,
}

#[derive(Default)]
pub(super) struct Records {
    pub(super) dictionary: Dictionary,
    pub(super) blocks: Vec<Block>,
    /// Of all workers.
    pub(super) edge_rows: u64,
}

impl Records {
    pub(super) fn read(
        mesh: &mut Mesh,
        input: &Path,
        parts: &[Part],
        probe: &Probe,
    ) -> Result<Self> {
        (probe.layout.notes().iter()).for_each(|note| mesh.say(noted(note)));
        let (mut records, mut rows) = (Self::default(), EdgeRows::new(&probe.layout));
        for (part, range) in share(parts, mesh.index, mesh.count) {
            let header = probe.end_of_header(part)?;
            part.for_each_block(range, |offset, text| {
                let is_edge = |at: &usize| Some(offset + *at as u64) > header;
                if let Some(start) = lines(text).map(|(at, _)| at).find(is_edge) {
                    records.add_block(part, offset + start as u64, &text[start..], &mut rows)?;
                }
                mesh.check().map(|()| true)
            })?;
        }
        let counts = mesh.sum(rows.counts())?;
        let verdict = rows
            .finish(counts)
            .map_err(|error| refusal(input, &error))?;
        verdict.notes.iter().for_each(|note| mesh.say(noted(note)));
        if verdict.restores_integers {
            records.restore_integers();
        }
        records.edge_rows = verdict.edge_rows;
        Ok(records)
    }

    fn add_block(
        &mut self,
        part: &Part,
        offset: u64,
        text: &[u8],
        rows: &mut EdgeRows<'_>,
    ) -> Result<()> {
        if self.dictionary.len() > MAX_TOKENS {
            let message = "one worker would read over 2³² labels; start more processes";
            return Err(ErrorKind::Input.because(message));
        }
        let (mut plain, mut pairs, mut weights, mut at) = (Vec::new(), Vec::new(), Vec::new(), 0);
        while at < text.len() {
            let (rest, offset) = (&text[at..], offset + at as u64);
            if let Some((ends, length)) = rows.plain_edge(rest) {
                plain.push(ends);
                at += length;
                continue;
            }
            let line = lines(rest).next().map_or(rest, |(_, line)| line);
            at += line.len() + usize::from(rest.get(line.len()) == Some(&b'\r')) + 1;
            let mut token = |label| self.dictionary.token(Label::of(label));
            let entry = rows.read(part.line_as_text(offset, line)?);
            match entry.map_err(|error| part.fault(offset, advised(&error)))? {
                Entry::Edge(ends, weight) => {
                    if let Some(weight) = weight {
                        weights.resize(pairs.len(), 1.0);
                        weights.push(weight);
                    }
                    pairs.push(ends.map(token));
                }
                Entry::Node(label) => _ = token(label),
                Entry::Nothing => {}
            }
        }
        // In a loop of their own, many look-ups wait for memory at once.
        let mut token = |value| self.dictionary.token(Label::Integer(value));
        pairs.reserve_exact(plain.len());
        pairs.extend(plain.iter().map(|&[from, to]| [token(from), token(to)]));
        if !weights.is_empty() {
            weights.resize(pairs.len(), 1.0);
        }
        pairs.shrink_to_fit();
        weights.shrink_to_fit();
        self.blocks.push(Block { pairs, weights });
        Ok(())
    }

    /// Gives `1e+05` and `100000` one token.
    fn restore_integers(&mut self) {
        let mut tokens = vec![0; self.dictionary.len()];
        for (label, old) in std::mem::take(&mut self.dictionary).into_sorted().iter() {
            tokens[old] = self.dictionary.token(match label {
                Label::Text(text) => whole_number(text).map_or(label, Label::Integer),
                Label::Integer(_) => label,
            });
        }
        let ends = (self.blocks.iter_mut()).flat_map(|block| block.pairs.as_flattened_mut());
        ends.for_each(|token| *token = tokens[*token as usize]);
    }
}
