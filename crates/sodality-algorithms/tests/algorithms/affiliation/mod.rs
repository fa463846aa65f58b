//! Tests of the affiliation methods.
