use std::io::{BufWriter, Write};

use sodality_graph::{Affinities, Cover, Labels, NodeId};

use super::escape::{Number, field};
use super::{Names, WriteReport};
use crate::WriteError;

/// A format that results are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ResultFormat {
    /// The header `node,community` and a row for each membership.
    #[default]
    Csv,
}

/// Writes results under the user's own labels.
#[derive(Clone, Debug)]
#[must_use]
pub struct ResultWriter<'a> {
    labels: &'a Labels,
    community_labels: Option<&'a Labels>,
}

impl<'a> ResultWriter<'a> {
    /// A writer of CSV.
    pub fn new(labels: &'a Labels) -> Self {
        Self {
            labels,
            community_labels: None,
        }
    }

    /// Names the communities, which are otherwise numbered from 0.
    pub fn community_labels(mut self, community_labels: impl Into<Option<&'a Labels>>) -> Self {
        self.community_labels = community_labels.into();
        self
    }

    /// Writes a cover.
    ///
    /// # Errors
    ///
    /// If `out` fails, or there are too few labels.
    pub fn write_cover(&self, out: impl Write, cover: &Cover) -> Result<WriteReport, WriteError> {
        let nodes = Names::new(Some(self.labels), "nodes", cover.node_count())?;
        let mut out = BufWriter::new(out);
        writeln!(out, "node,community")?;
        for node in 0..cover.node_count() as NodeId {
            for &community in cover.communities_of(node) {
                writeln!(
                    out,
                    "{},{}",
                    field(nodes.get(node)),
                    field(Names(self.community_labels).get(community))
                )?;
            }
        }
        out.flush()?;
        Ok(WriteReport::default())
    }

    /// Writes affinities.
    ///
    /// # Errors
    ///
    /// If `out` fails, or there are too few labels.
    pub fn write_affinities(
        &self,
        out: impl Write,
        affinities: &Affinities,
    ) -> Result<WriteReport, WriteError> {
        let nodes = Names::new(Some(self.labels), "nodes", affinities.node_count())?;
        let mut out = BufWriter::new(out);
        writeln!(out, "node,community,affinity")?;
        for node in 0..affinities.node_count() as NodeId {
            for (community, affinity) in affinities.row(node) {
                writeln!(
                    out,
                    "{},{},{}",
                    field(nodes.get(node)),
                    field(Names(self.community_labels).get(community)),
                    Number(affinity)
                )?;
            }
        }
        out.flush()?;
        Ok(WriteReport::default())
    }

    /// Writes a list of nodes.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    pub fn write_nodes(
        &self,
        out: impl Write,
        nodes: &[NodeId],
    ) -> Result<WriteReport, WriteError> {
        let mut out = BufWriter::new(out);
        writeln!(out, "node")?;
        for &node in nodes {
            writeln!(out, "{}", field(Names(Some(self.labels)).get(node)))?;
        }
        out.flush()?;
        Ok(WriteReport::default())
    }
}
