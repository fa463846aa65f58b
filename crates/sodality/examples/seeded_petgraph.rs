//! Labels a petgraph graph from a few known nodes.
//!
//! `cargo run --release -p sodality --example seeded_petgraph`

use petgraph::graphmap::UnGraphMap;
use sodality::prelude::*;

fn main() -> Result<(), sodality::Error> {
    let words = UnGraphMap::<_, ()>::from_edges([
        ("oak", "elm"),
        ("elm", "willow"),
        ("oak", "willow"),
        ("willow", "otter"),
        ("otter", "eel"),
        ("eel", "trout"),
        ("otter", "trout"),
    ]);
    let (graph, ids) = Graph::from_petgraph(&words)?;

    let known = [("oak", 0), ("trout", 1)];
    let seeds = known
        .into_iter()
        .filter_map(|(word, community)| Some((ids.node(word)?, community)));
    let affinities = SeededWalk::new(Seeds::from_labels(seeds)).detect(&graph)?;

    for (node, word) in graph.nodes().zip(ids.keys()) {
        println!(
            "{word:7} wood {:.2}  river {:.2}",
            affinities.get(node, 0),
            affinities.get(node, 1)
        );
    }
    Ok(())
}
