//! The layout of an edge list that is read in shares, and perhaps stored in parts.

use std::path::Path;

use super::MAX_COLUMNS;
use super::comments::{Comments, comment};
use super::doubts::{edge_or_counts, fits_counts};
use super::evidence::SAMPLE_ROWS;
use super::head::Head;
use super::preamble::Preamble;
use crate::error::excerpt;
use crate::formats::Named;
use crate::table::{Row, Table};
use crate::text::number::is_number;
use crate::text::{Lines, trimmed};
use crate::{GraphReader, InputFormat, Note, ReadError};

/// So many rows show the ordinary reader a layout.
pub const HEAD_ROWS: usize = SAMPLE_ROWS;

/// Whether a line is neither blank nor a comment.
pub fn is_row(line: &str, options: &GraphReader) -> bool {
    !trimmed(line).is_empty() && comment(line, options.dialect.comments).is_none()
}

/// How the lines of an edge list hold its edges.
#[derive(Debug)]
pub struct EdgeLayout {
    pub(super) options: GraphReader,
    pub(super) head: Head,
    /// The rows above the first edge, as the file has them.
    preamble: Vec<String>,
    /// The names of the columns, if a comment gives them.
    commented_names: Option<Vec<String>>,
    /// The edges of the sample, on which the ordinary reader has had all its doubts.
    sampled_edges: u64,
    has_words: bool,
    notes: Vec<Note>,
}

impl EdgeLayout {
    /// Finds it from a `sample` of the first lines, which come from a file at this `path`.
    ///
    /// # Errors
    ///
    /// If the ordinary reader refuses the sample, or a line of it cannot be understood alone.
    pub fn new(options: GraphReader, path: &Path, sample: &[String]) -> Result<Self, ReadError> {
        let dialect = &options.dialect;
        for (option, is_set) in [
            ("encoding", dialect.encoding.is_some()),
            ("skip_lines", dialect.skip_lines > 0),
        ] {
            if is_set {
                let message = format!("`{option}` does not apply to a file that is read in shares");
                return Err(ReadError::invalid_option(message, option));
            }
        }
        let text = sample.join("\n") + "\n";
        // As an edge list first, so that a bad line is named and not taken for a sign of another format.
        let as_list = options.clone().format(InputFormat::EdgeList);
        let as_list = as_list.read(text.as_bytes());
        let recognised = options.read_expecting(text.as_bytes(), Named::of(path));
        let other = (recognised.as_ref().ok())
            .map(|network| network.report().format)
            .filter(|&format| format != InputFormat::EdgeList);
        if let Some(format) = other {
            return Err(ReadError::malformed(format!(
                "this is {format}, and only an edge list can be read in shares"
            )));
        }
        let network = as_list.and(recognised)?;

        let mut lines = Lines::open(text.as_bytes(), dialect, options.limits)?;
        let comments = Comments::new(dialect.comments);
        let mut table = Table::open(&mut lines, dialect, |at, line| comments.take(at, line))?;
        let (head, draft) = Head::read(&mut lines, &mut table, &comments, &options)?;
        if head.bipartite {
            return Err(ReadError::malformed(
                "the file numbers each side of a bipartite graph from 1, and so cannot be read in \
                shares; give the sides different labels",
            ));
        }
        let first_edge = head.split().2.first().map_or(usize::MAX, Row::line);
        let above = sample.iter().take(first_edge - 1);
        let mut notes = draft.notes;
        let doubts = network.report().notes.iter();
        let doubts = doubts.filter(|note| note.option() == Some("header") && !notes.contains(note));
        notes.extend(Vec::from_iter(doubts.cloned()));
        Ok(Self {
            preamble: above
                .filter(|line| is_row(line, &options))
                .cloned()
                .collect(),
            commented_names: commented_names(&comments, first_edge),
            sampled_edges: network.report().edge_records as u64,
            has_words: network.labels().iter().any(|label| !is_number(&label)),
            options,
            head,
            notes,
        })
    }

    /// What was assumed.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// How many of the first `lines` of a part come before its edges.
    ///
    /// # Errors
    ///
    /// If the part names its columns otherwise than the first does.
    pub fn lines_above_edges(&self, lines: &[String]) -> Result<usize, ReadError> {
        let rows = (1..).zip(lines).filter(|row| is_row(row.1, &self.options));
        let top = Vec::from_iter(rows.take(self.preamble.len()));
        let is_ours = |(row, ours): (&(usize, &String), &String)| trimmed(row.1) == trimmed(ours);
        if let Some(&(last, _)) = top.last()
            && top.len() == self.preamble.len()
            && top.iter().zip(&self.preamble).all(is_ours)
        {
            return Ok(last);
        }

        let comments = Comments::new(self.options.dialect.comments);
        let mut table = Table::new(self.head.separator, |at, line| comments.take(at, line));
        let (mut rows, mut row) = (Vec::new(), Row::new(MAX_COLUMNS));
        for (number, line) in (1..).zip(lines).take(crate::table::HEAD_ROWS) {
            if table.split(number, line, &mut row) {
                rows.push(row.clone());
            }
        }
        let foreign = |header: &Row| {
            let text = excerpt(header.raw());
            let message = format!("`{text}` is a header, but not that of the first part");
            Err(ReadError::ambiguous(message, "header").at(header.line(), ""))
        };
        let first_row = rows.first().map_or(usize::MAX, Row::line);
        if let Some(header) = comments.metadata(first_row).header
            && let Some(ours) = &self.commented_names
            && !header.iter().eq(ours)
        {
            return foreign(&header);
        }
        // Among labels that are words, only the usual names of columns make a header.
        let trusts_guesses = !self.has_words || self.head.split().1.is_some();
        let found = Preamble::find(&rows, self.head.separator, &self.options).ok();
        let header = (found.filter(|found| trusts_guesses || !found.is_guessed))
            .and_then(|found| found.split(&rows).1)
            .filter(|header| header.raw().contains(char::is_alphabetic));
        match (header, self.head.split().1) {
            // It differs only in its quotes or its padding.
            (Some(header), Some(ours)) if header.iter().eq(ours.iter()) => Ok(header.line()),
            (Some(header), _) => foreign(header),
            (None, _) => Ok(0),
        }
    }

    /// Looks at the first row again, once all nodes and all rows with an edge are counted.
    ///
    /// # Errors
    ///
    /// If it may state those two numbers.
    pub fn check_first_row(&self, node_count: u64, edge_rows: u64) -> Result<(), ReadError> {
        match self.head.split() {
            (_, None, [first, ..])
                if self.options.dialect.header.is_none()
                    && edge_rows > self.sampled_edges
                    && first.len() == 2
                    && fits_counts(first, node_count, edge_rows) =>
            {
                Err(edge_or_counts(first))
            }
            _ => Ok(()),
        }
    }
}

fn commented_names(comments: &Comments, first_row: usize) -> Option<Vec<String>> {
    let header = comments.metadata(first_row).header?;
    Some(header.iter().map(String::from).collect())
}
