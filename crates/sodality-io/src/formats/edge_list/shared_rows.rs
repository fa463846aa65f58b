//! One worker's lines of an edge list.
//!
//! A worker starts in the middle of a file, so no field may run over several lines. Otherwise a row
//! means what it does to the ordinary reader.

use super::MAX_COLUMNS;
use super::comments::{comment, could_be_edge};
use super::record::{Record, RowReader};
use super::shared_layout::EdgeLayout;
use crate::report::counted;
use crate::table::{Missing, Row, Separator};
use crate::text::number::{plain_integer, whole_number};
use crate::{Note, ReadError};

const MARKS: [char; 2] = ['#', '%'];

/// What one worker has seen, to be added to what the others have.
pub type Counts = [u64; 15];
/// Rows with an edge; with a weight; with a missing end.
const EDGES: usize = 0;
const WEIGHTED: usize = 1;
const GAPS: usize = 2;
/// Labels that are no integer in any spelling; that are one in floating point; that end in `.0`.
const WORDS: usize = 3;
const FLOATS: usize = 4;
const POINT_ZEROS: usize = 5;
/// Edges of which only the source ends in `.0`, and then only the target.
const ONE_SIDED: usize = 6;
/// For each of the [`MARKS`], the comments that could be edges, and the labels that start with it.
const SUSPECTS: usize = 8;
const HASHTAGS: usize = 10;
/// Workers that know the decimal mark to be the point, and then the comma.
const DECIMAL_MARKS: usize = 12;
/// Workers that read `NA` or its like as a node.
const KEPT_MARKS: usize = 14;

/// What a line adds to the graph.
#[derive(Debug)]
pub enum Entry<'r> {
    /// The labels of its ends, and its weight.
    Edge([&'r str; 2], Option<f64>),
    /// A node whose row lacks the other end.
    Node(&'r str),
    /// A comment, a blank line or the header again.
    Nothing,
}

/// What only all rows together show.
#[derive(Debug)]
pub struct Verdict {
    /// The rows that hold an edge.
    pub edge_rows: u64,
    /// Whether each label stands for its [`whole_number`], as `1e+05` does among integers.
    pub restores_integers: bool,
    /// What was skipped or assumed.
    pub notes: Vec<Note>,
}

/// Reads lines in any order.
pub struct EdgeRows<'a> {
    reader: RowReader<'a>,
    separator: Separator,
    /// The bytes that may part two plain integers, unless those are not all that an edge needs.
    plain_delimiters: Option<[u8; 2]>,
    row: Row,
    counts: Counts,
}

impl std::fmt::Debug for EdgeRows<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("EdgeRows").finish_non_exhaustive()
    }
}

impl<'a> EdgeRows<'a> {
    /// For lines of this `layout`.
    pub fn new(layout: &'a EdgeLayout) -> Self {
        let (columns, separator) = (layout.head.columns, layout.head.separator);
        let delimiters = match separator {
            Separator::Blank => Some(*b" \t"),
            Separator::Char(mark) => mark.is_ascii().then_some([mark as u8; 2]),
        };
        let may_hide_gaps = matches!(&layout.options.dialect.missing, Missing::Text(text) if plain_integer(text).is_some());
        Self {
            reader: RowReader::new(&layout.options, &layout.head),
            separator,
            plain_delimiters: delimiters
                .filter(|_| columns.source + columns.target == 1 && !may_hide_gaps),
            row: Row::new(MAX_COLUMNS),
            counts: Counts::default(),
        }
    }

    /// The ends, in either order, if `text` starts with a line of two integers and nothing else, as
    /// most lines of large graphs are. Also returns the length of that line with its ending.
    #[inline(always)]
    pub fn plain_edge(&mut self, text: &[u8]) -> Option<([u64; 2], usize)> {
        let [one, other] = self.plain_delimiters?;
        let (from, rest) = leading_integer(text)?;
        let (&mark, rest) = rest.split_first()?;
        let (to, rest) = leading_integer(rest).filter(|_| mark == one || mark == other)?;
        let rest = rest.strip_prefix(b"\n").or(rest.strip_prefix(b"\r\n"))?;
        self.counts[EDGES] += 1;
        Some(([from, to], text.len() - rest.len()))
    }

    /// Reads any line, which comes without its ending.
    ///
    /// # Errors
    ///
    /// If it is no edge. The error has no true line number.
    pub fn read(&mut self, line: &str) -> Result<Entry<'_>, ReadError> {
        if let Some(text) = comment(line, self.reader.options.dialect.comments) {
            if could_be_edge(text) {
                self.counts[SUSPECTS + usize::from(text.starts_with(MARKS[1]))] += 1;
            }
            return Ok(Entry::Nothing);
        }
        self.row.start(0, line, self.separator);
        let (row, counts) = (&self.row, &mut self.counts);
        if row.is_open() {
            let message = "a quotation mark is not closed on its line";
            return Err(row.locate(ReadError::malformed(message)));
        }
        if row.len() == 0 {
            return Ok(Entry::Nothing);
        }
        let record = self.reader.read(row).map_err(|error| {
            row.locate(match error.option() {
                // The reader's own words lean on line numbers.
                Some(option @ "header") => ReadError::ambiguous(
                    "a word of the header is a node here, so the header may be an edge",
                    option,
                ),
                _ => error,
            })
        })?;
        Ok(match record {
            Record::Edge(from, to, weight) => {
                let ends = [self.reader.columns.source, self.reader.columns.target];
                let [left, right] = ends.map(|column| count_label(counts, row, column));
                counts[ONE_SIDED + usize::from(right)] += u64::from(left != right);
                counts[EDGES] += 1;
                counts[WEIGHTED] += u64::from(weight.is_some());
                Entry::Edge([from, to], weight)
            }
            Record::Lone(known) => {
                counts[GAPS] += 1;
                known.map_or(Entry::Nothing, |column| {
                    count_label(counts, row, column);
                    Entry::Node(row.text(column))
                })
            }
            Record::Header => Entry::Nothing,
        })
    }

    /// Of the lines so far.
    pub fn counts(&mut self) -> Counts {
        let mut counts = self.counts;
        for (at, is_proven) in (DECIMAL_MARKS..).zip(self.reader.decimals.proven_marks()) {
            counts[at] = (*is_proven).into();
        }
        counts[KEPT_MARKS] = self.reader.gaps.has_kept_mark().into();
        counts
    }

    /// Takes the sum of all workers' [`Self::counts`].
    ///
    /// # Errors
    ///
    /// If the whole file shows that some lines could mean something else.
    pub fn finish(mut self, all: Counts) -> Result<Verdict, ReadError> {
        for (at, is_proven) in (DECIMAL_MARKS..).zip(self.reader.decimals.proven_marks()) {
            *is_proven = all[at] > 0;
        }
        self.reader.decimals.finish()?;
        self.reader.gaps.check(all[EDGES] as usize)?;
        let mut notes = Vec::new();
        let stated = self.reader.options.dialect.comments;
        for (at, mark) in MARKS.into_iter().enumerate() {
            if stated.is_some() || all[SUSPECTS + at] == 0 {
                continue;
            }
            let lines = counted(all[SUSPECTS + at] as usize, "line");
            if all[HASHTAGS + at] > 0 {
                let message = format!(
                    "what starts with {mark} may be a comment or an edge ({lines}), since labels start so too"
                );
                return Err(ReadError::ambiguous(message, "comments"));
            }
            if all[WORDS] > 0 {
                let message = format!("took what starts with {mark} for comments ({lines})");
                notes.push(Note::new(message).changed_by("comments"));
            }
        }
        // The rule of `respelling`, from counts.
        let is_one_column = all[ONE_SIDED..][..2].contains(&all[EDGES]);
        let restores_integers =
            all[FLOATS] > 0 && all[WORDS] == 0 && (all[POINT_ZEROS] == 0 || is_one_column);
        let rows = counted(all[GAPS] as usize, "row");
        let bare = counted((all[EDGES] - all[WEIGHTED]) as usize, "edge");
        let mut note =
            |is_due: bool, message: &str| notes.extend(is_due.then(|| Note::new(message)));
        note(
            all[GAPS] > 0,
            &format!("made no edge of {rows} with a missing end"),
        );
        note(
            all[KEPT_MARKS] > 0,
            "read `NA` or its like as a node, though it may mean a missing value",
        );
        note(
            restores_integers,
            "read ids such as `7.0` or `1e+05` as integers",
        );
        note(
            (1..all[EDGES]).contains(&all[WEIGHTED]),
            &format!("gave weight 1 to {bare} that had none"),
        );
        Ok(Verdict {
            edge_rows: all[EDGES],
            restores_integers,
            notes,
        })
    }
}

/// Returns whether it is an integer that ends in `.0`.
#[inline]
fn count_label(counts: &mut Counts, row: &Row, column: usize) -> bool {
    let label = row.text(column);
    if plain_integer(label).is_some() {
        return false;
    }
    // In quotes, `7.0` is text.
    if row.is_quoted(column) || whole_number(label).is_none() {
        counts[WORDS] += 1;
        for (at, mark) in (HASHTAGS..).zip(MARKS) {
            counts[at] += u64::from(label.starts_with(mark));
        }
        return false;
    }
    counts[FLOATS] += 1;
    counts[POINT_ZEROS] += u64::from(label.ends_with(".0"));
    label.ends_with(".0")
}

/// Up to 19 digits, which cannot overflow, with no 0 in front.
#[inline(always)]
fn leading_integer(text: &[u8]) -> Option<(u64, &[u8])> {
    let (mut value, mut length) = (0, 0);
    while let Some(digit @ b'0'..=b'9') = text.get(length).filter(|_| length < 19) {
        (value, length) = (10 * value + u64::from(digit - b'0'), length + 1);
    }
    (length == 1 || (length > 1 && text[0] != b'0')).then(|| (value, &text[length..]))
}
