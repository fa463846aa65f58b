//! Helpers shared by the benchmarks and the tests on real graphs.
