//! Tests of `sodality plot`.

use crate::support::Folder;

fn count(svg: &str, class: &str) -> usize {
    svg.matches(&format!(r#"class="{class}""#)).count()
}

fn triangles() -> Folder {
    let folder = Folder::new();
    folder.write("g.edges", "a b\nb c\na c\nc d\nd e\nc e\n");
    folder.write(
        "cover.csv",
        "node,community\na,left\nb,left\nc,left\nc,right\nd,right\ne,right\n",
    );
    folder
}

#[test]
fn a_cover_is_drawn_under_its_own_names() {
    let folder = triangles();
    folder.write("seeds.csv", "node,community\na,left\n");
    assert_eq!(
        folder.succeed("plot g.edges cover.csv --seeds seeds.csv --title A&B -o p.svg"),
        ""
    );
    let svg = folder.read("p.svg");
    assert_eq!(
        ["node", "community", "slice", "seed"].map(|class| count(&svg, class)),
        [5, 2, 2, 1]
    );
    assert!(svg.contains("<title>c: left, right</title>") && svg.contains(">A&amp;B<"));
}

#[test]
fn affinities_become_pies() {
    let folder = triangles();
    folder.write(
        "f.csv",
        "node,community,affinity\na,x,1\nb,x,0.75\nb,y,0.25\ne,y,1\n",
    );
    let svg = folder.succeed("plot g.edges f.csv");
    assert!(
        svg.contains("<title>b: x 75%, y 25%</title>") && svg.contains("2 nodes in no community")
    );
}

#[test]
fn a_large_graph_becomes_the_graph_of_its_communities() {
    let folder = Folder::new();
    folder
        .succeed("generate ring-of-cliques --cliques 800 --clique-size 4 -o g.edges --truth t.csv");
    let svg = folder.succeed("plot g.edges t.csv --max-communities 20");
    assert_eq!((count(&svg, "node"), count(&svg, "community")), (0, 20));
}

#[test]
fn nested_communities_become_a_dendrogram() {
    let folder = triangles();
    folder.write(
        "tree.csv",
        "node,community\na,0\nb,0\nd,1\ne,1\na,2\nb,2\nc,2\n",
    );
    let svg = folder.succeed("plot g.edges tree.csv --dendrogram --communities 2");
    assert_eq!((count(&svg, "leaf"), count(&svg, "merge")), (5, 3));
}

#[test]
fn mistakes_are_named_and_nothing_is_written() {
    let folder = triangles();
    folder.fail(
        "plot g.edges cover.csv --dendrogram -o p.svg",
        1,
        &["left", "right", "--dendrogram"],
    );
    folder.fail(
        "plot g.edges cover.csv --max-nodes 99999 -o p.svg",
        2,
        &["--max-nodes", "20000"],
    );
    folder.fail("plot g.edges cover.csv -o p.png", 2, &["SVG"]);
    folder.fail("plot g.edges karate.seeds -o p.svg", 1, &["karate.seeds"]);
    assert!(!folder.has("p.svg") && !folder.has("p.png"));
}
