//! The modularity methods.

use clap::Subcommand;

use crate::error::CliError;

#[derive(Subcommand)]
pub(crate) enum Method {}

impl Method {
    pub(super) fn run(&self) -> Result<(), CliError> {
        match *self {}
    }
}
