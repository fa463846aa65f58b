//! Labels and numbers as each format needs them spelled.

use std::borrow::Cow;
use std::fmt;

/// The shortest text that reads back as the same number.
pub(super) struct Number(pub(super) f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-5..1e9).contains(&self.0) {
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
    let special = |c: char| c.is_whitespace() || c.is_control() || "\",;|\u{feff}".contains(c);
    if label.is_empty()
        || label.starts_with(['#', '%', '*', '<', '[', '{', '\''])
        || label.contains(special)
    {
        format!("\"{}\"", label.replace('"', "\"\"")).into()
    } else {
        label
    }
}
