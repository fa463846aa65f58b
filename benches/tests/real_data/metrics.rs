//! The metrics tests on real graphs.
