use std::path::{Path, PathBuf};
use std::{fmt, io};

use sodality_graph::GraphError;

/// The most characters of a file's text that a message quotes.
const EXCERPT_CHARS: usize = 80;

/// Why a file could not be read, and where.
///
/// The message ends by naming the reader's option that would settle the matter, if one would. The
/// alternate form, `{:#}`, leaves that out, for programs that have their own names for the options.
///
/// ```
/// # mod sodality { pub use sodality_io as io; }
/// use sodality::io::{GraphReader, ReadErrorKind};
///
/// let error = GraphReader::new().read("a b 1\nb c -2\n".as_bytes()).unwrap_err();
/// assert_eq!(error.kind(), ReadErrorKind::InvalidWeight);
/// assert_eq!((error.line(), error.option()), (Some(2), Some("ignore_weights")));
/// ```
#[derive(Debug, thiserror::Error)]
pub struct ReadError(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ReadErrorKind,
    message: String,
    path: Option<PathBuf>,
    line: Option<usize>,
    text: Option<String>,
    option: Option<&'static str>,
    other_option: Option<&'static str>,
}

/// The cause of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The file could not be opened, read or decompressed.
    Io(io::ErrorKind),
    /// The text breaks the rules of its format.
    Malformed,
    /// The text can be read in more than one way.
    Ambiguous,
    /// The file is past one of the [`Limits`](crate::Limits).
    LimitExceeded,
    /// A weight is negative, infinite or not a number.
    InvalidWeight,
    /// An affinity is not a number from 0 to 1.
    InvalidAffinity,
    /// A node is named that the graph does not have.
    UnknownNode,
    /// Two records contradict each other.
    Conflict,
    /// An option has a value that is invalid, or that does not fit the file.
    InvalidOption,
}

impl ReadError {
    /// The cause.
    pub fn kind(&self) -> ReadErrorKind {
        self.0.kind
    }

    /// The file, if it was read by its path.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The start of the text at fault, with control characters escaped.
    pub fn text(&self) -> Option<&str> {
        self.0.text.as_deref()
    }

    /// The name of the builder method that would settle the matter, such as `"header"`.
    pub fn option(&self) -> Option<&'static str> {
        self.0.option
    }

    /// A second method that would settle it: `"signed"`, for a negative weight.
    #[doc(hidden)]
    pub fn other_option(&self) -> Option<&'static str> {
        self.0.other_option
    }

    pub(crate) fn new(kind: ReadErrorKind, message: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            message: printable(&message.to_string()),
            path: None,
            line: None,
            text: None,
            option: None,
            other_option: None,
        }))
    }

    pub(crate) fn malformed(message: impl fmt::Display) -> Self {
        Self::new(ReadErrorKind::Malformed, message)
    }

    pub(crate) fn ambiguous(message: impl fmt::Display, option: &'static str) -> Self {
        Self::new(ReadErrorKind::Ambiguous, message).settled_by(option)
    }

    pub(crate) fn past_limit(message: impl fmt::Display, option: &'static str) -> Self {
        Self::new(ReadErrorKind::LimitExceeded, message).settled_by(option)
    }

    pub(crate) fn invalid_option(message: impl fmt::Display, option: &'static str) -> Self {
        Self::new(ReadErrorKind::InvalidOption, message).settled_by(option)
    }

    pub(crate) fn settled_by(mut self, option: &'static str) -> Self {
        self.0.option = Some(option);
        self
    }

    pub(crate) fn or_by(mut self, other_option: Option<&'static str>) -> Self {
        self.0.other_option = other_option;
        self
    }

    /// Places the error, unless it has a place already.
    pub(crate) fn at(mut self, line: usize, text: &str) -> Self {
        if self.0.line.is_none() {
            self.0.line = Some(line);
            self.0.text = Some(excerpt(text.trim())).filter(|text| !text.is_empty());
        }
        self
    }

    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.path = Some(path.to_owned());
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = self.path() {
            let separator = if self.line().is_some() { "," } else { ":" };
            write!(f, "{}{separator} ", printable(&path.to_string_lossy()))?;
        }
        if let Some(line) = self.line() {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.0.message)?;
        if let Some(text) = self.text() {
            write!(f, " (in `{text}`)")?;
        }
        write_option(f, self.option())?;
        match self.other_option() {
            Some(other) if !f.alternate() => write!(f, " or `{other}`"),
            _ => Ok(()),
        }
    }
}

/// Ends a message with the option that bears on it, except in the alternate form.
pub(crate) fn write_option(f: &mut fmt::Formatter<'_>, option: Option<&str>) -> fmt::Result {
    match option {
        Some(option) if !f.alternate() => write!(f, "; see the option `{option}`"),
        _ => Ok(()),
    }
}

/// An error that had to pass through a [`Read`](io::Read) comes back as it was.
impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        (error.downcast()).unwrap_or_else(|error| Self::new(ReadErrorKind::Io(error.kind()), error))
    }
}

impl From<GraphError> for ReadError {
    fn from(error: GraphError) -> Self {
        let kind = match error {
            GraphError::TooLarge { .. } => ReadErrorKind::LimitExceeded,
            GraphError::WeightOverflow => ReadErrorKind::InvalidWeight,
            _ => ReadErrorKind::Malformed,
        };
        Self::new(kind, error)
    }
}

/// Why a file could not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The destination failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A node or a community has no label.
    #[error("there are {needed} {what} to write, but {labelled} labels for them")]
    #[non_exhaustive]
    MissingLabels {
        /// `"nodes"` or `"communities"`.
        what: &'static str,
        /// How many labels are needed.
        needed: usize,
        /// How many were given.
        labelled: usize,
    },
    /// The communities do not belong to the graph.
    #[error(transparent)]
    Graph(#[from] GraphError),
}

/// The start of `text`, safe to print.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_CHARS) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

pub(crate) fn printable(text: &str) -> String {
    let mut printable = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders_text = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character == '\t' {
            printable.push(' ');
        } else if character.is_control() || reorders_text {
            printable.extend(character.escape_default());
        } else {
            printable.push(character);
        }
    }
    printable
}
