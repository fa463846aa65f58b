use std::io::{BufWriter, Write};

use sodality_graph::{Graph, Labels};

use super::escape::{Number, field};
use super::{Names, WriteReport};
use crate::WriteError;

/// A format that graphs are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GraphFormat {
    /// `from to [weight]` on each line.
    #[default]
    EdgeList,
}

/// Writes a graph.
#[derive(Clone, Debug)]
#[must_use]
pub struct GraphWriter<'a> {
    graph: &'a Graph,
    labels: Option<&'a Labels>,
}

impl<'a> GraphWriter<'a> {
    /// A writer of an edge list, under the nodes' own numbers.
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            labels: None,
        }
    }

    /// Names the nodes.
    pub fn labels(mut self, labels: &'a Labels) -> Self {
        self.labels = Some(labels);
        self
    }

    /// Writes the graph.
    ///
    /// # Errors
    ///
    /// If `out` fails, or there are too few labels.
    pub fn write(&self, out: impl Write) -> Result<WriteReport, WriteError> {
        let names = Names::new(self.labels, "nodes", self.graph.node_count())?;
        let mut out = BufWriter::new(out);
        for (from, to, weight) in self.graph.edges() {
            write!(out, "{} {}", field(names.get(from)), field(names.get(to)))?;
            if self.graph.is_weighted() {
                write!(out, " {}", Number(weight))?;
            }
            writeln!(out)?;
        }
        out.flush()?;
        Ok(WriteReport::default())
    }
}
