use std::fs::File;
use std::io::Read;
use std::path::Path;

use sodality_graph::MergeRule;

use crate::formats::Named;
use crate::text::Lines;
use crate::{Column, Dialect, InputFormat, Limits, Network, NodeLabels, ReadError, formats};

/// Reads the graph in a file, whose format is recognised from its content and its extension.
///
/// # Errors
///
/// Those of [`GraphReader::read`].
pub fn read_graph(path: impl AsRef<Path>) -> Result<Network, ReadError> {
    GraphReader::new().read_path(path)
}

/// Reads a graph in any [`InputFormat`], with options for files that need them.
///
/// The nodes of an edge list are numbered in sorted order of their labels, integers by value, so the
/// order of its lines never changes a result. Other formats keep the order they declare nodes in.
/// Lists of integers are parsed in parallel, on rayon's current pool.
///
/// ```
/// # mod sodality { pub use sodality_io as io; }
/// use sodality::io::GraphReader;
///
/// let calls = "when,caller,callee,minutes\n2024-05-01,Jo,Amy,12\n2024-05-02,Amy,Jo,3\n";
/// let network = GraphReader::new()
///     .source_column("caller")
///     .target_column("callee")
///     .weight_column("minutes")
///     .read(calls.as_bytes())?;
/// assert_eq!(network.graph().edge_weight(0, 1), Some(15.0));
/// assert_eq!(network.report().merged, 1);
/// # Ok::<(), sodality_io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct GraphReader {
    format: Option<InputFormat>,
    pub(crate) merge_rule: MergeRule,
    pub(crate) dialect: Dialect,
    pub(crate) limits: Limits,
    pub(crate) source_column: Option<Column>,
    pub(crate) target_column: Option<Column>,
    pub(crate) weight_column: Option<Column>,
    pub(crate) ignore_weights: bool,
    pub(crate) node_labels: NodeLabels,
    pub(crate) directed: bool,
    pub(crate) signed: bool,
    pub(crate) bipartite: bool,
    pub(crate) layer_column: Option<Column>,
    pub(crate) layer_weights: Vec<(String, f64)>,
}

impl GraphReader {
    /// A reader that finds out everything from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forces the format.
    pub fn format(mut self, format: InputFormat) -> Self {
        self.format = Some(format);
        self
    }

    /// States the encoding, delimiter, header and the like.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = dialect;
        self
    }

    /// Sets the limits past which a file is refused.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Picks the column of an edge table that holds one end of each edge.
    pub fn source_column(mut self, column: impl Into<Column>) -> Self {
        self.source_column = Some(column.into());
        self
    }

    /// Picks the column of an edge table that holds the other end.
    pub fn target_column(mut self, column: impl Into<Column>) -> Self {
        self.target_column = Some(column.into());
        self
    }

    /// Picks the column, or the attribute of the edges, that holds the weights.
    pub fn weight_column(mut self, column: impl Into<Column>) -> Self {
        self.weight_column = Some(column.into());
        self
    }

    /// Reads every edge as if it had no weight.
    pub fn ignore_weights(mut self, ignore_weights: bool) -> Self {
        self.ignore_weights = ignore_weights;
        self
    }

    /// Sets what becomes of repeated pairs. By default they collapse, or add up if weighted.
    pub fn merge_rule(mut self, merge_rule: MergeRule) -> Self {
        self.merge_rule = merge_rule;
        self
    }

    /// Sets what labels the nodes of a file that gives them ids and attributes.
    pub fn node_labels(mut self, node_labels: NodeLabels) -> Self {
        self.node_labels = node_labels;
        self
    }

    /// Keeps the directions of the edges, in [`Network::kind`].
    ///
    /// An edge runs from its first end, or its row, to its second. One that the file calls
    /// undirected gives an arc each way.
    pub fn directed(mut self, directed: bool) -> Self {
        self.directed = directed;
        self
    }

    /// Keeps negative weights, in [`Network::kind`].
    pub fn signed(mut self, signed: bool) -> Self {
        self.signed = signed;
        self
    }

    /// Keeps two sides apart, in [`Network::kind`], where the left side comes first.
    ///
    /// Sources and rows are on the left, unless the file gives its nodes sides. If the sides share
    /// a label, it names two nodes, and every label of the right side gets the prefix `right:`.
    pub fn bipartite(mut self, bipartite: bool) -> Self {
        self.bipartite = bipartite;
        self
    }

    /// Keeps a layer for each value of this column or attribute of the edges, in
    /// [`Network::kind`]. Pajek has `"relation"`, SIF `"interaction"` and TGF `"label"`.
    pub fn layer_column(mut self, column: impl Into<Column>) -> Self {
        self.layer_column = Some(column.into());
        self
    }

    /// Sets how much the layer of this name counts. The default is 1.
    pub fn layer_weight(mut self, layer: impl Into<String>, weight: f64) -> Self {
        self.layer_weights.push((layer.into(), weight));
        self
    }

    /// Reads a file. Its extension settles the format where its content does not.
    ///
    /// # Errors
    ///
    /// Those of [`GraphReader::read`], with the path.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Network, ReadError> {
        let path = path.as_ref();
        let read = || self.read_expecting(File::open(path)?, Named::of(path));
        read().map_err(|error| error.in_file(path))
    }

    /// Reads a stream, which needs no buffering.
    ///
    /// # Errors
    ///
    /// If the stream fails; if its text is malformed, ambiguous or past a limit; if a weight is
    /// not finite, or negative without [`signed`](Self::signed); or if an option does not fit the file.
    pub fn read(&self, input: impl Read) -> Result<Network, ReadError> {
        self.read_expecting(input, Named::Nothing)
    }

    pub(crate) fn read_expecting(
        &self,
        input: impl Read,
        named: Named,
    ) -> Result<Network, ReadError> {
        self.check_kinds()?;
        let mut lines =
            Lines::open(input, &self.dialect, self.limits).map_err(|error| named.explain(error))?;
        lines.skip(self.dialect.skip_lines)?;
        let (format, format_note) = match self.format {
            Some(format) => (format, None),
            None => formats::recognise(&mut lines, named, self)?,
        };
        self.check_options(format)?;
        let mut draft = formats::parse(format, &mut lines, self)?;
        draft
            .notes
            .splice(0..0, format_note.into_iter().chain(lines.encoding_note()));
        drop(lines);
        draft.build(format, self)
    }

    #[inline]
    pub(crate) fn could_weigh(&self, number: f64) -> bool {
        number.is_finite() && (number >= 0.0 || self.signed)
    }

    /// The name of the attribute that holds the layers.
    pub(crate) fn layer_name(&self) -> Option<&str> {
        match &self.layer_column {
            Some(Column::Name(name)) => Some(name),
            _ => None,
        }
    }

    fn check_kinds(&self) -> Result<(), ReadError> {
        let is_invalid = |(_, weight): &(_, f64)| !(0.0..=f64::MAX).contains(weight);
        let (message, option) = match () {
            () if self.directed && self.bipartite => {
                ("a graph cannot be both directed and bipartite", "bipartite")
            }
            () if self.signed && self.ignore_weights => (
                "the signs are in the weights, which are ignored",
                "ignore_weights",
            ),
            () if self.layer_column.is_none() && !self.layer_weights.is_empty() => (
                "a layer has a weight, but no layers are read",
                "layer_column",
            ),
            () if self.layer_weights.iter().any(is_invalid) => (
                "a layer's weight must be finite and not negative",
                "layer_weight",
            ),
            () => return Ok(()),
        };
        Err(ReadError::invalid_option(message, option))
    }

    /// An option that would have no effect is refused, not ignored.
    fn check_options(&self, format: InputFormat) -> Result<(), ReadError> {
        use InputFormat::{
            AdjacencyList, AdjacencyMatrix, EdgeList, Gdf, Gexf, Gml, GraphMl, Json, Lgl, Pajek,
            Sif, Tgf,
        };
        let fits = |column: &Option<Column>, with_names: &[InputFormat]| match column {
            Some(Column::Name(_)) if with_names.contains(&format) => true,
            _ => column.is_none() || format == EdgeList,
        };
        let lacks_attributes = matches!(
            format,
            EdgeList | AdjacencyMatrix | AdjacencyList | Sif | Lgl
        );
        let layers_are =
            |own: &str| (self.layer_name()).is_some_and(|name| name.eq_ignore_ascii_case(own));
        let has_layers = match format {
            Pajek => layers_are("relation"),
            Sif => layers_are("interaction") || self.layer_column == Some(Column::Number(2)),
            Tgf => layers_are("label"),
            _ => fits(
                &self.layer_column,
                &[Gml, GraphMl, Gexf, Gdf, Json, AdjacencyList],
            ),
        };
        let option = match () {
            () if self.layer_column.is_some() && !has_layers => "layer_column",
            () if !fits(&self.source_column, &[Json]) => "source_column",
            () if !fits(&self.target_column, &[Json]) => "target_column",
            () if !fits(&self.weight_column, &[Gml, GraphMl, Gexf, Gdf, Json]) => "weight_column",
            () if matches!(self.node_labels, NodeLabels::Attribute(_)) && lacks_attributes => {
                "node_labels"
            }
            () => return Ok(()),
        };
        Err(ReadError::invalid_option(
            format!("the {format} format has no such column or attribute"),
            option,
        ))
    }
}
