//! Tests of the score commands.
