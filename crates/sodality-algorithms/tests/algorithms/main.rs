//! Every detector against its definition, and against the contract that they share.

mod contract;
mod support;

mod affiliation;
mod bisection;
mod hierarchical;
mod modularity;
mod overlapping;
mod propagation;
mod scales;
mod seeded;
