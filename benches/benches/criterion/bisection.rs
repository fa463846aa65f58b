use criterion::Criterion;
use sodality::generators::Lfr;
use sodality::{Detector, Graph, KernighanLin, LeadingEigenvector, Nibble, SpectralBisection};

pub(crate) fn benches(criterion: &mut Criterion) {
    let model = Lfr::new(10_000)
        .mean_degree(20.0)
        .max_degree(50)
        .community_sizes(20..=100)
        .mixing(0.3);
    let (lfr, _) = model.generate().unwrap().into_parts();
    let across = (0..60_000)
        .filter(|node| node % 300 > 0)
        .map(|node| (node - 1, node));
    let grid =
        Graph::from_edges(across.chain((300..60_000).map(|node| (node - 300, node)))).unwrap();

    let mut group = criterion.benchmark_group("bisection");
    let mut time = |name: &str, work: &dyn Fn() -> usize| {
        group.bench_function(name, |bencher| bencher.iter(work));
    };
    time("spectral/grid", &|| {
        SpectralBisection::new()
            .detect(&grid)
            .unwrap()
            .community_count()
    });
    time("kernighan-lin/lfr", &|| {
        KernighanLin::new().detect(&lfr).unwrap().community_count()
    });
    time("leading-eigenvector/lfr", &|| {
        LeadingEigenvector::new()
            .detect(&lfr)
            .unwrap()
            .community_count()
    });
    time("nibble/lfr", &|| {
        Nibble::new().detect(&lfr).unwrap().community_count()
    });
}
