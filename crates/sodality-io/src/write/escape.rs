//! Labels and numbers as each format needs them spelled.

use std::borrow::Cow;
use std::fmt::{self, Write};

use crate::text::entities::{is_foreign_to_xml, spelled_character};

/// The shortest text that reads back as the same number.
pub(super) struct Number(pub(super) f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-5..1e9).contains(&self.0.abs()) {
            return write!(f, "{}", self.0);
        }
        // GML wants a point before an exponent, and 32 bits in an integer.
        let text = format!("{:e}", self.0);
        f.write_str(&if text.contains('.') {
            text
        } else {
            text.replace('e', ".0e")
        })
    }
}

/// A label as one field of a table, quoted unless it is sure to read back without.
pub(super) fn field(label: Cow<'_, str>) -> Cow<'_, str> {
    let special = |c: char| {
        c.is_whitespace()
            || c.is_control()
            || matches!(
                c,
                '"' | ',' | ';' | '|' | '[' | '{' | '\u{feff}' | '\u{200b}'
            )
    };
    if label.is_empty() || label.starts_with(['#', '%', '*', '<']) || label.contains(special) {
        quoted(&label).into()
    } else {
        label
    }
}

pub(super) fn quoted(label: &str) -> String {
    format!("\"{}\"", label.replace('"', "\"\""))
}

/// The inside of a GML string, which is ASCII.
pub(super) struct Gml<'a>(pub(super) &'a str);

impl fmt::Display for Gml<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            ' '..='~' => f.write_char(character),
            _ => write!(f, "&#{};", u32::from(character)),
        })
    }
}

/// The text of an XML element or attribute.
pub(super) struct Xml<'a>(pub(super) &'a str);

impl fmt::Display for Xml<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // What follows may itself be spelled with an underscore, and so complete a spelling.
        let looks_spelled = |rest: &str| {
            rest.strip_prefix("_x")
                .and_then(|rest| rest.get(..4))
                .is_some_and(|digits| spelled_character(&format!("{digits}_")).is_some())
        };
        self.0
            .char_indices()
            .try_for_each(|(at, character)| match character {
                '&' => f.write_str("&amp;"),
                '"' => f.write_str("&quot;"),
                '<' => f.write_str("&lt;"),
                '>' => f.write_str("&gt;"),
                ' ' if at == 0 || at + 1 == self.0.len() => f.write_str("&#32;"),
                _ if is_foreign_to_xml(character) || looks_spelled(&self.0[at..]) => {
                    write!(f, "_x{:04X}_", u32::from(character))
                }
                _ if character.is_control() => write!(f, "&#{};", u32::from(character)),
                _ => f.write_char(character),
            })
    }
}

/// The inside of a DOT string, where Graphviz would otherwise act on `\N` and on entities.
pub(super) struct Dot<'a>(pub(super) &'a str);

impl fmt::Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '"' | '\\' => write!(f, "\\{character}"),
            '&' => f.write_str("&amp;"),
            '\n' => f.write_str("\\n"),
            _ if character.is_control() => write!(f, "\\{}", character.escape_default()),
            _ => f.write_char(character),
        })
    }
}
