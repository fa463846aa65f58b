//! Reads the seeds, and sends each to the owner of its node.
//!
//! The single-machine reader tells a file's layout by which of its words are nodes, and so wants the
//! labels of the graph. No worker has them all. The first one therefore asks which of the words in the
//! file are nodes, and gives the reader only those.

use std::io::Read;
use std::path::Path;

use sodality_graph::{CommunityId, Labels};
use sodality_io::read_memberships;
use sodality_io::shares::possible_labels;

use super::dictionary::Dictionary;
use super::label::{Label, LabelList};
use super::load::Loaded;
use super::parts::{self, Part, describe};
use crate::error::{Error, ErrorKind, Result, unreadable};
use crate::hash::of_bytes;
use crate::net::{Mesh, Packet, Wire};

/// So much of a file's start tells it from another of the same size.
const COMPARED_BYTES: u64 = 1 << 20;

/// An own node, and its affinities above 0 in order of community.
pub(crate) struct Seed {
    pub(crate) own: usize,
    pub(crate) affinities: Vec<(CommunityId, f64)>,
}

/// The own seeds in order of node, and the names of all communities.
pub(crate) struct OwnSeeds {
    pub(crate) seeds: Vec<Seed>,
    pub(crate) names: Labels,
}

impl OwnSeeds {
    /// What must be the same in every process.
    pub(crate) fn describe(path: &Path) -> Result<String> {
        let (parts, mut start) = (parts::list(path)?, Vec::new());
        let read = parts[0]
            .text()?
            .take(COMPARED_BYTES)
            .read_to_end(&mut start);
        read.map_err(unreadable(path))?;
        Ok(describe(path, &parts, of_bytes(&start)))
    }

    pub(crate) fn read(mesh: &mut Mesh, graph: &Loaded, path: &Path) -> Result<Self> {
        let mut parts = if mesh.index == 0 {
            parts::list(path)?
        } else {
            Vec::new()
        };
        parts.retain(|part| part.size > 0);
        let (labels, ids) = nodes_among(mesh, graph, words(&parts)?)?;
        let read = parts
            .iter()
            .map(|part| read_memberships(&part.path, &labels));
        let read = read.collect::<std::result::Result<Vec<_>, _>>();
        let read = read.map_err(|error| unfit(format_args!("{error:#}")))?;
        for note in read.iter().flat_map(|part| part.notes()) {
            mesh.say(format_args!("note: {}: {note:#}", path.display()));
        }
        let names = read.iter().flat_map(|part| part.community_labels().iter());
        let mut names = Vec::from_iter(names.map(String::from));
        names.sort_unstable_by(|one, other| Label::of(one).cmp(&Label::of(other)));
        names.dedup();
        let names = Labels::from_names(mesh.concat(names)?).map_err(unfit)?;
        if names.is_empty() && graph.level.owners.total() > 0 {
            return Err(unfit(format_args!("{} has no seeds", path.display())));
        }

        let mut entries = Vec::new();
        for part in &read {
            let numbers = part
                .community_labels()
                .iter()
                .filter_map(|name| names.find(&name));
            let numbers = Vec::from_iter(numbers);
            entries.extend(
                part.entries()
                    .map(|(node, own, x)| (node, numbers[own as usize], x)),
            );
        }
        entries.sort_by_key(|&(node, community, _)| (node, community));
        entries.dedup();
        let conflict = entries
            .windows(2)
            .find(|two| (two[0].0, two[0].1) == (two[1].0, two[1].1));
        if let Some(&[(node, ..), _]) = conflict {
            let (path, node) = (path.display(), labels.get(node).unwrap_or_default());
            return Err(unfit(format_args!(
                "{path}: two parts give the node `{node}` different affinities to one community"
            )));
        }
        let mut packets = mesh.packets();
        for row in entries.chunk_by(|one, other| one.0 == other.0) {
            let (worker, own) = graph.level.owners.locate(ids[row[0].0 as usize]);
            let positive = row.iter().filter(|entry| entry.2 > 0.0);
            (
                own,
                Vec::from_iter(positive.map(|entry| (entry.1, entry.2))),
            )
                .write(&mut packets[worker]);
        }
        let (packets, mut seeds) = (mesh.exchange(packets)?, Vec::new());
        let mut reader = packets[0].reader();
        while reader.has_more() {
            let (own, affinities) = (reader.index(), reader.value());
            seeds.push(Seed { own, affinities });
        }
        Ok(Self { seeds, names })
    }
}

fn unfit(error: impl std::fmt::Display) -> Error {
    ErrorKind::Input.because(error)
}

/// Whatever the files could mean as a node.
fn words(parts: &[Part]) -> Result<Dictionary> {
    let mut words = Dictionary::default();
    for part in parts {
        possible_labels(&part.path, |word| _ = words.token(Label::of(word)))
            .map_err(|error| unfit(format_args!("{error:#}")))?;
    }
    Ok(words)
}

/// Those of the first worker's `words` that are nodes, ascending, and their ids. Each worker adds one
/// other node if it has any, or the reader would think that the file names the whole graph.
fn nodes_among(mesh: &mut Mesh, graph: &Loaded, words: Dictionary) -> Result<(Labels, Vec<u64>)> {
    let mut last = LabelList::default();
    (graph.labels.labels().last()).inspect(|&label| last.push(label, 0));
    let lasts = mesh.exchange(vec![last.packet; mesh.count])?;
    let (words, mut questions) = (words.into_sorted(), Vec::new());
    let mut words = words.iter().map(|(label, _)| label).peekable();
    for last in &lasts {
        let (last, mut list) = (LabelList::read(last.reader()).next(), LabelList::default());
        while let Some(word) = words.next_if(|word| last.is_some_and(|last| *word <= last.0)) {
            list.push(word, 0);
        }
        questions.push(list.packet);
    }

    let (questions, mut found) = (mesh.exchange(questions)?, LabelList::default());
    let mut own = graph
        .labels
        .labels()
        .zip(graph.level.owners.own.clone())
        .peekable();
    let mut owes_other = true;
    for (word, _) in LabelList::read(questions[0].reader()) {
        while let Some((label, id)) = own.next_if(|(label, _)| *label <= word) {
            if label == word || std::mem::take(&mut owes_other) {
                found.push(label, id);
            }
        }
    }
    if let Some((label, id)) = own.next().filter(|_| owes_other) {
        found.push(label, id);
    }
    let mut answers = mesh.packets();
    answers[0] = found.packet;
    let answers = mesh.exchange(answers)?;
    let found = || answers.iter().map(Packet::reader).flat_map(LabelList::read);
    let labels = Labels::from_names(found().map(|(label, _)| label.to_string()));
    Ok((labels.map_err(unfit)?, found().map(|(_, id)| id).collect()))
}
