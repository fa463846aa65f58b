//! What the hierarchical methods share: choosing a cut, or printing the whole tree.

use clap::Args;
use sodality::{Cut, Detector, Hierarchy};

use super::job::Job;
use crate::error::CliError;

#[derive(Args)]
pub(super) struct TreeArgs {
    /// Print the cut with this many communities, not the one of highest modularity
    #[arg(long, value_name = "K")]
    pub(super) communities: Option<usize>,
    /// Print every inner node of the tree as a community
    #[arg(long, conflicts_with = "communities")]
    all_levels: bool,
}

impl TreeArgs {
    /// The rest of the command, once the graph is read.
    pub(super) fn run(
        &self,
        mut job: Job<'_>,
        detector: impl Detector<Output = Hierarchy>,
    ) -> Result<(), CliError> {
        let hierarchy = job.detect(&detector)?;
        let found = if self.all_levels {
            hierarchy.to_cover()?
        } else {
            let cut = self
                .communities
                .map_or(Cut::MaxModularity, Cut::Communities);
            job.timed(|graph, _| Ok(hierarchy.cut(graph, cut)?))?
                .to_cover()
        };
        job.finish(&found, None)
    }
}
