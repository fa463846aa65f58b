//! Gathers memberships, whatever the layout of their file.

use sodality_graph::{Labels, NodeId};

use crate::error::excerpt;
use crate::interner::{Interner, Token};
use crate::report::counted;
use crate::{Memberships, Note, ReadError, ReadErrorKind, look_alikes};

pub(super) struct Collector<'a> {
    labels: &'a Labels,
    skip_unknown_nodes: bool,
    names: Interner,
    /// Each with its line, or 0 where there are no lines.
    entries: Vec<(NodeId, Token, f64, usize)>,
    /// The communities that were given as lists.
    list_count: usize,
    skipped: usize,
    first_unknown: Option<(usize, String)>,
    pub(super) notes: Vec<Note>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(labels: &'a Labels, skip_unknown_nodes: bool) -> Self {
        Self {
            labels,
            skip_unknown_nodes,
            names: Interner::default(),
            entries: Vec::new(),
            list_count: 0,
            skipped: 0,
            first_unknown: None,
            notes: Vec::new(),
        }
    }

    pub(super) fn add(
        &mut self,
        node: &str,
        community: &str,
        affinity: f64,
        line: usize,
    ) -> Result<(), ReadError> {
        self.add_all([(node, affinity)], Some(community), line)
    }

    /// Adds the members of a community. One without a name gets the next number.
    pub(super) fn add_all(
        &mut self,
        members: impl IntoIterator<Item = (impl AsRef<str>, f64)>,
        community: Option<&str>,
        line: usize,
    ) -> Result<(), ReadError> {
        let mut token = None;
        for (label, affinity) in members {
            let Some(node) = self.find(label.as_ref(), line)? else {
                continue;
            };
            let community = match (token, community) {
                (Some(token), _) => token,
                (None, Some(name)) => self.names.token(name)?,
                (None, None) => {
                    self.list_count += 1;
                    self.names.token(&(self.list_count - 1).to_string())?
                }
            };
            token = Some(community);
            self.entries.push((node, community, affinity, line));
        }
        Ok(())
    }

    fn find(&mut self, label: &str, line: usize) -> Result<Option<NodeId>, ReadError> {
        let node = self.labels.find(label);
        if node.is_none() {
            if !self.skip_unknown_nodes {
                return Err(self.unknown_node(&excerpt(label), ""));
            }
            self.skipped += 1;
            self.first_unknown
                .get_or_insert_with(|| (line, excerpt(label)));
        }
        Ok(node)
    }

    fn unknown_node(&self, label: &str, more: &str) -> ReadError {
        let example = || {
            Some(format!(
                "; its nodes have labels such as `{}`",
                excerpt(&self.labels.get(0)?)
            ))
        };
        let alike = look_alikes::find(self.labels, label).map(|alike| format!("; it has `{alike}`, but labels must match in case, spacing and how accents are encoded"));
        let message = format!(
            "the graph has no node `{label}`{more}{}",
            alike.or_else(example).unwrap_or_default()
        );
        ReadError::new(ReadErrorKind::UnknownNode, message)
    }

    pub(super) fn finish(mut self) -> Result<Memberships, ReadError> {
        if let Some((line, label)) = &self.first_unknown {
            if self.entries.is_empty() {
                return Err(on_line(
                    self.unknown_node(label, ", nor any other of this file"),
                    *line,
                ));
            }
            let skipped = counted(self.skipped, "membership");
            self.notes.push(Note::new(format!(
                "skipped {skipped} of nodes that the graph does not have, such as `{label}`"
            )));
        }
        self.merge_repeats()?;
        let has_names = self.names.has_names();
        let entries = self
            .entries
            .into_iter()
            .map(|(node, community, affinity, _)| (node, community, affinity));
        let memberships =
            Memberships::from_tokens(self.labels.len(), self.names, entries.collect())?;
        if has_names {
            self.notes.extend(look_alikes::note(
                memberships.community_labels(),
                "communities",
            ));
        }
        Ok(Memberships {
            skipped: self.skipped,
            notes: self.notes,
            ..memberships
        })
    }

    fn merge_repeats(&mut self) -> Result<(), ReadError> {
        self.entries
            .sort_unstable_by_key(|&(node, community, _, line)| (node, community, line));
        for (&(node, community, earlier, first_line), &(next, other, later, line)) in
            self.entries.iter().zip(self.entries.iter().skip(1))
        {
            if (node, community) == (next, other) && earlier != later {
                let (node, community) = (
                    excerpt(&self.labels.get(node).unwrap_or_default()),
                    excerpt(&self.names.label(community)),
                );
                let place = if first_line == 0 {
                    "elsewhere".to_owned()
                } else {
                    format!("on line {first_line}")
                };
                let message = format!(
                    "conflicting rows: node `{node}` has affinity {later} to community `{community}`, but {earlier} {place}"
                );
                return Err(on_line(
                    ReadError::new(ReadErrorKind::Conflict, message),
                    line,
                ));
            }
        }
        let given = self.entries.len();
        self.entries
            .dedup_by_key(|&mut (node, community, ..)| (node, community));
        if self.entries.len() < given {
            self.notes.push(Note::new(format!(
                "merged {}",
                counted(given - self.entries.len(), "repeated membership")
            )));
        }
        Ok(())
    }
}

fn on_line(error: ReadError, line: usize) -> ReadError {
    if line == 0 { error } else { error.at(line, "") }
}

/// Accepts the `value` that was parsed from `text` as an affinity of `node`.
pub(super) fn checked_affinity(
    value: Option<f64>,
    text: &str,
    node: &str,
) -> Result<f64, ReadError> {
    value
        .filter(|value| (0.0..=1.0).contains(value))
        .map(f64::abs)
        .ok_or_else(|| {
            let message = format!(
                "node `{}` has affinity {}; it must be a number from 0 to 1",
                excerpt(node),
                excerpt(text)
            );
            ReadError::new(ReadErrorKind::InvalidAffinity, message)
        })
}
