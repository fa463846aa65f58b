//! Which columns hold the ends and the weight of an edge.

use super::comments::Metadata;
use crate::error::excerpt;
use crate::table::{Row, ignored_columns_note, words};
use crate::text::number::plain_integer;
use crate::{Column, GraphReader, Note, ReadError};

const ARROWS: [&str; 6] = ["->", "--", "-", "<->", "=>", "→"];
/// Seconds since 1970 have been in this range since 1995.
const TIMESTAMPS: std::ops::Range<u64> = 800_000_000..2_500_000_000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Columns {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) weight: Option<usize>,
    /// Gephi's `Type`, which says whether an edge is directed.
    pub(super) kind: Option<usize>,
    /// A row with more fields than this is not understood.
    pub(super) max_fields: usize,
}

impl Columns {
    pub(super) fn choose(
        header: Option<&Row>,
        metadata: &Metadata,
        body: &[Row],
        options: &GraphReader,
        notes: &mut Vec<Note>,
    ) -> Result<Self, ReadError> {
        let mut columns = match header.or(metadata.header.as_ref()) {
            Some(header) => Self::named(header, body, options)?,
            None => Self::unnamed(body, options)?,
        };
        if columns.source == columns.target {
            return Err(ReadError::invalid_option(
                "the source and the target are the same column",
                "target_column",
            ));
        }

        if columns
            .weight
            .is_some_and(|weight| weight == columns.source || weight == columns.target)
        {
            return Err(ReadError::invalid_option(
                "the weights are in the column of an end",
                "weight_column",
            ));
        }
        let is_told = options.ignore_weights || options.weight_column.is_some();
        if header.is_none() && (is_told || metadata.konect) {
            columns.max_fields = usize::MAX;
        }
        if options.ignore_weights {
            columns.weight = None;
        } else if !is_told {
            notes.extend(columns.note(header.or(metadata.header.as_ref()), body));
        }
        Ok(columns)
    }

    fn named(header: &Row, body: &[Row], options: &GraphReader) -> Result<Self, ReadError> {
        // R writes a name before each row, and none above them.
        let is_row_name = |(number, row): (u64, &Row)| {
            row.len() == header.len() + 1
                && row.is_quoted(0)
                && plain_integer(row.text(0)) == Some(number)
        };
        let shift = usize::from(body.len() > 1 && (1..).zip(body).all(is_row_name));
        let by_words =
            words::find(header, words::SOURCE, &[]).zip(words::find(header, words::TARGET, &[]));
        let (source, target) = by_words.unwrap_or_else(|| first_two(header));
        let pick = |column, option| resolve(column, Some((header, shift)), body, option);
        let source = pick(&options.source_column, "source_column")?.unwrap_or(source + shift);
        let target = pick(&options.target_column, "target_column")?.unwrap_or(target + shift);
        let taken = [source, target].map(|column| column.saturating_sub(shift));
        let find = |words| words::find(header, words, &taken).map(|column| column + shift);
        // A header may leave the weights unnamed, if every row has one.
        let unnamed_weight = header.len() == 2
            && shift == 0
            && body.iter().all(|row| row.len() == 3)
            && !taken.contains(&2);
        let weight = pick(&options.weight_column, "weight_column")?
            .or(find(words::WEIGHT))
            .or(unnamed_weight.then_some(2));
        let max_fields =
            (header.len() + shift).max(source.max(target).max(weight.unwrap_or(0)) + 1);
        Ok(Self {
            source,
            target,
            weight,
            kind: find("type"),
            max_fields,
        })
    }

    fn unnamed(body: &[Row], options: &GraphReader) -> Result<Self, ReadError> {
        let empty_columns = |row: &Row| {
            (0..row.len())
                .take_while(|&column| row.get(column).is_none())
                .count()
        };
        let first = body.iter().map(empty_columns).min().unwrap_or(0);
        let has_arrows = !body.is_empty()
            && body
                .iter()
                .all(|row| row.len() > first + 2 && ARROWS.contains(&row.text(first + 1)));
        let pick = |column, option| resolve(column, None, body, option);
        let source = pick(&options.source_column, "source_column")?.unwrap_or(first);
        let target = pick(&options.target_column, "target_column")?
            .unwrap_or(first + 1 + usize::from(has_arrows));
        let weight =
            pick(&options.weight_column, "weight_column")?.unwrap_or(source.max(target) + 1);
        Ok(Self {
            source,
            target,
            weight: Some(weight),
            kind: None,
            max_fields: weight + 1,
        })
    }

    pub(super) fn ends<'r>(&self, row: &'r Row) -> Result<(&'r str, &'r str), ReadError> {
        if row.len() > self.max_fields {
            let message = format!(
                "the row has {} fields where at most {} were expected; quote labels that hold the delimiter, or say which column has the weights",
                row.len(),
                self.max_fields
            );
            return Err(ReadError::ambiguous(message, "weight_column"));
        }
        row.get(self.source)
            .zip(row.get(self.target))
            .ok_or_else(|| {
                let (source, target) = (self.source + 1, self.target + 1);
                let error = ReadError::malformed(format!(
                    "an edge needs a node in column {source} and one in column {target}"
                ));
                if row.len() == 1 {
                    error.settled_by("delimiter")
                } else {
                    error
                }
            })
    }

    /// What the user should know of a choice that they did not make.
    fn note(&self, header: Option<&Row>, body: &[Row]) -> Option<Note> {
        let note = if let Some(header) = header {
            let used = [Some(self.source), Some(self.target), self.weight, self.kind];
            let has_row_names = self.max_fields == header.len() + 1;
            ignored_columns_note(header, &used).filter(|_| !has_row_names)?
        } else {
            let weight = self.weight?;
            let is_time = |row: &Row| {
                plain_integer(row.text(weight)).is_some_and(|value| TIMESTAMPS.contains(&value))
            };
            let message = format!(
                "read column {} as weights, though it looks like timestamps",
                weight + 1
            );
            return (!body.is_empty() && body.iter().all(is_time))
                .then(|| Note::new(message).changed_by("ignore_weights"));
        };
        Some(if self.weight.is_none() {
            note.changed_by("weight_column")
        } else {
            note
        })
    }
}

/// The first two columns, past one that only numbers the rows.
fn first_two(header: &Row) -> (usize, usize) {
    let numbers_rows = words::is_one_of(header.text(0), "id index edge")
        && words::names_nodes(header.text(1))
        && words::names_nodes(header.text(2));
    let first = (0..header.len()).position(|column| header.get(column).is_some());
    let first = first.unwrap_or(0) + usize::from(numbers_rows);
    (first, first + 1)
}

/// The position of a column that the caller chose. The header comes with how far it is shifted.
fn resolve(
    column: &Option<Column>,
    header: Option<(&Row, usize)>,
    body: &[Row],
    option: &'static str,
) -> Result<Option<usize>, ReadError> {
    let widest = body
        .iter()
        .chain(header.map(|(header, _)| header))
        .map(Row::len)
        .max();
    let message = match (column, header) {
        (None, _) => return Ok(None),
        (Some(Column::Number(number)), _)
            if (1..=widest.unwrap_or(super::MAX_COLUMNS)).contains(number) =>
        {
            return Ok(Some(number - 1));
        }
        (Some(Column::Number(number)), _) => format!(
            "there is no column {number}; they are numbered from 1 to {}",
            widest.unwrap_or(0)
        ),
        (Some(Column::Name(name)), Some((header, shift))) => {
            match (0..header.len())
                .find(|&column| header.text(column).to_lowercase() == name.to_lowercase())
            {
                Some(column) => return Ok(Some(column + shift)),
                None => format!(
                    "there is no column `{name}`; the header is `{}`",
                    excerpt(header.raw())
                ),
            }
        }
        // The name is then a key of NetworkX's dictionaries.
        (Some(Column::Name(name)), None)
            if option == "weight_column"
                && body
                    .iter()
                    .any(|row| row.text(2).contains(&format!("'{name}':"))) =>
        {
            return Ok(Some(2));
        }
        (Some(Column::Name(name)), None) => format!("there is no header, so no column `{name}`"),
    };
    Err(ReadError::invalid_option(message, option))
}
