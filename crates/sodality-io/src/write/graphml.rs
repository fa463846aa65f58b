use std::io::{self, Write};

use sodality_graph::Graph;

use super::Names;
use super::attributes::{Attributes, Kind};
use super::escape::{Number, Xml};

/// A label is both a node's id, which NetworkX goes by, and its `label`, which Gephi shows.
pub(super) fn write(
    out: &mut impl Write,
    graph: &Graph,
    names: Names<'_>,
    attributes: &Attributes<'_>,
) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#
    )?;
    write_key(out, "node", "label", Kind::Text)?;
    for key in &attributes.keys {
        write_key(out, "node", &key.name, key.kind)?;
    }
    if graph.is_weighted() {
        write_key(out, "edge", "weight", Kind::Real)?;
    }
    writeln!(out, r#"  <graph edgedefault="undirected">"#)?;
    for node in graph.nodes() {
        write!(
            out,
            r#"    <node id="{0}"><data key="node_label">{0}</data>"#,
            Xml(&names.get(node))
        )?;
        for (key, value) in attributes.of(node) {
            write!(
                out,
                r#"<data key="node_{}">{}</data>"#,
                key.name,
                Xml(value)
            )?;
        }
        writeln!(out, "</node>")?;
    }
    for (from, to, weight) in graph.edges() {
        write!(
            out,
            r#"    <edge source="{}" target="{}""#,
            Xml(&names.get(from)),
            Xml(&names.get(to))
        )?;
        if graph.is_weighted() {
            writeln!(
                out,
                r#"><data key="edge_weight">{}</data></edge>"#,
                Number(weight)
            )?;
        } else {
            writeln!(out, "/>")?;
        }
    }
    writeln!(out, "  </graph>\n</graphml>")
}

fn write_key(out: &mut impl Write, domain: &str, name: &str, kind: Kind) -> io::Result<()> {
    let kind = match kind {
        Kind::Integer => "int",
        Kind::Real => "double",
        Kind::Text => "string",
    };
    writeln!(
        out,
        r#"  <key id="{domain}_{name}" for="{domain}" attr.name="{name}" attr.type="{kind}"/>"#
    )
}
