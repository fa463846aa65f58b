//! Labels every node of a graph file from a file of a few known labels, and says what to label next.
//!
//! `cargo run --release -p sodality --features io --example label_csv -- EDGES.csv KNOWN.csv`

use sodality::io::{read_graph, read_memberships};
use sodality::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let paths = Vec::from_iter(std::env::args().skip(1));
    let [edges, known] = &paths[..] else {
        return Err("give a graph file and a file of `node,label` rows".into());
    };
    let (graph, nodes) = read_graph(edges)?.into_parts();
    let known = read_memberships(known, &nodes)?;
    let seeds = Seeds::from_affinities(known.entries());

    let detector = SeededPartition::new(seeds.clone());
    let rated = detector.with_confidence().detect(&graph)?;
    let rows = nodes.assignments(rated.partition())?;
    for ((node, community), confidence) in rows.zip(rated.confidences()) {
        match community.and_then(|community| known.community_labels().get(community)) {
            Some(label) => println!("{node}: {label} ({confidence:.2})"),
            None => println!("{node}: no seed reaches it"),
        }
    }

    let next = SeedSuggestion::new(1).given(seeds).detect(&graph)?;
    for node in next.into_iter().filter_map(|node| nodes.get(node)) {
        println!("label next: {node}");
    }
    Ok(())
}
