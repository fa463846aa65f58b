//! The flags that say how to read a file. Few files need any, so `-h` leaves most of them out.

use clap::builder::BoolishValueParser;
use clap::{Args, ValueEnum};
use sodality::MergeRule;
use sodality::io::{
    Dialect, GraphReader, InputFormat, Layout, Limits, MembershipReader, NodeLabels,
};

use crate::given::Given;

const GRAPH: &str = "Reading the graph";
const MEMBERSHIPS: &str = "Reading seeds, results and ground truth";
const LIMITS: &str = "Limits on input";
pub(crate) const READING_HEADINGS: [&str; 3] = [GRAPH, MEMBERSHIPS, LIMITS];

#[derive(Debug, Args)]
pub(super) struct GraphFlags {
    /// The graph's format [default: recognised from its content and name]
    #[arg(long, value_name = "FORMAT", help_heading = GRAPH)]
    input_format: Option<Format>,
    /// Read every edge as if it had no weight
    #[arg(long, help_heading = GRAPH)]
    ignore_weights: bool,
    /// The column or edge attribute of the weights, by name or by number from 1
    #[arg(long, value_name = "COLUMN", help_heading = GRAPH, conflicts_with = "ignore_weights")]
    weight_column: Option<String>,
    /// The column of one end of each edge
    #[arg(long, value_name = "COLUMN", help_heading = GRAPH, hide_short_help = true)]
    source_column: Option<String>,
    /// The column of the other end
    #[arg(long, value_name = "COLUMN", help_heading = GRAPH, hide_short_help = true)]
    target_column: Option<String>,
    /// What becomes of repeated edges [default: one edge, and weights add up]
    #[arg(long, value_name = "RULE", help_heading = GRAPH, hide_short_help = true)]
    merge_rule: Option<Merge>,
    /// What labels the nodes of GML, GraphML, GEXF and Pajek: `id`, or an attribute [default:
    /// label, then name, then id]
    #[arg(long, value_name = "ATTRIBUTE", help_heading = GRAPH, hide_short_help = true)]
    node_labels: Option<String>,
    /// Whether a row of column names comes first
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), help_heading = GRAPH, hide_short_help = true)]
    header: Option<bool>,
    /// What separates the fields: a character, `tab` or `space`
    #[arg(long, value_name = "CHARACTER", value_parser = character, help_heading = GRAPH, hide_short_help = true)]
    delimiter: Option<char>,
    /// The decimal mark of the weights: `point` or `comma`
    #[arg(long, value_name = "CHARACTER", value_parser = character, help_heading = GRAPH, hide_short_help = true)]
    decimal_mark: Option<char>,
    /// Whether lines that start with # or % are comments
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), help_heading = GRAPH, hide_short_help = true)]
    comments: Option<bool>,
    /// The text that means no value, in the graph and in seeds, results and ground truth
    /// [default: NA and its like unless they may be nodes, and -1 as a community]
    #[arg(long, value_name = "TEXT|none", allow_negative_numbers = true, help_heading = GRAPH, hide_short_help = true)]
    pub(super) missing: Option<String>,
    /// Skip this many lines at the top
    #[arg(long, value_name = "N", help_heading = GRAPH, hide_short_help = true)]
    skip_lines: Option<usize>,
    /// The encoding, such as windows-1251 [default: UTF-8 or UTF-16, else Windows-1252]
    #[arg(long, value_name = "NAME", help_heading = GRAPH, hide_short_help = true)]
    encoding: Option<String>,
}

#[derive(Debug, Args)]
pub(super) struct MembershipFlags {
    /// Whether a row is `node community [affinity]` or one community [default: recognised]
    #[arg(long, value_name = "LAYOUT", help_heading = MEMBERSHIPS, hide_short_help = true)]
    membership_layout: Option<Rows>,
    /// As --header
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), help_heading = MEMBERSHIPS, hide_short_help = true)]
    membership_header: Option<bool>,
    /// As --delimiter
    #[arg(long, value_name = "CHARACTER", value_parser = character, help_heading = MEMBERSHIPS, hide_short_help = true)]
    membership_delimiter: Option<char>,
    /// As --missing, but leaves the graph alone
    #[arg(long, value_name = "TEXT|none", allow_negative_numbers = true, help_heading = MEMBERSHIPS, hide_short_help = true)]
    membership_missing: Option<String>,
    /// As --skip-lines
    #[arg(long, value_name = "N", help_heading = MEMBERSHIPS, hide_short_help = true)]
    membership_skip_lines: Option<usize>,
    /// As --encoding
    #[arg(long, value_name = "NAME", help_heading = MEMBERSHIPS, hide_short_help = true)]
    membership_encoding: Option<String>,
}

#[derive(Debug, Args)]
pub(super) struct LimitFlags {
    /// The longest line [default: 64 MiB]
    #[arg(long, value_name = "N", help_heading = LIMITS, hide_short_help = true)]
    max_line_bytes: Option<usize>,
    /// The deepest nesting of GML or XML [default: 256]
    #[arg(long, value_name = "N", help_heading = LIMITS, hide_short_help = true)]
    max_nesting: Option<usize>,
    /// The most nodes that a header may declare and no record name [default: 10000000]
    #[arg(long, value_name = "N", help_heading = LIMITS, hide_short_help = true)]
    max_unlisted_nodes: Option<usize>,
    /// How many times its size gzip data may grow, past 16 MiB [default: 200]
    #[arg(long, value_name = "N", help_heading = LIMITS, hide_short_help = true)]
    max_expansion: Option<u64>,
    /// The most bytes of one file, after decompression [default: 1 TiB]
    #[arg(long, value_name = "N", help_heading = LIMITS, hide_short_help = true)]
    max_bytes: Option<u64>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    #[value(aliases = ["edges", "edgelist", "snap", "konect", "ncol"])]
    EdgeList,
    Csv,
    Tsv,
    Gml,
    Graphml,
    Gexf,
    Pajek,
    Metis,
    #[value(alias = "mtx")]
    MatrixMarket,
    #[value(aliases = ["matrix", "adjacency"])]
    AdjacencyMatrix,
    #[value(alias = "adjlist")]
    AdjacencyList,
    #[value(aliases = ["node-link", "node-link-json", "cyjs"])]
    Json,
    Sif,
    Gdf,
    Lgl,
    Tgf,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Merge {
    Sum,
    Max,
    Min,
    Mean,
    Reject,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Rows {
    Table,
    Lines,
}

impl GraphFlags {
    pub(super) fn reader(&self) -> GraphReader {
        let tabs = matches!(self.input_format, Some(Format::Tsv)).then_some('\t');
        let dialect = Dialect::new()
            .given(self.header, Dialect::header)
            .given(self.delimiter.or(tabs), Dialect::delimiter)
            .given(self.decimal_mark, Dialect::decimal_mark)
            .given(self.comments, Dialect::comments)
            .given(self.missing.as_deref(), with_missing)
            .given(self.skip_lines, Dialect::skip_lines)
            .given(self.encoding.as_deref(), Dialect::encoding);
        let node_labels = self.node_labels.clone().map(|name| {
            if name == "id" {
                NodeLabels::Ids
            } else {
                NodeLabels::Attribute(name)
            }
        });
        GraphReader::new()
            .dialect(dialect)
            .ignore_weights(self.ignore_weights)
            .given(self.input_format.map(Into::into), GraphReader::format)
            .given(self.weight_column.as_deref(), GraphReader::weight_column)
            .given(self.source_column.as_deref(), GraphReader::source_column)
            .given(self.target_column.as_deref(), GraphReader::target_column)
            .given(self.merge_rule.map(Into::into), GraphReader::merge_rule)
            .given(node_labels, GraphReader::node_labels)
    }
}

impl MembershipFlags {
    pub(super) fn reader(&self, missing: Option<&str>) -> MembershipReader {
        let dialect = Dialect::new()
            .given(self.membership_missing.as_deref().or(missing), with_missing)
            .given(self.membership_header, Dialect::header)
            .given(self.membership_delimiter, Dialect::delimiter)
            .given(self.membership_skip_lines, Dialect::skip_lines)
            .given(self.membership_encoding.as_deref(), Dialect::encoding);
        let layout = self.membership_layout.map(|rows| match rows {
            Rows::Table => Layout::Table,
            Rows::Lines => Layout::Lines,
        });
        MembershipReader::new()
            .dialect(dialect)
            .given(layout, MembershipReader::layout)
    }
}

impl LimitFlags {
    pub(super) fn limits(&self) -> Limits {
        Limits::new()
            .given(self.max_line_bytes, Limits::max_line_bytes)
            .given(self.max_nesting, Limits::max_nesting)
            .given(self.max_unlisted_nodes, Limits::max_unlisted_nodes)
            .given(self.max_expansion, Limits::max_expansion)
            .given(self.max_bytes, Limits::max_bytes)
    }
}

impl From<Format> for InputFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::EdgeList | Format::Csv | Format::Tsv => Self::EdgeList,
            Format::Gml => Self::Gml,
            Format::Graphml => Self::GraphMl,
            Format::Gexf => Self::Gexf,
            Format::Pajek => Self::Pajek,
            Format::Metis => Self::Metis,
            Format::MatrixMarket => Self::MatrixMarket,
            Format::AdjacencyMatrix => Self::AdjacencyMatrix,
            Format::AdjacencyList => Self::AdjacencyList,
            Format::Json => Self::Json,
            Format::Sif => Self::Sif,
            Format::Gdf => Self::Gdf,
            Format::Lgl => Self::Lgl,
            Format::Tgf => Self::Tgf,
        }
    }
}

impl From<Merge> for MergeRule {
    fn from(merge: Merge) -> Self {
        match merge {
            Merge::Sum => Self::Sum,
            Merge::Max => Self::Max,
            Merge::Min => Self::Min,
            Merge::Mean => Self::Mean,
            Merge::Reject => Self::Reject,
        }
    }
}

fn with_missing(dialect: Dialect, text: &str) -> Dialect {
    dialect.missing(Some(text).filter(|&text| text != "none"))
}

/// A character, or the name of one that is awkward to type in a shell.
fn character(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        "comma" => Ok(','),
        "semicolon" => Ok(';'),
        "point" => Ok('.'),
        _ => text
            .parse()
            .map_err(|_| "expected one character, or tab, space, comma, semicolon or point"),
    }
}
