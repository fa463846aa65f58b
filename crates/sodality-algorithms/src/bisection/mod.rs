//! Splitting a graph in two.
