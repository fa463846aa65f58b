//! Which columns of a table hold the node, the community and the affinity.

use super::collector::{Collector, checked_affinity};
use super::layout;
use crate::table::{self, Row, words};
use crate::text::number::ungrouped;
use crate::{Note, ReadError};

pub(super) struct Columns<'a> {
    header: Option<&'a Row>,
    node: usize,
    community: usize,
    affinity: Option<usize>,
    /// The rows whose community is left empty.
    pub(super) unassigned: usize,
}

impl<'a> Columns<'a> {
    pub(super) fn new(header: Option<&'a Row>, notes: &mut Vec<Note>) -> Self {
        let named = header.and_then(layout::node_and_community);
        let (node, community) = named.unwrap_or((0, 1));
        let affinity = match header {
            Some(header) if header.len() > 2 => {
                words::find(header, words::AFFINITY, &[node, community])
            }
            _ => Some(2),
        };
        notes.extend(header.filter(|_| named.is_none()).map(table::header_note));
        notes.extend(header.and_then(|header| {
            table::ignored_columns_note(header, &[Some(node), Some(community), affinity])
        }));
        Self {
            header,
            node,
            community,
            affinity,
            unassigned: 0,
        }
    }

    pub(super) fn add(
        &mut self,
        row: &Row,
        collector: &mut Collector<'_>,
    ) -> Result<(), ReadError> {
        let max_fields = self.header.map_or(0, Row::len).max(3);
        let node = row.text(self.node);
        if row.len() > max_fields {
            return Err(ReadError::malformed(format!(
                "expected `node community [affinity]`, but the row has {} fields",
                row.len()
            )));
        }
        let Some(community) = row.get(self.community) else {
            // A spreadsheet leaves the cell empty for a node that is in no community.
            if self.header.is_some() && (row.len() > 1 || row.raw().ends_with([',', ';', '"'])) {
                self.unassigned += 1;
                return Ok(());
            }
            return Err(ReadError::malformed(
                "expected `node community [affinity]`, but the row has no community",
            ));
        };
        let affinity = match self.affinity.and_then(|column| row.get(column)) {
            Some(text) => checked_affinity(ungrouped(text), text, node)?,
            None => 1.0,
        };
        collector.add(node, community, affinity, row.line())
    }
}
