//! Overlapping communities from local search and from cliques.
