use clap::Args;

use crate::error::CliError;

#[derive(Args)]
pub(crate) struct GenerateArgs {}

impl GenerateArgs {
    pub(crate) fn run(&self) -> Result<(), CliError> {
        Err(CliError::usage("this command is not built yet"))
    }
}
