//! Tests of the seeded commands.
