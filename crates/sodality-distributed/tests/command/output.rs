//! The folder of a result.

use std::fs;
use std::sync::Arc;

use sodality_distributed::{EdgeFiles, ErrorKind, Leiden};

use crate::support::{Site, files};

const EDGES: &str = "1 2\n2 3\n3 1\n3 4\n4 5\n5 6\n6 4\n";

#[test]
fn a_result_replaces_all_earlier_parts_and_nothing_else() {
    let site = Site::new();
    site.write("edges", EDGES);
    let (rows, _) = site.run("leiden edges --local 4");
    assert_eq!(rows, "node,community\n1,0\n2,0\n3,0\n4,1\n5,1\n6,1\n");
    site.write("found/notes.txt", "mine");
    site.start("leiden edges -o found --local 2 --threads 2")
        .succeeds();
    let names = Vec::from_iter(files(&site.path("found")).into_keys());
    assert_eq!(names, ["_SUCCESS", "notes.txt", "part-0.csv", "part-1.csv"]);
    assert!(!site.path("found/_temporary").exists());
}

#[test]
fn other_data_is_never_overwritten() {
    let site = Site::new();
    site.write("edges/part-0.csv", EDGES);
    site.write("other/part-0.csv", EDGES);
    site.write("busy/_temporary/0/task", "Spark's");
    for (output, cause) in [
        ("busy", "no earlier run left"),
        ("found --stats edges/part-0.csv", "the input"),
        ("found --stats edges/stats.json", "the input"),
        ("found --stats ./found/part-0.csv", "the result goes there"),
        ("found --stats absent/stats.json", "lies in none"),
        ("edges", "the input"),
        ("edges/found", "the input"),
        ("other", "no earlier result"),
    ] {
        site.start(&format!("leiden edges -o {output} --local 2"))
            .fails_naming(cause);
    }
    assert!(!site.path("found").exists());
    assert_eq!(files(&site.path("edges")), files(&site.path("other")));
    assert_eq!(files(&site.path("edges"))["part-0.csv"], EDGES);
}

#[test]
fn machines_need_not_share_the_folder() {
    let site = Site::new();
    drop(site.hosts(2));
    let start = |process: usize| {
        site.write(&format!("{process}/edges"), EDGES);
        let mut shell = std::process::Command::new("sh");
        shell.args([
            "-c",
            &format!("cd {process} && exec \"$0\" \"$@\""),
            crate::support::COMMAND,
        ]);
        site.start_with(
            shell,
            &format!("leiden edges -o found --hosts @hosts --process {process}"),
        )
    };
    for (process, mut started) in [0, 1].map(start).into_iter().enumerate() {
        started.succeeds();
        let names = Vec::from_iter(files(&site.path(&format!("{process}/found"))).into_keys());
        assert_eq!(
            names,
            ["_SUCCESS".to_owned(), format!("part-{process}.csv")]
        );
    }
}

#[test]
fn a_second_run_on_one_folder_is_refused() {
    let site = Arc::new(Site::new());
    site.write("edges", EDGES);
    let (shared, edges) = (Arc::clone(&site), EdgeFiles::new(site.path("edges")));
    let (sender, refusals) = std::sync::mpsc::channel();
    let cluster = site.hosts(1).on_progress(move |line| {
        if line == "finished level 1" {
            let edges = EdgeFiles::new(shared.path("edges"));
            let second = Leiden::new().detect(&edges, shared.path("found"), shared.hosts(1));
            sender.send(second).unwrap();
        }
    });
    Leiden::new()
        .detect(&edges, site.path("found"), cluster)
        .unwrap();
    let refusal = refusals.try_recv().unwrap().unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Output);
    assert!(refusal.to_string().contains("another run"));
    assert_eq!(site.rows("found").lines().count(), 7);
}

#[test]
fn the_next_run_undoes_a_replacement_that_was_killed() {
    for (aside, moved) in [
        ("leaving", &["_SUCCESS", "part-1.csv"][..]),
        ("replaced", &["_SUCCESS", "part-0.csv", "part-1.csv"]),
    ] {
        let site = Site::new();
        site.write("edges", EDGES);
        site.run("leiden edges --local 2");
        let (found, earlier) = (site.path("found"), files(&site.path("found")));
        let folder = found.join("_temporary").join(aside);
        fs::create_dir_all(&folder).unwrap();
        moved
            .iter()
            .for_each(|name| fs::rename(found.join(name), folder.join(name)).unwrap());
        if aside == "replaced" {
            site.write("found/part-2.csv", "node,community\n9,9\n");
        }
        // A folder in place of its record makes the next run fail once it has cleared up.
        fs::create_dir(found.join("_temporary/levels-0")).unwrap();
        site.start("leiden edges -o found --local 1")
            .fails_naming("levels-0");
        assert_eq!(files(&found), earlier);
    }
}
