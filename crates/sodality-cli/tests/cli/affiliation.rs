//! Tests of the affiliation commands.
