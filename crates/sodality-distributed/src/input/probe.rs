//! Hands the first rows of the input, and of each part, to the single-machine reader.

use std::path::Path;

use sodality_io::shares::{EdgeLayout, HEAD_ROWS, is_row};
use sodality_io::{GraphReader, ReadError, ReadErrorKind};

use super::advice::advised;
use super::edge_files::EdgeFiles;
use super::parts::{Part, lines};
use crate::error::{Error, ErrorKind, Result};
use crate::hash::of_bytes;

/// Comments past this are not searched for the first row.
const MAX_HEAD_BYTES: u64 = 1 << 22;

pub(super) struct Probe {
    pub(super) layout: EdgeLayout,
    /// Of the lines that it was found from.
    pub(super) checksum: u64,
    reader: GraphReader,
}

impl Probe {
    /// Takes the first rows from as many `parts` as it needs.
    pub(super) fn new(files: &EdgeFiles, parts: &[Part]) -> Result<Self> {
        let reader = files.reader();
        let (mut sample, mut places, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        for part in parts {
            if rows.len() >= HEAD_ROWS {
                break;
            }
            // A part may repeat the titles and the header.
            let (known, mut repeated, mut is_top) = (rows.len(), 0, true);
            for (offset, line) in head(part, &reader)? {
                if is_row(&line, &reader) {
                    is_top &= repeated < known && sample[rows[repeated]] == line;
                    if is_top {
                        repeated += 1;
                        continue;
                    }
                    rows.push(sample.len());
                }
                sample.push(line);
                places.push((part, offset));
            }
        }
        let layout =
            EdgeLayout::new(reader.clone(), &parts[0].path, &sample).map_err(
                |error| match error
                    .line()
                    .and_then(|line| places.get(line.checked_sub(1)?))
                {
                    Some((part, offset)) => part.fault(*offset, advised(&error)),
                    None => refusal(&files.path, &error),
                },
            )?;
        Ok(Self {
            checksum: of_bytes(sample.join("\n").as_bytes()),
            layout,
            reader,
        })
    }

    /// The offset of the last line of a part's titles and header, if it has any.
    pub(super) fn end_of_header(&self, part: &Part) -> Result<Option<u64>> {
        let (offsets, lines): (Vec<_>, Vec<_>) = head(part, &self.reader)?.into_iter().unzip();
        let offset = |line: usize| offsets.get(line.checked_sub(1)?).copied();
        let above = self.layout.lines_above_edges(&lines).map_err(|error| {
            part.fault(error.line().and_then(offset).unwrap_or(0), advised(&error))
        })?;
        Ok(offset(above))
    }
}

/// An error for the input as a whole.
pub(super) fn refusal(input: &Path, error: &ReadError) -> Error {
    let kind = match (error.kind(), error.option()) {
        (
            ReadErrorKind::InvalidOption,
            Some("encoding" | "skip_lines" | "delimiter" | "decimal_mark"),
        ) => ErrorKind::Parameter,
        _ => ErrorKind::Input,
    };
    kind.because(format_args!("{}: {}", input.display(), advised(error)))
}

/// The lines of a part as far as its first rows go, with their offsets.
fn head(part: &Part, reader: &GraphReader) -> Result<Vec<(u64, String)>> {
    let (mut head, mut rows) = (Vec::new(), 0);
    part.for_each_block(0..part.size.max(1), |offset, block| {
        for (at, line) in lines(block) {
            let offset = offset + at as u64;
            if rows == HEAD_ROWS || offset > MAX_HEAD_BYTES {
                return Ok(false);
            }
            let line = part.line_as_text(offset, line)?;
            rows += usize::from(is_row(line, reader));
            head.push((offset, line.to_owned()));
        }
        Ok(true)
    })?;
    Ok(head)
}
