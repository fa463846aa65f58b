//! What the first rows show: where the edges begin, and in which columns they are.

use super::MAX_COLUMNS;
use super::columns::{Columns, Top};
use super::comments::Comments;
use super::evidence::{Evidence, SAMPLE_ROWS};
use super::faults::Faults;
use super::preamble::Preamble;
use crate::draft::Draft;
use crate::table::{self, Row, Separator, Table};
use crate::text::Lines;
use crate::{GraphReader, ReadError};

#[derive(Debug)]
pub(super) struct Head {
    rows: Vec<Row>,
    pub(super) preamble: Preamble,
    pub(super) separator: Separator,
    pub(super) columns: Columns,
    pub(super) faults: Faults,
    /// KONECT numbers each side of a bipartite graph from 1.
    pub(super) bipartite: bool,
}

impl Head {
    /// Also starts the draft, with the notes so far. The `table` hands its comments to `comments`.
    pub(super) fn read(
        lines: &mut Lines<'_>,
        table: &mut Table<impl FnMut(usize, &str) -> bool>,
        comments: &Comments,
        options: &GraphReader,
    ) -> Result<(Self, Draft), ReadError> {
        let blank = Row::new(MAX_COLUMNS);
        let mut rows = table.head(lines, &blank)?;
        let preamble = Preamble::find(&rows, table.separator, options)?;
        if rows.iter().any(|row| row.len() > 2) {
            table.extend(lines, &blank, &mut rows, SAMPLE_ROWS)?;
        }
        let (titles, header, body) = preamble.split(&rows);
        let metadata = comments.metadata(rows.first().map_or(usize::MAX, Row::line));

        let mut draft = Draft {
            directed: metadata.directed,
            mutual: metadata.mutual && !metadata.directed,
            ..Draft::default()
        };
        draft.notes.extend(titles.iter().map(table::title_note));
        draft.notes.extend(
            header
                .filter(|_| preamble.is_guessed)
                .map(table::header_note),
        );
        let evidence = Evidence::new(body, &options.dialect.missing, options.bipartite);
        let columns =
            Top::new(header, &metadata, body, &evidence, options)?.columns(&mut draft.notes)?;
        let head = Self {
            faults: Faults::new(columns, header.is_some(), body, &evidence),
            separator: table.separator,
            bipartite: metadata.bipartite,
            rows,
            preamble,
            columns,
        };
        Ok((head, draft))
    }

    /// The titles, the header and the first edges.
    pub(super) fn split(&self) -> (&[Row], Option<&Row>, &[Row]) {
        self.preamble.split(&self.rows)
    }
}
