//! The parameters of a run.

use std::path::{Path, PathBuf};

use super::classify::classify;
use crate::cluster::Cluster;
use crate::error::{Error, Result};
use crate::input::{EdgeFiles, Loaded, OwnSeeds};
use crate::job::{self, DEFAULT_GATHER_BELOW, Method, Outcome, Report};
use crate::net::{Mesh, spelling};
use crate::output::UNASSIGNED;

/// Gives every node the class that the seeds suggest, across a [`Cluster`].
///
/// The rule is the single-machine default: a diffusion between the walk of Dreier (2014) and Poisson
/// learning (Calder, Cook, Thorpe and Slepčev 2020), and then a planted partition. The same edges and
/// seeds give the same rows on any number of processes. A node that no seed reaches has no row.
///
/// With m edges and w workers, a worker takes O(m/w) time for each step of conjugate gradients on 16
/// classes. The steps are few where seeds are near, and thousands on a large mesh. Past 512 classes the
/// cost no longer grows with them, if most nodes are near a seed. One process must hold all the seeds.
///
/// ```
/// use sodality_distributed::{Cluster, EdgeFiles, SeededWalk};
///
/// # let folder = tempfile::tempdir()?;
/// # let [edges, seeds, found] = ["edges", "seeds", "found"].map(|name| folder.path().join(name));
/// std::fs::write(&edges, "1 2\n2 3\n3 1\n3 4\n4 5\n5 6\n6 4\n")?;
/// std::fs::write(&seeds, "1 red\n6 blue\n")?;
/// let cluster = Cluster::new(["127.0.0.1:2101"], 0);
/// SeededWalk::new(seeds).gather_below(0).detect(&EdgeFiles::new(edges), &found, cluster)?;
/// let rows = std::fs::read_to_string(found.join("part-0.csv"))?;
/// assert_eq!(rows, "node,community\n1,red\n2,red\n3,red\n4,blue\n5,blue\n6,blue\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct SeededWalk {
    seeds: PathBuf,
    gather_below: u64,
}

impl SeededWalk {
    /// With the known nodes in this file or folder of parts, as rows of `node community [affinity]`.
    pub fn new(seeds: impl Into<PathBuf>) -> Self {
        Self {
            seeds: seeds.into(),
            gather_below: DEFAULT_GATHER_BELOW,
        }
    }

    /// One process solves a component of fewer edges than this alone. The default is a million. So it
    /// does with any component below 65,536 edges but the largest.
    pub fn gather_below(mut self, edges: u64) -> Self {
        self.gather_below = edges;
        self
    }

    /// Takes this process's part in a run, as [`Leiden::detect`](crate::Leiden::detect) does.
    ///
    /// # Errors
    ///
    /// A fault in any process, such as a seed that is no node. An earlier result in `folder` then stays.
    pub fn detect(
        &self,
        edges: &EdgeFiles,
        folder: impl AsRef<Path>,
        cluster: Cluster,
    ) -> std::result::Result<Report, Error> {
        job::run(self.clone(), edges, folder.as_ref(), cluster)
    }
}

impl Method for SeededWalk {
    type Extra = OwnSeeds;

    fn terms(&self) -> Result<Vec<(&'static str, String)>> {
        Ok(vec![
            ("the method", "seeded".to_owned()),
            ("gather-below", self.gather_below.to_string()),
            ("seeds", spelling(&self.seeds)),
            ("what the seeds hold", OwnSeeds::describe(&self.seeds)?),
        ])
    }

    fn extra_path(&self) -> Option<&Path> {
        Some(&self.seeds)
    }

    fn read_extra(&self, mesh: &mut Mesh, graph: &Loaded) -> Result<OwnSeeds> {
        OwnSeeds::read(mesh, graph, &self.seeds)
    }

    fn find(&self, mesh: &mut Mesh, graph: &Loaded, own: OwnSeeds, _: &Path) -> Result<Outcome> {
        let communities = classify(mesh, &graph.level, &own, self.gather_below)?;
        let mut sizes = vec![0u64; own.names.len()];
        for &community in communities.iter().filter(|&&own| own != UNASSIGNED) {
            sizes[community as usize] += 1;
        }
        mesh.add_up(&mut sizes)?;
        Ok(Outcome {
            communities,
            report: Report {
                community_count: sizes.iter().filter(|&&size| size > 0).count() as u64,
                ..Report::default()
            },
            names: Some(own.names),
        })
    }
}
