use std::fs::File;
use std::io::Read;
use std::path::Path;

use sodality_graph::Labels;

use crate::{Memberships, ReadError, ReadErrorKind};

/// Reads the memberships in a file.
///
/// # Errors
///
/// If the file cannot be read.
pub fn read_memberships(path: impl AsRef<Path>, labels: &Labels) -> Result<Memberships, ReadError> {
    MembershipReader::new().read_path(path, labels)
}

/// How a file of memberships is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Rows of `node community [affinity]`.
    Table,
    /// The members of one community on each line.
    Lines,
}

/// Reads seeds, ground truth and results.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct MembershipReader {
    skip_unknown_nodes: bool,
}

impl MembershipReader {
    /// A reader with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Skips and counts nodes that the graph does not have.
    pub fn skip_unknown_nodes(mut self, skip_unknown_nodes: bool) -> Self {
        self.skip_unknown_nodes = skip_unknown_nodes;
        self
    }

    /// Reads a file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn read_path(
        &self,
        path: impl AsRef<Path>,
        labels: &Labels,
    ) -> Result<Memberships, ReadError> {
        let read = || self.read(File::open(&path)?, labels);
        read().map_err(|error| error.in_file(path.as_ref()))
    }

    /// Reads a stream.
    ///
    /// # Errors
    ///
    /// If the stream cannot be read.
    pub fn read(&self, input: impl Read, labels: &Labels) -> Result<Memberships, ReadError> {
        let mut rows = crate::reader::rows(input)?;
        rows.retain(|row| row.1[0] != "node");
        let affinity = |row: &[String]| {
            row.get(2).map_or(Some(1.0), |text| {
                text.parse()
                    .ok()
                    .filter(|value| (0.0..=1.0).contains(value))
            })
        };
        let table = rows
            .iter()
            .all(|(_, row)| (2..=3).contains(&row.len()) && affinity(row).is_some());
        let (mut found, mut skipped) = (Vec::new(), 0);
        for (index, (line, row)) in rows.iter().enumerate() {
            for name in if table { &row[..1] } else { row } {
                match labels.find(name) {
                    Some(node) if table => {
                        found.push((node, row[1].clone(), affinity(row).unwrap_or(1.0)))
                    }
                    Some(node) => found.push((node, index.to_string(), 1.0)),
                    None if self.skip_unknown_nodes => skipped += 1,
                    None => {
                        return Err(ReadError::new(
                            ReadErrorKind::UnknownNode,
                            format!("the graph has no node `{name}`"),
                        )
                        .at(*line, &row.join(" ")));
                    }
                }
            }
        }
        let mut memberships = Memberships::from_values(
            labels.len(),
            found.iter().map(|row| (row.0, row.1.as_str())),
        )?;
        memberships
            .entries
            .iter_mut()
            .zip(&found)
            .for_each(|(entry, row)| entry.2 = row.2);
        memberships.entries.sort_by_key(|entry| (entry.0, entry.1));
        memberships.entries.dedup_by_key(|entry| (entry.0, entry.1));
        memberships.skipped = skipped;
        Ok(memberships)
    }
}
