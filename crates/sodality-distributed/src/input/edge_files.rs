//! Where the edges are, and what the user says of their layout.

use std::path::PathBuf;

use sodality_io::{Column, Dialect, GraphReader};

use crate::net::spelling;

/// An edge list, or a folder of parts that together are one. Any file may be gzipped.
///
/// The text is UTF-8 with one edge a line, and means what it does to [`GraphReader`]. Its delimiter,
/// header and columns are found from the first rows, unless they are stated here. Repeated edges are
/// one, and their weights add up. In a folder, names that start with `_` or `.` are no parts, and each
/// part may repeat the header.
///
/// Every process must see the same files under the same path. The processes compare the names, the
/// sizes and the first rows, not every byte.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct EdgeFiles {
    pub(crate) path: PathBuf,
    dialect: Dialect,
    source_column: Option<Column>,
    target_column: Option<Column>,
    weight_column: Option<Column>,
    ignore_weights: bool,
}

impl EdgeFiles {
    /// The file or the folder at `path`.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            dialect: Dialect::new(),
            source_column: None,
            target_column: None,
            weight_column: None,
            ignore_weights: false,
        }
    }

    /// States the delimiter, header and the like. An encoding, or lines to skip, are refused.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = dialect;
        self
    }

    /// Picks the column of one end of each edge, by name or by number from 1.
    pub fn source_column(mut self, column: impl Into<Column>) -> Self {
        self.source_column = Some(column.into());
        self
    }

    /// Picks the column of the other end.
    pub fn target_column(mut self, column: impl Into<Column>) -> Self {
        self.target_column = Some(column.into());
        self
    }

    /// Picks the column of the weights.
    pub fn weight_column(mut self, column: impl Into<Column>) -> Self {
        self.weight_column = Some(column.into());
        self
    }

    /// Reads every edge as if it had no weight.
    pub fn ignore_weights(mut self, ignore_weights: bool) -> Self {
        self.ignore_weights = ignore_weights;
        self
    }

    /// The single-machine reader with the same options.
    pub(super) fn reader(&self) -> GraphReader {
        let reader = GraphReader::new().dialect(self.dialect.clone());
        let reader = reader.ignore_weights(self.ignore_weights);
        let reader = (self.source_column.iter().cloned()).fold(reader, GraphReader::source_column);
        let reader = (self.target_column.iter().cloned()).fold(reader, GraphReader::target_column);
        (self.weight_column.iter().cloned()).fold(reader, GraphReader::weight_column)
    }

    /// Each option by name, for the processes to compare.
    pub(super) fn terms(&self) -> [(&'static str, String); 6] {
        fn stated(option: &Option<impl std::fmt::Debug>) -> String {
            (option.as_ref()).map_or("not given".to_owned(), |value| format!("{value:?}"))
        }
        [
            ("the input", spelling(&self.path)),
            ("the dialect", format!("{:?}", self.dialect)),
            ("source-column", stated(&self.source_column)),
            ("target-column", stated(&self.target_column)),
            ("weight-column", stated(&self.weight_column)),
            ("ignore-weights", self.ignore_weights.to_string()),
        ]
    }
}
