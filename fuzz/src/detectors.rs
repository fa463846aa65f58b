//! Every detector on a small graph: no panic, no hang, and the same answer twice.

use std::sync::LazyLock;

use sodality::prelude::*;
use sodality_catalogue::{Choose, Entry, entries};

use crate::choices::Choices;

/// The bytes that choose an entry and its parameters. The rest are the graph.
const PARAMETER_BYTES: usize = 10;

pub fn run(data: &[u8]) {
    static ENTRIES: LazyLock<Vec<(&str, Entry)>> = LazyLock::new(entries);
    let (parameters, edges) = data.split_at(data.len().min(PARAMETER_BYTES));
    let Ok(graph) = &graph(&mut Choices(edges)) else {
        return;
    };
    let choices = &mut Choices(parameters);
    let (name, entry) = &ENTRIES[usize::from(choices.byte()) % ENTRIES.len()];
    let detector = entry.for_fuzzing(choices);
    assert_eq!(
        detector.detect(graph).ok(),
        detector.detect(graph).ok(),
        "{name}"
    );
}

fn graph(c: &mut Choices<'_>) -> Result<Graph, sodality::GraphError> {
    let (node_count, weighted) = (c.byte() % 25, c.flag());
    let mut builder = GraphBuilder::new().node_count(node_count.into());
    while !c.is_empty() && node_count > 0 {
        let [from, to] = [(); 2].map(|()| NodeId::from(c.byte() % node_count));
        if weighted {
            builder.add_weighted_edge(from, to, c.real(10.0));
        } else {
            builder.add_edge(from, to);
        }
    }
    builder.build()
}

impl Choose for Choices<'_> {
    fn byte(&mut self) -> u8 {
        Choices::byte(self)
    }

    fn count(&mut self, largest: usize) -> usize {
        Choices::count(self, largest)
    }

    fn real(&mut self, largest: f64) -> f64 {
        Choices::real(self, largest)
    }
}
