//! Tests of the propagation methods.
