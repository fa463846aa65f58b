//! Runs OCA and Leiden on an LFR graph the size of the OCA paper's Wikipedia, and on a tenth of it.
//!
//! `cargo run --release -p sodality-benches --bin scale [NODES]`. Generating the default graph takes
//! about 5 GB. Memory is read from Linux's `/proc`, and is left out elsewhere.

use std::{error::Error, fs, time::Instant};

use sodality::generators::Lfr;
use sodality::metrics::Truth;
use sodality::{Cover, Detector, Graph, Leiden, Oca};

type Outcome<T> = Result<T, Box<dyn Error>>;

const NODES: usize = 17_000_000;
/// Gives 176 million edges at the default size.
const MEAN_DEGREE: f64 = 20.75;

fn main() -> Outcome<()> {
    let nodes = match std::env::args().nth(1) {
        Some(text) => (text.parse()).map_err(|_| format!("{text:?} is not a number of nodes"))?,
        None => NODES,
    };
    println!("threads: {}", rayon::current_num_threads());
    let (small, large) = (run_both(nodes / 10)?, run_both(nodes)?);
    println!(
        "time per edge, over that at a tenth of the size: OCA {:.2}, Leiden {:.2}",
        large[0] / small[0],
        large[1] / small[1]
    );
    Ok(())
}

/// The seconds per edge of OCA and of Leiden.
fn run_both(nodes: usize) -> Outcome<[f64; 2]> {
    let start = Instant::now();
    let model = Lfr::new(nodes).mean_degree(MEAN_DEGREE).max_degree(50);
    let (graph, truth) = model
        .community_sizes(20..=100)
        .mixing(0.3)
        .generate()?
        .into_parts();
    println!(
        "LFR: {nodes} nodes, {} edges, {} communities; graph {:.3} GB; generated in {:.1} s",
        graph.edge_count(),
        truth.community_count(),
        graph.memory_bytes() as f64 / 1e9,
        start.elapsed().as_secs_f64()
    );
    Ok([
        measure("OCA", &Oca::new(), &graph, &truth)?,
        measure("Leiden", &Leiden::new(), &graph, &truth)?,
    ])
}

fn measure(
    name: &str,
    detector: &impl Detector<Output: Into<Cover>>,
    graph: &Graph,
    truth: &Cover,
) -> Outcome<f64> {
    // Forgets the peak of whatever ran before. What is resident, graph and truth, still counts.
    let peak_is_reset = fs::write("/proc/self/clear_refs", "5").is_ok();
    let start = Instant::now();
    let found = detector.detect(graph)?;
    let seconds = start.elapsed().as_secs_f64();
    let peak = (peak_bytes().filter(|_| peak_is_reset)).map_or("unknown".to_owned(), |bytes| {
        format!("{:.3} GB", bytes / 1e9)
    });

    let (found, per_edge) = (found.into(), seconds / graph.edge_count() as f64);
    println!(
        "  {name:<6} {seconds:7.2} s  {:6.1} ns an edge  peak {peak}  {} communities  theta {:.4}",
        per_edge * 1e9,
        found.community_count(),
        Truth::new(truth).theta(found)?
    );
    Ok(per_edge)
}

fn peak_bytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kibibytes: f64 = line.split_whitespace().next()?.parse().ok()?;
    Some(1024.0 * kibibytes)
}
