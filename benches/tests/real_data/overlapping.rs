//! The overlapping tests on real graphs.
