use clap::Args;

use crate::error::CliError;

#[derive(Args)]
pub(crate) struct ScoreArgs {}

impl ScoreArgs {
    pub(crate) fn run(&self) -> Result<(), CliError> {
        Err(CliError::usage("this command is not built yet"))
    }
}
