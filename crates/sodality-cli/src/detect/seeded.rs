//! `sodality detect seeded`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use sodality::{
    Affinities, Assignment, Cover, DetectError, Detector, Graph, Monitor, SeededWalk, Seeds,
    WalkSolver,
};

use super::job::{Job, JobArgs};
use crate::error::{CliError, say};

const UNREACHED_SHOWN: usize = 5;

#[derive(Args)]
pub(crate) struct SeededArgs {
    #[command(flatten)]
    job: JobArgs,
    /// The known nodes, as rows of `node community [affinity]`
    #[arg(long, value_name = "FILE")]
    seeds: PathBuf,
    /// How affinities pick a node's community
    #[arg(long, value_enum, default_value_t = Assign::Centred)]
    assign: Assign,
    /// Then move nodes to the community that their neighbours favour; helps on noisy graphs
    #[arg(long)]
    refine: bool,
    /// Let a node be in several communities
    #[arg(long, conflicts_with_all = ["assign", "refine"])]
    overlapping: bool,
    /// How near its strongest community another must come to count, from 0 to 1 [default: 0.5]
    #[arg(long, requires = "overlapping", value_name = "SHARE")]
    threshold: Option<f64>,
    /// How to find the affinities
    #[arg(long, value_enum, default_value_t = Solver::Auto)]
    solver: Solver,
    /// The relative residual to reach [default: 1e-8; for the local solver, a change of 1e-3]
    #[arg(long)]
    tolerance: Option<f64>,
    /// Limit the solver's iterations
    #[arg(long, value_name = "N")]
    max_iterations: Option<usize>,
    /// Limit the table of affinities, and an exact factor [default: 4 GiB]
    #[arg(long, value_name = "BYTES")]
    max_memory: Option<u64>,
    /// Also write every node's affinities, as rows of `node,community,affinity`
    #[arg(long, value_name = "FILE")]
    affinities: Option<PathBuf>,
    /// Write only the highest affinities of each node
    #[arg(long, requires = "affinities", value_name = "N")]
    keep_top: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Assign {
    /// The affinity furthest above its community's mean
    #[value(alias = "centered")]
    Centred,
    /// The highest affinity
    Argmax,
}

#[derive(Clone, Copy, ValueEnum)]
enum Solver {
    /// Picks among the three exact solvers
    Auto,
    /// Sparse Cholesky: meshes, trees and roads
    Cholesky,
    /// Conjugate gradients: graphs where seeds are never far
    Cg,
    /// Conjugate gradients with an approximate factor: any graph
    ApproxCholesky,
    /// Approximate, at a cost that does not grow with the number of communities
    Local,
}

impl SeededArgs {
    pub(super) fn run(&self) -> Result<(), CliError> {
        let mut job = self.job.start()?;
        let seeds = self.job.graph.read_memberships(&self.seeds, &job.network)?;
        let names = seeds.community_labels();
        let walk = self.walk(Seeds::from_affinities(seeds.entries()).community_count(names.len()));
        let affinities = match self.affinities {
            Some(_) => Some(
                job.timed(|graph, monitor| walk.detect_with(graph, monitor).map_err(name_flags))?,
            ),
            None => None,
        };
        // Centring needs whole columns, so a table cut to its top is not used for the communities.
        let whole = affinities.as_ref().filter(|_| self.keep_top.is_none());
        let found = job.timed(|graph, monitor| self.communities(walk, whole, graph, monitor))?;
        if let (Some(path), Some(affinities)) = (&self.affinities, &affinities) {
            self.job
                .output
                .write_affinities(path, &job.network, affinities, Some(names))?;
        }
        job.finish(&found, Some(names))?;
        warn(&job, &found);
        Ok(())
    }

    fn walk(&self, seeds: Seeds) -> SeededWalk {
        let mut walk = SeededWalk::new(seeds).solver(match self.solver {
            Solver::Auto => WalkSolver::Auto,
            Solver::Cholesky => WalkSolver::Cholesky,
            Solver::Cg => WalkSolver::Cg,
            Solver::ApproxCholesky => WalkSolver::ApproxCholesky,
            Solver::Local => WalkSolver::Local,
        });
        walk = self.tolerance.into_iter().fold(walk, SeededWalk::tolerance);
        walk = self
            .max_iterations
            .into_iter()
            .fold(walk, SeededWalk::max_iterations);
        walk = self
            .max_memory
            .into_iter()
            .fold(walk, SeededWalk::max_memory);
        self.keep_top.into_iter().fold(walk, SeededWalk::keep_top)
    }

    fn communities(
        &self,
        walk: SeededWalk,
        known: Option<&Affinities>,
        graph: &Graph,
        monitor: &dyn Monitor,
    ) -> Result<Cover, DetectError> {
        if self.overlapping {
            let detector = self
                .threshold
                .into_iter()
                .fold(walk.overlapping(), sodality::SeededCover::threshold);
            return known.map_or_else(
                || detector.detect_with(graph, monitor),
                |known| detector.apply(graph, known),
            );
        }
        let assignment = match self.assign {
            Assign::Centred => Assignment::Centred,
            Assign::Argmax => Assignment::Argmax,
        };
        let detector = walk.assign(assignment).refine(self.refine);
        let assigned = known.map_or_else(
            || detector.detect_with_confidence(graph, monitor),
            |known| detector.apply(graph, known),
        );
        Ok(assigned?.0.to_cover())
    }
}

fn name_flags(mut error: DetectError) -> DetectError {
    if let DetectError::TooLarge { alternative, .. } = &mut error
        && alternative.contains("keep_top")
    {
        *alternative = "--keep-top or --solver local, or leave out --affinities";
    }
    error
}

fn warn(job: &Job<'_>, found: &Cover) {
    let unreached = found.unassigned().count();
    if unreached > 0 {
        let shown: Vec<_> = found
            .unassigned()
            .take(UNREACHED_SHOWN)
            .filter_map(|node| job.network.labels().get(node))
            .collect();
        let more = if unreached > shown.len() { ", …" } else { "" };
        say(format_args!(
            "warning: unreached by any community's seeds, and left out: {unreached} nodes ({}{more})",
            shown.join(", ")
        ));
    }
    if let (Some(mass), Some(bound)) = (job.diagnostics.dropped_mass, job.diagnostics.error_bound) {
        say(format_args!(
            "the local solver dropped a mass of at most {mass:.3} a node; no affinity is more than {bound:.3} too low"
        ));
    }
}
