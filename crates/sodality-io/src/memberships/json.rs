//! Communities in JSON: as [`ResultWriter`](crate::ResultWriter) writes them, or as plain lists.

use std::borrow::Cow;

use serde_json::Value;

use super::collector::{Collector, checked_affinity};
use crate::ReadError;
use crate::error::excerpt;
use crate::text::Lines;

pub(super) fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), Some('"')) | (Some('['), Some('[' | ']' | '{'))
    )
}

pub(super) fn read(lines: &mut Lines<'_>, collector: &mut Collector<'_>) -> Result<(), ReadError> {
    let mut text = String::new();
    while lines.advance()? {
        text.extend([lines.line(), "\n"]);
    }
    let root: Value = serde_json::from_str(&text).map_err(|error| {
        let line = text
            .lines()
            .nth(error.line().saturating_sub(1))
            .unwrap_or("");
        ReadError::malformed(format!("invalid JSON: {error}")).at(error.line(), line)
    })?;
    drop(text);
    for community in list(
        root.get("communities").unwrap_or(&root),
        "a list of communities",
    )? {
        read_community(community, collector)?;
    }
    Ok(())
}

fn read_community(community: &Value, collector: &mut Collector<'_>) -> Result<(), ReadError> {
    let nodes = list(
        community.get("nodes").unwrap_or(community),
        "a list of nodes",
    )?;
    let affinities = community
        .get("affinities")
        .or_else(|| community.get("probabilities"))
        .map(|value| list(value, "a list of affinities"))
        .transpose()?;
    if affinities.is_some_and(|affinities| affinities.len() != nodes.len()) {
        return Err(unexpected(community, "an affinity for each node"));
    }
    let mut members = Vec::with_capacity(nodes.len());
    for (index, node) in nodes.iter().enumerate() {
        let node = label(node)?;
        let affinity = affinities.map(|affinities| &affinities[index]);
        let affinity = affinity.map_or(Ok(1.0), |value| {
            checked_affinity(value.as_f64(), &value.to_string(), &node)
        })?;
        members.push((node, affinity));
    }
    let name = community.get("community").map(label).transpose()?;
    collector.add_all(members, name.as_deref(), 0)
}

fn list<'a>(value: &'a Value, expected: &str) -> Result<&'a [Value], ReadError> {
    value
        .as_array()
        .map(Vec::as_slice)
        .ok_or_else(|| unexpected(value, expected))
}

fn label(value: &Value) -> Result<Cow<'_, str>, ReadError> {
    match value {
        Value::String(text) => Ok(text.into()),
        Value::Number(number) => Ok(number.to_string().into()),
        _ => Err(unexpected(value, "a label")),
    }
}

fn unexpected(value: &Value, expected: &str) -> ReadError {
    ReadError::malformed(format!(
        "expected {expected}, but found `{}`",
        excerpt(&value.to_string())
    ))
}
