//! Where results go, and in what form.

mod destination;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use sodality::io::{
    GraphWriter, Network, OutputFormat, ResultFormat, ResultWriter, WriteError, WriteReport,
};
use sodality::{Affinities, Cover, Labels, NodeId, RatedPartition};

pub(crate) use self::destination::{check_distinct, write_file, write_stdout};
use crate::error::{CliError, say};

#[derive(Debug, clap::Args)]
pub(crate) struct OutputArgs {
    /// Write the result here, not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// The form of the result [default: that of the file's extension, or else csv]
    #[arg(long)]
    format: Option<Format>,
    /// In CSV, do not put ' before labels that a spreadsheet would run as formulas
    #[arg(long, hide_short_help = true)]
    no_formula_guard: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    /// A row for each membership
    Csv,
    /// The nodes of each community
    Json,
    /// One community a line
    Lines,
    /// The graph, with the community as a node attribute
    Gml,
    /// The same, for Gephi and Cytoscape
    Graphml,
    /// The same, for Graphviz
    #[value(alias = "gv")]
    Dot,
}

enum Form {
    Result(ResultFormat),
    Graph(OutputFormat),
}

impl Format {
    fn of_path(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str()?, true).ok()
    }

    fn form(self) -> Form {
        match self {
            Self::Csv => Form::Result(ResultFormat::Csv),
            Self::Json => Form::Result(ResultFormat::Json),
            Self::Lines => Form::Result(ResultFormat::Lines),
            Self::Gml => Form::Graph(OutputFormat::Gml),
            Self::Graphml => Form::Graph(OutputFormat::GraphMl),
            Self::Dot => Form::Graph(OutputFormat::Dot),
        }
    }
}

/// The graph format that a file's extension stands for, if it stands for one.
pub(crate) fn graph_format_of(path: &Path) -> Option<OutputFormat> {
    match Format::of_path(path)?.form() {
        Form::Graph(format) => Some(format),
        Form::Result(_) => None,
    }
}

impl OutputArgs {
    pub(crate) fn write_communities(
        &self,
        network: &Network,
        cover: &Cover,
        community_labels: Option<&Labels>,
    ) -> Result<(), CliError> {
        write_to(self.output.as_deref(), |out| match self.form() {
            Form::Result(format) => self
                .writer(network, format)
                .community_labels(community_labels)
                .write_communities(out, cover),
            Form::Graph(format) => GraphWriter::from_network(network)
                .format(format)
                .communities(cover)
                .community_labels(community_labels)
                .write(out),
        })
    }

    /// Writes CSV, or JSON to a file that is named so.
    pub(crate) fn write_affinities(
        &self,
        path: &Path,
        network: &Network,
        affinities: &Affinities,
        community_labels: Option<&Labels>,
    ) -> Result<(), CliError> {
        let writer = self
            .table_writer(path, network)
            .community_labels(community_labels);
        write_to(Some(path), |out| writer.write_affinities(out, affinities))
    }

    /// Likewise, for confidences that are probabilities.
    pub(crate) fn write_probabilities(
        &self,
        path: &Path,
        network: &Network,
        rated: &RatedPartition,
        community_labels: &Labels,
    ) -> Result<(), CliError> {
        let writer = self
            .table_writer(path, network)
            .community_labels(community_labels);
        write_to(Some(path), |out| {
            writer.write_probabilities(out, rated.partition(), rated.confidences())
        })
    }

    fn table_writer<'a>(&self, path: &Path, network: &'a Network) -> ResultWriter<'a> {
        match Format::of_path(path) {
            Some(Format::Json) => self.writer(network, ResultFormat::Json),
            _ => self.writer(network, ResultFormat::Csv),
        }
    }

    /// Writes CSV with a row for each node.
    pub(crate) fn write_node_values(
        &self,
        path: &Path,
        network: &Network,
        name: &str,
        values: &[f64],
    ) -> Result<(), CliError> {
        write_to(Some(path), |out| {
            self.writer(network, ResultFormat::Csv)
                .write_node_values(out, name, values)
        })
    }

    pub(crate) fn write_nodes(&self, network: &Network, nodes: &[NodeId]) -> Result<(), CliError> {
        let Form::Result(format) = self.form() else {
            return Err(CliError::usage(
                "a list of nodes is written with --format csv, json or lines",
            ));
        };
        write_to(self.output.as_deref(), |out| {
            self.writer(network, format).write_nodes(out, nodes)
        })
    }

    fn form(&self) -> Form {
        let named = self.output.as_deref().and_then(Format::of_path);
        self.format.or(named).unwrap_or(Format::Csv).form()
    }

    fn writer<'a>(&self, network: &'a Network, format: ResultFormat) -> ResultWriter<'a> {
        ResultWriter::new(network.labels())
            .format(format)
            .guard_formulas(!self.no_formula_guard)
    }
}

fn write_to(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> Result<WriteReport, WriteError>,
) -> Result<(), CliError> {
    let mut guarded = 0;
    write_file(path.unwrap_or(Path::new("-")), |out| {
        guarded = write(out)?.guarded;
        Ok(())
    })?;
    if guarded > 0 {
        say(format_args!(
            "note: put ' before labels that a spreadsheet would run as formulas (cells: {guarded}); see --no-formula-guard"
        ));
    }
    Ok(())
}
