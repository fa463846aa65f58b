//! What the kinds have in common. Each is a weighted sum of graphs of three unsigned kinds, so code
//! that works on those [`Term`]s needs no generics and works on every kind.

use super::bipartite::BipartiteGraph;
use super::directed::DirectedGraph;
use crate::adjacency::Adjacency;
use crate::merging::{BuildReport, EdgeList};
use crate::sorting::Ends;
use crate::{Graph, GraphError};

/// A [`Graph`], or a graph of any kind in this module. No other type can implement it.
pub trait GraphKind: Sync + sealed::Kind + sealed::Erase {
    /// The number of nodes; of a bipartite graph, on both sides together.
    fn node_count(&self) -> usize;

    /// The graph as a sum, on the same nodes. Terms may have no edges, or a factor of 0.
    #[doc(hidden)]
    fn terms(&self) -> Vec<Term<'_>>;
}

/// A kind that [`GraphBuilder::build_as`](crate::GraphBuilder::build_as) makes: any but a layered one.
pub trait FromEdges: GraphKind + sealed::FromList {}

/// [`Graph`], [`DirectedGraph`] or [`BipartiteGraph`]: a kind of which a signed graph has two.
pub trait Unsigned: FromEdges + sealed::FromRows {}

/// One graph of a sum.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Term<'a> {
    /// The layer's weight, negated for negative edges.
    pub factor: f64,
    pub edges: Edges<'a>,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Edges<'a> {
    Undirected(&'a Graph),
    Directed(&'a DirectedGraph),
    Bipartite(&'a BipartiteGraph),
}

impl Edges<'_> {
    /// The sum of the weights, each edge or arc counted once.
    pub fn total_weight(self) -> f64 {
        match self {
            Self::Undirected(graph) => graph.total_weight(),
            Self::Directed(graph) => graph.total_weight(),
            Self::Bipartite(graph) => graph.as_graph().total_weight(),
        }
    }

    /// The number of edges or arcs.
    pub fn count(self) -> usize {
        match self {
            Self::Undirected(graph) => graph.edge_count(),
            Self::Directed(graph) => graph.arc_count(),
            Self::Bipartite(graph) => graph.as_graph().edge_count(),
        }
    }
}

pub(super) mod sealed {
    use super::{Adjacency, BuildReport, EdgeList, Ends, GraphError};

    pub trait Kind {}

    /// Lets generic code, even over `dyn GraphKind`, call code that is compiled once.
    pub trait Erase {
        fn as_dyn(&self) -> &dyn super::GraphKind;
    }

    impl<G: super::GraphKind> Erase for G {
        fn as_dyn(&self) -> &dyn super::GraphKind {
            self
        }
    }

    pub trait FromList: Sized {
        const DIRECTED: bool = false;
        const TWO_SIDED: bool = false;
        const SIGNED: bool = false;

        fn from_list(edges: EdgeList) -> Result<(Self, BuildReport), GraphError>;
    }

    pub trait FromRows: Sized {
        /// The sets of rows that the kind stores.
        const ROWS: &[Ends];

        /// Takes one set of rows for each of `ROWS`.
        fn from_rows(rows: Vec<Adjacency>, left_count: usize) -> Self;
    }
}

/// Merges the edges into the rows of a `G`, lets `assemble` make a graph of them, and reports.
pub(super) fn build<G: Unsigned, K: GraphKind>(
    edges: EdgeList,
    assemble: fn(Vec<Adjacency>, usize) -> K,
) -> Result<(K, BuildReport), GraphError> {
    let (given, left_count) = (edges.pairs.len(), edges.left_count.unwrap_or(0));
    let (rows, zero_weight) = edges.into_rows(G::ROWS)?;
    let graph = assemble(rows, left_count);
    let terms = graph.terms();
    check_terms(&terms)?;
    let kept: usize = terms.iter().map(|term| term.edges.count()).sum();
    let merged = given - kept - zero_weight;
    Ok((
        graph,
        BuildReport {
            merged,
            zero_weight,
        },
    ))
}

pub(super) fn check_terms(terms: &[Term<'_>]) -> Result<(), GraphError> {
    let weight = |term: &Term<'_>| term.factor.abs() * term.edges.total_weight();
    crate::error::check_total_weight(terms.iter().map(weight).sum())
}

macro_rules! unsigned {
    ($kind:ident as $variant:ident $(, $flag:ident)?) => {
        impl sealed::Kind for $kind {}
        impl FromEdges for $kind {}
        impl Unsigned for $kind {}

        impl GraphKind for $kind {
            fn node_count(&self) -> usize {
                $kind::node_count(self)
            }

            fn terms(&self) -> Vec<Term<'_>> {
                vec![Term { factor: 1.0, edges: Edges::$variant(self) }]
            }
        }

        impl sealed::FromList for $kind {
            $(const $flag: bool = true;)?

            fn from_list(edges: EdgeList) -> Result<(Self, BuildReport), GraphError> {
                build::<Self, Self>(edges, sealed::FromRows::from_rows)
            }
        }
    };
}

unsigned!(Graph as Undirected);
unsigned!(DirectedGraph as Directed, DIRECTED);
unsigned!(BipartiteGraph as Bipartite, TWO_SIDED);

impl sealed::FromRows for Graph {
    const ROWS: &[Ends] = &[Ends::Both];

    fn from_rows(mut rows: Vec<Adjacency>, _: usize) -> Self {
        Self::from_adjacency(rows.remove(0))
    }
}

impl sealed::FromRows for DirectedGraph {
    const ROWS: &[Ends] = &[Ends::From, Ends::To];

    fn from_rows(mut rows: Vec<Adjacency>, _: usize) -> Self {
        Self::from_adjacency(rows.remove(0), rows.remove(0))
    }
}

impl sealed::FromRows for BipartiteGraph {
    const ROWS: &[Ends] = Graph::ROWS;

    fn from_rows(rows: Vec<Adjacency>, left_count: usize) -> Self {
        Self::from_valid_graph(Graph::from_rows(rows, left_count), left_count)
    }
}
