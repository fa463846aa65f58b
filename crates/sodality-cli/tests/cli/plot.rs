//! Tests of the plot commands.
