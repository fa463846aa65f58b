//! `sodality detect seeded`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use sodality::{
    Affinities, Assignment, Cover, DetectError, Detector, Labels, SeededCover, SeededWalk, Seeds,
    WalkSolver,
};

use super::job::{Job, JobArgs};
use crate::error::{CliError, say};
use crate::given::Given;
use crate::output::{OutputFile, RESULTS, TABLES};

const UNREACHED_SHOWN: usize = 5;

#[derive(Args)]
pub(crate) struct SeededArgs {
    #[command(flatten)]
    job: JobArgs,
    /// The known nodes, as rows of `node community [affinity]`
    #[arg(long, value_name = "FILE")]
    seeds: PathBuf,
    /// How a node gets its community [default: auto; with --refine, centred]
    #[arg(long, value_enum)]
    assign: Option<Assign>,
    /// A community's size, as a count or a share; give it for every community, or for none
    #[arg(long, value_name = "NAME=SIZE", value_parser = named_size, conflicts_with = "overlapping")]
    community_size: Vec<(String, f64)>,
    /// Then move nodes to the community that their neighbours favour; auto seldom needs it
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
    /// The relative residual to reach [default: with auto, until the communities are settled;
    /// otherwise 1e-8, or for the local solver a change of 1e-3]
    #[arg(long)]
    tolerance: Option<f64>,
    /// Limit the solver's iterations
    #[arg(long, value_name = "N")]
    max_iterations: Option<usize>,
    /// Limit the table of affinities, and an exact factor [default: 4 GiB]
    #[arg(long, value_name = "BYTES")]
    max_memory: Option<u64>,
    /// Also write every node's affinities, as rows of `node,community,affinity`
    #[arg(long, value_name = "FILE", value_parser = OutputFile::parser(RESULTS))]
    affinities: Option<OutputFile>,
    /// Write only the highest affinities of each node
    #[arg(long, requires = "affinities", value_name = "N")]
    keep_top: Option<usize>,
    /// Also write how safe each node's community is, from 0 to 1, as rows of `node,confidence`
    #[arg(long, conflicts_with = "overlapping", value_name = "FILE", value_parser = OutputFile::parser(TABLES))]
    confidence: Option<OutputFile>,
    /// Also write the chance that each node's community is right, as rows of
    /// `node,community,probability`; takes eleven runs
    #[arg(long, conflicts_with = "overlapping", value_name = "FILE", value_parser = OutputFile::parser(RESULTS))]
    probabilities: Option<OutputFile>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Assign {
    /// The most accurate on most graphs, from one seed a community to many
    Auto,
    /// The affinity furthest above its community's mean
    #[value(alias = "centered")]
    Centred,
    /// The highest affinity
    Argmax,
}

#[derive(Clone, Copy, ValueEnum)]
enum Solver {
    /// Picks among the exact solvers
    Auto,
    /// Sparse Cholesky: meshes, trees and roads
    Cholesky,
    /// Conjugate gradients: graphs where seeds are never far
    Cg,
    /// Conjugate gradients with an approximate factor: any graph
    ApproxCholesky,
    /// Conjugate gradients with coarser graphs: nearest-neighbour graphs and large meshes
    Multilevel,
    /// Approximate, at a cost that does not grow with the number of communities
    Local,
}

impl SeededArgs {
    pub(super) fn run(&self) -> Result<(), CliError> {
        let mut job = self.job.start()?;
        let read = self.job.graph.read_memberships(&self.seeds, &job.network)?;
        let (names, sizes) = (
            read.community_labels(),
            self.sizes(read.community_labels())?,
        );
        let seeds = Seeds::from_affinities(read.entries()).community_count(names.len());
        let walk = self.walk(seeds);
        let affinities = (self.affinities.as_ref())
            .map(|_| {
                job.timed(|graph, monitor| walk.detect_with(graph, monitor).map_err(name_flags))
            })
            .transpose()?;
        let of_affinities = affinities.as_ref().map(|_| job.diagnostics.clone());
        // Centring needs whole columns, so a table cut to its top is not used for the communities.
        let whole = affinities.as_ref().filter(|_| self.keep_top.is_none());
        let found = match self.overlapping {
            true => {
                job.detect(&(walk.overlapping()).given(self.threshold, SeededCover::threshold))?
            }
            false => self.partition(&mut job, walk, whole, sizes, names)?,
        };
        if let (Some(path), Some(affinities), Some(mut diagnostics)) =
            (&self.affinities, &affinities, of_affinities)
        {
            // The statistics give the precision of the table that is written.
            diagnostics.capped |= job.diagnostics.capped;
            diagnostics.notes.append(&mut job.diagnostics.notes);
            job.diagnostics = diagnostics;
            (self.job.output).write_affinities(path, &job.network, affinities, Some(names))?;
        }
        job.finish(&found, Some(names))?;
        warn(&job, &found);
        Ok(())
    }

    fn assignment(&self) -> Assignment {
        match self.assign {
            Some(Assign::Argmax) => Assignment::Argmax,
            Some(Assign::Centred) => Assignment::Centred,
            None if self.refine => Assignment::Centred,
            Some(Assign::Auto) | None => Assignment::Auto,
        }
    }

    /// The sizes in order of the communities' numbers, if any were given.
    fn sizes(&self, names: &Labels) -> Result<Option<Vec<f64>>, CliError> {
        if self.community_size.is_empty() {
            return Ok(None);
        }
        let fault = |name: &str, what: &str| {
            CliError::usage(format_args!("--community-size: {name:?} {what}"))
        };
        if self.assignment() != Assignment::Auto {
            return Err(CliError::usage("--community-size needs --assign auto"));
        }
        let mut sizes = vec![None; names.len()];
        for (name, size) in &self.community_size {
            let community =
                (names.find(name)).ok_or_else(|| fault(name, "is no community of the seeds"))?;
            if sizes[community as usize].replace(*size).is_some() {
                return Err(fault(name, "is given twice"));
            }
        }
        let given = |(community, size): (u32, Option<f64>)| {
            size.ok_or_else(|| {
                fault(
                    &names.get(community).unwrap_or_default(),
                    "needs a size too",
                )
            })
        };
        (0..)
            .zip(sizes)
            .map(given)
            .collect::<Result<_, _>>()
            .map(Some)
    }

    fn walk(&self, seeds: Seeds) -> SeededWalk {
        let walk = SeededWalk::new(seeds).solver(match self.solver {
            Solver::Auto => WalkSolver::Auto,
            Solver::Cholesky => WalkSolver::Cholesky,
            Solver::Cg => WalkSolver::Cg,
            Solver::ApproxCholesky => WalkSolver::ApproxCholesky,
            Solver::Multilevel => WalkSolver::Multilevel,
            Solver::Local => WalkSolver::Local,
        });
        walk.given(self.tolerance, SeededWalk::tolerance)
            .given(self.max_iterations, SeededWalk::max_iterations)
            .given(self.max_memory, SeededWalk::max_memory)
            .given(self.keep_top, SeededWalk::keep_top)
    }

    /// Finds the partition, and writes the ratings that were asked for.
    fn partition(
        &self,
        job: &mut Job<'_>,
        walk: SeededWalk,
        known: Option<&Affinities>,
        sizes: Option<Vec<f64>>,
        names: &Labels,
    ) -> Result<Cover, CliError> {
        let detector = walk.assign(self.assignment()).refine(self.refine);
        let detector = detector.given(sizes, |detector, sizes| detector.community_sizes(sizes));
        // Auto spreads in its own way, and asking for the affinities must not change its answer.
        let known = known.filter(|_| self.assignment() != Assignment::Auto);
        let (output, mut found) = (&self.job.output, None);
        if self.confidence.is_some() || known.is_some() {
            let rated = match known {
                Some(known) => job.timed(|graph, _| detector.apply(graph, known))?,
                None => job.detect(&detector.clone().with_confidence())?,
            };
            if let Some(path) = &self.confidence {
                output.write_node_values(path, &job.network, "confidence", rated.confidences())?;
            }
            found = Some(rated.into_parts().0);
        }
        // Last, so that its note is the one that the job keeps.
        if let Some(path) = &self.probabilities {
            let rated = job.detect(&detector.clone().with_probabilities())?;
            output.write_probabilities(path, &job.network, &rated, names)?;
            found = found.or(Some(rated.into_parts().0));
        }
        Ok(found.map_or_else(|| job.detect(&detector), Ok)?.to_cover())
    }
}

fn named_size(text: &str) -> Result<(String, f64), &'static str> {
    let (name, size) = text.rsplit_once('=').ok_or("expected NAME=SIZE")?;
    let size = size
        .parse()
        .ok()
        .filter(|size: &f64| size.is_finite() && *size > 0.0);
    Ok((
        name.to_owned(),
        size.ok_or("the size must be a number above 0")?,
    ))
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
