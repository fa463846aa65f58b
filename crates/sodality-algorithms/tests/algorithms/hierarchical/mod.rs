//! Tests of the hierarchical methods.
