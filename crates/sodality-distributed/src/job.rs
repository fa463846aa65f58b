//! What every run does around its method: agree on the terms, read the graph, and write the result.

use std::path::Path;
use std::time::Instant;

use sodality_graph::Labels;

use crate::cluster::Cluster;
use crate::error::{Error, Result};
use crate::input::{EdgeFiles, Input, Loaded};
use crate::net::{Mesh, launch, spelling};
use crate::output::{Folder, UNASSIGNED, rows};

/// Small enough to add little to the memory of the process that gathers it.
pub(crate) const DEFAULT_GATHER_BELOW: u64 = 1_000_000;

/// What a run found and what it cost. The counts are those of the whole cluster.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The nodes of the graph.
    pub node_count: u64,
    /// Its edges and loops, with repeats merged, and without those of weight 0.
    pub edge_count: u64,
    /// The communities that have a node.
    pub community_count: u64,
    /// The nodes that no seed reaches, which have no row.
    pub unassigned: u64,
    /// Leiden's modularity, at its resolution.
    pub objective: Option<f64>,
    /// The levels that Leiden recorded as finished, on its ways up and down.
    pub levels: u64,
    /// Those of them that it took from a run that had stopped.
    pub resumed_levels: u64,
    /// The workers of all processes.
    pub workers: usize,
    /// How often every worker waited for all the others.
    pub rounds: u64,
    /// What timely wrote to the sockets, reading included.
    pub bytes_sent: u64,
    /// How long this process took to read the graph and spread it.
    pub read_seconds: f64,
    /// How long it then took to find the communities.
    pub detect_seconds: f64,
}

/// What a method found.
pub(crate) struct Outcome {
    /// Of each own node.
    pub(crate) communities: Vec<u64>,
    pub(crate) names: Option<Labels>,
    /// With the fields that only the method knows.
    pub(crate) report: Report,
}

pub(crate) trait Method: Send + Sync + 'static {
    /// What it reads besides the graph.
    type Extra;

    /// Checks the parameters, and lists them for the processes to compare.
    fn terms(&self) -> Result<Vec<(&'static str, String)>>;

    fn extra_path(&self) -> Option<&Path>;

    fn read_extra(&self, mesh: &mut Mesh, graph: &Loaded) -> Result<Self::Extra>;

    /// `scratch` is a folder that outlives a run that fails.
    fn find(
        &self,
        mesh: &mut Mesh,
        graph: &Loaded,
        extra: Self::Extra,
        scratch: &Path,
    ) -> Result<Outcome>;
}

pub(crate) fn run(
    method: impl Method,
    edges: &EdgeFiles,
    folder: &Path,
    cluster: Cluster,
) -> Result<Report> {
    cluster.check()?;
    let prepare = || {
        let mut terms = vec![("the version", env!("CARGO_PKG_VERSION").to_owned())];
        terms.extend(cluster.terms());
        terms.extend(method.terms()?);
        let input = Input::open(edges)?;
        terms.extend(input.terms().chain([("the output", spelling(folder))]));
        let inputs = [Some(&*edges.path), method.extra_path()];
        Folder::check(folder, &Vec::from_iter(inputs.into_iter().flatten()))?;
        let named = terms
            .into_iter()
            .map(|(name, value)| (name.to_owned(), value));
        Ok((named.collect(), input))
    };
    // A process that cannot start still meets the others, to tell them why.
    let (terms, input) = match prepare() {
        Ok((terms, input)) => (Ok(terms), Ok(input)),
        Err(fault) => (Err(Error::clone(&fault)), Err(fault)),
    };
    let folder = folder.to_owned();
    launch(cluster, terms, move |mesh| {
        work(
            mesh,
            &method,
            input.as_ref().map_err(Clone::clone)?,
            &folder,
        )
    })
}

fn work(mesh: &mut Mesh, method: &impl Method, input: &Input, folder: &Path) -> Result<Report> {
    let start = Instant::now();
    let graph = input.load(mesh)?;
    let extra = method.read_extra(mesh, &graph)?;
    let (level, read_seconds) = (&graph.level, start.elapsed().as_secs_f64());
    let (node_count, edge_count) = (level.owners.total(), level.edge_count + level.loop_count);
    mesh.say(format_args!(
        "read {node_count} nodes and {edge_count} edges"
    ));

    let folder = Folder::claim(mesh, folder)?;
    let found = method.find(mesh, &graph, extra, &folder.temporary())?;
    let detect_seconds = start.elapsed().as_secs_f64() - read_seconds;
    drop(graph.level);
    let left_out = found.communities.iter().filter(|&&own| own == UNASSIGNED);
    let rows = rows(&graph.labels, &found.communities, found.names.as_ref())?;
    mesh.barrier()?;
    let [unassigned, bytes_sent] = mesh.sum([left_out.count() as u64, mesh.bytes_sent()])?;
    folder.publish(mesh, &rows)?;
    Ok(Report {
        node_count,
        edge_count,
        unassigned,
        workers: mesh.count,
        rounds: mesh.rounds,
        bytes_sent,
        read_seconds,
        detect_seconds,
        ..found.report
    })
}
