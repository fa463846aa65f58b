//! The affiliation tests on real graphs.
