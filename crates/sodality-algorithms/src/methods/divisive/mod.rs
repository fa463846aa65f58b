//! Methods that remove edges until the graph falls apart.
//!
//! [`girvan_newman`] removes by [`betweenness`]. [`radicchi`] removes by [`clustering`]
//! coefficient, and keeps the splits that [`splitting`] accepts. Both work on the lists of
//! [`edges`].

mod betweenness;
mod clustering;
mod edges;
mod girvan_newman;

mod radicchi;
mod splitting;

pub use girvan_newman::GirvanNewman;
pub use radicchi::Radicchi;
pub use splitting::RadicchiStop;
