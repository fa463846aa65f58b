//! The file of `--stats`.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use sodality_distributed::Report;

use crate::arguments::Method;
use crate::failure::Failure;

/// Refuses, before any work is done, a file that has no folder or would harm an input or the result.
pub(crate) fn check(method: &Method) -> Result<(), Failure> {
    let job = method.job();
    let Some(path) = &job.stats else {
        return Ok(());
    };
    let (place, output) = (resolved(path), resolved(&job.output));
    if let Some(input) = (method.inputs()).find(|input| place.starts_with(resolved(input))) {
        return Err(unwritable(
            path,
            format_args!("the input {} is there", input.display()),
        ));
    }
    let is_results = |name: &str| {
        ["part-", "_SUCCESS", "_temporary"]
            .iter()
            .any(|own| name.starts_with(own))
    };
    let within = place.strip_prefix(&output).ok().map(Path::to_string_lossy);
    if within.is_some_and(|name| name.is_empty() || is_results(&name)) {
        return Err(unwritable(path, "the result goes there"));
    }
    // The run makes the output folder.
    let has_folder =
        (place.parent()).is_some_and(|folder| folder.is_dir() || output.starts_with(folder));
    if place.is_dir() || !has_folder {
        return Err(unwritable(path, "it is a folder, or lies in none"));
    }
    Ok(())
}

/// An absolute path, without links as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let from = |above: &Path| {
        Some(
            above
                .canonicalize()
                .ok()?
                .join(path.strip_prefix(above).ok()?),
        )
    };
    path.ancestors()
        .find_map(from)
        .unwrap_or(path.clone())
        .components()
        .collect()
}

pub(crate) fn write(path: &Path, report: &Report) -> Result<(), Failure> {
    fs::write(path, format!("{:#}\n", fields(report))).map_err(|error| unwritable(path, error))
}

fn unwritable(path: &Path, why: impl Display) -> Failure {
    Failure::new(format_args!("cannot write {}: {why}", path.display()))
}

fn fields(report: &Report) -> Value {
    let mut stats = json!({
        "read_seconds": report.read_seconds,
        "detect_seconds": report.detect_seconds,
        "nodes": report.node_count,
        "edges": report.edge_count,
        "communities": report.community_count,
        "unassigned": report.unassigned,
        "workers": report.workers,
        "rounds": report.rounds,
        "bytes_sent": report.bytes_sent,
    });
    if let Some(objective) = report.objective {
        stats["objective"] = json!(objective);
        stats["levels"] = json!(report.levels);
        stats["resumed_levels"] = json!(report.resumed_levels);
    }
    stats
}
