//! What the comments of an edge list say, and whether they are comments at all.

use std::cell::RefCell;

use crate::draft::Draft;
use crate::table::{Row, Separator, has_comment_mark, words};
use crate::{Note, ReadError};

const MAX_COMMENTS: usize = 200;
const MAX_COMMENT_LENGTH: usize = 400;

pub(super) struct Comments {
    stated: Option<bool>,
    /// The start of the first comments, with their line numbers.
    kept: RefCell<Vec<(usize, String)>>,
    /// The first comment that could be an edge from a hashtag, as `#rust,cargo` could.
    suspect: RefCell<Option<(usize, String)>>,
}

/// What the comments above the first row say of the file.
#[derive(Debug, Default)]
pub(super) struct Metadata {
    /// Column names, as in `# FromNodeId ToNodeId`.
    pub(super) header: Option<Row>,
    pub(super) directed: bool,
    pub(super) mutual: bool,
    pub(super) bipartite: bool,
    /// KONECT's columns are the ends, a weight and a time.
    pub(super) konect: bool,
}

impl Comments {
    pub(super) fn new(stated: Option<bool>) -> Self {
        Self {
            stated,
            kept: RefCell::default(),
            suspect: RefCell::default(),
        }
    }

    /// Whether the line is a comment. If so it is remembered, unless it has no number.
    pub(super) fn take(&self, number: usize, line: &str) -> bool {
        let Some(line) = comment(line, self.stated) else {
            return false;
        };
        let (mut kept, mut suspect) = (self.kept.borrow_mut(), self.suspect.borrow_mut());
        if number > 0 && kept.len() < MAX_COMMENTS {
            kept.push((number, line.to_owned()));
        }
        if number > 0 && suspect.is_none() && could_be_edge(line) {
            *suspect = Some((number, line.to_owned()));
        }
        true
    }

    pub(super) fn metadata(&self, first_row: usize) -> Metadata {
        let mut metadata = Metadata::default();
        for (number, line) in self
            .kept
            .borrow()
            .iter()
            .filter(|(number, _)| *number < first_row)
        {
            let text = line.trim_start_matches(['#', '%', ' ', '\t']);
            let first_word = text.split_whitespace().next().unwrap_or("");
            if *number == 1 && line.starts_with('%') && ["sym", "asym", "bip"].contains(&first_word)
            {
                metadata.konect = true;
                metadata.bipartite = first_word == "bip";
            }
            metadata.directed |= first_word == "asym" || text.starts_with("Directed");
            metadata.mutual |=
                (metadata.konect && first_word == "sym") || text.starts_with("Undirected");
            metadata.header = column_names(*number, text).or(metadata.header.take());
        }
        metadata
    }

    /// Refuses a file whose labels show that some of its comments may be edges.
    pub(super) fn check(&self, draft: &mut Draft, has_names: bool) -> Result<(), ReadError> {
        let Some((number, line)) = self.suspect.take().filter(|_| self.stated.is_none()) else {
            return Ok(());
        };
        let mark = &line[..1];
        let all_hashtags = draft.labels.is_empty() && line[1..].contains(mark);
        if all_hashtags || (has_names && draft.labels.iter().any(|label| label.starts_with(mark))) {
            let message =
                format!("this may be a comment or an edge, since labels here start with {mark}");
            return Err(ReadError::ambiguous(message, "comments").at(number, &line));
        }
        if has_names {
            let message =
                format!("took lines that start with {mark}, such as line {number}, for comments");
            draft.notes.push(Note::new(message).changed_by("comments"));
        }
        Ok(())
    }
}

/// The start of a comment, from its mark on, if the line is one.
#[inline]
pub(super) fn comment(line: &str, stated: Option<bool>) -> Option<&str> {
    if stated == Some(false) || !has_comment_mark(line) || line.starts_with("#N/A") {
        return None;
    }
    let start = &line[..line.floor_char_boundary(MAX_COMMENT_LENGTH)];
    Some(start.trim_start_matches(|c| c != '#' && c != '%'))
}

const SEPARATORS: [char; 5] = [' ', '\t', ',', ';', '|'];

pub(super) fn could_be_edge(comment: &str) -> bool {
    let text = comment.get(1..).unwrap_or("").trim_end();
    text.starts_with(char::is_alphanumeric)
        && text.contains(SEPARATORS)
        && column_names(0, text).is_none()
}

/// The comment as a header, if it is one, perhaps after a lead such as `Columns:`.
fn column_names(number: usize, text: &str) -> Option<Row> {
    let text = text.rsplit(':').next()?;
    let delimiter = SEPARATORS[1..]
        .iter()
        .find(|&&delimiter| text.trim().contains(delimiter));
    let mut row = Row::new(super::MAX_COLUMNS);
    row.start(
        number,
        text.trim(),
        delimiter.map_or(Separator::Blank, |&delimiter| Separator::Char(delimiter)),
    );
    // Prose such as `from users to pages` is longer than a header, or starts otherwise.
    let starts_with_ends = words::names_nodes(row.text(0)) && words::names_nodes(row.text(1));
    let is_prose =
        words::is_one_of(row.text(2), words::TARGET) || (delimiter.is_none() && row.len() > 5);
    (starts_with_ends && !is_prose).then_some(row)
}
