use std::fs::File;
use std::io::Read;
use std::path::Path;

use sodality_graph::{GraphBuilder, Labels, MergeRule};

use crate::{InputFormat, Network, ReadError, ReadReport};

/// Reads the graph in a file.
///
/// # Errors
///
/// If the file cannot be read.
pub fn read_graph(path: impl AsRef<Path>) -> Result<Network, ReadError> {
    GraphReader::new().read_path(path)
}

/// Reads graphs.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct GraphReader {
    ignore_weights: bool,
    merge_rule: MergeRule,
}

pub(crate) fn rows(mut input: impl Read) -> Result<Vec<(usize, Vec<String>)>, ReadError> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let mut text = String::new();
    if bytes.starts_with(&[0x1f, 0x8b]) {
        flate2::read::MultiGzDecoder::new(&bytes[..]).read_to_string(&mut text)?;
    } else {
        text = String::from_utf8_lossy(&bytes).into_owned();
    }
    let split = |line: &str| {
        line.split([' ', '\t', ','])
            .filter(|f| !f.is_empty())
            .map(str::to_owned)
            .collect()
    };
    Ok((1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty() && !line.starts_with(['#', '%']))
        .map(|(number, line)| (number, split(line)))
        .collect())
}

pub(crate) fn sorted_labels<'a>(names: impl Iterator<Item = &'a str>) -> Result<Labels, ReadError> {
    let mut names: Vec<_> = names
        .map(|name| (name.parse().unwrap_or(u64::MAX), name))
        .collect();
    names.sort_unstable();
    names.dedup();
    Ok(Labels::from_names(names.iter().map(|name| name.1))?)
}

impl GraphReader {
    /// A reader with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads every edge as if it had no weight.
    pub fn ignore_weights(mut self, ignore_weights: bool) -> Self {
        self.ignore_weights = ignore_weights;
        self
    }

    /// Sets what becomes of repeated pairs.
    pub fn merge_rule(mut self, merge_rule: MergeRule) -> Self {
        self.merge_rule = merge_rule;
        self
    }

    /// Reads a file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Network, ReadError> {
        let read = || self.read(File::open(&path)?);
        read().map_err(|error| error.in_file(path.as_ref()))
    }

    /// Reads a stream.
    ///
    /// # Errors
    ///
    /// If the stream cannot be read.
    pub fn read(&self, input: impl Read) -> Result<Network, ReadError> {
        let rows = rows(input)?;
        let labels = sorted_labels(
            rows.iter()
                .flat_map(|row| row.1.iter().take(2).map(String::as_str)),
        )?;
        let mut builder = GraphBuilder::new().merge_rule(self.merge_rule);
        for (line, row) in &rows {
            let bad = || ReadError::malformed("expected an edge").at(*line, &row.join(" "));
            let end = |at: usize| {
                row.get(at)
                    .and_then(|name| labels.find(name))
                    .ok_or_else(bad)
            };
            match row.get(2).filter(|_| !self.ignore_weights) {
                Some(weight) => {
                    builder.add_weighted_edge(end(0)?, end(1)?, weight.parse().map_err(|_| bad())?)
                }
                None => builder.add_edge(end(0)?, end(1)?),
            }
        }
        let (graph, built) = builder.build_with_report()?;
        let report = ReadReport {
            format: InputFormat::EdgeList,
            edge_records: rows.len(),
            merged: built.merged,
            zero_weight: built.zero_weight,
            symmetrised: false,
            notes: Vec::new(),
        };
        Ok(Network {
            graph,
            labels,
            attributes: Default::default(),
            report,
        })
    }
}
