//! The parameters of a run.

use std::path::Path;

use super::climb::{Settings, detect};
use crate::cluster::Cluster;
use crate::error::{Error, ErrorKind, Result};
use crate::input::{EdgeFiles, Loaded};
use crate::job::{self, DEFAULT_GATHER_BELOW, Method, Outcome, Report};
use crate::net::Mesh;

/// Maximises modularity by the method of Traag, Waltman and van Eck (2019), across a [`Cluster`].
///
/// Every community is connected. The same edges and parameters give the same rows on any number of
/// processes. With m edges and w workers, a worker takes about O(m/w) time and memory.
///
/// A run that stopped leaves its finished levels in the output folder. The same call, on as many
/// workers and by the same release, reads the graph again and resumes after them. Any other starts anew.
///
/// ```
/// use sodality_distributed::{Cluster, EdgeFiles, Leiden};
///
/// # let folder = tempfile::tempdir()?;
/// # let [edges, found] = ["edges.csv", "found"].map(|name| folder.path().join(name));
/// std::fs::write(&edges, "src,dst\n1,2\n2,3\n3,1\n3,4\n4,5\n5,6\n6,4\n")?;
/// let cluster = Cluster::new(["127.0.0.1:2101"], 0);
/// let report = Leiden::new().detect(&EdgeFiles::new(edges), &found, cluster)?;
/// assert_eq!(report.community_count, 2);
/// let rows = std::fs::read_to_string(found.join("part-0.csv"))?;
/// assert_eq!(rows, "node,community\n1,0\n2,0\n3,0\n4,1\n5,1\n6,1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Leiden(Settings);

impl Default for Leiden {
    fn default() -> Self {
        Self(Settings {
            resolution: 1.0,
            rng_seed: 0,
            gather_below: DEFAULT_GATHER_BELOW,
        })
    }
}

impl Leiden {
    /// With the defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Higher values give smaller communities. The default is 1.
    pub fn resolution(mut self, resolution: f64) -> Self {
        self.0.resolution = resolution;
        self
    }

    /// Sets the seed of the random choices. The default is 0.
    pub fn rng_seed(mut self, rng_seed: u64) -> Self {
        self.0.rng_seed = rng_seed;
        self
    }

    /// Once the merged graph has fewer edges than this, one process finishes it alone. The default is
    /// a million.
    pub fn gather_below(mut self, edges: u64) -> Self {
        self.0.gather_below = edges;
        self
    }

    /// Takes this process's part in a run. Every process of the `cluster` must make the same call.
    ///
    /// Process N writes `part-N.csv` in `folder`, and an empty `_SUCCESS` comes last.
    ///
    /// # Errors
    ///
    /// A fault in any process, of any [`ErrorKind`]. An earlier result in `folder` then stays.
    pub fn detect(
        &self,
        edges: &EdgeFiles,
        folder: impl AsRef<Path>,
        cluster: Cluster,
    ) -> std::result::Result<Report, Error> {
        job::run(self.0, edges, folder.as_ref(), cluster)
    }
}

impl Method for Settings {
    type Extra = ();

    fn terms(&self) -> Result<Vec<(&'static str, String)>> {
        let resolution = self.resolution;
        if !(0.0..=f64::MAX).contains(&resolution) {
            return Err(ErrorKind::Parameter.because(format_args!(
                "the resolution is {resolution}, but must be a finite number of 0 or more"
            )));
        }
        Ok(vec![
            ("the method", "leiden".to_owned()),
            ("resolution", resolution.to_string()),
            ("rng-seed", self.rng_seed.to_string()),
            ("gather-below", self.gather_below.to_string()),
        ])
    }

    fn extra_path(&self) -> Option<&Path> {
        None
    }

    fn read_extra(&self, _: &mut Mesh, _: &Loaded) -> Result<()> {
        Ok(())
    }

    fn find(&self, mesh: &mut Mesh, graph: &Loaded, (): (), scratch: &Path) -> Result<Outcome> {
        detect(mesh, &graph.level, *self, scratch)
    }
}
