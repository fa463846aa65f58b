use criterion::Criterion;
use sodality::generators::Lfr;
use sodality::prelude::*;

pub(crate) fn benches(criterion: &mut Criterion) {
    let cases: [(&str, usize, &dyn Detector<Output = Hierarchy>); 4] = [
        ("girvan-newman", 200, &GirvanNewman::new()),
        ("stable-hierarchy", 1_000, &StableHierarchy::new()),
        ("walktrap", 2_000, &Walktrap::new()),
        ("radicchi", 20_000, &Radicchi::new()),
    ];
    for (name, node_count, detector) in cases {
        criterion.bench_function(&format!("hierarchical/{name}/{node_count}"), |bencher| {
            let model = Lfr::new(node_count).mean_degree(10.0).max_degree(25);
            let planted = model.community_sizes(20..=50).generate().unwrap();
            bencher.iter(|| detector.detect(planted.graph()).unwrap());
        });
    }
}
