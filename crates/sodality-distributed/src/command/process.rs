//! One process's part in a run.

use std::fs;
use std::path::Path;
#[cfg(unix)]
use std::sync::{Arc, atomic::AtomicBool};

use sodality_distributed::{Cluster, Leiden, SeededWalk};

use crate::arguments::Method;
use crate::failure::Failure;
use crate::{say, stats};

/// Joins the cluster of `--hosts`.
pub(crate) fn join(method: &Method) -> Result<(), Failure> {
    let job = method.job();
    let path = job.hosts.as_deref().unwrap_or(Path::new(""));
    let unreadable = |error| Failure::new(format_args!("cannot read {}: {error}", path.display()));
    let text = fs::read_to_string(path).map_err(unreadable)?;
    let lines = text
        .trim_start_matches('\u{feff}')
        .lines()
        .map(|line| line.split('#').next().unwrap_or(line).trim());
    let addresses = lines.filter(|line| !line.is_empty());
    run(
        method,
        Cluster::new(addresses, job.process.unwrap_or(0)),
        true,
    )
}

/// A process that `reports` prints its progress and writes the statistics.
pub(crate) fn run(method: &Method, cluster: Cluster, reports: bool) -> Result<(), Failure> {
    // A limit on the size of files then fails a write, which has a message, instead of killing.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(
        signal_hook::consts::SIGXFSZ,
        Arc::new(AtomicBool::new(false)),
    );
    let job = method.job();
    let mut cluster =
        (job.threads.into_iter()).fold(cluster.timeout(job.timeout), Cluster::threads);
    if reports {
        cluster = cluster.on_progress(|message| say(message));
    }
    let report = match method {
        Method::Leiden { resolution, .. } => {
            let leiden = Leiden::new().resolution(*resolution).rng_seed(job.rng_seed);
            let leiden = (job.gather_below.into_iter()).fold(leiden, Leiden::gather_below);
            leiden.detect(&job.edges(), &job.output, cluster)?
        }
        Method::Seeded { seeds, .. } => {
            let seeded = (job.gather_below.into_iter())
                .fold(SeededWalk::new(seeds), SeededWalk::gather_below);
            seeded.detect(&job.edges(), &job.output, cluster)?
        }
    };
    if !reports {
        return Ok(());
    }
    if report.unassigned > 0 {
        say(format_args!(
            "warning: unreached by any community's seeds, and left out: {} nodes",
            report.unassigned
        ));
    }
    let (count, seconds) = (report.community_count, report.detect_seconds);
    let noun = if count == 1 {
        "community"
    } else {
        "communities"
    };
    say(format_args!("found {count} {noun} in {seconds:.3} s"));
    (job.stats.iter()).try_for_each(|path| stats::write(path, &report))
}
