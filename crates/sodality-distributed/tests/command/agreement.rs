//! A file means what it does on one machine, also in the lines that no layout was found from.

use sodality_distributed::{EdgeFiles, Error, ErrorKind, Leiden, Report};
use sodality_io::read_graph;
use sodality_metrics::modularity;

use crate::support::Site;

/// More rows than a layout is found from. `A` and `B` stand for the ends, and `W` for a digit.
fn path(row: &str) -> String {
    let row = |node: usize| {
        (row.replace('A', &node.to_string()))
            .replace('B', &(node + 1).to_string())
            .replace('W', &(1 + node % 5).to_string())
    };
    (1..2200).map(|node| row(node) + "\n").collect()
}

fn detect(site: &Site, input: &str) -> Result<Report, Error> {
    let edges = EdgeFiles::new(site.path(input));
    Leiden::new().detect(&edges, site.path("found"), site.hosts(1).threads(3))
}

#[test]
fn late_rows_are_read_as_on_one_machine() {
    let licence = "# a long licence\n".repeat(2100) + "src,dst\n";
    let (quoted, named) = ("\"from\",\"to\"\n", "src,dst,weight\n");
    for (top, row, end) in [
        ("", "A,B", "\u{feff}5,9\n\u{200b}6,9\n"),
        ("\u{feff}src,dst\n", "A,B", "\u{feff}src,dst\n7,99\n"),
        ("src,dst\n", "nA,nB", "src, dst\n,\n"),
        ("", "A,B", "5,9\x1a"),
        ("", "A,B", "5,9\r\n\x1a"),
        ("", "A,B", "1e+05,5\n100000,7\n"),
        ("", "A,B", "7.0,900\n"),
        ("", "A,B", "1e+05,5\n\"1e+06\",7\n"),
        ("src,dst\n", "A,B.0", ""),
        (quoted, "\"nA\",\"nB\"", "\"n1\",NA\n\"lone\",NA\n"),
        ("src,dst\n", "A,B", "5,#N/A\n#N/A,77777\n88888,\n"),
        ("", "A,B", "5,NA\n900,NA\n"),
        (named, "A,B,W", "5,900,NA\n6,800\n"),
        ("", "A B", "5 9;\n6, 9\n(0, 1) (0, 2)\n"),
        ("", "A\tB", "5 900\t7\n6\t\t900\n"),
        ("", "A B {}", "5 900 {'weight': 50}\n"),
        ("src;dst;weight\n", "A;B;W,5", ""),
        ("My graph\nsrc,dst\n", "A,B", ""),
        ("sep=;\n", "A;B", ""),
        (&licence, "A,B", ""),
    ] {
        let site = Site::new();
        site.write("edges", format!("{top}{}{end}", path(row)));
        let report = detect(&site, "edges").unwrap_or_else(|error| panic!("{row} {end}: {error}"));
        let rows = site.rows("found");
        let (network, found) = site.read("edges", &rows);
        let graph = network.graph();
        let counts = [graph.node_count(), graph.edge_count()].map(|count| count as u64);
        assert_eq!(
            [report.node_count, report.edge_count],
            counts,
            "{row} {end}"
        );
        assert_eq!(found.unassigned().count(), 0, "{row} {end}");
        let difference = report.objective.unwrap() - modularity(graph, &found).unwrap();
        assert!(difference.abs() < 1e-6, "{row} {end}");
    }
}

#[test]
fn what_one_machine_doubts_is_refused() {
    for (top, row, end, flag) in [
        ("src;dst;weight\n", "A;B;W", "5;900;1.234\n", "decimal-mark"),
        ("1 9 1.234\n", "A B W", "5 900 2,5\n", "decimal-mark"),
        ("#1st,n900\n", "nA,nB", "n1,#1st\n", "comments"),
        ("", "nA,nB", "n1,\"#a\"\n#a,n900\n", "comments"),
        ("from,to\n", "nA,nB", "from,n5\n", "header"),
        ("2200 2202\n", "A B", "1 3\n1 4\n1 5\n", "header"),
    ] {
        let site = Site::new();
        site.write("edges", format!("{top}{}{end}", path(row)));
        let theirs = read_graph(site.path("edges")).unwrap_err();
        assert_eq!(theirs.option(), Some(&*flag.replace('-', "_")), "{theirs}");
        let ours = detect(&site, "edges").unwrap_err();
        assert_eq!(ours.kind(), ErrorKind::Input);
        assert!(
            ours.to_string().ends_with(&format!("see --{flag}")),
            "{ours}"
        );
    }
}

#[test]
fn a_part_may_repeat_the_header_but_have_no_other() {
    for (top, row, second, edges) in [
        (
            "Calls\nsrc,dst\n",
            "A,B",
            "Calls\nsrc,dst\n1,9\n",
            Some(2200),
        ),
        ("src,dst\n", "nA,nB", "\"src\",\"dst\"\nn1,n9\n", Some(2200)),
        ("src,dst\n", "nA,nB", "n1,n9\n", Some(2200)),
        ("", "nA,nB", "source,target\nn1,n9\n", None),
        (
            "# source target weight\n",
            "A B W",
            "# source target time\n1 9 1700\n",
            None,
        ),
    ] {
        let site = Site::new();
        site.write("parts/0", format!("{top}{}", path(row)));
        site.write("parts/1", second);
        let outcome = detect(&site, "parts").map(|report| report.edge_count);
        assert_eq!(outcome.as_ref().ok(), edges.as_ref(), "{second}");
        let is_named = |error: Error| error.to_string().contains("not that of the first part");
        assert!(outcome.err().is_none_or(is_named), "{second}");
    }
}
