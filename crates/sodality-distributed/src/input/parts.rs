//! The files of an input, and each worker's share of their lines.
//!
//! The files are laid end to end and cut into equal ranges of bytes. A line belongs to the range in
//! which it starts. Gzip cannot be entered in the middle, so the workers whose ranges meet such a file
//! each unpack all of it, and keep only their share of its blocks.

use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;

use crate::error::{Error, ErrorKind, Result, unreadable};
use crate::hash::{below, mix, of_bytes};

const BLOCK_BYTES: u64 = 1 << 18;
const MAX_LINE_BYTES: usize = 1 << 22;
/// Past this, counting the lines before a fault would delay the news of it.
const MAX_COUNTED_BYTES: u64 = 1 << 28;
const GZIP_MARK: &[u8] = &[0x1f, 0x8b];
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// With which DOS ends a text file.
const CONTROL_Z: u8 = 0x1a;
/// 2⁶⁴ over the golden ratio, whose multiples are spread evenly.
const GOLDEN_STEP: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Debug)]
pub(super) struct Part {
    pub(super) path: PathBuf,
    pub(super) size: u64,
}

/// The file, or the files under the folder in order of name.
pub(super) fn list(path: &Path) -> Result<Vec<Part>> {
    let mut parts = Vec::new();
    add_parts(path, &mut parts)?;
    if parts.is_empty() {
        let message = format_args!("the folder {} has no parts", path.display());
        return Err(ErrorKind::Input.because(message));
    }
    Ok(parts)
}

fn add_parts(path: &Path, parts: &mut Vec<Part>) -> Result<()> {
    let metadata = fs::metadata(path).map_err(unreadable(path))?;
    if metadata.is_file() {
        let (path, size) = (path.to_owned(), metadata.len());
        parts.push(Part { path, size });
        return Ok(());
    }
    if !metadata.is_dir() {
        let reason = "it is not a file or a folder, so the processes cannot share it";
        return Err(unreadable(path)(io::Error::other(reason)));
    }
    let names = fs::read_dir(path).and_then(|entries| {
        (entries.map(|entry| Ok(entry?.file_name()))).collect::<io::Result<Vec<_>>>()
    });
    let mut names = names.map_err(unreadable(path))?;
    names.retain(|name| !matches!(name.as_encoded_bytes().first(), Some(b'_' | b'.')));
    names.sort_unstable();
    (names.iter()).try_for_each(|name| add_parts(&path.join(name), parts))
}

/// Tells these `parts` from others by their names and sizes, and by the hash of their `start`.
pub(super) fn describe(root: &Path, parts: &[Part], start: u64) -> String {
    let name = |part: &Part| {
        let name = part.path.strip_prefix(root).unwrap_or(&part.path);
        of_bytes(name.as_os_str().as_encoded_bytes())
    };
    let hash = (parts.iter().flat_map(|part| [name(part), part.size])).fold(start, mix);
    let (count, size) = (parts.len(), parts.iter().map(|part| part.size).sum::<u64>());
    format!("{size} bytes in {count} files with the checksum {hash:016x}")
}

/// The parts that the range of one of so many workers meets, and their bytes that are in it.
pub(super) fn share(
    parts: &[Part],
    worker: usize,
    count: usize,
) -> impl Iterator<Item = (&Part, Range<u64>)> {
    let total: u64 = parts.iter().map(|part| part.size).sum();
    let cut = |worker: usize| (u128::from(total) * worker as u128 / count as u128) as u64;
    let (cuts, mut start) = ([cut(worker), cut(worker + 1)], 0);
    parts.iter().filter_map(move |part| {
        let [from, to] = cuts.map(|cut| cut.saturating_sub(start).min(part.size));
        start += part.size;
        (from < to).then_some((part, from..to))
    })
}

impl Part {
    /// The text from its start, or from `offset` if it is not packed; and whether it is.
    fn open(&self, offset: u64) -> io::Result<(Box<dyn Read>, bool)> {
        let (mut file, mut mark) = (File::open(&self.path)?, Vec::new());
        if file.metadata()?.len() != self.size {
            return Err(io::Error::other("it changed while it was read"));
        }
        (&file).take(2).read_to_end(&mut mark)?;
        let is_packed = mark == GZIP_MARK;
        file.seek(SeekFrom::Start(if is_packed { 0 } else { offset }))?;
        Ok(match is_packed {
            true => (Box::new(MultiGzDecoder::new(BufReader::new(file))), true),
            false => (Box::new(file), false),
        })
    }

    /// All of its text.
    pub(super) fn text(&self) -> Result<impl Read> {
        Ok(self.open(0).map_err(unreadable(&self.path))?.0)
    }

    /// Calls `visit(offset, lines)` for blocks of whole lines, those that belong to `range`, for as
    /// long as it returns true. The offset is that in the text.
    pub(super) fn for_each_block(
        &self,
        range: Range<u64>,
        mut visit: impl FnMut(u64, &[u8]) -> Result<bool>,
    ) -> Result<()> {
        // The byte before the range shows whether a line starts with it.
        let mut offset = range.start.saturating_sub(1);
        let (mut text, is_packed) = self.open(offset).map_err(unreadable(&self.path))?;
        let mut is_within_line = range.start > 0 && !is_packed;
        if is_packed {
            offset = 0;
        }
        let mut buffer = Vec::new();
        for block in 0u64.. {
            let read = (&mut text).take(BLOCK_BYTES).read_to_end(&mut buffer);
            let is_last = (read.map_err(unreadable(&self.path))? as u64) < BLOCK_BYTES;
            buffer.pop_if(|last| is_last && *last == CONTROL_Z);
            let whole = memchr::memrchr(b'\n', &buffer).map_or(0, |last| last + 1);
            let whole = if is_last { buffer.len() } else { whole };
            let after = |at: usize| {
                let rest = &buffer[at.min(whole)..whole];
                memchr::memchr(b'\n', rest).map_or(whole, |end| at + end + 1)
            };
            let mut lines = 0..whole;
            if whole > 0 && std::mem::take(&mut is_within_line) {
                lines.start = after(0);
            } else if offset == 0 && buffer.starts_with(BYTE_ORDER_MARK) {
                lines.start = BYTE_ORDER_MARK.len();
            }
            let is_past = !is_packed && offset + whole as u64 >= range.end;
            if is_past {
                lines.end = after((range.end - 1 - offset) as usize);
            }
            let place = below(block.wrapping_mul(GOLDEN_STEP), self.size as usize) as u64;
            let is_own = !lines.is_empty() && (!is_packed || range.contains(&place));
            let goes_on = !is_own || visit(offset + lines.start as u64, &buffer[lines])?;
            if is_last || is_past || !goes_on {
                break;
            }
            buffer.drain(..whole);
            offset += whole as u64;
            if buffer.len() > MAX_LINE_BYTES {
                return Err(self.fault(offset, "no line feed ends the line within 4 MiB"));
            }
        }
        Ok(())
    }

    /// The `line` at this `offset`, if it is one line of text.
    #[inline]
    pub(super) fn line_as_text<'a>(&self, offset: u64, line: &'a [u8]) -> Result<&'a str> {
        match str::from_utf8(line) {
            Err(_) => Err(self.fault(offset, "this is not UTF-8 text, plain or gzipped")),
            Ok(_) if line.contains(&b'\r') => Err(self.fault(
                offset,
                "the line holds a lone carriage return; only a line feed ends one",
            )),
            Ok(line) => Ok(line),
        }
    }

    /// An error for the line at this `offset` of the text.
    pub(super) fn fault(&self, offset: u64, message: impl std::fmt::Display) -> Error {
        let count_lines = || {
            let mut text = self.open(0).ok()?.0.take(offset);
            let (mut buffer, mut line) = (vec![0; BLOCK_BYTES as usize], 1);
            while let length @ 1.. = text.read(&mut buffer).ok()? {
                line += memchr::memchr_iter(b'\n', &buffer[..length]).count();
            }
            Some(format!("line {line}"))
        };
        let place = (offset <= MAX_COUNTED_BYTES).then(count_lines).flatten();
        let place = place.unwrap_or_else(|| format!("the line at byte {offset}"));
        ErrorKind::Input.because(format_args!("{}, {place}: {message}", self.path.display()))
    }
}

/// The lines of a block without their endings, each with where it starts.
pub(super) fn lines(block: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = block.get(start..).filter(|rest| !rest.is_empty())?;
        let line = &rest[..memchr::memchr(b'\n', rest).unwrap_or(rest.len())];
        let at = start;
        start += line.len() + 1;
        Some((at, line.strip_suffix(b"\r").unwrap_or(line)))
    })
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::{Compression, write::GzEncoder};

    use super::{lines, list, share};

    #[test]
    fn every_line_is_in_exactly_one_share() {
        let folder = tempfile::tempdir().unwrap();
        let long: String = (0..150_000).map(|number| format!("{number}\n")).collect();
        let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
        packed.write_all(long.as_bytes()).unwrap();
        let short = "\u{feff}a\r\n\nbb\nc\nlast without an ending";
        for (text, expected, counts) in [
            (short.as_bytes(), &short[3..], 1..50),
            (long.as_bytes(), &long, 2..5),
            (&packed.finish().unwrap(), &long, 2..5),
        ] {
            std::fs::write(folder.path().join("part"), text).unwrap();
            let parts = list(folder.path()).unwrap();
            for count in counts {
                let mut found = Vec::new();
                for (part, range) in (0..count).flat_map(|worker| share(&parts, worker, count)) {
                    let visit = |offset: u64, block: &[u8]| {
                        found.extend(
                            lines(block).map(|(at, line)| (offset + at as u64, line.to_vec())),
                        );
                        Ok(true)
                    };
                    part.for_each_block(range, visit).unwrap();
                }
                found.sort();
                let found = found.iter().map(|line| &line.1[..]);
                assert!(found.eq(expected.lines().map(str::as_bytes)), "{count}");
            }
        }
    }
}
