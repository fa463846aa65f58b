use std::iter::once;

use proptest::prelude::*;
use proptest::sample::Index;
use sodality_graph::{Cover, Hierarchy, HierarchyBuilder, Partition};
use sodality_metrics::{MetricError, Truth};

use crate::covers::plain_one_sided_f1;
use crate::support::{
    Set, assert_close, config, cover_of, mean, mirrored, partition_of, sets, two_covers,
};

fn plain_theta(truth: &[Set], found: &[Set]) -> f64 {
    let rho = |x: &Set, y: &Set| 1.0 - (x ^ y).len() as f64 / (x | y).len() as f64;
    mean(truth.iter().map(|real| {
        let fits = |seen: &&Set| {
            truth
                .iter()
                .all(|other| rho(other, seen) <= rho(real, seen))
        };
        let scores: Vec<f64> = (found.iter().filter(fits))
            .map(|seen| rho(real, seen))
            .filter(|&score| score > 0.0)
            .collect();
        if scores.is_empty() { 0.0 } else { mean(scores) }
    }))
}

fn plain_recovery_error(truth: &Cover, found: &[Set]) -> f64 {
    let least = |real: &Set| found.iter().map(|seen| (real ^ seen).len()).min().unwrap() as f64;
    mean(sets(truth).iter().map(least)) / truth.node_count() as f64
}

/// A forest, in which each merge joins two or three of the roots so far.
fn hierarchy_of(nodes: u32) -> impl Strategy<Value = Hierarchy> {
    let merge = prop::collection::vec(any::<Index>(), 2..4);
    prop::collection::vec(merge, 0..nodes as usize).prop_map(move |merges| {
        let mut builder = HierarchyBuilder::new(nodes as usize).unwrap();
        let mut roots: Vec<usize> = (0..nodes as usize).collect();
        for picks in merges {
            if picks.len() <= roots.len() {
                let children =
                    (picks.iter()).map(|pick| roots.swap_remove(pick.index(roots.len())));
                let merged = builder.merge(children, 1.0).unwrap();
                roots.push(merged);
            }
        }
        builder.build()
    })
}

fn scores(truth: &Cover, found: &Cover) -> [f64; 3] {
    let truth = Truth::new(truth);
    [
        truth.theta(found),
        truth.one_sided_f1(found),
        truth.recovery_error(found),
    ]
    .map(Result::unwrap)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn scores_follow_their_definitions_under_any_numbering((truth, found) in two_covers()) {
        prop_assume!(truth.membership_count() > 0 && found.membership_count() > 0);
        let expected = [
            plain_theta(&sets(&truth), &sets(&found)),
            plain_one_sided_f1(&truth, &found),
            plain_recovery_error(&truth, &sets(&found)),
        ];
        for scores in [scores(&truth, &found), scores(&mirrored(&truth), &mirrored(&found))] {
            prop_assert!(scores.iter().all(|score| (0.0..=1.0).contains(score)));
            scores.into_iter().zip(expected).for_each(|(x, y)| assert_close(x, y));
        }
        prop_assert_eq!(scores(&truth, &truth), [1.0, 1.0, 0.0]);
    }

    #[test]
    fn recovery_error_searches_every_cluster(
        (truth, tree) in (1..30u32).prop_flat_map(|n| (cover_of(n), hierarchy_of(n))),
    ) {
        prop_assume!(truth.membership_count() > 0);
        let clusters: Vec<Set> = (0..tree.merges().end)
            .map(|cluster| tree.members(cluster).iter().copied().collect())
            .collect();
        let error = Truth::new(&truth).hierarchy_recovery_error(&tree)?;
        assert_close(error, plain_recovery_error(&truth, &clusters));
    }

    #[test]
    fn fraction_correct_counts_labelled_nodes(
        (truth, found) in (1..30u32).prop_flat_map(|n| (partition_of(n), partition_of(n))),
    ) {
        prop_assume!(truth.assignments().count() > 0);
        let right = |(node, community)| f64::from(found.community_of(node) == Some(community));
        let expected = mean(truth.assignments().map(right));
        assert_close(Truth::new(&truth).fraction_correct(&found)?, expected);
    }
}

#[test]
fn restriction_drops_unlabelled_nodes_and_keeps_community_numbers() {
    let truth = Truth::new(Cover::numbered(6, [vec![3, 5], vec![1, 3]]).unwrap());
    let found = Partition::from_membership([0, 1, 0, 1, 2, 2]);
    let (truth, found) = truth.restrict(found).unwrap();
    let cover = |communities: &[&[u32]]| {
        Cover::numbered(3, communities.iter().map(|members| members.to_vec())).unwrap()
    };
    assert_eq!(truth.cover(), &cover(&[&[1, 2], &[0, 1]]));
    assert_eq!(found, cover(&[&[], &[0, 1], &[2]]));
}

#[test]
fn an_empty_or_foreign_truth_is_refused() {
    let found = Partition::from_membership([0, 0, 1]);
    let tree = Hierarchy::from_levels(3, [&found]).unwrap();
    let errors = |truth: Truth| {
        [
            truth.theta(&found),
            truth.one_sided_f1(&found),
            truth.recovery_error(&found),
            truth.fraction_correct(&found),
            truth.hierarchy_recovery_error(&tree),
        ]
        .map(Result::unwrap_err)
    };
    let nothing = Cover::numbered(3, once(0..0)).unwrap();
    for error in errors(Truth::new(&nothing)) {
        assert!(matches!(error, MetricError::Undefined { .. }));
    }
    for error in errors(Truth::new(Partition::from_membership([0, 1]))) {
        assert!(matches!(error, MetricError::Graph(_)));
    }
    assert_eq!(Truth::new(&found).theta(&nothing).unwrap(), 0.0);
    assert!(Truth::new(&found).recovery_error(&nothing).is_err());
}
