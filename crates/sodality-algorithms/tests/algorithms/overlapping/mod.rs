//! Tests of the overlapping methods.
