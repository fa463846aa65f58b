//! Labels as they may be shown: escaped, shortened and measured.

use std::borrow::Cow;
use std::fmt::{self, Write};

use sodality_graph::Labels;

/// Text that XML reads back as text. What XML forbids, and other controls, become U+FFFD.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') => {
                f.write_char(char::REPLACEMENT_CHARACTER)
            }
            _ => f.write_char(character),
        })
    }
}

/// The label of a node or community, or its number if there are no labels.
pub(crate) fn name(labels: Option<&Labels>, id: u32) -> Cow<'_, str> {
    labels
        .and_then(|labels| labels.get(id))
        .unwrap_or_else(|| id.to_string().into())
}

/// Cut to a length that fits beside a node.
pub(crate) fn shortened(text: &str) -> Cow<'_, str> {
    const MAX_CHARACTERS: usize = 24;
    let mut starts = text.char_indices().skip(MAX_CHARACTERS - 1);
    match (starts.next(), starts.next()) {
        (Some((end, _)), Some(_)) => format!("{}…", &text[..end]).into(),
        _ => text.into(),
    }
}

/// An estimate, since the viewer picks the font.
pub(crate) fn width(text: &str, font_size: f64) -> f64 {
    let ems = |character| match character {
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | 'I' | ' ' | '.' | ',' | ';' | ':' => 0.36,
        'm' | 'w' | 'M' | 'W' | '%' => 0.92,
        'A'..='Z' => 0.72,
        '\u{2e80}'.. => 1.0,
        _ => 0.61,
    };
    font_size * text.chars().map(ems).sum::<f64>()
}

/// With commas between the thousands.
pub(crate) fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Such as "1 node" or "1,000 communities".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match noun.strip_suffix('y') {
        _ if count == 1 => format!("1 {noun}"),
        Some(stem) => format!("{} {stem}ies", grouped(count)),
        None => format!("{} {noun}s", grouped(count)),
    }
}
