//! Character references, as GML, Pajek and XML use them. No entity that a file defines is expanded.

use std::borrow::Cow;

/// The longest reference, `&#x0010FFFF;`.
const MAX_ENTITY_LENGTH: usize = 12;

/// The names of U+00A0 to U+00FF, by which GML spells Latin-1.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy \
    reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 \
    frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml \
    Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute \
    Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute \
    ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash \
    ugrave uacute ucirc uuml yacute thorn yuml";

/// Resolves the references in `text`. Any other `&` stands for itself.
pub(crate) fn unescape(text: &str) -> Cow<'_, str> {
    replace_escapes(text, "&", |rest| {
        let end = rest
            .bytes()
            .take(MAX_ENTITY_LENGTH)
            .position(|byte| byte == b';')?;
        Some((resolve(&rest[..end])?, end + 1))
    })
}

/// Whether XML 1.0 has no way to hold this character.
pub(crate) fn is_foreign_to_xml(character: char) -> bool {
    matches!(character, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

/// The character that `rest`, the text after an `_x`, spells as in `_x001B_`.
///
/// This is how office documents carry what XML cannot. `_x005F_` guards an underscore.
pub(crate) fn spelled_character(rest: &str) -> Option<char> {
    let digits = rest.get(..5)?.strip_suffix('_')?;
    let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    (character == '_' || is_foreign_to_xml(character)).then_some(character)
}

/// As [`unescape`], and also undoes the spelling of [`spelled_character`].
pub(crate) fn unescape_xml(text: &str) -> String {
    replace_escapes(&unescape(text), "_x", |rest| {
        Some((spelled_character(rest)?, 5))
    })
    .into_owned()
}

/// `decode` gets the text after each `opening`, and gives a character and the bytes it took.
fn replace_escapes<'a>(
    text: &'a str,
    opening: &str,
    decode: impl Fn(&str) -> Option<(char, usize)>,
) -> Cow<'a, str> {
    if !text.contains(opening) {
        return text.into();
    }
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((before, after)) = rest.split_once(opening) {
        plain.push_str(before);
        rest = after;
        if let Some((character, length)) = decode(after) {
            plain.push(character);
            rest = &after[length..];
        } else {
            plain.push_str(opening);
        }
    }
    (plain + rest).into()
}

pub(crate) fn resolve(name: &str) -> Option<char> {
    let code = match name {
        "amp" => return Some('&'),
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        "quot" => return Some('"'),
        "apos" => return Some('\''),
        _ if name.starts_with("#x") || name.starts_with("#X") => {
            u32::from_str_radix(&name[2..], 16).ok()?
        }
        _ if name.starts_with('#') => name[1..].parse().ok()?,
        _ => 0xa0 + LATIN_1.split(' ').position(|known| known == name)? as u32,
    };
    char::from_u32(code)
}
