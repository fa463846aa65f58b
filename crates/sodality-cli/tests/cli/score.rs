//! Tests of `sodality score`.

use serde_json::Value;

use crate::support::Folder;

/// Two triangles, 1-2-3 and 4-5-6, joined by the edge 3-4.
fn triangles() -> Folder {
    let folder = Folder::new();
    folder.write("g.edges", "1 2\n2 3\n1 3\n3 4\n4 5\n5 6\n4 6\n");
    write_rows(&folder, "split.csv", "1,a 2,a 3,a 4,b 5,b 6,b");
    folder
}

fn write_rows(folder: &Folder, name: &str, rows: &str) {
    let rows = rows.replace(' ', "\n");
    folder.write(name, format!("node,community\n{rows}\n"));
}

#[track_caller]
fn assert_scores(scores: &Value, expected: &[(&str, f64)], absent: &[&str]) {
    for (key, value) in expected {
        let found = scores[key].as_f64().unwrap_or(f64::NAN);
        assert!((found - value).abs() < 1e-12, "{key} in {scores:#}");
    }
    for key in absent {
        assert!(scores.get(key).is_none(), "{key} in {scores:#}");
    }
}

#[test]
fn a_result_alone_gets_its_qualities() {
    let folder = triangles();
    let expected = [
        ("modularity", 5.0 / 14.0),
        ("coverage", 6.0 / 7.0),
        ("cut_size", 1.0),
        ("mean_conductance", 1.0 / 7.0),
        ("strong_communities", 2.0),
    ];
    let scores = folder.json("score g.edges split.csv --json");
    assert_scores(&scores, &expected, &["nmi", "theta", "constant_potts"]);

    let scores = folder.json("score g.edges split.csv --resolution 0.5 --json");
    let expected = [("modularity", 17.0 / 28.0), ("constant_potts", 3.0)];
    assert_scores(&scores, &expected, &[]);
}

#[test]
fn a_result_that_is_the_truth_scores_full_marks() {
    let scores = triangles().json("score g.edges split.csv --truth split.csv --json");
    let ones = "nmi ami ari onmi_lfk onmi_max omega theta f1 one_sided_f1 fraction_correct";
    let ones = ones.split(' ').map(|key| (key, 1.0));
    let zeros = [("recovery_error", 0.0), ("variation_of_information", 0.0)];
    assert_scores(&scores, &ones.chain(zeros).collect::<Vec<_>>(), &[]);
}

#[test]
fn overlap_leaves_out_the_metrics_of_partitions() {
    let folder = triangles();
    write_rows(&folder, "cover.csv", "1,a 2,a 3,a 3,b 4,b 5,b 6,b");
    let scores = folder.json("score g.edges cover.csv --truth split.csv --json");
    let expected = [
        ("coverage", 1.0),
        ("theta", 7.0 / 8.0),
        ("recovery_error", 1.0 / 12.0),
    ];
    let absent = ["modularity", "nmi", "ari", "fraction_correct"];
    assert_scores(&scores, &expected, &absent);
}

#[test]
fn fraction_correct_matches_communities_by_name() {
    let folder = triangles();
    let command = "score g.edges found.csv --truth split.csv --json";
    write_rows(&folder, "found.csv", "1,c 2,c 3,b 4,b 5,b 6,b");
    assert_scores(&folder.json(command), &[("fraction_correct", 0.5)], &[]);
    write_rows(&folder, "found.csv", "1,x 2,x 3,x 4,y 5,y 6,y");
    assert_scores(&folder.json(command), &[], &["fraction_correct"]);
}

#[test]
fn a_partial_truth_is_compared_where_it_has_labels() {
    let folder = triangles();
    write_rows(&folder, "some.csv", "1,a 2,a 5,b 6,b");
    let command = "score g.edges split.csv --truth some.csv --json";
    let expected = [("labelled_nodes", 4.0), ("nmi", 1.0), ("theta", 2.0 / 3.0)];
    assert_scores(&folder.json(command), &expected, &[]);
    let scores = folder.json(&format!("{command} --labelled-only"));
    assert_scores(&scores, &[("theta", 1.0), ("omega", 1.0)], &[]);
}

#[test]
fn the_normalisation_can_be_chosen() {
    let folder = triangles();
    write_rows(&folder, "fine.csv", "1,1 2,2 3,3 4,4 5,5 6,6");
    for (name, nmi) in [("min", 1.0), ("max", 2f64.log(6.0))] {
        let command = "score g.edges fine.csv --truth split.csv --json --normalization";
        let scores = folder.json(&format!("{command} {name}"));
        assert_scores(&scores, &[("nmi", nmi)], &[]);
    }
}

#[test]
fn each_community_can_be_listed() {
    let folder = triangles();
    let scores = folder.json("score g.edges split.csv --per-community --json");
    let second = &scores["per_community"][1];
    assert_eq!(second["community"], "b");
    assert_scores(second, &[("size", 3.0), ("density", 1.0)], &[]);

    let text = folder.succeed("score g.edges split.csv --per-community");
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains(" modularity 0.357143 "), "{text}");
    assert!(words.ends_with("b 3 3 1 0.142857 1 true true"), "{text}");
}

#[test]
fn an_undefined_metric_is_left_out_with_its_reason() {
    let folder = Folder::new();
    folder.write("g.edges", "1 2 0\n2 3 0\n");
    write_rows(&folder, "found.csv", "1,a 2,a 3,b");
    let outcome = folder.run("score g.edges found.csv --json");
    assert!(outcome.stderr.contains("modularity is undefined"));
    let scores = serde_json::from_str(&outcome.stdout).unwrap();
    assert_scores(&scores, &[("cut_size", 0.0)], &["modularity", "coverage"]);
}

#[test]
fn bad_input_and_usage_are_refused() {
    let folder = triangles();
    write_rows(&folder, "foreign.csv", "77,a 78,b");
    folder.fail("score g.edges foreign.csv", 1, &["77"]);
    for (flags, status, word) in [
        ("--truth foreign.csv", 1, "node"),
        ("--truth-attribute colour", 1, "colour"),
        ("--truth split.csv --truth-attribute a", 2, "--truth"),
        ("--labelled-only", 2, "--truth"),
        ("--resolution -1", 2, "at least 0"),
    ] {
        folder.fail(&format!("score g.edges split.csv {flags}"), status, &[word]);
    }
}
