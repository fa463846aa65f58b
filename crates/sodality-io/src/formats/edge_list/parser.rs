//! Collects the edges and the labels of all rows, once the columns are known.

use rayon::prelude::*;

use super::bulk::Shape;
use super::columns::Columns;
use super::record::{Record, RowReader};
use super::{MAX_COLUMNS, respelling};
use crate::draft::Draft;
use crate::edges::Mark;
use crate::formats::weights::dictionary_value;
use crate::interner::{Interner, Token};
use crate::kinds::layers;
use crate::kinds::sides::{LEFT, RIGHT, Sides};
use crate::report::{counted, two_mode_note};
use crate::table::{Missing, Row, Separator, Table};
use crate::text::Lines;
use crate::text::number::{plain_integer, whole_number};
use crate::{Note, ReadError};

pub(super) struct Parser<'a> {
    reader: RowReader<'a>,
    names: Interner,
    /// The nodes of rows whose other end is missing.
    lone_nodes: Vec<Token>,
    /// The side of each of those.
    lone_sides: Vec<usize>,
    /// In quotes, `7.0` is text and stays as it is.
    has_quoted_float: bool,
    repeated_headers: usize,
    draft: Draft,
}

impl<'a> Parser<'a> {
    pub(super) fn new(reader: RowReader<'a>, draft: Draft) -> Self {
        Self {
            reader,
            names: Interner::default(),
            lone_nodes: Vec::new(),
            lone_sides: Vec::new(),
            has_quoted_float: false,
            repeated_headers: 0,
            draft,
        }
    }

    pub(super) fn has_names(&self) -> bool {
        self.names.has_names()
    }

    pub(super) fn read_rest(
        &mut self,
        lines: &mut Lines<'_>,
        table: &mut Table<impl FnMut(usize, &str) -> bool>,
    ) -> Result<(), ReadError> {
        let mut shape = self.bulk_shape(table.separator);
        let mut row = Row::new(MAX_COLUMNS);
        loop {
            let first_line = lines.number() + 1;
            let text = lines.upcoming()?;
            if text.is_empty() {
                return Ok(());
            }
            // Quoted text may run over several lines, so it cannot be read in pieces.
            let Some(bulk) = shape.filter(|_| memchr::memchr(b'"', text.as_bytes()).is_none())
            else {
                let mut budget = text.len();
                while budget > 0 && table.next(lines, &mut row)? {
                    self.add(&row)?;
                    budget = budget.saturating_sub(lines.line().len() + lines.ending().len());
                }
                continue;
            };
            let (mut line_count, mut other_count) = (0, 0);
            for piece in bulk.parse(text) {
                self.draft.edges.append(&piece.edges);
                for &(index, line) in &piece.others {
                    if table.split(first_line + line_count + index, line, &mut row) {
                        self.add(&row)?;
                    }
                }
                line_count += piece.line_count;
                other_count += piece.others.len();
            }
            lines.finish_block(line_count);
            shape = shape.filter(|_| other_count < line_count);
        }
    }

    /// How plain rows look in this file, if they can be read in bulk.
    fn bulk_shape(&self, separator: Separator) -> Option<Shape> {
        let weights_are_plain =
            self.reader.columns.weight.is_none() || self.reader.decimals.trusts_points();
        let is_plain = |text: &str| {
            text.parse()
                .is_ok_and(|number| self.reader.options.could_weigh(number))
        };
        let hides_gaps =
            matches!(&self.reader.options.dialect.missing, Missing::Text(text) if is_plain(text));
        Shape::new(separator, &self.reader.columns, self.reader.options)
            .filter(|_| weights_are_plain && !hides_gaps && !self.reader.bipartite)
    }

    pub(super) fn add(&mut self, row: &Row) -> Result<(), ReadError> {
        self.add_edge(row).map_err(|error| row.locate(error))
    }

    fn add_edge(&mut self, row: &Row) -> Result<(), ReadError> {
        let Columns { source, target, .. } = self.reader.columns;
        let (from, to, weight) = match self.reader.read(row)? {
            Record::Edge(from, to, weight) => (from, to, weight),
            Record::Header => {
                self.repeated_headers += 1;
                return Ok(());
            }
            Record::Lone(known) => {
                let node = known
                    .map(|column| self.token(row.text(column), row, column))
                    .transpose()?;
                self.lone_nodes.extend(node);
                (self.lone_sides)
                    .extend(known.map(|column| if column == source { LEFT } else { RIGHT }));
                return Ok(());
            }
        };
        let is_marked = self
            .reader
            .columns
            .kind
            .or(self.reader.columns.layer)
            .is_some();
        let mark = if is_marked {
            self.mark(row, from, to)?
        } else {
            Mark::default()
        };
        let (from, to) = (self.token(from, row, source)?, self.token(to, row, target)?);
        self.draft.edges.push(from, to, weight);
        self.draft.edges.mark_last(mark);
        Ok(())
    }

    /// What the row says of its edge's direction and layer.
    fn mark(&mut self, row: &Row, from: &str, to: &str) -> Result<Mark, ReadError> {
        let kind = self
            .reader
            .columns
            .kind
            .map_or("", |column| row.text(column));
        let is = |word: &str| kind.eq_ignore_ascii_case(word);
        self.draft.directed |= is("directed");
        let mut mark = Mark::default();
        if self.reader.options.directed {
            let is_mutual = ["undirected", "mutual", "--", "-", "<->"]
                .into_iter()
                .any(is);
            mark.is_mutual = (is_mutual || is("directed")).then_some(is_mutual);
        }
        if let Some(column) = self.reader.columns.layer {
            let key =
                (self.reader.options.layer_name()).filter(|_| self.reader.columns.is_layer_keyed);
            let name = match (row.get(column), key) {
                (Some(text), Some(key)) if text.starts_with('{') => dictionary_value(text, key),
                _ => self.reader.options.dialect.missing.value(row, column),
            };
            let name = name.ok_or_else(|| layers::missing(from, to))?;
            mark.layer = Some(layers::token(&mut self.draft.layer_names, name)?);
        }
        Ok(mark)
    }

    #[inline(always)]
    fn token(&mut self, label: &str, row: &Row, column: usize) -> Result<Token, ReadError> {
        self.has_quoted_float |=
            row.is_quoted(column) && whole_number(label) != plain_integer(label);
        if self.reader.bipartite && column == self.reader.columns.target {
            return self.names.token(&format!("r{label}"));
        }
        self.names.token(label)
    }

    pub(super) fn finish(self) -> Result<Draft, ReadError> {
        let Self {
            mut draft,
            mut names,
            mut lone_nodes,
            ..
        } = self;
        self.reader.decimals.finish()?;
        self.reader.gaps.check(draft.edges.pairs.len())?;
        draft.notes.extend(self.reader.gaps.notes());
        if !self.has_quoted_float {
            let note = respelling::restore_integers(&mut names, &mut draft.edges, &mut lone_nodes)?;
            draft.notes.extend(note);
        }
        let pairs = &mut draft.edges.pairs;
        let ends = pairs.iter().flat_map(|&(from, to)| [from, to]);
        let (labels, numbering) = names.sort(ends.chain(lone_nodes.iter().copied()))?;
        if !numbering.is_identity() {
            (pairs.par_iter_mut().with_min_len(1 << 14))
                .for_each(|pair| *pair = (numbering.id(pair.0), numbering.id(pair.1)));
        }
        draft.labels = labels;
        let lone_nodes = lone_nodes.iter().map(|&token| numbering.id(token));
        draft.sides = Sides::ByEnds(lone_nodes.zip(self.lone_sides).collect());
        if self.repeated_headers > 0 {
            draft.notes.push(Note::new(format!(
                "skipped {} of the header",
                counted(self.repeated_headers, "repeat")
            )));
        }
        if self.reader.bipartite {
            draft.notes.push(two_mode_note(
"the graph is bipartite, so the nodes of the second column are labelled r1, r2 and so on",
 self.reader.options.bipartite));
        }
        Ok(draft)
    }
}
