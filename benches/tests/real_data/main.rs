//! Tests on real graphs. Each carries
//! `#[cfg_attr(not(sodality_data), ignore = "needs SODALITY_DATA")]`.

mod affiliation;
mod bisection;
mod files;
mod hierarchical;
mod metrics;
mod modularity;
mod overlapping;
mod seeded;
