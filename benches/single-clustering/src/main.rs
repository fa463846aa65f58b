//! Reads edges from standard input, as pairs of little-endian 32-bit node ids. Prints the seconds
//! that Leiden takes with its default settings, and then each node's community, one a line.

use std::error::Error;
use std::io::{self, BufWriter, Read, Write};
use std::time::Instant;

use single_clustering::community_search::leiden::{LeidenConfig, ObjectiveKind, leiden};
use single_clustering::network::CSRNetwork;

fn main() -> Result<(), Box<dyn Error>> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let ids = bytes.as_chunks::<4>().0.iter();
    let ends: Vec<usize> = ids.map(|&id| u32::from_le_bytes(id) as usize).collect();
    let edges: Vec<_> = ends.chunks_exact(2).map(|ends| (ends[0], ends[1], 1.0)).collect();
    let node_count = ends.iter().max().map_or(0, |last| last + 1);
    let graph = CSRNetwork::from_edges(node_count, &edges)?;
    let config = LeidenConfig {
        objective: ObjectiveKind::Rb { resolution: 1.0 },
        seed: Some(0),
        ..LeidenConfig::default()
    };

    let start = Instant::now();
    let clustering = leiden(&graph, &config)?;
    let seconds = start.elapsed().as_secs_f64();

    let mut output = BufWriter::new(io::stdout().lock());
    writeln!(output, "{seconds}")?;
    for label in clustering.labels() {
        writeln!(output, "{label}")?;
    }
    Ok(output.flush()?)
}
