//! The graph argument that every command shares, and the files that refer to its nodes.

use std::path::{Path, PathBuf};

use sodality::io::{GraphReader, MembershipReader, Memberships, Network};

use crate::error::{CliError, say};

#[derive(Debug, clap::Args)]
pub(crate) struct GraphArgs {
    /// The graph file
    #[arg(value_name = "GRAPH")]
    graph: PathBuf,
    /// Read every edge as if it had no weight
    #[arg(long)]
    ignore_weights: bool,
}

impl GraphArgs {
    pub(crate) fn read(&self) -> Result<Network, CliError> {
        let network = GraphReader::new()
            .ignore_weights(self.ignore_weights)
            .read_path(&self.graph)?;
        network.report().notes.iter().for_each(say);
        Ok(network)
    }

    pub(crate) fn read_memberships(
        &self,
        path: &Path,
        network: &Network,
    ) -> Result<Memberships, CliError> {
        Ok(MembershipReader::new().read_path(path, network.labels())?)
    }

    pub(crate) fn read_truth(
        &self,
        path: &Path,
        network: &Network,
    ) -> Result<Memberships, CliError> {
        Ok(MembershipReader::new()
            .skip_unknown_nodes(true)
            .read_path(path, network.labels())?)
    }
}
