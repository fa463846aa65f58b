//! The `sodality-distributed` command.

mod arguments;
mod failure;
mod local;
mod process;
mod stats;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command};
use self::failure::Failure;

fn main() -> ExitCode {
    let Command::Detect(method) = Arguments::parse().command;
    let job = method.job();
    if let Some(number) = job.child {
        return local::serve(&method, number);
    }
    let outcome = stats::check(&method).and_then(|()| match job.local {
        Some(count) => local::launch(job, count.into()),
        None => process::join(&method),
    });
    outcome.map_or_else(
        |Failure { message, status }| {
            say(format_args!("error: {message}"));
            ExitCode::from(status)
        },
        |()| ExitCode::SUCCESS,
    )
}

/// Prints one line to standard error, in one piece, since several processes may share it.
fn say(message: impl Display) {
    // If standard error is closed there is nobody to tell.
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}
