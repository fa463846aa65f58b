//! The list itself, in the order of `sodality detect --help`.

use sodality_algorithms::*;
use sodality_graph::{Cut, NodeId, Partition};

use crate::Entry;

macro_rules! list {
    ($($name:ident = $entry:expr,)*) => {
        /// Every entry, under its name.
        pub fn entries() -> Vec<(&'static str, Entry)> {
            vec![$((stringify!($name), $entry)),*]
        }

        /// Calls the macro `callback` with the names of the entries, as to make a test of each.
        #[macro_export]
        macro_rules! with_names {
            ($callback:ident) => {
                $callback!($($name)*);
            };
        }
    };
}

/// The first scale, or every node alone if there is none.
fn best_scale(sweep: scales::Sweep) -> Partition {
    match sweep.scales().first() {
        Some(scale) => scale.partition.clone(),
        None => Partition::from_membership(0..sweep.node_count() as NodeId),
    }
}

list!(
    seeded = Entry::seeded(SeededPartition::new).command("seeded"),
    seeded_centred = Entry::seeded(|seeds| SeededWalk::new(seeds).assign(Assignment::Centred))
        .command("seeded --assign centred"),
    seeded_multilevel = Entry::seeded(|seeds| {
        let walk = SeededWalk::new(seeds).solver(WalkSolver::Multilevel);
        walk.assign(Assignment::Auto)
    }),
    seeded_refined = Entry::seeded(|seeds| {
        let walk = SeededWalk::new(seeds);
        walk.assign(Assignment::Centred).refine(true)
    })
    .command("seeded --refine"),
    seeded_overlapping = Entry::seeded(|seeds| SeededWalk::new(seeds).overlapping()),
    seeded_affinities = Entry::seeded(SeededWalk::new)
        .fuzzed(|c| SeededWalk::new(c.seeds()).tolerance(c.real(1e-6))),
    seeded_local_affinities = Entry::seeded(|seeds| {
        let walk = SeededWalk::new(seeds);
        walk.solver(WalkSolver::Local).max_iterations(10)
    }),
    leiden = Entry::new(Leiden::new())
        .command("leiden")
        .fuzzed(|c| Leiden::new().resolution(c.real(3.0)).rng_seed(c.rng_seed())),
    louvain = Entry::new(Louvain::new())
        .command("louvain")
        .fuzzed(|c| Louvain::new()
            .resolution(c.real(3.0))
            .rng_seed(c.rng_seed())),
    louvain_levels = Entry::new(Louvain::new().levels()),
    leiden_fitted = Entry::new(Leiden::new().fit_resolution()),
    leiden_limited = Entry::new(Leiden::new().max_size(1000).min_size(2)).fuzzed(|c| {
        let leiden = Leiden::new().max_size(c.count(30)).min_size(c.count(8));
        match c.flag() {
            false => leiden,
            true => leiden.community_count(c.count(10)),
        }
    }),
    infomap = Entry::new(Infomap::new())
        .command("infomap")
        .fuzzed(|c| Infomap::new()
            .markov_time(c.real(3.0))
            .rng_seed(c.rng_seed())),
    infomap_levels = Entry::new(Infomap::new().levels()),
    scales = Entry::new(Scales::new().map(best_scale)),
    label_propagation = Entry::new(LabelPropagation::new())
        .command("label-propagation")
        .fuzzed(|c| LabelPropagation::new().rng_seed(c.rng_seed())),
    consensus = Entry::new(
        Consensus::new(LabelPropagation::new())
            .runs(2)
            .max_iterations(2)
    )
    .fuzzed(|c| Consensus::new(Louvain::new()).runs(c.pick(&[0, 1, 2, 5]))),
    greedy_modularity = Entry::new(GreedyModularity::new()).command("greedy-modularity"),
    oca = Entry::new(Oca::new())
        .command("oca")
        .fuzzed(|c| match c.flag() {
            false => Oca::new().max_size(c.count(30)),
            true => Oca::new().cosine(c.real(1.0)).rescue(c.flag()),
        }),
    lfk = Entry::new(Lfk::new())
        .command("lfk")
        .fuzzed(|c| Lfk::new().alpha(c.real(3.0)).max_size(c.count(30))),
    clique_percolation = Entry::new(CliquePercolation::new(4))
        .command("clique-percolation -k 4")
        .checked_as(CliquePercolation::new(3))
        .fuzzed(|c| CliquePercolation::new(c.count(7))),
    cover_adapters = Entry::new(
        CliquePercolation::new(3)
            .merge_duplicates(DuplicateMerge::new())
            .assign_orphans(OrphanAssignment::new())
    ),
    copra = Entry::new(Copra::new())
        .command("copra")
        .fuzzed(|c| Copra::new()
            .max_memberships(c.count(6))
            .rng_seed(c.rng_seed())),
    copra_factors = Entry::new(Copra::new().max_memberships(2).belonging_factors()),
    bigclam = Entry::new(BigClam::new())
        .command("bigclam")
        .fuzzed(|c| match c.flag() {
            false => BigClam::new().rng_seed(c.rng_seed()),
            true => BigClam::new()
                .community_count(c.count(8))
                .tolerance(c.real(0.01)),
        }),
    agm = Entry::new(Agm::new()).command("agm").fuzzed(|c| Agm::new()
        .community_count(c.count(8))
        .rng_seed(c.rng_seed())),
    stable_hierarchy = Entry::new(StableHierarchy::new())
        .command("stable-hierarchy")
        .superlinear()
        .checked_as(StableHierarchy::new().noise(1.0))
        .fuzzed(|c| StableHierarchy::new()
            .noise(c.real(1.0))
            .rng_seed(c.rng_seed())),
    girvan_newman = Entry::new(GirvanNewman::new())
        .command("girvan-newman")
        .superlinear()
        .fuzzed(|_| GirvanNewman::new().cut(Cut::MaxModularity)),
    radicchi = Entry::new(Radicchi::new()).command("radicchi"),
    radicchi_strong = Entry::new(Radicchi::new().stop(RadicchiStop::Strong)),
    radicchi_unstopped = Entry::new(Radicchi::new().stop(RadicchiStop::Never)),
    walktrap = Entry::new(Walktrap::new())
        .command("walktrap")
        .superlinear()
        .fuzzed(|c| Walktrap::new().steps(c.pick(&[0, 1, 4, 9])).exact(c.flag())),
    leading_eigenvector = Entry::new(LeadingEigenvector::new())
        .command("leading-eigenvector")
        .fuzzed(|c| LeadingEigenvector::new()
            .refine(c.flag())
            .resolution(c.real(3.0))),
    spectral_bisection = Entry::new(SpectralBisection::new())
        .command("spectral-bisection")
        .fixed_sizes()
        .checked_as(SpectralBisection::new().refine(true))
        .fuzzed(|c| SpectralBisection::new()
            .refine(c.flag())
            .rng_seed(c.rng_seed())),
    kernighan_lin = Entry::new(KernighanLin::new())
        .command("kernighan-lin")
        .fixed_sizes()
        .checked_as(KernighanLin::new().runs(2).max_iterations(3))
        .fuzzed(|c| KernighanLin::new().rng_seed(c.rng_seed())),
    nibble = Entry::new(Nibble::new())
        .command("nibble")
        .checked_as(Nibble::new().max_wasted_sweeps(20))
        .fuzzed(|c| Nibble::new()
            .max_conductance(c.real(1.0))
            .rng_seed(c.rng_seed())),
);
