use std::io::{self, Write};

use sodality_graph::{Cover, Graph};

use super::Names;
use super::attributes::Attributes;
use super::escape::{Dot, Number};

/// The colours in Graphviz's scheme `set312`, which are light enough for black text.
const COLOR_COUNT: u32 = 12;

pub(super) fn write(
    out: &mut impl Write,
    graph: &Graph,
    names: Names<'_>,
    attributes: &Attributes<'_>,
    communities: Option<&Cover>,
) -> io::Result<()> {
    writeln!(out, "graph {{\n  node [colorscheme=set312];")?;
    for node in graph.nodes() {
        write!(out, "  {node} [label=\"{}\"", Dot(&names.get(node)))?;
        for (key, value) in attributes.of(node) {
            write!(out, ", {}=\"{}\"", key.name, Dot(value))?;
        }
        if let Some(community) = communities.and_then(|cover| cover.communities_of(node).first()) {
            write!(
                out,
                ", style=filled, fillcolor={}",
                community % COLOR_COUNT + 1
            )?;
        }
        writeln!(out, "];")?;
    }
    for (from, to, weight) in graph.edges() {
        write!(out, "  {from} -- {to}")?;
        if graph.is_weighted() {
            write!(out, " [weight=\"{}\"]", Number(weight))?;
        }
        writeln!(out, ";")?;
    }
    writeln!(out, "}}")
}
