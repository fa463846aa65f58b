//! What is read, and what is refused.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use sodality_metrics::modularity;

use crate::support::{Site, awkward_edge_list, planted};

fn gzip(text: &str) -> Vec<u8> {
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(text.as_bytes()).unwrap();
    packed.finish().unwrap()
}

#[test]
fn a_folder_of_parts_is_the_same_graph_as_one_file() {
    let (site, edges) = (Site::new(), awkward_edge_list(&planted(2000).0));
    site.write("edges", &edges);
    site.write("edges.gz", gzip(&edges));
    let lines = Vec::from_iter(
        edges
            .lines()
            .rev()
            .map(|line| line.replace(' ', ",") + "\n"),
    );
    for (number, lines) in lines.chunks(5000).enumerate() {
        let text = format!("src,dst,weight\n{}", lines.concat());
        let name = format!("parts/day={}/part-{number:05}-c000.csv", number % 2);
        match number % 3 {
            0 => site.write(&(name + ".gz"), gzip(&text)),
            _ => site.write(&name, text),
        }
    }
    site.write("parts/day=0/part-0.csv", "src,dst,weight\n");
    site.write("parts/day=0/part-00.csv", "");
    site.write("parts/_SUCCESS", "");
    site.write("parts/.part-0.csv.crc", [0, 255, 1]);
    let rows = |input| {
        site.run(&format!("leiden {input} --local 3 --gather-below 500"))
            .0
    };
    let expected = rows("edges");
    assert!(rows("edges.gz") == expected);
    assert!(rows("parts") == expected);
}

#[test]
fn labels_and_weights_are_those_of_the_single_machine_reader() {
    let late_weight = format!("when,src,dst,weight\n{}x,1,2,40\nx,2,9,0\n", {
        String::from_iter((0..2500).map(|node| format!("x,{node},{},1\n", (node + 1) % 2500)))
    });
    for text in [
        "18446744073709551615 9223372036854775808\n9223372036854775808 -5\n007 7\n7 18446744073709551616\n0 -5",
        "\u{feff}source;target\r\n\"Fox; Jo\";Amy\r\n\r\nAmy;\"say \"\"hi\"\"\"\r\nZoë;東京\r\n'@jo;Amy\r\n",
        "# a comment\nNew York\tBoston\t2.5\nBoston\tSalem\t1e-3\nSalem\tSalem\t4\nBoston\tNew York\t1\n",
        "1 2\n2 1\n2   3\n3\t4 # a remark\n4 5\n",
        "1 2 1e300\n2 3 1e299\n3 4 1e-300\n4 5 1e300\n",
        &late_weight,
    ] {
        let site = Site::new();
        site.write("edges", text);
        let (rows, stats) = site.run("leiden edges --local 3 --gather-below 0");
        let (network, found) = site.read("edges", &rows);
        let graph = network.graph();
        assert_eq!(found.unassigned().count(), 0, "{rows}");
        assert_eq!(stats["nodes"], graph.node_count());
        assert_eq!(stats["edges"], graph.edge_count());
        let expected = modularity(graph, &found).unwrap();
        assert!(
            (stats["objective"].as_f64().unwrap() - expected).abs() < 1e-6,
            "{rows}"
        );
    }
}

#[test]
fn a_graph_may_have_no_edges() {
    for text in ["", "src,dst\n"] {
        let site = Site::new();
        site.write("edges", text);
        assert_eq!(site.run("leiden edges --local 2").0, "node,community\n");
    }
}

#[test]
fn columns_can_be_stated() {
    let site = Site::new();
    site.write("edges", "a,b,c,d\n5,x,y,1\n1,y,z,9\n5,z,w,1\n");
    let rows = |flags| {
        site.run(&format!(
            "leiden edges --local 2 --header yes --source-column b --target-column 3 {flags}"
        ))
    };
    assert_eq!(rows("--weight-column a").1["communities"], 2);
    assert_eq!(rows("--weight-column d").1["communities"], 1);
}

#[test]
fn what_cannot_be_read_in_shares_is_refused() {
    let long = String::from_iter((0..3000).map(|node| format!("{node},{}\n", node + 1)));
    let packed = gzip(&long);
    for (second, cause) in [
        (&b"1,2\n3\n"[..], "part-1, line 2: an edge needs a node"),
        (b"1,2\n3,4,-1\n", "part-1, line 2: edge 3-4 has weight -1"),
        (b"1,2\n3,4,nan\n", "part-1, line 2: edge 3-4 has weight nan"),
        (b"1,2\n3,4,5,6\n", "part-1, line 2: the row has 4 fields"),
        (b"1,2\n\"3\n4\",5\n", "part-1, line 2: a quotation mark"),
        (b"1,2\n\xff,3\n", "part-1, line 2: this is not UTF-8"),
        (
            b"1,2\n3,4\0\0\n",
            "part-1, line 2: the line holds binary data",
        ),
        (
            b"1,2\r3,4\r",
            "part-1, line 1: the line holds a lone carriage",
        ),
        (b"dst,src\n1,2\n", "part-1, line 1: `dst,src` is a header"),
        (b"1,#rust\n#rust,2\n", "see --comments"),
        (&packed[..packed.len() / 2], "part-1: "),
    ] {
        let site = Site::new();
        site.write("parts/part-0", &long);
        site.write("parts/part-1", second);
        site.start("leiden parts -o found --local 2")
            .fails_naming(cause);
        assert!(!site.path("found/_SUCCESS").exists());
    }
    let site = Site::new();
    site.write("early", "1 2\n2 3\n3 4 five\n4 5\n");
    site.write(
        "matrix",
        "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n2 3 1\n",
    );
    site.write("sides", "% bip unweighted\n1 1\n1 2\n");
    site.write("lists.adjlist", "1 2 3\n2 3 4\n");
    for (input, cause) in [
        ("sides", "bipartite"),
        ("lists.adjlist", "only an edge list"),
        ("early", "early, line 3"),
        ("matrix", "Matrix Market"),
        ("absent", "cannot read absent"),
    ] {
        site.start(&format!("leiden {input} -o found --local 2"))
            .fails_naming(cause);
    }
}
