//! Methods built on the affiliation graph model, in which communities cause the edges.
//!
//! [`fit`] finds the edge probabilities of a given cover, and [`moves`] improves one node's
//! memberships under them; [`agm`] alternates the two. [`bigclam`] relaxes memberships to
//! strengths. All reckon in [`rates`].

mod agm;
mod bigclam;
mod fit;
mod moves;
mod rates;

pub use agm::Agm;
pub use bigclam::BigClam;
pub use fit::AffiliationFit;
