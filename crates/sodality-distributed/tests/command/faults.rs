//! Every process stops, names the cause, and leaves an earlier result as it was.
//!
//! Where a fault must come at a certain point, the test is process 0, and causes it from the callback
//! for progress, which holds up the run.

use std::collections::BTreeMap;
use std::process::Command;
use std::sync::Mutex;
use std::time::Duration;

use sodality_distributed::{Cluster, EdgeFiles, Error, ErrorKind, Leiden};

use crate::support::{COMMAND, Process, Site, edge_list, files, planted};

const JOB: &str = "leiden @edges -o @found --gather-below 100";

struct Scene {
    site: Site,
    earlier: BTreeMap<String, String>,
}

impl Scene {
    fn new() -> Self {
        let site = Site::new();
        site.write("edges", edge_list(&planted(2000).0));
        site.run("leiden edges --local 2 --resolution 9");
        let earlier = files(&site.path("found"));
        Self { site, earlier }
    }

    fn join(&self, process: usize, flags: &str) -> Process {
        (self.site).start(&format!(
            "{JOB} --hosts hosts --process {process} --threads 1 {flags}"
        ))
    }

    /// Runs as process 0, and lets `strike` once a level is finished.
    fn lead(
        &self,
        cluster: Cluster,
        level: u32,
        strike: impl Fn() + Send + Sync + 'static,
    ) -> Error {
        let cluster = cluster.on_progress(move |line| {
            if line == format!("finished level {level}") {
                strike();
            }
        });
        let (edges, leiden) = (
            EdgeFiles::new(self.site.path("edges")),
            Leiden::new().gather_below(100),
        );
        leiden
            .detect(&edges, self.site.path("found"), cluster)
            .unwrap_err()
    }

    /// Leaves the levels of a run in which process 2 was killed.
    fn kill_one(&self) {
        let cluster = self.site.hosts(3);
        let (mut survivor, victim) = (self.join(1, ""), Mutex::new(self.join(2, "")));
        let error = self.lead(cluster, 2, move || {
            victim.lock().unwrap().child.kill().unwrap()
        });
        assert_eq!(error.kind(), ErrorKind::Cluster);
        assert!(error.to_string().contains("lost process 2"), "{error}");
        survivor.fails_naming("lost process 2");
        self.is_untouched();
    }

    #[track_caller]
    fn is_untouched(&self) {
        assert!(files(&self.site.path("found")) == self.earlier);
    }
}

#[test]
fn a_process_dies_and_the_run_resumes() {
    let scene = Scene::new();
    let site = &scene.site;
    let job = "leiden edges --gather-below 100 --local 3 --threads 1";
    site.start(&format!("{job} -o fresh")).succeeds();
    scene.kill_one();
    let (rows, stats) = site.run(job);
    assert!(stats["resumed_levels"].as_u64() >= Some(2));
    assert!(rows == site.rows("fresh"));
}

#[test]
fn levels_that_are_damaged_or_of_another_job_are_not_resumed() {
    for (flags, is_damaged) in [("", true), ("--rng-seed 1", false)] {
        let scene = Scene::new();
        let (site, path) = (&scene.site, "found/_temporary/levels-1");
        let job = format!("leiden edges --gather-below 100 --local 3 --threads 1 {flags}");
        site.start(&format!("{job} -o fresh")).succeeds();
        scene.kill_one();
        let mut record = std::fs::read(site.path(path)).unwrap();
        record[40] ^= u8::from(is_damaged);
        site.write(path, record);
        let (rows, stats) = site.run(&job);
        assert_eq!(stats["resumed_levels"], 0);
        assert!(rows == site.rows("fresh"));
    }
}

#[cfg(unix)]
#[test]
fn a_process_falls_silent() {
    let scene = Scene::new();
    let cluster = scene.site.hosts(3).timeout(Duration::from_secs(3));
    let (mut survivor, victim) = (scene.join(1, "--timeout 3"), scene.join(2, "--timeout 3"));
    let stop = format!("kill -STOP {}", victim.child.id());
    let error = scene.lead(cluster, 1, move || {
        assert!(
            Command::new("sh")
                .args(["-c", &stop])
                .status()
                .unwrap()
                .success()
        );
    });
    assert!(error.to_string().contains("lost process 2"), "{error}");
    survivor.fails_naming("3 s of silence");
    scene.is_untouched();
}

#[test]
fn a_process_never_arrives() {
    let scene = Scene::new();
    // Its port stays taken, so that the others dial no stranger.
    let _absent = scene.site.hosts(3);
    for mut process in [1, 2].map(|process| scene.join(process, "--timeout 1")) {
        process.fails_naming(") never arrived");
    }
    scene.is_untouched();
}

#[test]
fn the_arguments_differ() {
    let scene = Scene::new();
    for (flag, cause) in [
        ("--rng-seed 5", "rng-seed is"),
        ("--ignore-weights", "ignore-weights is"),
        ("--resolution -1", "resolution is -1"),
    ] {
        drop(scene.site.hosts(3));
        for mut process in [scene.join(0, ""), scene.join(1, flag), scene.join(2, "")] {
            process.fails_naming(cause);
        }
    }
    scene.is_untouched();
}

#[test]
fn one_part_has_a_bad_line() {
    let scene = Scene::new();
    let edges = std::fs::read_to_string(scene.site.path("edges")).unwrap();
    std::fs::remove_file(scene.site.path("edges")).unwrap();
    scene.site.write("edges/part-0", &edges);
    scene
        .site
        .write("edges/part-1", format!("{edges}17 18 heavy\n"));
    drop(scene.site.hosts(3));
    for mut process in [0, 1, 2].map(|process| scene.join(process, "")) {
        process.fails_naming(&format!(
            "part-1, line {}: edge 17-18 has weight heavy",
            edges.lines().count() + 1
        ));
    }
    scene.is_untouched();
}

#[cfg(target_os = "linux")]
#[test]
fn the_disk_is_full_when_a_part_is_written() {
    let scene = Scene::new();
    let cluster = scene.site.hosts(3);
    let others = [scene.join(1, ""), scene.join(2, "")];
    let part = scene.site.path("found/_temporary/new/part-1.new");
    let error = scene.lead(cluster, 1, move || {
        std::os::unix::fs::symlink("/dev/full", &part).unwrap()
    });
    assert_eq!(error.kind(), ErrorKind::Output);
    for mut process in others {
        process.fails_naming("part-1.csv: No space left on device");
    }
    scene.is_untouched();
}

#[cfg(unix)]
#[test]
fn there_is_no_room_for_a_level() {
    let (scene, mut shell) = (Scene::new(), Command::new("sh"));
    shell.args(["-c", "ulimit -f 2 && exec \"$0\" \"$@\"", COMMAND]);
    (scene.site.start_with(shell, &format!("{JOB} --local 2"))).fails_naming("File too large");
    scene.is_untouched();
}

#[test]
fn an_address_must_name_one_place() {
    let site = Site::new();
    site.write("edges", "1 2\n");
    for (hosts, cause) in [
        ("127.0.0.1\n127.0.0.1:2\n", "not a host:port"),
        (
            "127.0.0.1:2\n127.0.0.1:2\n",
            "two processes have the address",
        ),
        ("", "no process 0"),
    ] {
        site.write("hosts", hosts);
        site.start("leiden edges -o found --hosts hosts --process 0")
            .fails_naming(cause);
    }
}
