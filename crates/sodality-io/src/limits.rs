/// Bounds on what a file may ask of a reader. Past one, reading stops at once with an error.
///
/// ```
/// use sodality_io::{GraphReader, Limits, ReadErrorKind};
///
/// let reader = GraphReader::new().limits(Limits::new().max_unlisted_nodes(1000));
/// let error = reader.read("*Vertices 5000\n".as_bytes()).unwrap_err();
/// assert_eq!(error.kind(), ReadErrorKind::LimitExceeded);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Limits {
    pub(crate) max_line_bytes: usize,
    pub(crate) max_depth: usize,
    pub(crate) max_unlisted_nodes: usize,
    pub(crate) max_expansion: u64,
    pub(crate) max_bytes: u64,
}

impl Limits {
    /// The default limits.
    pub const fn new() -> Self {
        Self {
            max_line_bytes: 64 << 20,
            max_depth: 256,
            max_unlisted_nodes: 10_000_000,
            max_expansion: 200,
            max_bytes: 1 << 40,
        }
    }

    /// The longest line, or quoted text that runs over several lines. The default is 64 MiB.
    pub const fn max_line_bytes(mut self, max_line_bytes: usize) -> Self {
        self.max_line_bytes = max_line_bytes;
        self
    }

    /// The deepest nesting of GML lists or XML elements. The default is 256.
    pub const fn max_depth(mut self, max_depth: usize) -> Self {
        self.max_depth = max_depth;
        self
    }

    /// How many nodes a header may declare beyond those that the file's records could name.
    /// The default is ten million.
    pub const fn max_unlisted_nodes(mut self, max_unlisted_nodes: usize) -> Self {
        self.max_unlisted_nodes = max_unlisted_nodes;
        self
    }

    /// How many times its own size gzip data may grow, once it is past 16 MiB. The default is 200.
    pub const fn max_expansion(mut self, max_expansion: u64) -> Self {
        self.max_expansion = max_expansion;
        self
    }

    /// The most bytes to read, after decompression. The default is 1 TiB.
    pub const fn max_bytes(mut self, max_bytes: u64) -> Self {
        self.max_bytes = max_bytes;
        self
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
