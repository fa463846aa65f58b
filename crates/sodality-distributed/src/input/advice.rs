//! Puts the single-machine reader's errors and notes in the words of this command.

use sodality_io::{Note, ReadError};

const FLAGS: [&str; 8] = [
    "header",
    "delimiter",
    "comments",
    "decimal_mark",
    "source_column",
    "target_column",
    "weight_column",
    "ignore_weights",
];

/// The reader's message, without its line number, which counts from no file's start.
pub(super) fn advised(error: &ReadError) -> String {
    let (whole, line) = (format!("{error:#}"), error.line().unwrap_or(0));
    let message = whole.strip_prefix(&format!("line {line}: "));
    format!("{}{}", message.unwrap_or(&whole), advice(error.option()))
}

pub(super) fn noted(note: &Note) -> String {
    format!("note: {note:#}{}", advice(note.option()))
}

/// Names the flag for an option of the reader, if there is one here.
fn advice(option: Option<&str>) -> String {
    (option.filter(|option| FLAGS.contains(option)))
        .map(|option| format!("; see --{}", option.replace('_', "-")))
        .unwrap_or_default()
}
