use crate::error::check_count;
use crate::lists::Lists;
use crate::{GraphError, Hierarchy};

/// Makes a [`Hierarchy`] from its merges, lowest first. There is an example on that type.
#[derive(Clone, Debug)]
pub struct HierarchyBuilder {
    children: Lists<usize>,
    heights: Vec<f64>,
    parents: Vec<usize>,
    sizes: Vec<u32>,
}

impl HierarchyBuilder {
    /// Starts from `node_count` single nodes.
    ///
    /// # Errors
    ///
    /// [`GraphError::TooLarge`] if that many cannot be held.
    pub fn new(node_count: usize) -> Result<Self, GraphError> {
        check_count("nodes", node_count)?;
        Ok(Self {
            children: Lists::default(),
            heights: Vec::new(),
            parents: (0..node_count).collect(),
            sizes: vec![1; node_count],
        })
    }

    /// Joins clusters that have no parent yet, and returns the number of the new cluster.
    ///
    /// # Errors
    ///
    /// [`GraphError::InvalidHierarchy`] for fewer than two children, for one that is repeated,
    /// unknown or already merged, and for a height that is not finite, is negative or is below the
    /// last one. The builder is then unchanged.
    pub fn merge(
        &mut self,
        children: impl IntoIterator<Item = usize>,
        height: f64,
    ) -> Result<usize, GraphError> {
        let cluster = self.parents.len();
        let mut children: Vec<usize> = children.into_iter().collect();
        children.sort_unstable();
        let floor = self.heights.last().copied().unwrap_or(0.0);
        let fault = if children.len() < 2 || children.windows(2).any(|pair| pair[0] == pair[1]) {
            Some("needs two or more children, all different".to_owned())
        } else if let Some(child) = children
            .iter()
            .find(|&&child| self.parents.get(child) != Some(&child))
        {
            Some(format!(
                "takes cluster {child}, which is unknown or already merged"
            ))
        } else if !(height.is_finite() && height >= floor) {
            Some(format!(
                "has height {height}, but heights must be finite and at least {floor}"
            ))
        } else {
            None
        };
        if let Some(fault) = fault {
            return Err(GraphError::InvalidHierarchy {
                reason: format!("merge {} {fault}", self.heights.len()),
            });
        }
        children
            .iter()
            .for_each(|&child| self.parents[child] = cluster);
        self.sizes
            .push(children.iter().map(|&child| self.sizes[child]).sum());
        self.parents.push(cluster);
        self.heights.push(height);
        self.children.push(children);
        Ok(cluster)
    }

    pub(super) fn size(&self, cluster: usize) -> usize {
        self.sizes[cluster] as usize
    }

    /// Finishes the hierarchy. Clusters that were never merged are its roots.
    pub fn build(self) -> Hierarchy {
        Hierarchy::from_valid_merges(self.children, self.heights, self.parents, &self.sizes)
    }
}
