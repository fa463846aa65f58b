//! COPRA, and the methods of the affiliation graph model.

use std::path::PathBuf;

use clap::{Args, Subcommand};
use sodality::{AffiliationFit, Agm, BigClam, Copra, Cover, Graph};

use super::job::JobArgs;
use crate::error::CliError;
use crate::given::Given;
use crate::output::{OutputFile, RESULTS, TABLES, write_file};

#[derive(Subcommand)]
pub(crate) enum Method {
    /// Overlapping: label propagation with several labels a node (Gregory)
    Copra(CopraArgs),
    /// Overlapping: membership strengths fitted by maximum likelihood (Yang and Leskovec)
    Bigclam(BigClamArgs),
    /// Overlapping: the affiliation graph model, climbed from BigCLAM's cover or yours
    Agm(AgmArgs),
}

impl Method {
    pub(super) fn run(&self) -> Result<(), CliError> {
        match self {
            Self::Copra(args) => args.run(),
            Self::Bigclam(args) => args.run(),
            Self::Agm(args) => args.run(),
        }
    }
}

#[derive(Args)]
pub(crate) struct CopraArgs {
    #[command(flatten)]
    job: JobArgs,
    /// The most communities of one node; about twice what you expect [default: 4]
    #[arg(short = 'v', long, value_name = "N")]
    max_memberships: Option<usize>,
    /// The most sweeps over the nodes [default: 200]
    #[arg(long, value_name = "N")]
    max_iterations: Option<usize>,
    /// The change in a belonging factor that counts as none [default: 0.05]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Keep the paper's votes even where one label floods the graph
    #[arg(long)]
    no_flood_guard: bool,
    /// Also write each node's belonging factors to this file
    #[arg(long, value_name = "FILE", value_parser = OutputFile::parser(RESULTS))]
    affinities: Option<OutputFile>,
}

impl CopraArgs {
    fn run(&self) -> Result<(), CliError> {
        let copra = Copra::new().rng_seed(self.job.rng_seed);
        let copra = copra.given(self.max_memberships, Copra::max_memberships);
        let copra = copra.given(self.max_iterations, Copra::max_iterations);
        let copra = copra.given(self.tolerance, Copra::tolerance);
        let copra = copra.flood_guard(!self.no_flood_guard);
        let Some(path) = &self.affinities else {
            return self.job.run(copra);
        };
        let mut job = self.job.start()?;
        let factors = job.detect(&copra.belonging_factors())?;
        (self.job.output).write_affinities(path, &job.network, &factors, None)?;
        job.finish(&factors.to_cover(f64::MIN_POSITIVE)?, None)
    }
}

#[derive(Args)]
struct FitArgs {
    /// The number of communities [default: chosen on held-out pairs]
    #[arg(long = "communities", value_name = "K")]
    community_count: Option<usize>,
    /// The most sweeps over the nodes, once the communities are chosen [default: 100]
    #[arg(long, value_name = "N")]
    max_iterations: Option<usize>,
    /// Stop when a sweep raises the log-likelihood by no more than this share [default: 0.0001]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    tolerance: Option<f64>,
}

#[derive(Args)]
pub(crate) struct BigClamArgs {
    #[command(flatten)]
    job: JobArgs,
    #[command(flatten)]
    fit: FitArgs,
    /// The most communities of one node [default: 32]
    #[arg(long, value_name = "N")]
    max_memberships: Option<usize>,
    /// Keep the model's own communities, even where they are fragments of one
    #[arg(long)]
    no_join_fragments: bool,
}

impl BigClamArgs {
    fn run(&self) -> Result<(), CliError> {
        let bigclam = BigClam::new().rng_seed(self.job.rng_seed);
        let bigclam = bigclam.given(self.fit.community_count, BigClam::community_count);
        let bigclam = bigclam.given(self.fit.max_iterations, BigClam::max_iterations);
        let bigclam = bigclam.given(self.fit.tolerance, BigClam::tolerance);
        let bigclam = bigclam.given(self.max_memberships, BigClam::max_memberships);
        self.job
            .run(bigclam.join_fragments(!self.no_join_fragments))
    }
}

#[derive(Args)]
pub(crate) struct AgmArgs {
    #[command(flatten)]
    job: JobArgs,
    #[command(flatten)]
    fit: FitArgs,
    /// Start from the communities in this file, not from BigCLAM's
    #[arg(long, value_name = "FILE", conflicts_with = "community_count")]
    start: Option<PathBuf>,
    /// Also write each community's fitted edge probability, and the background's, to this CSV file
    #[arg(long, value_name = "FILE", value_parser = OutputFile::parser(TABLES))]
    probabilities: Option<OutputFile>,
}

impl AgmArgs {
    fn run(&self) -> Result<(), CliError> {
        let agm = Agm::new().rng_seed(self.job.rng_seed);
        let agm = agm.given(self.fit.community_count, Agm::community_count);
        let agm = agm.given(self.fit.max_iterations, Agm::max_iterations);
        let mut agm = agm.given(self.fit.tolerance, Agm::tolerance);
        let mut job = self.job.start()?;
        if let Some(path) = &self.start {
            let start = self.job.graph.read_memberships(path, &job.network)?;
            agm = agm.start(start.to_cover());
        }
        let cover = job.detect(&agm)?;
        if let Some(path) = &self.probabilities {
            write_probabilities(path, job.network.graph(), &cover)?;
        }
        job.finish(&cover, None)
    }
}

fn write_probabilities(path: &OutputFile, graph: &Graph, cover: &Cover) -> Result<(), CliError> {
    let fit = AffiliationFit::new(graph, cover)?;
    let delimiter = path.delimiter().unwrap_or(',');
    write_file(path, |out| {
        writeln!(out, "community{delimiter}probability")?;
        for (community, probability) in fit.edge_probabilities().iter().enumerate() {
            writeln!(out, "{community}{delimiter}{probability}")?;
        }
        Ok(writeln!(
            out,
            "background{delimiter}{}",
            fit.background_probability()
        )?)
    })
}
