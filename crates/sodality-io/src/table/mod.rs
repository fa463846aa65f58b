//! Rows of fields, as edge lists and membership files both have them.

pub(crate) mod data_frame;
pub(crate) mod formula;
pub(crate) mod missing;
mod row;
mod separator;
mod tuple;
pub(crate) mod words;

pub(crate) use missing::Missing;
pub(crate) use row::Row;
pub(crate) use separator::{CANDIDATES, Separator, sample};

use crate::error::excerpt;
use crate::text::Lines;
use crate::{Dialect, Note, ReadError};

/// How many rows are looked at to tell what kind of table this is.
pub(crate) const HEAD_ROWS: usize = 200;
/// A header is looked for among this many rows.
pub(crate) const MAX_TITLES: usize = 10;

/// Whether a line starts as comments do.
pub(crate) fn has_comment_mark(line: &str) -> bool {
    line.trim_start_matches(row::is_padding)
        .starts_with(['#', '%'])
}

/// Splits lines into rows, leaving out the empty ones and the comments.
pub(crate) struct Table<C> {
    pub(crate) separator: Separator,
    /// Takes a line's number and text, and says whether to leave it out.
    is_comment: C,
}

impl<C: FnMut(usize, &str) -> bool> Table<C> {
    pub(crate) fn new(separator: Separator, is_comment: C) -> Self {
        Self {
            separator,
            is_comment,
        }
    }

    /// Finds the separator. `is_comment` sees line number 0 while that goes on.
    pub(crate) fn open(
        lines: &mut Lines<'_>,
        dialect: &Dialect,
        mut is_comment: C,
    ) -> Result<Self, ReadError> {
        let declared = separator::declared(lines.upcoming()?)
            .filter(|&declared| dialect.delimiter.is_none_or(|stated| stated == declared));
        if declared.is_some() {
            lines.advance()?;
        }
        let separator = match dialect.delimiter.or(declared) {
            Some(' ') => Separator::Blank,
            Some(delimiter) => Separator::Char(delimiter),
            None => separator::guess(&sample(lines.upcoming()?, |line| is_comment(0, line)))?,
        };
        Ok(Self {
            separator,
            is_comment,
        })
    }

    /// The first rows, split as `blank` would be.
    pub(crate) fn head(
        &mut self,
        lines: &mut Lines<'_>,
        blank: &Row,
    ) -> Result<Vec<Row>, ReadError> {
        let mut head = Vec::new();
        self.extend(lines, blank, &mut head, HEAD_ROWS)?;
        Ok(head)
    }

    /// Reads on until there are `count` rows.
    pub(crate) fn extend(
        &mut self,
        lines: &mut Lines<'_>,
        blank: &Row,
        rows: &mut Vec<Row>,
        count: usize,
    ) -> Result<(), ReadError> {
        let mut row = blank.clone();
        while rows.len() < count && self.next(lines, &mut row)? {
            rows.push(std::mem::replace(&mut row, blank.clone()));
        }
        Ok(())
    }

    /// Reads the next row, if there is one.
    pub(crate) fn next(&mut self, lines: &mut Lines<'_>, row: &mut Row) -> Result<bool, ReadError> {
        while lines.advance()? {
            if !self.split(lines.number(), lines.line(), row) {
                continue;
            }
            while row.is_open() {
                row.extend_quoted(lines.ending());
                lines
                    .limits()
                    .check_length(row.byte_count())
                    .map_err(|error| row.locate(error))?;
                if !lines.advance()? || !row.resume(lines.line(), self.separator) {
                    return Err(
                        row.locate(ReadError::malformed("a quotation mark is never closed"))
                    );
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// Splits one line, and says whether it starts a row.
    pub(crate) fn split(&mut self, number: usize, line: &str, row: &mut Row) -> bool {
        if (self.is_comment)(number, line) {
            return false;
        }
        row.start(number, line, self.separator);
        row.len() > 0 || row.is_open()
    }
}

/// Tells the user of a row that was taken for a title.
pub(crate) fn title_note(row: &Row) -> Note {
    Note::new(format!(
        "skipped line {} as a title: `{}`",
        row.line(),
        excerpt(row.raw())
    ))
}

/// Tells the user of a header whose words are not the usual ones.
pub(crate) fn header_note(row: &Row) -> Note {
    Note::new(format!(
        "took line {} for a header: `{}`",
        row.line(),
        excerpt(row.raw())
    ))
    .changed_by("header")
}

/// Tells the user which columns of a header had no use.
pub(crate) fn ignored_columns_note(header: &Row, used: &[Option<usize>]) -> Option<Note> {
    let unused = (0..header.len()).filter(|&column| !used.contains(&Some(column)));
    let names: Vec<_> = unused.filter_map(|column| header.get(column)).collect();
    let noun = if names.len() == 1 {
        "column"
    } else {
        "columns"
    };
    (!names.is_empty())
        .then(|| Note::new(format!("ignored the {noun} {}", excerpt(&names.join(", ")))))
}
