//! Graphs, communities and sizes from files.

use std::collections::HashMap;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use sodality::Labels;
use sodality::io::{
    Column, Dialect, GraphReader, InputFormat, Limits, MembershipReader, NodeLabels, Note,
};

use crate::arrays::Array;
use crate::graph::{Graph, merge_rule};
use crate::options::{Options, set};
use crate::results::Imported;
use crate::run::run;

const FORMATS: [(&str, InputFormat); 16] = [
    ("edge_list", InputFormat::EdgeList),
    ("csv", InputFormat::EdgeList),
    ("tsv", InputFormat::EdgeList),
    ("gml", InputFormat::Gml),
    ("graphml", InputFormat::GraphMl),
    ("gexf", InputFormat::Gexf),
    ("pajek", InputFormat::Pajek),
    ("metis", InputFormat::Metis),
    ("matrix_market", InputFormat::MatrixMarket),
    ("adjacency_matrix", InputFormat::AdjacencyMatrix),
    ("adjacency_list", InputFormat::AdjacencyList),
    ("json", InputFormat::Json),
    ("sif", InputFormat::Sif),
    ("gdf", InputFormat::Gdf),
    ("lgl", InputFormat::Lgl),
    ("tgf", InputFormat::Tgf),
];

/// The nodes' labels: integers if each is how its integer is written, and otherwise text.
#[derive(IntoPyObject)]
pub enum Names {
    Integers(Array<i64>),
    Texts(Vec<String>),
}

impl From<&Labels> for Names {
    fn from(labels: &Labels) -> Self {
        let integer = |label: &str| (label.parse().ok()).filter(|n: &i64| n.to_string() == label);
        match labels.iter().map(|label| integer(&label)).collect() {
            Some(integers) => Self::Integers(Array(integers)),
            None => Self::Texts(labels.iter().map(String::from).collect()),
        }
    }
}

/// The graph, its nodes' names, the names of its layers if it has any, and the reader's notes.
type Read = (Graph, Names, Option<Vec<String>>, Vec<String>);

#[pyfunction]
pub fn read_graph(path: PathBuf, options: &Bound<'_, PyDict>) -> PyResult<Read> {
    let (reader, signed) = Options::read(options, |options| {
        let signed = options.flag("signed")?;
        Ok((reader(options)?.signed(signed), signed))
    })?;
    run(options.py(), move || {
        let network = reader.read_path(path)?;
        let names = network.labels().into();
        let layers = (network.layer_labels()).map(|names| names.iter().map(String::from).collect());
        let notes = texts(&network.report().notes);
        Ok((Graph::of_network(network, signed), names, layers, notes))
    })
}

/// The communities' names; each row's node, community and affinity; and the reader's notes.
type Rows = (Vec<String>, Array<i64>, Array<i64>, Array<f64>, Vec<String>);

#[pyfunction]
pub fn read_memberships(
    py: Python<'_>,
    path: PathBuf,
    nodes: Imported<Labels>,
    skip_unknown: bool,
) -> PyResult<Rows> {
    run(py, move || {
        let reader = MembershipReader::new().skip_unknown_nodes(skip_unknown);
        let read = reader.read_path(path, &nodes.0)?;
        // A community whose nodes have all gone keeps its name from being given out again.
        let gone = read.skipped_communities().iter().cloned();
        let names = read.community_labels().iter().map(String::from).chain(gone);
        Ok((
            names.collect(),
            Array::of_ids(read.entries().map(|(node, ..)| node)),
            Array::of_ids(read.entries().map(|(_, community, _)| community)),
            Array(read.entries().map(|(.., affinity)| affinity).collect()),
            texts(read.notes()),
        ))
    })
}

/// Each node's size, and the reader's notes.
#[pyfunction]
pub fn read_sizes(
    py: Python<'_>,
    path: PathBuf,
    nodes: Imported<Labels>,
) -> PyResult<(Array<f64>, Vec<String>)> {
    run(py, move || {
        let read = MembershipReader::new().read_sizes_path(path, &nodes.0)?;
        Ok((Array(read.sizes().to_vec()), texts(read.notes())))
    })
}

fn texts(notes: &[Note]) -> Vec<String> {
    notes.iter().map(ToString::to_string).collect()
}

fn reader(options: &Options<'_>) -> PyResult<GraphReader> {
    let mut dialect = set!(options, Dialect::new();
        encoding = options.take::<String>("encoding")?,
        skip_lines, delimiter, header, comments, decimal_mark,
    );
    if let Some(text) = options.take::<String>("missing")? {
        dialect = dialect.missing(Some(&*text).filter(|&text| text != "none"));
    }
    let limits = set!(options, Limits::new();
        max_line_bytes, max_nesting, max_unlisted_nodes, max_expansion, max_bytes,
    );
    let node_labels = options
        .take::<String>("node_labels")?
        .map(|name| match &*name {
            "id" => NodeLabels::Ids,
            _ => NodeLabels::Attribute(name),
        });
    let reader = set!(options, GraphReader::new().dialect(dialect).limits(limits);
        format = options.choice("format", &FORMATS)?,
        source_column = column(options, "source_column")?,
        target_column = column(options, "target_column")?,
        weight_column = column(options, "weight_column")?,
        layer_column = column(options, "layer_column")?,
        merge_rule = merge_rule(options)?,
        node_labels = node_labels,
        ignore_weights, directed, bipartite,
    );
    let weights: HashMap<String, f64> = options.take("layer_weight")?.unwrap_or_default();
    let weigh = |reader: GraphReader, (layer, weight)| reader.layer_weight(layer, weight);
    Ok(weights.into_iter().fold(reader, weigh))
}

fn column(options: &Options<'_>, name: &str) -> PyResult<Option<Column>> {
    #[derive(FromPyObject)]
    enum Given {
        #[pyo3(annotation = "int")]
        Number(usize),
        #[pyo3(annotation = "str")]
        Name(String),
    }
    Ok(options.take(name)?.map(|given| match given {
        Given::Number(number) => Column::Number(number),
        Given::Name(name) => Column::Name(name),
    }))
}
