//! Finds the node that a label means, when two files spell it differently.

use std::cell::OnceCell;

use foldhash::HashMap;
use sodality_graph::{Labels, NodeId};
use unicode_normalization::UnicodeNormalization;

use crate::table::Row;
use crate::text::number::whole_number;

/// The graph's labels. One that is not there as written may be there in another Unicode form, as
/// `é` is one character or two, or as another spelling of an integer, such as R's `1e+05`.
pub(super) struct Nodes<'a> {
    pub(super) labels: &'a Labels,
    /// The nodes whose label is not in its usual spelling, by that spelling. `None` for several.
    unusual: OnceCell<HashMap<String, Option<NodeId>>>,
    /// Names sort after integers, so the two ends show whether any integer may be unusual.
    has_unusual_integers: bool,
}

impl<'a> Nodes<'a> {
    pub(super) fn new(labels: &'a Labels) -> Self {
        let is_unusual = |node: usize| {
            (labels.get(node as NodeId)).is_some_and(|label| respelled(&label).is_some())
        };
        Self {
            labels,
            unusual: OnceCell::new(),
            has_unusual_integers: is_unusual(0) || is_unusual(labels.len().saturating_sub(1)),
        }
    }

    pub(super) fn has(&self, label: &str) -> bool {
        self.labels
            .find(label)
            .or_else(|| self.find_respelled(label))
            .is_some()
    }

    /// How many of the rows have a node in the column.
    pub(super) fn count_in(&self, rows: &[Row], column: usize) -> usize {
        let has_node = |row: &&Row| row.get(column).is_some_and(|label| self.has(label));
        rows.iter().filter(has_node).count()
    }

    pub(super) fn fill(&self, rows: &[Row], column: usize) -> bool {
        2 * self.count_in(rows, column) > rows.len()
    }

    /// The node whose label differs only in spelling, if there is exactly one.
    pub(super) fn find_respelled(&self, label: &str) -> Option<NodeId> {
        let usual = respelled(label);
        let usual = usual.as_deref().unwrap_or(label);
        let may_differ =
            !usual.is_ascii() || (self.has_unusual_integers && whole_number(usual).is_some());
        let unusual = may_differ.then(|| self.unusual().get(usual)).flatten();
        match (self.labels.find(usual), unusual) {
            (node, None) | (None, Some(&node)) => node,
            (Some(_), Some(_)) => None,
        }
    }

    fn unusual(&self) -> &HashMap<String, Option<NodeId>> {
        self.unusual.get_or_init(|| {
            let mut nodes = HashMap::default();
            for (node, label) in (0..).zip(self.labels.iter()) {
                if let Some(usual) = respelled(&label) {
                    nodes
                        .entry(usual)
                        .and_modify(|only| *only = None)
                        .or_insert(Some(node));
                }
            }
            nodes
        })
    }
}

/// The usual spelling of a label, if it has another: composed, or plain digits.
pub(super) fn respelled(label: &str) -> Option<String> {
    let usual = match whole_number(label) {
        Some(whole) => whole.to_string(),
        None if label.is_ascii() => return None,
        None => label.nfc().collect(),
    };
    (usual != label).then_some(usual)
}
