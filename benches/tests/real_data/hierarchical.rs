//! The hierarchical tests on real graphs.
