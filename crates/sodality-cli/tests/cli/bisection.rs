//! Tests of the bisection commands.
