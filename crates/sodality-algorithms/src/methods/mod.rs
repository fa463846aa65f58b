//! The methods, in folders by how they work.
//!
//! A folder uses another only as a program would, through the detectors that the crate exports.

pub(crate) mod affiliation;
pub(crate) mod agglomerative;
pub(crate) mod divisive;
pub(crate) mod kernighan_lin;
pub(crate) mod local;
pub(crate) mod multilevel;
pub(crate) mod percolation;
pub(crate) mod propagation;
pub(crate) mod seeded;
pub(crate) mod spectral;
