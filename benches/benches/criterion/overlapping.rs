use criterion::Criterion;
use sodality::generators::Lfr;
use sodality::{CliquePercolation, Cover, Detector, Lfk, Oca};

pub(crate) fn benches(criterion: &mut Criterion) {
    let (graph, _) = Lfr::new(20_000)
        .mixing(0.3)
        .generate()
        .unwrap()
        .into_parts();
    let detectors: [(&str, &dyn Detector<Output = Cover>); 5] = [
        ("oca", &Oca::new()),
        ("oca around a node", &Oca::new().around([0])),
        ("lfk", &Lfk::new()),
        ("lfk around a node", &Lfk::new().around([0])),
        ("clique percolation", &CliquePercolation::new(4)),
    ];
    let mut group = criterion.benchmark_group("overlapping");
    for (name, detector) in detectors {
        group.bench_function(name, |bencher| {
            bencher.iter(|| detector.detect(&graph).unwrap())
        });
    }
    group.finish();
}
