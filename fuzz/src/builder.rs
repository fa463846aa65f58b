//! The builder, against a map of pairs.

use std::collections::BTreeMap;

use sodality_graph::{Graph, GraphBuilder, GraphError, MergeRule, NodeId};

use crate::choices::Choices;

pub fn run(data: &[u8]) {
    use MergeRule::{Auto, Max, Mean, Min, Reject, Sum};
    let mut choices = Choices(data);
    let (rule, weighted) = (
        choices.pick(&[Auto, Sum, Max, Min, Mean, Reject]),
        choices.flag(),
    );
    let node_count = choices.pick(&[None, Some(0), Some(9), Some(64), Some(usize::MAX)]);
    let mut edges = Vec::new();
    while !choices.is_empty() {
        let [from, to] = [(); 2].map(|()| match choices.byte() {
            u8::MAX => NodeId::MAX,
            byte => NodeId::from(byte % 32),
        });
        edges.push((from, to, weighted.then(|| choices.real(10.0))));
    }
    let built = build(&edges, rule, node_count);
    edges.reverse();
    assert_eq!(
        built.as_ref().ok(),
        build(&edges, rule, node_count).as_ref().ok()
    );
    let Ok(graph) = built else { return };

    let mut pairs = BTreeMap::<_, Vec<f64>>::new();
    for (from, to, weight) in edges {
        pairs
            .entry((from.min(to), from.max(to)))
            .or_default()
            .push(weight.unwrap_or(1.0));
    }
    let merged = pairs.into_iter().map(|((from, to), mut weights)| {
        weights.sort_by(f64::total_cmp);
        let sum: f64 = weights.iter().sum();
        let weight = match rule {
            Auto if !weighted => 1.0,
            Max => weights[weights.len() - 1],
            Min => weights[0],
            Mean => sum / weights.len() as f64,
            _ => sum,
        };
        (from, to, weight)
    });
    assert!(graph.edges().eq(merged.filter(|edge| edge.2 > 0.0)));
    assert!(graph.degrees().iter().all(|degree| degree.is_finite()));
}

fn build(
    edges: &[(NodeId, NodeId, Option<f64>)],
    rule: MergeRule,
    node_count: Option<usize>,
) -> Result<Graph, GraphError> {
    let mut builder = GraphBuilder::new().merge_rule(rule);
    for &(from, to, weight) in edges {
        match weight {
            Some(weight) => builder.add_weighted_edge(from, to, weight),
            None => builder.add_edge(from, to),
        }
    }
    match node_count {
        Some(node_count) => builder.node_count(node_count).build(),
        None => builder.build(),
    }
}
