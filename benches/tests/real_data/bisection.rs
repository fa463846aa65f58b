//! The bisection tests on real graphs.
