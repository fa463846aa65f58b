use std::io::{self, Write};

use sodality_graph::Graph;

use super::Names;
use super::attributes::{Attributes, Kind};
use super::escape::{Gml, Number};

pub(super) fn write(
    out: &mut impl Write,
    graph: &Graph,
    names: Names<'_>,
    attributes: &Attributes<'_>,
) -> io::Result<()> {
    writeln!(out, "graph [\n  directed 0")?;
    for node in graph.nodes() {
        writeln!(
            out,
            "  node [\n    id {node}\n    label \"{}\"",
            Gml(&names.get(node))
        )?;
        for (key, value) in attributes.of(node) {
            let quote = if key.kind == Kind::Text { "\"" } else { "" };
            writeln!(out, "    {} {quote}{}{quote}", key.name, Gml(value))?;
        }
        writeln!(out, "  ]")?;
    }
    for (from, to, weight) in graph.edges() {
        writeln!(out, "  edge [\n    source {from}\n    target {to}")?;
        if graph.is_weighted() {
            writeln!(out, "    weight {}", Number(weight))?;
        }
        writeln!(out, "  ]")?;
    }
    writeln!(out, "]")
}
