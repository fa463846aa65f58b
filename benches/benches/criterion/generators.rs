use criterion::Criterion;
use sodality::generators::{DaisyTree, Lfr, PlantedPartition, Rewiring};

pub(crate) fn benches(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("generators");
    let plain = Lfr::new(100_000);
    for (name, model) in [
        ("lfr", plain.clone()),
        ("lfr, mixing 0.8", plain.clone().mixing(0.8)),
        (
            "lfr, overlapping",
            plain.clone().overlapping_node_count(10_000),
        ),
        ("lfr, weighted", plain.clone().weight_mixing(0.1)),
        ("lfr, two levels", plain.group_sizes(200..=1_000)),
    ] {
        group.bench_function(name, |bencher| bencher.iter(|| model.generate().unwrap()));
    }
    let blocks = PlantedPartition::new(1_000, 100, 0.14, 6e-5);
    group.bench_function("planted partition", |bencher| {
        bencher.iter(|| blocks.generate().unwrap())
    });
    let daisies = DaisyTree::new(1_430);
    group.bench_function("daisy tree", |bencher| {
        bencher.iter(|| daisies.generate().unwrap())
    });
    let (graph, _) = daisies.generate().unwrap().into_parts();
    group.bench_function("rewiring", |bencher| {
        bencher.iter(|| Rewiring::new().rewire(&graph).unwrap())
    });
    group.finish();
}
