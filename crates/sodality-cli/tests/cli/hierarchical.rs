//! The hierarchical methods, and the flags that they share.

use std::collections::BTreeSet;

use crate::support::Folder;

const METHODS: [&str; 4] = ["stable-hierarchy", "girvan-newman", "radicchi", "walktrap"];

fn community_count(csv: &str) -> usize {
    let communities = csv
        .lines()
        .skip(1)
        .map(|row| row.split_once(',').unwrap().1);
    communities.collect::<BTreeSet<_>>().len()
}

#[test]
fn the_default_cut_has_the_highest_modularity() {
    let folder = Folder::new();
    for (method, expected) in [
        ("girvan-newman", 0.4013),
        ("walktrap", 0.3532),
        ("walktrap --exact", 0.4198),
    ] {
        folder.succeed(&format!("detect {method} karate.edges -o found.csv"));
        let modularity = folder.json("score karate.edges found.csv --json")["modularity"].as_f64();
        assert!(
            (modularity.unwrap() - expected).abs() < 5e-5,
            "{method}: {modularity:?}"
        );
    }
}

#[test]
fn other_cuts_and_all_levels_can_be_printed() {
    let folder = Folder::new();
    for method in METHODS {
        let halves = folder.succeed(&format!("detect {method} karate.edges --communities 2"));
        assert_eq!(
            (community_count(&halves), halves.lines().count()),
            (2, 35),
            "{method}"
        );
        folder.fail(
            &format!("detect {method} karate.edges --communities 35"),
            1,
            &["from 1 to 34"],
        );
    }
    assert_eq!(
        community_count(&folder.succeed("detect walktrap karate.edges --all-levels")),
        33
    );
}

#[test]
fn flags_reach_the_detectors() {
    let folder = Folder::new();
    for (method, flags) in [
        ("stable-hierarchy", "--noise 0.2"),
        ("stable-hierarchy", "--lifting direct"),
        ("stable-hierarchy", "--diffusion-rate 2"),
        ("radicchi", "--stop strong"),
        ("radicchi", "--stop never"),
        ("walktrap", "--steps 1"),
    ] {
        let run = |flags| {
            folder.succeed(&format!(
                "detect {method} karate.edges --all-levels {flags}"
            ))
        };
        assert_ne!(run(flags), run(""), "{method} {flags}");
    }
}

#[test]
fn girvan_newman_stops_early_unless_the_tree_is_wanted() {
    let folder = Folder::new();
    let removed = |flags: &str| {
        folder.succeed(&format!(
            "detect girvan-newman karate.edges --communities 2 --stats stats.json {flags}"
        ));
        serde_json::from_str::<serde_json::Value>(&folder.read("stats.json")).unwrap()["iterations"]
            .as_u64()
    };
    assert_eq!(
        (removed(""), removed("--newick tree.nwk")),
        (Some(11), Some(78))
    );
}

#[test]
fn the_tree_is_exported_under_the_labels_of_the_file() {
    let folder = Folder::new();
    folder.write("names.edges", "ann bo_b\nbo_b cy\n");
    folder.succeed("detect girvan-newman names.edges --newick tree.nwk --linkage tree.txt");
    assert_eq!(folder.read("tree.nwk"), "(ann:2,('bo_b':1,cy:1):1);\n");
    assert_eq!(
        folder.read("tree.txt"),
        "# [\"ann\",\"bo_b\",\"cy\"]\n1 2 1.0 2\n0 3 2.0 3\n"
    );
}

#[test]
fn limits_and_bad_values_name_their_flags() {
    let folder = Folder::new();
    for (method, flag) in
        METHODS
            .into_iter()
            .zip(["--max-nodes", "--max-edges", "--max-edges", "--max-nodes"])
    {
        folder.fail(
            &format!("detect {method} karate.edges {flag} 10"),
            1,
            &[flag, "Leiden"],
        );
    }
    folder.fail(
        "detect stable-hierarchy karate.edges --noise -1",
        2,
        &["--noise"],
    );
    folder.fail("detect walktrap karate.edges --steps 0", 2, &["--steps"]);
}
