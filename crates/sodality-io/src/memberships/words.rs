//! The words of a file that could be nodes, for a caller that cannot hold all the labels of its graph.

use std::fs::File;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::clu::is_clu;
use super::nodes::respelled;
use crate::table::{CANDIDATES, Row, Separator};
use crate::text::Lines;
use crate::{Dialect, Limits, ReadError};

/// Calls `visit` with every field that any delimiter would make and every word of JSON, in each
/// spelling by which it would find a node.
///
/// # Errors
///
/// If the file is not text, or names its nodes by their position.
pub fn possible_labels(path: &Path, mut visit: impl FnMut(&str)) -> Result<(), ReadError> {
    let mut spell = |word: &str| {
        visit(word);
        respelled(word).inspect(|usual| visit(usual));
        if !word.is_ascii() {
            visit(&String::from_iter(word.nfd()));
        }
    };
    let mut read = || {
        let mut lines = Lines::open(File::open(path)?, &Dialect::new(), Limits::default())?;
        if is_clu(lines.upcoming()?) {
            let message = "Pajek's partitions go by position; give rows of `node community`";
            return Err(ReadError::malformed(message));
        }
        let mut row = Row::new(usize::MAX);
        while lines.advance()? {
            let line = lines.line();
            let present = CANDIDATES.into_iter().filter(|&mark| line.contains(mark));
            for separator in present.map(Separator::Char).chain([Separator::Blank]) {
                row.start(0, line, separator);
                row.iter().for_each(&mut spell);
            }
            json_words(line, &mut spell);
        }
        Ok(())
    };
    read().map_err(|error| error.in_file(path))
}

/// The strings of a line of JSON, and the numbers between them.
fn json_words(mut line: &str, mut visit: impl FnMut(&str)) {
    while !line.is_empty() {
        let (between, rest) = line.split_at(line.find('"').unwrap_or(line.len()));
        (between.split([' ', '\t', ',', '[', ']', '}'])).for_each(&mut visit);
        let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
        let Some(Ok(string)) = strings.next() else {
            return;
        };
        visit(&string);
        line = &rest[strings.byte_offset()..];
    }
}
