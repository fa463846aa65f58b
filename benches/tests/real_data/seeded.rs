//! The seeded tests on real graphs.
