//! Node-link JSON, GDF and TGF; what real programs put in the other formats; and files that are not read.

use sodality_graph::MergeRule;
use sodality_io::ReadErrorKind::{Conflict, InvalidWeight, LimitExceeded, Malformed, UnknownNode};
use sodality_io::{GraphReader, InputFormat, read_graph};

use crate::support::{
    all_give, check_error, edges, labels, notes, read, read_with, refused, saved_as, savings,
};

const JSON: &str = r#"{"directed": true, "graph": {"nodes": 3},
 "edges": [{"weight": 2.5, "source": "Zoë", "target": "b"}, {"source": "b", "target": "c"}],
 "nodes": [{"id": "Zo\u00eb", "team": "red", "x": NaN}, {"id": "b", "at": [1, {"y": null}]}, {"id": "c"}]}
"#;
const GDF: &str = "nodedef> name VARCHAR,label VARCHAR,team VARCHAR default red,color VARCHAR\n\
    s1,'Zoë',,'1,2,3'\ns2,\"b\",blue\ns3, c\n\
    edgedef> node1 VARCHAR,node2 VARCHAR,weight DOUBLE default 2.5,directed BOOLEAN\ns1,s2,,true\ns2,s3,1\n";
const TGF: &str = "1 Zoë\n2 b\nc\n#\n1 2 2.5\n2 c knows well\n";

#[test]
fn each_is_recognised_however_it_is_saved() {
    for (text, format) in [
        (JSON, InputFormat::Json),
        (GDF, InputFormat::Gdf),
        (TGF, InputFormat::Tgf),
    ] {
        for network in savings(text).into_iter().map(read) {
            assert_eq!(
                (network.report().format, &*edges(&network)),
                (format, "Zoë-b:2.5 b-c")
            );
        }
    }
    for network in [JSON, GDF].map(read) {
        assert!(network.report().symmetrized && network.attribute("team", 0) == Some("red"));
    }
}

#[test]
fn json_as_networkx_d3_and_cytoscape_write_it() {
    all_give(
        "a-b:2",
        &[
            r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1, "value": 2}]}"#,
            r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "a", "target": "b", "value": 2}]}"#,
            r#"{"links": [{"source": 1, "target": 0, "weight": 2}], "nodes": [{"id": "a"}, {"id": "b"}]}"#,
            r#"{"nodes": ["a", "b"], "links": [{"source": {"index": 0, "id": "a"}, "target": {"id": "b"}, "value": 2}]}"#,
            r#"{"data": [], "elements": {"nodes": [{"data": {"id": "7", "name": "a"}}, {"data": {"id": "9", "name": "b"}}],
                "edges": [{"data": {"id": "3", "source": 7, "target": 9, "weight": 2}}]}}"#,
            r#"[{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"source": "a", "target": "b", "weight": "2"}}]"#,
            r#"{"graph": {"nodes": {"a": {}, "b": {}}, "edges": [["a", "b", {"weight": 2}]]}}"#,
            r#"{"adjacency": [[{"id": "b", "weight": 2}], [{"id": "a", "weight": 2}]], "nodes": [{"id": "a"}, {"id": "b"}]}"#,
            "{\"from\": \"a\", \"to\": \"b\", \"weight\": 1}\n{\"from\": \"b\", \"to\": \"a\", \"weight\": 1}\n",
        ],
    );
    all_give(
        "(0, 1)-(1, 'x')",
        &[r#"{"nodes": [{"id": [0, 1]}], "edges": [{"source": [0, 1], "target": [1, "x"]}]}"#],
    );
    let chosen = GraphReader::new()
        .source_column("u")
        .target_column("v")
        .weight_column("n");
    assert_eq!(
        edges(&read_with(chosen, r#"[{"u": 1, "v": 2, "n": 3}]"#)),
        "1-2:3"
    );
}

#[test]
fn faults_of_json_and_gdf() {
    let forced = GraphReader::new().format(InputFormat::Json);
    assert!(
        (0..JSON.trim_end().len()).all(|length| forced.read(&JSON.as_bytes()[..length]).is_err())
    );
    refused(
        "{\"links\": [\n{\"source\": 1}]}",
        Malformed,
        &["line 2", "`target`"],
    );
    refused(r#"{"links": [[1, 2] [2, 3]]}"#, Malformed, &["comma"]);
    refused(r#"{"links": [[1, 2, NaN]]}"#, InvalidWeight, &["edge 1-2"]);
    refused(r#"{"nodes": [1, 1], "links": []}"#, Conflict, &["`1`"]);
    refused(
        r#"{"nodes": [{"name": "a"}], "links": [[0, 1]]}"#,
        UnknownNode,
        &[],
    );
    refused(
        format!("{{\"a\": {}", "[".repeat(100_000)),
        LimitExceeded,
        &["max_nesting"],
    );
    refused(
        "nodedef>name,label\na,Fox, George\n",
        Malformed,
        &["line 2", "quotes"],
    );
    assert_eq!(
        labels(&read("nodedef>name\n't Hooft\n'O'Neil, J'\n'it''s'\n")),
        "'t Hooft O'Neil, J it's"
    );
}

#[test]
fn gml_ids_are_integers_and_may_be_absent() {
    let network = read(
        r#"graph [ node [ id 01 label "a" ] node [ label "lone" ] node [ id 2 label "b" ]
           edge [ source 1 target +002 weight NP.FLOAT64(2.5) ] ]"#,
    );
    assert_eq!(
        (&*labels(&network), &*edges(&network)),
        ("a lone b", "a-b:2.5")
    );
    assert_eq!(labels(&read("graph [ node [ id 1 ] node [ ] ]")), "1 1_");
    refused(
        "graph [ node [ id 01 ] node [ id 001 ] edge [ source 1 target 1 ] ]",
        UnknownNode,
        &["`1`"],
    );
}

#[test]
fn yed_labels_may_hold_their_models() {
    let network = read(
        r#"<graphml><key for="node" id="d" yfiles.type="nodegraphics"/><graph>
        <node id="n0"><data key="d"><y:ShapeNode><y:NodeLabel>ash<y:LabelModel><y:Smart/></y:LabelModel>
            </y:NodeLabel></y:ShapeNode></data></node>
        <node id="n1"><data key="d"><y:NodeLabel hasText="false"/><y:NodeLabel>elm</y:NodeLabel><x:node/></data></node>
        <edge source="n0" target="n1" directed="1"/></graph></graphml>"#,
    );
    assert!(edges(&network) == "ash-elm" && network.report().symmetrized);
}

#[test]
fn numbers_that_might_be_weights_are_pointed_out() {
    for file in [
        r#"<graphml><key for="edge" id="s" attr.name="strength"/><graph><edge source="a" target="b"><data key="s">2</data></edge></graph></graphml>"#,
        r#"graph [ node [ id a ] node [ id b ] edge [ id 0 source a target b strength 2 kind "x" ] ]"#,
        r#"{"links": [{"source": "a", "target": "b", "strength": 2, "key": 0}]}"#,
    ] {
        assert!(
            notes(&read(file)).contains("under `strength`; see the option `weight_column`"),
            "{file}"
        );
        assert_eq!(
            edges(&read_with(
                GraphReader::new().weight_column("strength"),
                file
            )),
            "a-b:2"
        );
    }
}

#[test]
fn gexf_weights_are_of_one_attribute_and_of_all_times() {
    let gexf = |edges: &str| format!("<gexf><graph><edges>{edges}</edges></graph></gexf>");
    let value = |value| {
        format!(r#"<edge source="a" target="b"><attvalue for="value" value="{value}"/></edge>"#)
    };
    let weighted = r#"<edge source="b" target="c" weight="2"/>"#;
    all_give(
        "a-b b-c:2",
        &[
            &gexf(&(value(500) + weighted)),
            &gexf(&(weighted.to_owned() + &value(500))),
            &gexf(&(value(-1) + weighted)),
        ],
    );
    all_give("a-b:500", &[&gexf(&value(500))]);
    refused(gexf(&value(-1)), InvalidWeight, &["edge a-b"]);
    let years = gexf(
        r#"<edge source="a" target="b" weight="9"><attvalue for="weight" value="2" start="2001"/>
           <attvalue for="weight" value="3" timestamp="2003"/><attvalue for="weight" value="0" end="2009"/></edge>"#,
    );
    assert_eq!(edges(&read(&years)), "a-b:5");
    assert_eq!(
        edges(&read_with(
            GraphReader::new().merge_rule(MergeRule::Max),
            years
        )),
        "a-b:3"
    );
}

#[test]
fn a_pajek_project_has_its_parts_in_any_order() {
    let network = read(
        "*Partition side\n*Vertices 2\n5\n6\n*Cluster some\n1\n*Vector other\n*Vertices 1\n0.5\n\
         *Network n\n*Vertices 2\n1 \"a \"x\"\" 0.0 0.0\n*Edges\n3: 1 2 [1-5]\n*Hierarchy h\n1 2\n",
    );
    assert_eq!(
        (&*edges(&network), network.attribute("side", 1)),
        ("2-a \"x\"", Some("6"))
    );
    assert!(notes(&network).contains("skipped `other`"));
}

#[test]
fn a_symmetric_matrix_is_an_undirected_graph() {
    for file in [
        "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 3\n1 2 2\n2 1 2\n",
        "%%MatrixMarket matrix array real general\n2 2\n3\n2\n2\n0\n",
        "*Vertices 2\n*Matrix\n3 2\n2 0\n",
    ] {
        let network = read(file);
        assert_eq!(
            (&*edges(&network), network.report().symmetrized),
            ("1-1:3 1-2:2", false)
        );
    }
}

#[test]
fn a_format_that_is_not_read_is_never_an_edge_list() {
    for (name, text, what) in [
        ("pairs.dot", "a -- b\n", "DOT"),
        ("pairs.DL.gz", "1 2\n", "UCINET"),
        ("sides.clu", "*Vertices 2\n1\n2\n", "partition"),
        ("table.parquet", "PAR1\0\0", "binary table"),
        (
            "flow.txt",
            "c created by igraph\np max 2 1\na 1 2 1\n",
            "DIMACS",
        ),
        (
            "drawn.txt",
            "/* Created by igraph 1.0 */\ngraph {\n0 -- 1;\n}\n",
            "DOT",
        ),
        ("columns.json", r#"{"a": ["b"]}"#, "`links`"),
    ] {
        let outcome = read_graph(saved_as(name, text));
        assert_eq!(outcome.as_ref().unwrap_err().option(), None);
        check_error(outcome, Malformed, &[what]);
    }
}
