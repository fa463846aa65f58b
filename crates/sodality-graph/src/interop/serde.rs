//! The stored forms of the four results. Each is read back through the public constructor, so a
//! stored value is checked like any other. Field names are part of the public interface.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use crate::{
    Affinities, CommunityId, Cover, GraphError, Hierarchy, HierarchyBuilder, NodeId, Partition,
};

macro_rules! stored_as {
    ($result:ty, $stored:ty) => {
        impl Serialize for $result {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                <$stored>::of(self).serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $result {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <$stored>::deserialize(deserializer)?
                    .restore()
                    .map_err(D::Error::custom)
            }
        }
    };
}

stored_as!(Partition, StoredPartition);
stored_as!(Cover, StoredCover);
stored_as!(Affinities, StoredAffinities);
stored_as!(Hierarchy, StoredHierarchy);

#[derive(Serialize, Deserialize)]
#[serde(rename = "Partition")]
struct StoredPartition {
    community_count: usize,
    membership: Vec<Option<CommunityId>>,
}

impl StoredPartition {
    fn of(partition: &Partition) -> Self {
        let nodes = 0..partition.node_count() as NodeId;
        let membership = nodes.map(|node| partition.community_of(node)).collect();
        Self {
            community_count: partition.community_count(),
            membership,
        }
    }

    fn restore(self) -> Result<Partition, GraphError> {
        Partition::numbered(self.community_count, self.membership)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Cover")]
struct StoredCover {
    node_count: usize,
    communities: Vec<Vec<NodeId>>,
}

impl StoredCover {
    fn of(cover: &Cover) -> Self {
        Self {
            node_count: cover.node_count(),
            communities: cover.communities().map(<[_]>::to_vec).collect(),
        }
    }

    fn restore(self) -> Result<Cover, GraphError> {
        Cover::numbered(self.node_count, self.communities)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Affinities")]
struct StoredAffinities {
    community_count: usize,
    rows: Vec<Vec<(CommunityId, f64)>>,
    unreached: Vec<NodeId>,
}

impl StoredAffinities {
    fn of(affinities: &Affinities) -> Self {
        let nodes = 0..affinities.node_count() as NodeId;
        Self {
            community_count: affinities.community_count(),
            rows: nodes.map(|node| affinities.row(node).collect()).collect(),
            unreached: affinities.unreached().to_vec(),
        }
    }

    fn restore(self) -> Result<Affinities, GraphError> {
        Affinities::from_rows(self.community_count, self.rows)?.with_unreached(self.unreached)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Hierarchy")]
struct StoredHierarchy {
    node_count: usize,
    merges: Vec<StoredMerge>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Merge")]
struct StoredMerge {
    children: Vec<usize>,
    height: f64,
}

impl StoredHierarchy {
    fn of(hierarchy: &Hierarchy) -> Self {
        let merge = |cluster| StoredMerge {
            children: hierarchy.children(cluster).to_vec(),
            height: hierarchy.height(cluster),
        };
        Self {
            node_count: hierarchy.node_count(),
            merges: hierarchy.merges().map(merge).collect(),
        }
    }

    fn restore(self) -> Result<Hierarchy, GraphError> {
        let mut builder = HierarchyBuilder::new(self.node_count)?;
        for merge in self.merges {
            builder.merge(merge.children, merge.height)?;
        }
        Ok(builder.build())
    }
}
