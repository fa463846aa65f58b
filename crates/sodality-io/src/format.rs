use std::fmt;

/// A format that graphs are read from. Any of them may be compressed with gzip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InputFormat {
    /// A row for each edge: SNAP, KONECT and NCOL lists, and CSV and TSV tables.
    EdgeList,
    /// The Graph Modelling Language.
    Gml,
    /// GraphML.
    GraphMl,
    /// Gephi's GEXF.
    Gexf,
    /// Pajek's `.net`.
    Pajek,
    /// The adjacency lists of METIS and of the tenth DIMACS challenge.
    Metis,
    /// Matrix Market, sparse or dense.
    MatrixMarket,
    /// A table with a row and a column for each node, with or without their names.
    AdjacencyMatrix,
    /// A line for each node, with its neighbours; also NetworkX's form on several lines.
    AdjacencyList,
    /// Nodes and links in JSON, as NetworkX, D3 and Cytoscape have them.
    Json,
    /// Cytoscape's simple interaction format.
    Sif,
    /// The GDF of GUESS and Gephi.
    Gdf,
    /// The Large Graph Layout's `.lgl`.
    Lgl,
    /// The trivial graph format.
    Tgf,
}

impl fmt::Display for InputFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::EdgeList => "edge list",
            Self::Gml => "GML",
            Self::GraphMl => "GraphML",
            Self::Gexf => "GEXF",
            Self::Pajek => "Pajek",
            Self::Metis => "METIS",
            Self::MatrixMarket => "Matrix Market",
            Self::AdjacencyMatrix => "adjacency matrix",
            Self::AdjacencyList => "adjacency list",
            Self::Json => "node-link JSON",
            Self::Sif => "SIF",
            Self::Gdf => "GDF",
            Self::Lgl => "LGL",
            Self::Tgf => "TGF",
        })
    }
}

/// A column of a table, or an attribute of the edges.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Column {
    /// The column at this position, counted from 1.
    Number(usize),
    /// The column or attribute of this name, in any case.
    Name(String),
}

impl From<usize> for Column {
    fn from(number: usize) -> Self {
        Self::Number(number)
    }
}

/// Digits are a position, and anything else is a name.
impl From<&str> for Column {
    fn from(text: &str) -> Self {
        (text.parse()).map_or_else(|_| Self::Name(text.to_owned()), Self::Number)
    }
}

/// What labels the nodes of a file that gives each an id and a name, as GML does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeLabels {
    /// The attribute `label`, or else `name`, if it tells all nodes apart; otherwise the ids.
    #[default]
    Auto,
    /// The ids by which the file's edges refer to the nodes.
    Ids,
    /// This attribute, which must tell all nodes apart.
    Attribute(String),
}
