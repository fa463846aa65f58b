//! Tests of the seeded methods.
