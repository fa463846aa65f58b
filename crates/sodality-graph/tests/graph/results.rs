use proptest::prelude::*;
use sodality_graph::{Affinities, Cover, GraphError, Partition};

use crate::{NODES, seeded};

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_partition_ignores_how_its_groups_are_numbered(groups in prop::collection::vec(prop::option::of(0..5u32), 0..20)) {
        let numbered_by = |number: fn(u32) -> u32| Partition::from_membership(groups.iter().map(|group| group.map_or(Partition::UNASSIGNED, number)));
        let partition = numbered_by(|group| group);
        prop_assert_eq!(&partition, &numbered_by(|group| 4_000_000_000 - group));
        prop_assert_eq!(&partition.to_cover().to_partition().unwrap(), &partition);
        prop_assert_eq!(&Affinities::from(&partition).argmax(), &partition);
        prop_assert_eq!(partition.completed().community_count(), partition.community_count() + partition.unassigned().count());
        prop_assert!(Partition::numbered(5, groups.clone()).unwrap().assignments().all(|(node, group)| groups[node as usize] == Some(group)));
    }

    #[test]
    fn a_cover_ignores_order_and_indexes_its_nodes(sets in prop::collection::vec(prop::collection::vec(0..NODES, 0..6), 0..6)) {
        let cover = Cover::from_communities(NODES as usize, sets.clone()).unwrap();
        let backwards = sets.iter().rev().map(|set| set.iter().rev().copied());
        prop_assert_eq!(&cover, &Cover::from_communities(NODES as usize, backwards).unwrap());
        for node in 0..NODES {
            prop_assert_eq!(cover.communities_of(node).len(), sets.iter().filter(|set| set.contains(&node)).count());
            prop_assert!(cover.communities_of(node).iter().all(|&community| cover.members(community).contains(&node)));
        }
        prop_assert_eq!(&Affinities::from(&cover).to_cover(0.01).unwrap(), &cover);
    }

    #[test]
    fn dense_and_sparse_affinities_read_the_same(values in prop::collection::vec(prop_oneof![Just(0.0), 0.0..=1.0], 12)) {
        let dense = Affinities::from_dense(4, 3, values.clone()).unwrap();
        let sparse = Affinities::from_rows(3, values.chunks(3).map(|row| (0..3).zip(row.to_vec()).rev())).unwrap();
        prop_assert_eq!(&dense, &sparse);
        prop_assert!((0..12).all(|at| [&dense, &sparse].map(|table| table.get(at / 3, at % 3)) == [values[at as usize]; 2]));
        prop_assert_eq!([dense.get(0, 3), dense.get(4, 0), sparse.get(4, 0)], [0.0; 3]);
    }
}

#[test]
fn broken_invariants_are_named() {
    assert_eq!(
        Partition::from_communities(3, [[0, 1], [1, 2]]),
        Err(GraphError::Overlap { node: 1 })
    );
    assert!(matches!(
        Partition::numbered(2, [Some(2)]),
        Err(GraphError::UnknownCommunity { community: 2, .. })
    ));
    assert!(matches!(
        Cover::numbered(2, [[2]]),
        Err(GraphError::UnknownNode { node: 2, .. })
    ));
    assert!(matches!(
        Affinities::from_dense(2, 1, vec![0.5, f64::NAN]),
        Err(GraphError::InvalidAffinity { node: 1, .. })
    ));
    assert!(matches!(
        Affinities::from_dense(2, 2, vec![0.5]),
        Err(GraphError::InvalidMatrix { .. })
    ));
    assert!(matches!(
        Affinities::from_rows(1, [[(0, 0.5), (0, 0.5)]]),
        Err(GraphError::InvalidMatrix { .. })
    ));
    let table = Affinities::from_dense(2, 1, vec![0.5, 0.0]).unwrap();
    assert!(matches!(
        table.to_cover(0.0),
        Err(GraphError::InvalidThreshold { .. })
    ));
    assert!(table.clone().with_unreached([0]).is_err() && table.with_unreached([1]).is_ok());
}
