//! Labels are exact text, so those that a person would take for one another are pointed out.

use foldhash::HashMap;
use sodality_graph::Labels;

use crate::Note;
use crate::error::excerpt;

/// Warns of the first two labels that look alike, as `7` and `7.0` or `Jo` and `JO` do.
pub(crate) fn note(labels: &Labels, what: &str) -> Option<Note> {
    let blur_accents = has_combining_accents(labels);
    let mut seen = HashMap::default();
    labels.iter().find_map(|label| {
        let earlier = excerpt(&seen.insert(blurred(&label, blur_accents), label.clone())?);
        Some(Note::new(format!(
            "`{earlier}` and `{}` are different {what}, since labels are exact text",
            excerpt(&label)
        )))
    })
}

/// A label that looks like `wanted`, ready to print.
pub(crate) fn find(labels: &Labels, wanted: &str) -> Option<String> {
    let blur_accents = wanted.contains(is_combining_accent) || has_combining_accents(labels);
    let wanted = blurred(wanted, blur_accents);
    let found = labels
        .iter()
        .find(|label| blurred(label, blur_accents) == wanted);
    found.map(|label| excerpt(&label))
}

fn has_combining_accents(labels: &Labels) -> bool {
    labels
        .iter()
        .any(|label| label.contains(is_combining_accent))
}

fn is_combining_accent(character: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&character)
}

/// What is left of a label without its case, spacing, full-width forms and idle zeros.
fn blurred(label: &str, blur_accents: bool) -> String {
    let whole = label.strip_suffix(".0").or(label.strip_suffix(".00"));
    if let Ok(integer) = whole.unwrap_or(label).parse::<u64>() {
        return integer.to_string();
    }
    let mut blurred = String::new();
    for character in label
        .trim_end_matches('.')
        .chars()
        .filter(|c| !c.is_whitespace())
    {
        match character {
            // An accent may be part of its letter, or follow it.
            'À'..='ɏ' if blur_accents => blurred.push('´'),
            _ if is_combining_accent(character) => {
                blurred.pop();
                blurred.push('´');
            }
            '！'..='～' => {
                blurred.push(char::from((u32::from(character) - 0xfee0) as u8).to_ascii_lowercase())
            }
            _ => blurred.extend(character.to_lowercase()),
        }
    }
    blurred
}
