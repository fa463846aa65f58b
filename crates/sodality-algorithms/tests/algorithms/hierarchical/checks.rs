//! The definitions of blobs and stable communities, and the theorem that they are found.

use proptest::prelude::*;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};
use sodality_algorithms::{Detector, NeighborRanking, StableHierarchy};
use sodality_graph::NodeId;

use super::sorted_members;
use crate::support::seeded;

/// Two or three communities of two or three blobs each, a crowd that is in none, and the bad points.
struct Instance {
    ranking: NeighborRanking,
    blobs: Vec<Vec<NodeId>>,
    communities: Vec<Vec<NodeId>>,
    bad: Vec<NodeId>,
}

impl Instance {
    /// A good point ranks its blob, its community, the crowd and the rest, but for up to `misplaced`
    /// strangers at the front. Up to a sixth of each blob ranks the crowd before its community. Bad
    /// points rank at random, and stand anywhere in the rankings of others.
    fn new(misplaced: usize, bad_count: usize, rng_seed: u64) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(rng_seed);
        let least = 6 * (misplaced + bad_count).max(1) + 1;
        let (mut blobs, mut communities, mut good) = (Vec::new(), Vec::new(), 0);
        for _ in 0..rng.random_range(2..=3) {
            let (start, size) = (good, rng.random_range(least..least + 5) as NodeId);
            for _ in 0..rng.random_range(2..=3) {
                blobs.push(Vec::from_iter(good..good + size));
                good += size;
            }
            communities.push(Vec::from_iter(start..good));
        }
        let crowd = good..good + 3 * (least as NodeId + 5);
        good = crowd.end;
        let bad = Vec::from_iter(good..good + bad_count as NodeId);
        let row = |node: NodeId| {
            let mut row = Vec::from_iter(0..good);
            row.shuffle(&mut rng);
            if let Some(blob) = blobs.iter().find(|blob| blob.contains(&node)) {
                let community = communities
                    .iter()
                    .find(|members| members.contains(&node))
                    .unwrap();
                let has_lapsed = blob[..blob.len() / 6].contains(&node);
                let is_next = |other: &NodeId| {
                    if has_lapsed {
                        crowd.contains(other)
                    } else {
                        community.contains(other)
                    }
                };
                row.sort_by_cached_key(|other| {
                    (
                        *other != node,
                        !blob.contains(other),
                        !is_next(other),
                        !crowd.contains(other),
                    )
                });
                row[1..].rotate_right(rng.random_range(0..=misplaced));
            } else if crowd.contains(&node) {
                row.sort_by_cached_key(|other| !crowd.contains(other));
            }
            for &point in &bad {
                row.insert(rng.random_range(0..=row.len()), point);
            }
            row
        };
        let ranking = NeighborRanking::from_rows((0..good + bad_count as NodeId).map(row)).unwrap();
        Self {
            ranking,
            blobs,
            communities,
            bad,
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_stable_community_is_a_cluster(misplaced in 0..3usize, bad_count in 0..3usize, rng_seed: u64) {
        let Instance { ranking, blobs, communities, bad } = Instance::new(misplaced, bad_count, rng_seed);
        let share = |count: usize| count as f64 / ranking.node_count() as f64;
        let hierarchy = StableHierarchy::new().noise((misplaced + bad_count) as f64).detect(&ranking)?;
        let good_members = |cluster| Vec::from_iter(sorted_members(&hierarchy, cluster).into_iter().filter(|node| !bad.contains(node)));
        let clusters: Vec<_> = hierarchy.merges().map(good_members).collect();
        let is_stable = |members: &[NodeId]| ranking.is_stable_community(members, &bad, share(misplaced), 5.0 / 6.0, share(bad_count)).unwrap();
        for members in blobs.iter().chain(&communities) {
            prop_assert!(is_stable(members), "{members:?}");
            prop_assert!(clusters.contains(members), "{members:?}");
        }
    }
}

/// Groups of seven on a line, in pairs; `adjust` may change each row.
fn four_blobs(adjust: impl Fn(NodeId, &mut Vec<NodeId>)) -> NeighborRanking {
    let row = |node: NodeId| {
        let mut row = Vec::from_iter(0..28);
        row.sort_by_key(|other| (other / 7) ^ (node / 7));
        adjust(node, &mut row);
        row
    };
    NeighborRanking::from_rows((0..28).map(row)).unwrap()
}

#[test]
fn a_blob_allows_alpha_n_misplaced_neighbors_on_either_side() {
    let blob = Vec::from_iter(0..7);
    // Member 0 looks out, or outsider 27 looks in.
    for stray in [0, 27] {
        let ranking = four_blobs(|node, row| match (node == stray, stray) {
            (true, 0) => row.rotate_right(2),
            (true, _) => row[..23].rotate_right(2),
            _ => {}
        });
        assert!(ranking.is_compact_blob(&blob, 2.0 / 28.0).unwrap());
        assert!(!ranking.is_compact_blob(&blob, 1.9 / 28.0).unwrap());
    }
}

#[test]
fn each_clause_of_stability_can_fail() {
    let (pair, exact) = (Vec::from_iter(0..14), four_blobs(|_, _| {}));
    let check =
        |ranking: &NeighborRanking, members: &[NodeId], bad: &[NodeId], counts: [f64; 2], beta| {
            ranking
                .is_stable_community(members, bad, counts[0] / 28.0, beta, counts[1] / 28.0)
                .unwrap()
        };
    assert!(check(&exact, &pair, &[], [1.0, 0.0], 1.0));
    assert!(
        check(&exact, &pair, &[], [2.0, 0.0], 1.0),
        "the pair is itself a blob of over 12"
    );
    assert!(
        !check(&exact, &pair, &[], [3.0, 0.0], 1.0),
        "no blob is large enough"
    );
    assert!(
        !check(&exact, &pair[..10], &[], [0.0, 0.0], 0.0),
        "outsiders look in"
    );

    let lapsed = four_blobs(|node, row| {
        if node == 0 {
            row[7..].reverse()
        }
    });
    assert!(check(&lapsed, &pair, &[], [1.0, 0.0], 6.0 / 7.0));
    assert!(
        !check(&lapsed, &pair, &[], [1.0, 0.0], 0.99),
        "too few look in"
    );

    let other_pair = Vec::from_iter(14..28);
    let spy = four_blobs(|node, row| {
        if node == 27 {
            row.reverse()
        }
    });
    assert!(!check(&spy, &other_pair, &[], [0.0, 1.0], 1.0));
    assert!(check(&spy, &other_pair, &[27], [0.0, 1.0], 1.0));
    assert!(
        !check(&spy, &other_pair, &[27], [0.0, 0.5], 1.0),
        "too many are bad"
    );
}

#[test]
fn the_checks_reject_bad_arguments() {
    let ranking = four_blobs(|_, _| {});
    for (outcome, fault) in [
        (
            ranking.is_compact_blob(&[28], 0.0),
            "node 28 does not exist",
        ),
        (
            ranking.is_compact_blob(&[1, 1], 0.0),
            "node 1 is listed more than once",
        ),
        (ranking.is_compact_blob(&[1], f64::NAN), "alpha is NaN"),
        (
            ranking.is_stable_community(&[1], &[30], 0.0, 1.0, 1.0),
            "node 30 does not exist",
        ),
        (
            ranking.is_stable_community(&[1], &[], -1.0, 1.0, 0.0),
            "alpha is -1",
        ),
        (
            ranking.is_stable_community(&[1], &[], 0.0, 2.0, 0.0),
            "beta is 2",
        ),
        (
            ranking.is_stable_community(&[1], &[], 0.0, 1.0, 2.0),
            "nu is 2",
        ),
    ] {
        assert!(outcome.unwrap_err().to_string().starts_with(fault));
    }
}
