//! Files that have broken other readers, each read under a cap on memory and time.

use crate::support::Folder;

#[test]
fn awkward_files_are_read() {
    let gml = r#"graph [ edge [ source b target a value 2 ] edge [ source b target a value 3 ]
        node [ id a label "A&M" value 1 ] node [ id b label "B" value 0 ] ]"#;
    let cases = [
        (
            "both.txt",
            "# Nodes: 2 Edges: 3\n1\t2\n2\t1\n2\t2\n",
            (2, 2, 2.0),
        ),
        (
            "gaps.txt",
            "3 1000000000000000\n3 2000000000\n",
            (3, 2, 2.0),
        ),
        ("words.gml", gml, (2, 1, 5.0)),
        (
            "bare.net",
            "*vertices 5\n*Arcs :2 \"x\"\n1 2\n*Edgeslist\n3 4 5\n",
            (5, 3, 3.0),
        ),
        ("plain.net", "1 2\n2 3\n", (3, 2, 2.0)),
        ("plain.mtx", "1 2\n2 3\n", (3, 2, 2.0)),
        ("blank.graph", "3 1\n3\n\n1\n", (3, 1, 1.0)),
        (
            "mac.csv",
            "\u{feff}WEIGHT,type,Target,source\r2.5,Undirected,a,b\r",
            (2, 1, 2.5),
        ),
        (
            "times.csv",
            "source,target,timestamp\n1,2,1700000000\n",
            (2, 1, 1.0),
        ),
    ];
    let folder = Folder::new();
    for (name, contents, (nodes, edges, weight)) in cases {
        folder.write(name, contents);
        let outcome = folder.run_capped(&format!("info {name} --json"));
        assert_eq!(outcome.status, Some(0), "{name}: {outcome:?}");
        let info: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
        assert!(
            info["nodes"] == nodes && info["edges"] == edges && info["total_weight"] == weight,
            "{name}: {info}"
        );
    }
}

#[test]
fn a_header_that_promises_billions_of_nodes_is_refused() {
    let cases = [
        ("huge.net", "*Vertices 4000000000\n*Edges\n1 2\n"),
        ("huge.graph", "4000000000 1\n2\n1\n"),
        (
            "huge.mtx",
            "%%MatrixMarket matrix coordinate pattern symmetric\n4000000000 4000000000 1\n2 1\n",
        ),
    ];
    let folder = Folder::new();
    for (name, contents) in cases {
        folder.write(name, contents);
        let outcome = folder.run_capped(&format!("info {name}"));
        assert!(
            outcome.status == Some(1) && outcome.stderr.contains("4000000000"),
            "{name}: {outcome:?}"
        );
    }
}
