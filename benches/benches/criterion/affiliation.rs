use criterion::Criterion;
use sodality::prelude::*;

pub(crate) fn benches(criterion: &mut Criterion) {
    let lfr = generators::Lfr::new(5_000).overlapping_node_count(500);
    let (graph, truth) = lfr.generate().unwrap().into_parts();
    let detectors: [(&str, Box<dyn Detector<Output = Cover>>); 3] = [
        ("copra", Box::new(Copra::new())),
        ("bigclam", Box::new(BigClam::new())),
        ("agm", Box::new(Agm::new().start(truth))),
    ];
    for (name, detector) in detectors {
        criterion.bench_function(&format!("affiliation/{name}"), |bencher| {
            bencher.iter(|| detector.detect(&graph).unwrap());
        });
    }
}
