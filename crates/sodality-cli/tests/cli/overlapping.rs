//! Tests of the overlapping commands.

use crate::support::Folder;

/// The sizes of the communities that a `detect` command prints, largest first.
fn sizes(folder: &Folder, arguments: &str) -> Vec<usize> {
    let csv = folder.succeed(&format!("detect {arguments}"));
    let rows = csv.lines().skip(1);
    let mut communities: Vec<_> = rows.map(|row| row.split_once(',').unwrap().1).collect();
    communities.sort_unstable();
    let mut sizes: Vec<usize> = communities
        .chunk_by(|a, b| a == b)
        .map(<[_]>::len)
        .collect();
    sizes.sort_unstable_by(|one, other| other.cmp(one));
    sizes
}

#[test]
fn clique_percolation_finds_the_known_communities_of_karate() {
    let folder = Folder::new();
    assert_eq!(
        sizes(&folder, "clique-percolation karate.edges"),
        [25, 6, 3]
    );
    assert_eq!(
        sizes(&folder, "clique-percolation karate.edges -k 4"),
        [6, 4, 4]
    );
    let whole = sizes(
        &folder,
        "clique-percolation karate.edges -k 4 --merge --orphans",
    );
    assert!(whole.iter().sum::<usize>() >= 34, "{whole:?}");
}

#[test]
fn local_searches_cover_every_node_unless_raw() {
    let folder = Folder::new();
    let unassigned = |arguments: &str| {
        folder.succeed(&format!(
            "detect {arguments} karate.edges --stats stats.json"
        ));
        let stats: serde_json::Value = serde_json::from_str(&folder.read("stats.json")).unwrap();
        stats["unassigned"].as_u64().unwrap()
    };
    assert_eq!((unassigned("oca"), unassigned("lfk")), (0, 0));
    assert!(unassigned("oca --raw") > 0 && unassigned("oca --no-orphans") > 0);
}

#[test]
fn alpha_sets_the_resolution() {
    let folder = Folder::new();
    let count = |alpha| sizes(&folder, &format!("lfk karate.edges --alpha {alpha}")).len();
    assert!(count(0.5) < count(1.5));
}

#[test]
fn around_takes_and_prints_labels() {
    let folder = Folder::new();
    folder.write(
        "two.edges",
        "a b\nb c\na c\nc x\nx y\ny z\nx z\nx w\ny w\nz w\n",
    );
    for method in ["oca", "lfk"] {
        let found = folder.succeed(&format!("detect {method} two.edges --around y --around z"));
        let mut rows: Vec<&str> = found.lines().skip(1).collect();
        rows.sort_unstable();
        assert_eq!(rows, ["w,0", "x,0", "y,0", "z,0"], "{method}");
        folder.fail(
            &format!("detect {method} two.edges --around q"),
            1,
            &["\"q\""],
        );
    }
}

#[test]
fn refusals_name_the_flag() {
    let folder = Folder::new();
    for (arguments, status, flag) in [
        ("oca --cosine 1", 2, "--cosine"),
        ("oca --patience 0", 2, "--patience"),
        ("oca --raw --similarity 0.9", 2, "--raw"),
        ("lfk --alpha 0", 2, "--alpha"),
        ("lfk --max-covered 2", 2, "--max-covered"),
        ("clique-percolation -k 1", 2, "-k"),
        ("clique-percolation --overlap-ratio 0", 2, "--overlap-ratio"),
        ("clique-percolation --max-work 10", 1, "--max-work"),
    ] {
        folder.fail(&format!("detect {arguments} karate.edges"), status, &[flag]);
    }
}
