//! Readers and writers for graph files and community files.
//!
//! | Task | Start at |
//! | --- | --- |
//! | read a graph | [`read_graph`], or [`GraphReader`] for options |
//! | keep directions, signs, sides or layers | [`GraphReader::directed`] and [`Network::kind`] |
//! | read seeds, ground truth or a result | [`read_memberships`], or [`MembershipReader`] |
//! | write communities | [`ResultWriter`] |
//! | write a graph, with its communities | [`GraphWriter`] |
//!
//! ```
//! # mod sodality { pub use sodality_io as io; }
//! use sodality::io::{GraphReader, MembershipReader, ResultWriter};
//!
//! let network = GraphReader::new().read("From;To;Weight\nJo;Amy;2,5\nAmy;Meg;1\n".as_bytes())?;
//! assert_eq!(network.graph().total_weight(), 3.5);
//!
//! let truth = MembershipReader::new().read("Jo Amy Meg\n".as_bytes(), network.labels())?;
//! let mut csv = Vec::new();
//! ResultWriter::new(network.labels()).write_communities(&mut csv, &truth.to_cover())?;
//! assert_eq!(csv, b"node,community\nAmy,0\nJo,0\nMeg,0\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Untrusted input
//!
//! Memory and time are near-linear in the text read, and [`Limits`] bounds what a small file can
//! ask for. XML entities are never expanded, and nothing is opened but the file itself. Errors and
//! notes escape the control characters of the text they quote.

mod dialect;
mod draft;
mod edges;
mod error;
mod format;
mod formats;
mod interner;
mod kinds;
mod limits;
mod look_alikes;
mod memberships;
mod network;
mod reader;
mod report;
#[doc(hidden)]
pub mod shares;
mod table;
mod text;
mod write;

pub use dialect::Dialect;
pub use error::{ReadError, ReadErrorKind, WriteError};
pub use format::{Column, InputFormat, NodeLabels};
pub use limits::Limits;
pub use memberships::{Layout, MembershipReader, Memberships, NodeSizes, read_memberships};
pub use network::Network;
pub use reader::{GraphReader, read_graph};
pub use report::{Note, ReadReport};
pub use write::{GraphWriter, OutputFormat, ResultFormat, ResultWriter, WriteReport};
