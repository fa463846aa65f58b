//! How well one result fits its graph.

mod community;
mod coverage;
mod kinds;
mod likelihood;
mod map_equation;
mod modularity;
mod sums;

pub use community::{CommunityStats, community_stats};
pub use coverage::{coverage, cut_size};
pub use kinds::{generalized_constant_potts, generalized_modularity};
pub use likelihood::affiliation_log_likelihood;
pub use map_equation::{DirectedFlow, MapEquation, codelength};
pub use modularity::{
    constant_potts, modularity, modularity_with_resolution, overlapping_modularity,
};
