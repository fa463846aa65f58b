//! Results as release 0.1.0 stored them with `serde_json`. The files are never written again.

use serde_json::from_str;
use sodality_graph::{Affinities, Cover, Hierarchy, Partition};

#[test]
fn a_stored_partition_opens_whole() {
    let partition: Partition = from_str(include_str!("0.1.0/partition.json")).unwrap();
    assert_eq!(partition.membership(), [3, Partition::UNASSIGNED, 0, 3, 1]);
    assert_eq!(partition.sizes(), [1, 1, 0, 2]);
}

#[test]
fn a_stored_cover_opens_whole() {
    let cover: Cover = from_str(include_str!("0.1.0/cover.json")).unwrap();
    let expected: [&[u32]; 4] = [&[1, 2, 4], &[], &[0, 2], &[0, 2]];
    assert!(cover.communities().eq(expected));
    assert!(cover.unassigned().eq([3, 5]));
}

#[test]
fn stored_affinities_open_whole() {
    let table = |affinities: &Affinities| -> Vec<Vec<f64>> {
        let columns = 0..affinities.community_count() as u32;
        let row = |node| columns.clone().map(|c| affinities.get(node, c)).collect();
        (0..affinities.node_count() as u32).map(row).collect()
    };
    let sparse: Affinities = from_str(include_str!("0.1.0/affinities.json")).unwrap();
    let expected = [
        [1.0, 0.0, 0.0],
        [1.0 / 3.0, 0.0, 2.0 / 3.0],
        [0.0; 3],
        [0.0, 0.0, 1e-300],
        [0.0; 3],
    ];
    assert_eq!(table(&sparse), expected);
    assert_eq!(sparse.unreached(), [4]);

    let dense: Affinities = from_str(include_str!("0.1.0/affinities-dense.json")).unwrap();
    assert_eq!(table(&dense), [[0.25, 0.75], [0.0, 1.0]]);
    assert!(dense.unreached().is_empty());
}

#[test]
fn a_stored_hierarchy_opens_whole() {
    let tree: Hierarchy = from_str(include_str!("0.1.0/hierarchy.json")).unwrap();
    let merges = (tree.merges()).map(|merge| (tree.children(merge), tree.height(merge)));
    let expected: [(&[usize], f64); 3] = [(&[0, 2, 4], 0.1), (&[5, 6], 0.1), (&[1, 8], 2.5e10)];
    assert_eq!(Vec::from_iter(merges), expected);
    assert_eq!(Vec::from_iter(tree.roots()), [3, 7, 9, 10]);
    assert_eq!(tree.node_count(), 8);
}
