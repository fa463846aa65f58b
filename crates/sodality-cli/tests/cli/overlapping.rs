//! Tests of the overlapping commands.
