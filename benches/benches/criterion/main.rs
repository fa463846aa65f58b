//! Criterion benchmarks, on generated graphs: `cargo bench -p sodality-benches`.

mod affiliation;
mod bisection;
mod files;
mod generators;
mod hierarchical;
mod metrics;
mod modularity;
mod overlapping;
mod seeded;

fn main() {
    let mut criterion = criterion::Criterion::default()
        .sample_size(10)
        .configure_from_args();
    affiliation::benches(&mut criterion);
    bisection::benches(&mut criterion);
    files::benches(&mut criterion);
    generators::benches(&mut criterion);
    hierarchical::benches(&mut criterion);
    metrics::benches(&mut criterion);
    modularity::benches(&mut criterion);
    overlapping::benches(&mut criterion);
    seeded::benches(&mut criterion);
    criterion.final_summary();
}
