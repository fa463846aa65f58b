//! Where results go, and in what form.

use std::io::Write;
use std::path::{Path, PathBuf};

use sodality::io::{Network, ResultWriter};
use sodality::{Affinities, Cover, Labels, NodeId};

use crate::error::CliError;

#[derive(Debug, clap::Args)]
pub(crate) struct OutputArgs {
    /// Write the result here, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputArgs {
    pub(crate) fn write_cover(
        &self,
        network: &Network,
        cover: &Cover,
        community_labels: Option<&Labels>,
    ) -> Result<(), CliError> {
        let writer = ResultWriter::new(network.labels()).community_labels(community_labels);
        self.write(|out| Ok(writer.write_cover(out, cover).map(drop)?))
    }

    pub(crate) fn write_affinities(
        &self,
        path: &Path,
        network: &Network,
        affinities: &Affinities,
        community_labels: Option<&Labels>,
    ) -> Result<(), CliError> {
        let writer = ResultWriter::new(network.labels()).community_labels(community_labels);
        write_file(path, |out| {
            Ok(writer.write_affinities(out, affinities).map(drop)?)
        })
    }

    pub(crate) fn write_nodes(&self, network: &Network, nodes: &[NodeId]) -> Result<(), CliError> {
        self.write(|out| {
            Ok(ResultWriter::new(network.labels())
                .write_nodes(out, nodes)
                .map(drop)?)
        })
    }

    fn write(
        &self,
        write: impl FnOnce(&mut dyn Write) -> Result<(), CliError>,
    ) -> Result<(), CliError> {
        match &self.output {
            Some(path) => write_file(path, write),
            None => write_stdout(write),
        }
    }
}

pub(crate) fn write_stdout(
    write: impl FnOnce(&mut dyn Write) -> Result<(), CliError>,
) -> Result<(), CliError> {
    write(&mut std::io::stdout().lock())
}

pub(crate) fn write_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), CliError>,
) -> Result<(), CliError> {
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    Ok(std::fs::write(path, bytes)?)
}
