//! Tests of the modularity commands.
