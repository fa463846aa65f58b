//! Every detector at its defaults, on the same LFR graphs.

use sodality::generators::{Lfr, Planted, SeedDraw};
use sodality::prelude::*;
use sodality_catalogue::{Entry, entries};

use crate::Outcome;
use crate::figure::{Figure, Style};
use crate::measure::{Effort, graphs, means};

pub(crate) fn figures(effort: Effort) -> Outcome<Vec<Figure>> {
    // Girvan–Newman sets the size: at twice the nodes it would take eight times as long.
    let (nodes, count) = effort.pick((120, 1), (500, 3));
    let model = Lfr::new(nodes).mean_degree(15.0).max_degree(30);
    let model = model.community_sizes(20..=50);
    let methods = methods();
    let title = format!("McDaid's NMI: LFR, {nodes} nodes, mean degree 15, sizes 20–50");
    let figure = Figure::new("nmi", title, Style::Cells)
        .decimals(2)
        .series(methods.iter().map(|(name, _)| name))
        .against("Mixing", effort.mixings(7), |mixing| {
            let graphs = graphs(&model.clone().mixing(mixing), count)?;
            means(graphs.iter().map(|planted| {
                methods
                    .iter()
                    .map(|(_, entry)| score(entry, planted))
                    .collect()
            }))
        })?;
    Ok(vec![figure])
}

/// Every entry that has a command, under that command.
fn methods() -> Vec<(String, Entry)> {
    let named = |(_, entry): (_, Entry)| {
        let seeds = if entry.is_seeded { ", 10% seeds" } else { "" };
        Some((format!("{}{seeds}", entry.command?), entry))
    };
    entries().into_iter().filter_map(named).collect()
}

fn score(entry: &Entry, planted: &Planted) -> Outcome<f64> {
    let (graph, truth) = (planted.graph(), planted.truth());
    let seeds = Seeds::from_labels(SeedDraw::share(0.1).draw(truth)?);
    let found = entry.detector(seeds).detect(graph)?;
    Ok(metrics::onmi_max(truth, found.into_groups(graph)?)?)
}
