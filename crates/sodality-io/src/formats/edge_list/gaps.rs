//! Rows that lack an end or a weight.

use super::columns::Columns;
use crate::error::excerpt;
use crate::report::counted;
use crate::table::{Missing, Row, missing};
use crate::{Note, ReadError};

pub(super) struct Gaps<'a> {
    missing: &'a Missing,
    /// A bare `NA` is no label, since labels are in quotes. Otherwise it may be Namibia.
    reads_marks: bool,
    /// An empty cell is a missing value, and not a broken row.
    reads_empty_cells: bool,
    row_count: usize,
    first_line: usize,
    /// The first mark that was read as a node.
    kept_mark: Option<String>,
}

impl<'a> Gaps<'a> {
    pub(super) fn new(
        missing: &'a Missing,
        header: Option<&Row>,
        body: &[Row],
        columns: &Columns,
    ) -> Self {
        let ends = [columns.source, columns.target];
        Self {
            missing,
            reads_marks: *missing != Missing::Marks || missing::quotes_all_text(header, body, ends),
            reads_empty_cells: match missing {
                Missing::Marks => header.is_some(),
                Missing::Text(_) => true,
                Missing::Nothing => false,
            },
            row_count: 0,
            first_line: 0,
            kept_mark: None,
        }
    }

    /// The label of an end, or `Some(None)` if it is missing. `None` if the row is broken.
    #[inline(always)]
    pub(super) fn end<'r>(&mut self, row: &'r Row, column: usize) -> Option<Option<&'r str>> {
        let Some(label) = row.get(column) else {
            return (self.reads_empty_cells && column < row.width()).then_some(None);
        };
        if self.missing.matches(label, || row.is_quoted(column)) {
            // No name is spelled `#N/A` or `<NA>`.
            if self.reads_marks || label.starts_with(['#', '<']) {
                return Some(None);
            }
            self.kept_mark.get_or_insert_with(|| label.to_owned());
        }
        Some(Some(label))
    }

    /// A weight's text, unless it is missing. `NaN` is a fault, as any other bad number is.
    pub(super) fn weight<'r>(&self, row: &'r Row, column: usize) -> Option<&'r str> {
        let is_nan =
            |text: &&str| *self.missing == Missing::Marks && text.eq_ignore_ascii_case("nan");
        (self.missing.value(row, column)).or_else(|| row.get(column).filter(is_nan))
    }

    pub(super) fn has_kept_mark(&self) -> bool {
        self.kept_mark.is_some()
    }

    pub(super) fn count(&mut self, row: &Row) {
        if self.row_count == 0 {
            self.first_line = row.line();
        }
        self.row_count += 1;
    }

    /// Refuses a table in which every row lacks an end, as its columns are then the wrong ones.
    pub(super) fn check(&self, edge_count: usize) -> Result<(), ReadError> {
        if edge_count == 0 && self.row_count > 0 {
            return Err(
                ReadError::malformed("no row has both ends of an edge").at(self.first_line, "")
            );
        }
        Ok(())
    }

    pub(super) fn notes(&self) -> impl Iterator<Item = Note> {
        let skipped = (self.row_count > 0).then(|| {
            let rows = counted(self.row_count, "row");
            format!(
                "made no edge of {rows} with a missing end, such as line {}",
                self.first_line
            )
        });
        let kept = self.kept_mark.as_ref().map(|mark| {
            format!(
                "read `{}` as a node, though it may mean a missing value",
                excerpt(mark)
            )
        });
        (skipped.into_iter().chain(kept)).map(|message| Note::new(message).changed_by("missing"))
    }
}
