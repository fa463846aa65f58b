//! Edge lists and edge tables: SNAP, KONECT, NCOL, CSV and TSV.

mod bulk;
mod candidates;
mod column_notes;
mod columns;
mod comments;
mod data_frame_header;
mod doubts;
mod ends;
mod evidence;
mod faults;
mod gaps;
mod head;
mod parser;
mod position;
mod preamble;
mod record;
mod respelling;
mod row_names;
pub(crate) mod shared_layout;
pub(crate) mod shared_rows;

use self::comments::Comments;
use self::head::Head;
use self::parser::Parser;
use self::record::RowReader;
use crate::draft::Draft;
use crate::table::Table;
use crate::text::Lines;
use crate::{GraphReader, ReadError, look_alikes};

/// As many columns as a spreadsheet has.
const MAX_COLUMNS: usize = 1 << 14;

pub(super) fn parse(lines: &mut Lines<'_>, options: &GraphReader) -> Result<Draft, ReadError> {
    let comments = Comments::new(options.dialect.comments);
    let mut table = Table::open(lines, &options.dialect, |number, line| {
        comments.take(number, line)
    })?;
    let (head, draft) = Head::read(lines, &mut table, &comments, options)?;
    let (_, header, body) = head.split();
    let mut parser = Parser::new(RowReader::new(options, &head), draft);
    body.iter().try_for_each(|row| parser.add(row))?;
    parser.read_rest(lines, &mut table)?;

    let has_names = parser.has_names();
    let mut draft = parser.finish()?;
    comments.check(&mut draft, has_names)?;
    if let (None, None, Some(first)) = (options.dialect.header, header, body.first()) {
        doubts::check_first_row(first, table.separator, &mut draft)?;
    }
    draft.notes.extend(
        has_names
            .then(|| look_alikes::note(&draft.labels, "nodes"))
            .flatten(),
    );
    Ok(draft)
}
