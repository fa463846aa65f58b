use std::fs::File;
use std::io::Read;
use std::path::Path;

use sodality_graph::Labels;

use super::collector::Collector;
use super::columns::Columns;
use super::{json, layout};
use crate::report::counted;
use crate::table::{self, Row, Table, has_comment_mark};
use crate::text::{Lines, split_line};
use crate::{Dialect, Layout, Limits, Memberships, Note, ReadError, ReadErrorKind};

/// The first line of a one-community-a-line file that could be taken for something else.
pub(crate) const LINES_MARK: &str = "# one community a line";

/// Reads seeds, ground truth or a result for the nodes that have these `labels`.
///
/// # Errors
///
/// Those of [`MembershipReader::read`].
pub fn read_memberships(path: impl AsRef<Path>, labels: &Labels) -> Result<Memberships, ReadError> {
    MembershipReader::new().read_path(path, labels)
}

/// Reads memberships in either [`Layout`], or in the JSON of [`ResultWriter`](crate::ResultWriter).
///
/// Without a header, a file is a table if every row has two fields, or a third from 0 to 1. The
/// header `node,community` and the comment `# one community a line` outrank the dialect and the
/// layout set here, so one reader serves for your own files and for Sodality's results.
///
/// ```
/// # mod sodality { pub use {sodality_graph::*, sodality_io as io}; }
/// use sodality::io::MembershipReader;
/// use sodality::Labels;
///
/// let labels = Labels::from_names(["Amy", "Jo"])?;
/// let seeds = MembershipReader::new().read("Jo red\nAmy blue 0.5\n".as_bytes(), &labels)?;
/// assert_eq!(seeds.community_labels().find("red"), Some(1));
/// assert!(seeds.entries().eq([(0, 0, 0.5), (1, 1, 1.0)]));
/// # Ok::<(), sodality_io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct MembershipReader {
    layout: Option<Layout>,
    dialect: Dialect,
    limits: Limits,
    skip_unknown_nodes: bool,
}

impl MembershipReader {
    /// A reader that finds out everything from the file, and refuses unknown nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forces the layout.
    pub fn layout(mut self, layout: Layout) -> Self {
        self.layout = Some(layout);
        self
    }

    /// States the encoding, delimiter, header and the like.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = dialect;
        self
    }

    /// Sets the limits past which a file is refused.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Skips and counts the nodes that the graph does not have, unless that is all of them.
    ///
    /// Ground truth often names isolated nodes, which an edge list cannot hold.
    pub fn skip_unknown_nodes(mut self, skip_unknown_nodes: bool) -> Self {
        self.skip_unknown_nodes = skip_unknown_nodes;
        self
    }

    /// Reads a file.
    ///
    /// # Errors
    ///
    /// Those of [`MembershipReader::read`], with the path.
    pub fn read_path(
        &self,
        path: impl AsRef<Path>,
        labels: &Labels,
    ) -> Result<Memberships, ReadError> {
        let read = || self.read(File::open(&path)?, labels);
        read().map_err(|error| error.in_file(path.as_ref()))
    }

    /// Reads a stream, which needs no buffering.
    ///
    /// # Errors
    ///
    /// If the stream fails; if its text is malformed, ambiguous or past a limit; if a node is
    /// unknown or an affinity is not from 0 to 1; or if two rows give one membership two affinities.
    pub fn read(&self, input: impl Read, labels: &Labels) -> Result<Memberships, ReadError> {
        let mut lines = Lines::open(input, &self.dialect, self.limits)?;
        let mut collector = Collector::new(labels, self.skip_unknown_nodes);
        let text = lines.upcoming()?;
        if json::is_json(text) {
            json::read(&mut lines, &mut collector)?;
        } else {
            let (dialect, layout) = self.settings_for(split_line(text).0);
            read_rows(&mut lines, &dialect, layout, labels, &mut collector)?;
        }
        collector.notes.extend(lines.encoding_note());
        collector.finish()
    }

    /// The first line of a file that Sodality wrote outranks what the caller set.
    fn settings_for(&self, first_line: &str) -> (Dialect, Option<Layout>) {
        match first_line {
            "node,community" | "node,community,affinity" | "node,community,probability" => (
                Dialect::new().delimiter(',').header(true),
                Some(Layout::Table),
            ),
            LINES_MARK => (
                Dialect::new().delimiter(' ').header(false).skip_lines(1),
                Some(Layout::Lines),
            ),
            _ => (self.dialect.clone(), self.layout),
        }
    }
}

fn read_rows(
    lines: &mut Lines<'_>,
    dialect: &Dialect,
    layout: Option<Layout>,
    labels: &Labels,
    collector: &mut Collector<'_>,
) -> Result<(), ReadError> {
    lines.skip(dialect.skip_lines)?;
    let starts_with_node = |line: &str| {
        let first = line
            .trim_start()
            .split([' ', '\t', ',', ';'])
            .next()
            .unwrap_or("");
        first.len() > 1 && labels.find(first).is_some()
    };
    let is_comment = |_, line: &str| {
        has_comment_mark(line) && dialect.comments.unwrap_or_else(|| !starts_with_node(line))
    };
    let mut table = Table::open(lines, dialect, is_comment)?;
    let mut row = Row::new(usize::MAX);
    let head = table.head(lines, &row)?;
    let stated_header = dialect
        .header
        .or((layout == Some(Layout::Lines)).then_some(false));
    let (title_count, has_header) = layout::preamble(&head, labels, stated_header);
    let header = head.get(title_count).filter(|_| has_header);
    let body = &head[title_count + usize::from(has_header)..];
    collector
        .notes
        .extend(head[..title_count].iter().map(table::title_note));

    let is_guessed = layout.is_none() && !has_header;
    let layout = if is_guessed {
        layout::guess(body, labels)?
    } else {
        layout.unwrap_or(Layout::Table)
    };
    if is_guessed && layout == Layout::Lines && body.iter().all(|row| row.len() <= 3) {
        collector
            .notes
            .push(Note::new("read each line as the members of one community").changed_by("layout"));
    }
    let mut columns = Columns::new(header, &mut collector.notes);
    let mut add = |row: &Row| {
        let added = row.check_text().and_then(|()| match layout {
            Layout::Table => columns.add(row, collector),
            Layout::Lines => {
                collector.add_all(row.iter().map(|node| (node, 1.0)), None, row.line())
            }
        });
        let may_be_lines = is_guessed
            && layout == Layout::Table
            && row.len() != 2
            && row.iter().all(|node| labels.find(node).is_some());
        added.map_err(|error| {
            let may_be_header = is_guessed
                && dialect.header.is_none()
                && body.first().is_some_and(|top| top.line() == row.line())
                && !row.is_number(0)
                && error.kind() == ReadErrorKind::UnknownNode;
            row.locate(if may_be_lines {
                error.settled_by("layout")
            } else if may_be_header {
                error.settled_by("header")
            } else {
                error
            })
        })
    };
    body.iter().try_for_each(&mut add)?;
    while table.next(lines, &mut row)? {
        add(&row)?;
    }
    if columns.unassigned > 0 {
        collector.notes.push(Note::new(format!(
            "skipped {} with no community",
            counted(columns.unassigned, "row")
        )));
    }
    Ok(())
}
