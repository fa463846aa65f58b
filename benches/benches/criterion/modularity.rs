use criterion::Criterion;
use sodality::generators::Lfr;
use sodality::{Detector, Graph, GreedyModularity, LabelPropagation, Leiden, Louvain};

fn lfr(node_count: usize) -> Graph {
    let model = Lfr::new(node_count).mean_degree(20.0).max_degree(200);
    let planted = model.community_sizes(20..=500).mixing(0.3).generate();
    planted.unwrap().into_parts().0
}

fn bench(criterion: &mut Criterion, name: &str, graph: &Graph, detector: impl Detector) {
    let name = format!("{name}/lfr-{}", graph.node_count());
    criterion.bench_function(&name, |bencher| {
        bencher.iter(|| detector.detect(graph).unwrap())
    });
}

pub(crate) fn benches(criterion: &mut Criterion) {
    let (small, large) = (lfr(10_000), lfr(100_000));
    for graph in [&small, &large] {
        bench(criterion, "leiden", graph, Leiden::new());
        bench(criterion, "louvain", graph, Louvain::new());
        bench(
            criterion,
            "label-propagation",
            graph,
            LabelPropagation::new(),
        );
    }
    bench(
        criterion,
        "greedy-modularity",
        &small,
        GreedyModularity::new(),
    );
}
