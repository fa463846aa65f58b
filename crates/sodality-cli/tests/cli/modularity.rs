//! Tests of the modularity commands.

use serde_json::Value;

use crate::support::Folder;

/// The statistics of a run on the karate club.
fn stats(folder: &Folder, method: &str, flags: &str) -> Value {
    folder.succeed(&format!(
        "detect {method} karate.edges {flags} -o found.csv --stats stats.json"
    ));
    serde_json::from_str(&folder.read("stats.json")).unwrap()
}

#[test]
fn each_method_finds_structure_in_the_karate_club() {
    let folder = Folder::new();
    for (method, flags, least) in [
        ("leiden", "", 0.415),
        ("leiden", "--until-stable --tolerance 0", 0.415),
        ("louvain", "--iterations 3", 0.39),
        ("louvain", "--consensus 10 --threshold 0.6", 0.39),
        ("label-propagation", "--consensus 20", 0.3),
        ("greedy-modularity", "", 0.38),
    ] {
        assert_eq!(stats(&folder, method, flags)["unassigned"], 0);
        let scores = folder.json("score karate.edges found.csv --json");
        assert!(
            scores["modularity"].as_f64().unwrap() > least,
            "{method} {flags}: {scores}"
        );
    }
}

#[test]
fn flags_reach_the_detector() {
    let folder = Folder::new();
    let count = |method, flags| {
        stats(&folder, method, flags)["communities"]
            .as_u64()
            .unwrap()
    };
    assert_eq!(count("leiden", "--resolution 0"), 1);
    assert_eq!(count("louvain", "--objective constant-potts"), 34);
    assert_eq!(count("greedy-modularity", "--communities 7"), 7);
    assert_eq!(count("greedy-modularity", "--all-levels"), 33);
    assert!(count("leiden", "--all-levels") > count("leiden", ""));
    assert_eq!(stats(&folder, "leiden", "--iterations 1")["iterations"], 1);
    assert_eq!(
        stats(&folder, "label-propagation", "--max-iterations 1")["capped"],
        true
    );
    let with_seed = |seed| {
        folder.succeed(&format!(
            "detect label-propagation karate.edges --rng-seed {seed}"
        ))
    };
    assert!((1..5).any(|seed| with_seed(seed) != with_seed(0)));
}

#[test]
fn a_start_that_is_already_best_is_kept() {
    let folder = Folder::new();
    folder.write("square.edges", "a b\nb c\nc d\nd a\n");
    // Below resolution 1 the whole square would be better, and above it both pairings are best.
    for start in ["a,0\nb,0\nc,1\nd,1\n", "a,0\nd,0\nb,1\nc,1\n"] {
        folder.write("start.csv", format!("node,community\n{start}"));
        let found = folder.succeed("detect leiden square.edges --resolution 1.2 --start start.csv");
        assert!(start.lines().all(|row| found.contains(row)), "{found}");
    }
    folder.write("start.csv", "node,community\na,0\na,1\n");
    folder.fail(
        "detect leiden square.edges --start start.csv",
        1,
        &["start.csv", "two communities"],
    );
}

#[test]
fn bad_flags_are_named() {
    let folder = Folder::new();
    for (arguments, flag) in [
        ("leiden --resolution -1", "--resolution"),
        ("louvain --iterations 0", "--iterations"),
        ("leiden --consensus 0", "--consensus"),
        ("leiden --consensus 3 --threshold 2", "--threshold"),
        ("leiden --threshold 0.5", "--consensus"),
        ("label-propagation --max-iterations 0", "--max-iterations"),
    ] {
        folder.fail(&format!("detect {arguments} karate.edges"), 2, &[flag]);
    }
}
