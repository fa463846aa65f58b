//! The modularity tests on real graphs.
