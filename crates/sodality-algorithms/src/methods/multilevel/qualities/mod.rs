//! The objectives, and the problem that each makes of a graph of any kind ([`posing`]).
//!
//! | Objective | Module | A community remembers |
//! | --- | --- | --- |
//! | Modularity, constant Potts | [`masses`] | one mass |
//! | The same, on the other kinds of graph | [`products`] | two masses for each term |
//! | The map equation | [`flows`] | its flow, and the rates of leaving and entering it |

mod arcs;
mod entropy;
mod flows;
mod masses;
mod posing;
mod products;
#[cfg(test)]
mod tests;

pub(super) use posing::{Posed, directed_map, item_count, pairwise, terms_of, undirected_map};
