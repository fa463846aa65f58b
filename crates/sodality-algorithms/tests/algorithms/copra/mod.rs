//! Tests of COPRA.
