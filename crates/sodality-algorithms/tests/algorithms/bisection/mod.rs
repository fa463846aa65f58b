//! Tests of the bisection methods.
