//! Numbers as programs and spreadsheets spell them.

use crate::ReadError;
use crate::error::excerpt;

/// The integer that prints as exactly this text, so not `007` or `+7`.
pub fn plain_integer(text: &str) -> Option<u64> {
    match text.as_bytes() {
        [b'0'] => Some(0),
        [b'1'..=b'9', ..] => text.parse().ok(),
        _ => None,
    }
}

/// An integer, also as pandas, R and NumPy spell it in floating point: `7.0`, `1e+05`, `7.00e+00`.
pub fn whole_number(text: &str) -> Option<u64> {
    if !text.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let Some((mantissa, exponent)) = text.split_once('+') else {
        return plain_integer(text.strip_suffix(".0").unwrap_or(text));
    };
    let mantissa = mantissa.strip_suffix('e')?;
    let (lead, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if lead.len() != 1
        || exponent.len() != 2
        || ![lead, fraction, exponent].into_iter().all(is_digits)
    {
        return None;
    }
    let fraction = fraction.trim_end_matches('0');
    let zeros = exponent
        .parse::<usize>()
        .ok()?
        .checked_sub(fraction.len())?;
    let digits: u64 = format!("{lead}{fraction}").parse().ok()?;
    // Past 2^53, floating point may have run different ids together.
    (digits.checked_mul(10u64.checked_pow(zeros as u32)?)).filter(|&whole| whole <= 1 << 53)
}

/// A number in a format that does not group thousands, so that a comma can only be a decimal mark.
pub(crate) fn ungrouped(text: &str) -> Option<f64> {
    (text.parse().ok()).or_else(|| text.replace(',', ".").parse().ok())
}

/// Whether this is a number in digits, with either decimal mark.
pub(crate) fn is_number(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit()) && ungrouped(text).is_some()
}

/// Reads the numbers of one table, and makes sure at the end that none could mean something else.
///
/// `1,234` is read as a fraction, which stands only if the rest of the file shows that its commas
/// are decimal marks; and likewise `1.234`.
#[derive(Debug, Default)]
pub(crate) struct Decimals {
    stated_mark: Option<char>,
    /// Semicolons between the fields hint at decimal commas.
    semicolons: bool,
    point: Evidence,
    comma: Evidence,
}

#[derive(Debug, Default)]
struct Evidence {
    is_decimal_mark: bool,
    /// The first line and number in which the mark might group thousands.
    doubt: Option<(usize, String)>,
}

impl Decimals {
    pub(crate) fn new(stated_mark: Option<char>, semicolons: bool) -> Self {
        Self {
            stated_mark,
            semicolons,
            ..Self::default()
        }
    }

    /// Whether a number that Rust can parse needs no further thought.
    pub(crate) fn trusts_points(&self) -> bool {
        match self.stated_mark {
            Some(mark) => mark == '.',
            None => !self.semicolons && !self.comma.is_decimal_mark && self.comma.doubt.is_none(),
        }
    }

    pub(crate) fn parse(&mut self, text: &str, line: usize) -> Option<f64> {
        let Some(mark) = self.stated_mark.or_else(|| last_single_mark(text)) else {
            return (text.parse().ok()).or_else(|| without_groups(text)?.parse().ok());
        };
        let value = match text.parse() {
            Ok(value) if mark == '.' => value,
            _ => {
                let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
                let point = if fraction.is_empty() { "" } else { "." };
                format!("{}{point}{fraction}", without_groups(whole)?)
                    .parse()
                    .ok()?
            }
        };
        let evidence = if mark == '.' {
            &mut self.point
        } else {
            &mut self.comma
        };
        if !is_grouped(text) || text.matches(GROUP_MARKS).count() > 1 {
            evidence.is_decimal_mark = true;
        } else if evidence.doubt.is_none() {
            evidence.doubt = Some((line, excerpt(text)));
        }
        Some(value)
    }

    /// Whether the point, and the comma, were seen to be the decimal mark.
    pub(crate) fn proven_marks(&mut self) -> [&mut bool; 2] {
        [&mut self.point, &mut self.comma].map(|mark| &mut mark.is_decimal_mark)
    }

    pub(crate) fn finish(&self) -> Result<(), ReadError> {
        let (point, comma) = (&self.point, &self.comma);
        let commas_expected = self.semicolons && !point.is_decimal_mark;
        let doubt = if comma.is_decimal_mark || commas_expected {
            &point.doubt
        } else {
            &comma.doubt
        };
        match doubt {
            Some((line, text)) if self.stated_mark.is_none() => {
                let message =
                    format!("the mark in {text} may be a decimal mark or may group thousands");
                Err(ReadError::ambiguous(message, "decimal_mark").at(*line, text))
            }
            _ => Ok(()),
        }
    }
}

const GROUP_MARKS: [char; 6] = ['.', ',', ' ', '\'', '\u{a0}', '\u{202f}'];

/// The last point or comma, unless it occurs twice and so must group thousands.
fn last_single_mark(text: &str) -> Option<char> {
    let mark = text.chars().rfind(|&c| c == '.' || c == ',')?;
    (text.matches(mark).count() == 1).then_some(mark)
}

fn is_grouped(text: &str) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = text.trim_start_matches(['+', '-']).split(GROUP_MARKS);
    let first = groups.next().unwrap_or("");
    (1..=3).contains(&first.len())
        && digits(first)
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && digits(group))
}

fn without_groups(text: &str) -> Option<String> {
    (!text.contains(GROUP_MARKS) || is_grouped(text)).then(|| text.replace(GROUP_MARKS, ""))
}
