use proptest::prelude::*;
use sodality_graph::Partition;
use sodality_metrics::Normalization::{Arithmetic, Geometric, Max, Min};
use sodality_metrics::{
    MetricError, Normalization, ami, ami_with_normalization, ari, nmi, nmi_with_normalization,
    variation_of_information,
};

use crate::support::{assert_close, config, mean, mirrored, node_pairs, partition_of};

fn two_partitions(max_nodes: u32) -> impl Strategy<Value = (Partition, Partition)> {
    (1..=max_nodes).prop_flat_map(|nodes| (partition_of(nodes), partition_of(nodes)))
}

fn labels(partition: &Partition) -> Vec<u32> {
    partition.completed().membership().to_vec()
}

fn entropy<T: PartialEq>(labels: &[T]) -> f64 {
    let share = |label| mean(labels.iter().map(|other| f64::from(other == label)));
    mean(labels.iter().map(|label| -share(label).ln()))
}

fn information(a: &[u32], b: &[u32]) -> f64 {
    entropy(a) + entropy(b) - entropy(&a.iter().zip(b).collect::<Vec<_>>())
}

fn ceilings(a: &[u32], b: &[u32]) -> [(Normalization, f64); 4] {
    let (a, b) = (entropy(a), entropy(b));
    [
        (Arithmetic, (a + b) / 2.0),
        (Geometric, (a * b).sqrt()),
        (Min, a.min(b)),
        (Max, a.max(b)),
    ]
}

/// The mean information over every order of `b` that keeps its first `fixed` labels.
fn shuffled_information(a: &[u32], b: &[u32], fixed: usize) -> f64 {
    if fixed == b.len() {
        return information(a, b);
    }
    mean((fixed..b.len()).map(|other| {
        let mut swapped = b.to_vec();
        swapped.swap(fixed, other);
        shuffled_information(a, &swapped, fixed + 1)
    }))
}

fn all_scores(a: &Partition, b: &Partition) -> [Result<f64, MetricError>; 4] {
    [
        nmi(a, b),
        ami(a, b),
        ari(a, b),
        variation_of_information(a, b),
    ]
}

fn scores(a: &Partition, b: &Partition) -> [f64; 4] {
    all_scores(a, b).map(Result::unwrap)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn nmi_and_variation_follow_their_definitions((a, b) in two_partitions(30)) {
        let (x, y) = (labels(&a), labels(&b));
        let shared = information(&x, &y);
        assert_close(variation_of_information(&a, &b)?, entropy(&x) + entropy(&y) - 2.0 * shared);
        for (normalization, ceiling) in ceilings(&x, &y).into_iter().filter(|pair| pair.1 > 0.0) {
            assert_close(nmi_with_normalization(&a, &b, normalization)?, shared / ceiling);
        }
    }

    #[test]
    fn ami_subtracts_the_mean_over_all_shuffles((a, b) in two_partitions(6)) {
        let (x, y) = (labels(&a), labels(&b));
        let expected = shuffled_information(&x, &y, 0);
        for (normalization, ceiling) in ceilings(&x, &y) {
            if ceiling - expected > 1e-9 {
                let adjusted = (information(&x, &y) - expected) / (ceiling - expected);
                assert_close(ami_with_normalization(&a, &b, normalization)?, adjusted);
            }
        }
    }

    #[test]
    fn ari_follows_its_definition((a, b) in two_partitions(30)) {
        let (x, y) = (labels(&a), labels(&b));
        let mut table = [[0.0; 2]; 2];
        for (u, v) in node_pairs(x.len()) {
            let together = |labels: &[u32]| usize::from(labels[u as usize] == labels[v as usize]);
            table[together(&x)][together(&y)] += 1.0;
        }
        let [[neither, second], [first, both]] = table;
        let scale = (both + first) * (first + neither) + (both + second) * (second + neither);
        prop_assume!(scale > 0.0);
        assert_close(ari(&a, &b)?, 2.0 * (both * neither - first * second) / scale);
    }

    #[test]
    fn scores_are_in_range_symmetric_and_blind_to_numbering((a, b) in two_partitions(30)) {
        let found @ [nmi, ami, ari, distance] = scores(&a, &b);
        prop_assert!((0.0..=1.0).contains(&nmi) && ami <= nmi + 1e-12);
        prop_assert!((-0.5..=1.0).contains(&ari));
        prop_assert!((0.0..=(a.node_count() as f64).ln() + 1e-12).contains(&distance));
        let [c, d] = [&a, &b].map(|x| mirrored(&x.to_cover()).to_partition().unwrap());
        for same in [scores(&b, &a), scores(&c, &d)] {
            same.into_iter().zip(found).for_each(|(x, y)| assert_close(x, y));
        }
        prop_assert_eq!(scores(&a, &a), [1.0, 1.0, 1.0, 0.0]);
    }
}

#[test]
fn partitions_without_information_give_numbers() {
    let whole = Partition::from_membership([0; 4]);
    let singletons = Partition::from_membership(0..4);
    for same in [&whole, &singletons, &Partition::default()] {
        assert_eq!(scores(same, same), [1.0, 1.0, 1.0, 0.0]);
    }
    for normalization in [Arithmetic, Geometric, Min, Max] {
        assert_eq!(
            nmi_with_normalization(&whole, &singletons, normalization).unwrap(),
            0.0
        );
        assert_eq!(
            ami_with_normalization(&whole, &singletons, normalization).unwrap(),
            0.0
        );
    }
}

#[test]
fn different_node_counts_are_refused() {
    let [a, b] = [3, 4].map(|nodes| Partition::from_membership(0..nodes));
    for score in all_scores(&a, &b) {
        assert!(matches!(score, Err(MetricError::Graph(_))));
    }
}
