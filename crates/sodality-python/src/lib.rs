//! `sodality._core`, the native half of the Python package.
//!
//! The Python half, in `python/sodality`, has the signatures and the docs, and turns the user's
//! objects into arrays of node ids. This half turns arrays and keyword arguments into calls of the
//! `sodality` crate, and hands the results back as arrays. Neither half has an algorithm.
//!
//! Whatever may take long, or uses rayon, goes through [`run::run`].

mod arrays;
mod detect;
mod error;
mod generators;
mod graph;
mod metrics;
mod options;
mod plot;
mod read;
mod results;
mod run;
mod tracking;

#[pyo3::pymodule(gil_used = true)]
mod _core {
    #[pymodule_export]
    use crate::{
        detect::detect,
        generators::{draw_seeds, generate, rewire},
        graph::Graph,
        metrics::{community_stats, measure},
        plot::draw,
        read::{read_graph, read_memberships, read_sizes},
        results::{argmax, cut, level_count, linkage, newick, threshold},
        run::set_threads,
        tracking::{Tracker, changes_between},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
