//! Tests of the hierarchical commands.
