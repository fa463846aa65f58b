//! `detect seeded` and `suggest-seeds`.

use crate::support::Folder;

const KARATE: &str = "detect seeded karate.edges --seeds karate.seeds";

/// Figure 3 of Dreier (2014), beside a component that has no seed.
fn figure() -> Folder {
    let folder = Folder::new();
    folder.write("g", "s1 a\na v\nv b\nv c\nb s2\nc s2\nx y\n");
    folder.write("s", "s1 left\ns2 right\n");
    folder
}

#[test]
fn every_solver_finds_the_split_of_the_karate_club() {
    let folder = Folder::new();
    let instructors = [1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 13, 14, 17, 18, 20, 22];
    let side = |member| {
        format!(
            "{member},{}",
            if instructors.contains(&member) {
                "instructor"
            } else {
                "president"
            }
        )
    };
    for solver in [
        "auto",
        "cholesky",
        "cg",
        "approx-cholesky",
        "multilevel",
        "local",
    ] {
        let found = folder.succeed(&format!("{KARATE} --solver {solver} --threads 3"));
        assert_eq!(
            (found.lines().next(), found.lines().count()),
            (Some("node,community"), 35)
        );
        assert!(
            (1..=34).all(|member| found.lines().any(|row| row == side(member))),
            "{solver}: {found}"
        );
    }
}

#[test]
fn affinities_statistics_and_unreached_nodes_are_reported() {
    let folder = figure();
    let outcome =
        folder.run("detect seeded g --seeds s --affinities a.csv --stats stats.json -o found.csv");
    assert!(
        outcome.status == Some(0)
            && outcome.stdout.is_empty()
            && outcome.stderr.contains("unreached")
    );
    assert!(outcome.stderr.contains("x, y") && !folder.read("found.csv").contains("x,"));
    let table = folder.read("a.csv");
    let third: f64 = table
        .lines()
        .find_map(|row| row.strip_prefix("v,left,"))
        .unwrap()
        .parse()
        .unwrap();
    assert!(table.starts_with("node,community,affinity\n") && (third - 1.0 / 3.0).abs() < 1e-6);
    let stats: serde_json::Value = serde_json::from_str(&folder.read("stats.json")).unwrap();
    assert!(stats["read_seconds"].is_f64() && stats["detect_seconds"].is_f64());
    assert!(stats["unassigned"] == 2 && stats["residual"].as_f64().unwrap() <= 1e-8);
    folder.succeed("detect seeded g --seeds s --affinities top.csv --keep-top 1");
    assert_eq!(folder.read("top.csv").lines().count(), 1 + 6);
}

#[test]
fn confidence_falls_away_from_the_seeds() {
    let folder = figure();
    folder.succeed("detect seeded g --seeds s --assign argmax --confidence c.csv");
    let rows = folder.read("c.csv");
    let of = |node: &str| {
        rows.lines()
            .find_map(|row| row.strip_prefix(node))
            .unwrap()
            .parse::<f64>()
            .unwrap()
    };
    assert!(rows.starts_with("node,confidence\n") && of("s1,") == 1.0 && of("x,") == 0.0);
    assert!((of("b,") - 2.0 / 3.0).abs() < 1e-6 && (of("v,") - 1.0 / 3.0).abs() < 1e-6);
}

#[test]
fn probabilities_come_with_the_same_communities_and_read_back() {
    let folder = Folder::new();
    let plain = folder.succeed(KARATE);
    assert_eq!(
        folder.succeed(&format!("{KARATE} --assign auto --affinities a.csv")),
        plain
    );
    let outcome = folder.run(&format!(
        "{KARATE} --probabilities p.csv --confidence c.csv --affinities a.csv"
    ));
    assert!(
        outcome.stdout == plain && outcome.stderr.contains("rough guide"),
        "{outcome:?}"
    );
    let table = folder.read("p.csv");
    assert!(
        table.starts_with("node,community,probability\n") && table.contains("\n1,instructor,1")
    );
    for (row, found) in table.lines().zip(plain.lines()).skip(1) {
        let (membership, probability) = row.rsplit_once(',').unwrap();
        assert!(membership == found && (0.0..=1.0).contains(&probability.parse::<f64>().unwrap()));
    }
    assert_eq!(
        [&table, &folder.read("c.csv")].map(|text| text.lines().count()),
        [35; 2]
    );
    folder.succeed(&format!("{KARATE} --probabilities p.json"));
    assert!(folder.read("p.json").contains("\"probabilities\": ["));
    for file in ["p.csv", "p.json"] {
        folder.succeed(&format!(
            "detect seeded karate.edges --seeds {file} --affinities back.csv"
        ));
        assert_eq!(
            folder.read("back.csv"),
            table.replace("probability", "affinity")
        );
    }
    folder.fail(
        &format!("{KARATE} --probabilities same -o same"),
        2,
        &["same"],
    );
}

#[test]
fn known_sizes_are_given_by_name() {
    let folder = Folder::new();
    folder.write(
        "g",
        String::from_iter((1..40).map(|node| format!("{} {node}\n", node - 1))),
    );
    folder.write("s", "0 x=1\n39 y\n");
    let command = "detect seeded g --seeds s --community-size";
    let found = folder.succeed(&format!("{command} y=1 --community-size x=1=3"));
    assert!(found.matches(",y").count().abs_diff(10) <= 2, "{found}");
    for (rest, word) in [
        ("y=1", "x=1"),
        ("z=1", "\"z\""),
        ("y=1 --community-size y=2", "twice"),
        ("y=0", "above 0"),
        ("y", "NAME=SIZE"),
        ("y=1 --refine", "--assign auto"),
    ] {
        folder.fail(&format!("{command} {rest}"), 2, &[word]);
    }
}

#[test]
fn a_node_between_two_communities_can_join_both() {
    let found = Folder::new().succeed(&format!("{KARATE} --overlapping"));
    assert!(found.contains("\n2,instructor") && !found.contains("\n2,president"));
    let folder = figure();
    folder.write("s", "s1 left\ns1 right\ns2 right\n");
    let found = folder.succeed("detect seeded g --seeds s --overlapping");
    assert!(found.contains("s1,left") && found.contains("s1,right"));
}

#[test]
fn bad_seeds_and_flags_are_named_and_nothing_is_written() {
    let folder = figure();
    for (seeds, word) in [
        ("", "seed"),
        ("nobody left\n", "nobody"),
        ("s1 left 1.5\n", "1.5"),
        ("s1 left 0.5\ns1 left 0.7\n", "s1"),
    ] {
        folder.write("bad.seeds", seeds);
        folder.fail("detect seeded g --seeds bad.seeds -o out.csv", 1, &[word]);
    }
    folder.fail(
        "detect seeded g --seeds s --tolerance 2 -o out.csv",
        2,
        &["--tolerance"],
    );
    folder.fail(
        "detect seeded g --seeds s --affinities out.csv --max-memory 10",
        1,
        &["--max-memory", "--keep-top", "--solver local"],
    );
    folder.fail(
        &format!("{KARATE} --solver cg --max-iterations 2 -o out.csv"),
        1,
        &["residual"],
    );
    assert!(!folder.has("out.csv"));
}

#[test]
fn suggestions_skip_what_is_labelled() {
    let folder = Folder::new();
    let (first, sides) = (
        folder.succeed("suggest-seeds karate.edges --count 2"),
        folder.succeed(KARATE),
    );
    let side = |node: &str| {
        sides
            .lines()
            .find_map(|row| row.strip_prefix(node)?.strip_prefix(','))
    };
    let mut found: Vec<_> = first.lines().filter_map(side).collect();
    found.sort_unstable();
    assert_eq!(found, ["community", "instructor", "president"]);
    let next = folder.succeed("suggest-seeds karate.edges --count 32 --seeds karate.seeds");
    assert!(next.lines().count() == 33 && !next.lines().any(|row| row == "1" || row == "34"));
    folder.fail(
        "suggest-seeds karate.edges --count 35",
        2,
        &["--count", "34"],
    );
}
