//! Tests of the modularity methods.
