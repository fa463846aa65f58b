//! Checks that each detector that claims near-linear cost has it, on the shapes that break such claims.
//!
//! `cargo run --release -p sodality-benches --bin growth -- [--nodes N] [NAME…]`
//!
//! Each runs on one thread at two sizes, ten times apart. Linear cost gives a ratio of 10, and
//! logarithms and caches take that to about 20; a cost of n^1.5 gives 32 before those.

use std::{error::Error, time::Instant};

use sodality::{Detector, Graph, NodeId};
use sodality_catalogue::{Entry, entries, spread_seeds};

type Outcome<T> = Result<T, Box<dyn Error>>;
type Shape = fn(NodeId) -> Vec<(NodeId, NodeId)>;

const USAGE: &str = "usage: growth [--nodes N] [NAME…], with N at least 100";
const DEFAULT_NODES: NodeId = 100_000;
const MAX_RATIO: f64 = 30.0;
/// A run that is shorter than this at the larger size says more about the clock than the method.
const MIN_SECONDS: f64 = 0.05;

const SHAPES: [(&str, Shape); 4] = [
    ("path", path),
    ("star", star),
    ("grid", grid),
    ("small components", small_components),
];

fn main() -> Outcome<()> {
    let (nodes, chosen) = parse(std::env::args().skip(1))?;
    (rayon::ThreadPoolBuilder::new().num_threads(1)).build_global()?;
    println!(
        "| Detector | Shape | {} nodes | {nodes} nodes | Ratio |",
        nodes / 10
    );
    println!("| --- | --- | --- | --- | --- |");
    let mut too_steep = Vec::new();
    for (name, entry) in &chosen {
        for (shape, edges) in SHAPES {
            let time = |nodes| seconds(entry, &Graph::from_edges(edges(nodes))?);
            let (small, large) = (time(nodes / 10)?, time(nodes)?);
            let ratio = large / small;
            println!("| {name} | {shape} | {small:.4} s | {large:.4} s | {ratio:.0} |");
            if ratio > MAX_RATIO && large > MIN_SECONDS {
                too_steep.push(format!("{name} on the {shape}"));
            }
        }
    }
    if too_steep.is_empty() {
        return Ok(());
    }
    Err(format!(
        "time grew more than {MAX_RATIO}-fold: {}",
        too_steep.join(", ")
    )
    .into())
}

/// The larger size, and the entries to run.
fn parse(
    mut arguments: impl Iterator<Item = String>,
) -> Outcome<(NodeId, Vec<(&'static str, Entry)>)> {
    let (mut nodes, mut names, mut chosen) = (DEFAULT_NODES, Vec::new(), entries());
    while let Some(argument) = arguments.next() {
        if argument == "--nodes" {
            let given = arguments.next().and_then(|text| text.parse().ok());
            nodes = given.filter(|&nodes| nodes >= 100).ok_or(USAGE)?;
        } else if chosen.iter().any(|&(name, _)| name == argument) {
            names.push(argument);
        } else {
            return Err(format!("{argument} is not in catalogue/src/list.rs; {USAGE}").into());
        }
    }
    chosen.retain(|(name, entry)| match names[..] {
        [] => entry.promises.near_linear,
        _ => names.iter().any(|given| given == name),
    });
    Ok((nodes, chosen))
}

/// The shortest of up to five runs, as many as start within a tenth of a second.
fn seconds(entry: &Entry, graph: &Graph) -> Outcome<f64> {
    let detector = entry.detector(spread_seeds(graph));
    let mut times = Vec::new();
    while times.len() < 5 && times.iter().sum::<f64>() < 0.1 {
        let start = Instant::now();
        detector.detect(graph)?;
        times.push(start.elapsed().as_secs_f64());
    }
    Ok(times.into_iter().fold(f64::INFINITY, f64::min))
}

fn path(nodes: NodeId) -> Vec<(NodeId, NodeId)> {
    (1..nodes).map(|node| (node - 1, node)).collect()
}

fn star(nodes: NodeId) -> Vec<(NodeId, NodeId)> {
    (1..nodes).map(|leaf| (0, leaf)).collect()
}

fn grid(nodes: NodeId) -> Vec<(NodeId, NodeId)> {
    let width = nodes.isqrt();
    let across = path(nodes).into_iter().filter(|&(_, to)| to % width != 0);
    let down = (width..nodes).map(|node| (node - width, node));
    across.chain(down).collect()
}

/// Triangles, each with a tail of two nodes.
fn small_components(nodes: NodeId) -> Vec<(NodeId, NodeId)> {
    let edges = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4)];
    (0..nodes / 5)
        .flat_map(|copy| edges.map(|(from, to)| (5 * copy + from, 5 * copy + to)))
        .collect()
}
