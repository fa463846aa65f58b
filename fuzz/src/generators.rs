//! The generators: any parameters give a simple graph or an error, and soon.

use std::ops::RangeInclusive;

use sodality_generators::{
    AffiliationGraph, BlockModel, DaisyTree, ErdosRenyi, GenerateError, Lfr, Planted,
    PlantedPartition, Rewiring, RingOfCliques, SeedDraw,
};

use crate::choices::Choices;

pub fn run(data: &[u8]) {
    let choices = &mut Choices(data);
    let rng_seed = choices.byte().into();
    let Ok(planted) = generate(choices, rng_seed) else {
        return;
    };
    let (graph, truth) = (planted.graph(), planted.truth());
    assert_eq!(
        (graph.loop_count(), graph.node_count()),
        (0, truth.node_count())
    );
    let _ = (planted.statistics(), planted.hierarchy());

    if let Ok(rewired) = Rewiring::new()
        .sweeps(choices.pick(&[0, 1, 3]))
        .rewire(graph)
    {
        assert!(
            graph
                .nodes()
                .all(|node| graph.neighbors(node).len() == rewired.neighbors(node).len())
        );
    }
    let draw = if choices.flag() {
        SeedDraw::share(choices.real(1.0))
    } else {
        SeedDraw::per_community(choices.count(9))
    };
    for (node, community) in draw
        .min_per_community(choices.count(3))
        .draw(truth)
        .unwrap_or_default()
    {
        assert!(truth.communities_of(node).contains(&community));
    }
}

fn generate(c: &mut Choices<'_>, rng_seed: u64) -> Result<Planted, GenerateError> {
    match c.byte() % 10 {
        0 => ErdosRenyi::new(c.count(200), c.real(1.0))
            .rng_seed(rng_seed)
            .generate(),
        1 => ErdosRenyi::with_mean_degree(c.count(200), c.real(60.0)).generate(),
        2 => RingOfCliques::new(c.count(20), c.count(12)).generate(),
        3 => PlantedPartition::new(c.count(8), c.count(30), c.real(1.0), c.real(1.0)).generate(),
        4 => {
            let [within, between] = [c.real(1.0), c.real(1.0)];
            let rows = [[within, between], [c.pick(&[between, within]), within]];
            BlockModel::new([c.count(60), c.count(60)], rows)
                .rng_seed(rng_seed)
                .generate()
        }
        5 => AffiliationGraph::new(c.count(200), c.count(12), sizes(c))
            .edge_probability(c.real(1.0))
            .background_probability(c.real(0.1))
            .rng_seed(rng_seed)
            .generate(),
        6 => DaisyTree::new(c.count(5))
            .daisy_size(c.count(80))
            .petal_count(c.count(8))
            .core_stride(c.count(8))
            .petal_probability(c.real(1.0))
            .core_probability(c.real(1.0))
            .link_probability(c.real(1.0))
            .rng_seed(rng_seed)
            .generate(),
        _ => lfr(c).rng_seed(rng_seed).generate(),
    }
}

fn lfr(c: &mut Choices<'_>) -> Lfr {
    let mut lfr = Lfr::new(c.count(240))
        .max_degree(c.count(40))
        .community_sizes(sizes(c));
    for _ in 0..c.byte() % 8 {
        lfr = match c.byte() % 8 {
            0 => lfr.mean_degree(c.real(24.0)),
            1 => lfr.min_degree(c.count(12)),
            2 => lfr.degree_exponent(c.real(4.0)),
            3 => lfr.community_exponent(c.real(4.0)),
            4 => lfr.mixing(c.real(1.0)),
            5 => lfr
                .overlapping_node_count(c.count(100))
                .memberships(c.count(5)),
            6 => lfr
                .weight_mixing(c.real(1.0))
                .strength_exponent(c.real(3.0)),
            _ => lfr.group_sizes(sizes(c)).group_mixing(c.real(1.0)),
        };
    }
    lfr
}

fn sizes(c: &mut Choices<'_>) -> RangeInclusive<usize> {
    c.count(60)..=c.count(160)
}
