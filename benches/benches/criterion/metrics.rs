use criterion::Criterion;
use sodality::prelude::*;

pub(crate) fn benches(criterion: &mut Criterion) {
    let planted = |rng_seed| {
        let lfr = generators::Lfr::new(50_000).overlapping_node_count(5_000);
        lfr.rng_seed(rng_seed).generate().unwrap().into_parts()
    };
    let ((graph, first), (_, second)) = (planted(0), planted(1));
    criterion.bench_function("metrics/overlapping_modularity", |bencher| {
        bencher.iter(|| metrics::overlapping_modularity(&graph, &first).unwrap());
    });
    criterion.bench_function("metrics/onmi_max", |bencher| {
        bencher.iter(|| metrics::onmi_max(&first, &second).unwrap());
    });
    criterion.bench_function("metrics/omega", |bencher| {
        bencher.iter(|| metrics::omega(&first, &second).unwrap());
    });
}
