//! What one row says, once the columns are known.

use super::columns::Columns;
use super::faults::Faults;
use super::gaps::Gaps;
use super::head::Head;
use crate::draft::checked_weight;
use crate::error::excerpt;
use crate::table::{Row, Separator, words};
use crate::text::number::Decimals;
use crate::{Column, GraphReader, ReadError};

pub(super) enum Record<'r> {
    /// The labels of the ends, and the weight.
    Edge(&'r str, &'r str, Option<f64>),
    /// An end is missing. This is the column of the other, if that has a node.
    Lone(Option<usize>),
    /// The header again.
    Header,
}

pub(super) struct RowReader<'a> {
    pub(super) options: &'a GraphReader,
    pub(super) columns: Columns,
    pub(super) bipartite: bool,
    pub(super) gaps: Gaps<'a>,
    pub(super) decimals: Decimals,
    faults: Faults,
    /// The header, if it was found and not stated.
    header: Option<&'a Row>,
    header_is_sure: bool,
}

impl<'a> RowReader<'a> {
    pub(super) fn new(options: &'a GraphReader, head: &'a Head) -> Self {
        let (dialect, (_, header, body)) = (&options.dialect, head.split());
        Self {
            options,
            columns: head.columns,
            bipartite: head.bipartite,
            gaps: Gaps::new(&dialect.missing, header, body, &head.columns),
            decimals: Decimals::new(dialect.decimal_mark, head.separator == Separator::Char(';')),
            faults: head.faults,
            header: header.filter(|_| dialect.header.is_none()),
            header_is_sure: head.preamble.is_sure,
        }
    }

    #[inline(always)]
    pub(super) fn read<'r>(&mut self, row: &'r Row) -> Result<Record<'r>, ReadError> {
        row.check_text()?;
        if self.repeats_header(row)? {
            return Ok(Record::Header);
        }
        if row.len() > self.columns.max_fields {
            return Err(self.faults.too_long(row));
        }
        let (source, target) = (self.columns.source, self.columns.target);
        let ends = self.gaps.end(row, source).zip(self.gaps.end(row, target));
        let (from, to) = match ends.ok_or_else(|| self.faults.lacks_an_end(row))? {
            (Some(from), Some(to)) => (from, to),
            (from, to) => {
                self.gaps.count(row);
                let known = from.map(|_| source).or(to.map(|_| target));
                // A spreadsheet's last row may hold its sums.
                let is_sum = |column| words::is_one_of(row.text(column), "total grandtotal sum");
                return Ok(Record::Lone(known.filter(|&column| !is_sum(column))));
            }
        };
        let weight = self.weight_text(row).map(|text| {
            let value = self.decimals.parse(text, row.line());
            checked_weight(value, text, from, to, self.options)
                .map_err(|error| self.faults.bad_weight(error, text))
        });
        Ok(Record::Edge(from, to, weight.transpose()?))
    }

    #[inline]
    fn weight_text<'r>(&self, row: &'r Row) -> Option<&'r str> {
        let text = self.gaps.weight(row, self.columns.weight?)?;
        if !(text.starts_with('{') && text.ends_with('}')) {
            return Some(text);
        }
        // NetworkX writes `{'weight': 2.5}`, or `{'weight': np.float64(2.5)}`.
        let key = match &self.options.weight_column {
            Some(Column::Name(name)) => name,
            _ => "weight",
        };
        let value = text
            .split_once(&format!("'{key}':"))?
            .1
            .split([',', '}', ')'])
            .next()?;
        value.rsplit('(').next().map(str::trim)
    }

    /// Files that were joined repeat their header. A header's word as a node casts doubt on it.
    #[inline]
    fn repeats_header(&self, row: &Row) -> Result<bool, ReadError> {
        let Some(header) = self.header else {
            return Ok(false);
        };
        let same = |ours, theirs| {
            row.text(ours) == header.text(theirs) && row.is_quoted(ours) == header.is_quoted(theirs)
        };
        let ends = [self.columns.source, self.columns.target];
        let shared = ends
            .into_iter()
            .find(|&ours| row.get(ours).is_some() && ends.iter().any(|&theirs| same(ours, theirs)));
        match shared {
            Some(_)
                if row.len() == header.len()
                    && !row.is_number(0)
                    && (0..row.len()).all(|column| same(column, column)) =>
            {
                Ok(true)
            }
            Some(column) if !self.header_is_sure => {
                let message = format!(
                    "this may be a header or an edge, since `{}` is a node on line {}",
                    excerpt(row.text(column)),
                    row.line()
                );
                Err(header.locate(ReadError::ambiguous(message, "header")))
            }
            _ => Ok(false),
        }
    }
}
