//! Leiden and seeded detection for graphs that one machine cannot hold, on timely dataflow.
//!
//! | Task | Start at |
//! | --- | --- |
//! | find communities | [`Leiden`] |
//! | spread known classes from seeds | [`SeededWalk`] |
//! | say where the edges are | [`EdgeFiles`] |
//! | say which processes take part | [`Cluster`] |
//!
//! The same program runs on every machine, and differs only in its number. Here two threads stand in
//! for two machines:
//!
//! ```
//! use std::net::TcpListener;
//! use sodality_distributed::{Cluster, EdgeFiles, Leiden};
//!
//! # let folder = tempfile::tempdir()?;
//! # let [path, found] = ["edges.txt", "found"].map(|name| folder.path().join(name));
//! std::fs::write(&path, "a b\nb c\nc a\nc d\nd e\ne f\nf d\n")?;
//! let listeners = [TcpListener::bind("127.0.0.1:0")?, TcpListener::bind("127.0.0.1:0")?];
//! let addresses = [listeners[0].local_addr()?, listeners[1].local_addr()?];
//! std::thread::scope(|scope| {
//!     for (process, listener) in listeners.into_iter().enumerate() {
//!         let cluster = Cluster::new(addresses, process).listener(listener);
//!         scope.spawn(|| Leiden::new().detect(&EdgeFiles::new(&path), &found, cluster).unwrap());
//!     }
//! });
//! assert!(found.join("part-1.csv").exists() && found.join("_SUCCESS").exists());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The connections have no authentication and no encryption, so they belong on a trusted network.
//!
//! # After a fault
//!
//! Every process returns the same [`ErrorKind`], at most a second past [`Cluster::timeout`]. timely cannot
//! stop the threads that read from a lost peer, so they stay parked until the program ends.

mod cluster;
mod error;
mod graph;
mod hash;
mod input;
mod job;
mod leiden;
mod net;
mod output;
mod seeded;

pub use cluster::Cluster;
pub use error::{Error, ErrorKind};
pub use input::EdgeFiles;
pub use job::Report;
pub use leiden::Leiden;
pub use seeded::SeededWalk;
#[doc(no_inline)]
pub use sodality_io::{Column, Dialect};
