//! Tests of the generate commands.
