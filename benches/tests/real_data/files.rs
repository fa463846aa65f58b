//! The files tests on real graphs.
