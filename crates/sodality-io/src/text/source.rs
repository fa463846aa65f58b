//! Decompresses and decodes a stream, and cuts it into blocks of whole lines.

use std::io::{self, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;

use crate::{Limits, ReadError};

const BLOCK_BYTES: usize = 1 << 20;
/// Enough to hold an XML declaration.
const HEAD_BYTES: u64 = 128;
/// Up to this size, gzip data may expand as much as it likes.
const FREE_EXPANSION: u64 = 16 << 20;

const FOREIGN_SIGNATURES: [(&[u8], &str); 7] = [
    (
        b"PK\x03\x04",
        "a ZIP archive or an Excel workbook; unpack it, or save it as CSV",
    ),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"),
    (b"BZh91AY", "compressed with bzip2; only gzip is read"),
    (b"\xfd7zXZ", "compressed with xz; only gzip is read"),
    (
        b"\x28\xb5\x2f\xfd",
        "compressed with Zstandard; only gzip is read",
    ),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

pub(super) struct Source<'a> {
    input: Box<dyn Read + 'a>,
    /// `None` passes the bytes on as they are.
    decoder: Option<Decoder>,
    /// The start of a line whose end has not been read.
    pending: Vec<u8>,
    bytes_read: u64,
    finished: bool,
    limits: Limits,
}

impl<'a> Source<'a> {
    pub(super) fn open(
        input: impl Read + 'a,
        encoding: Option<&str>,
        limits: Limits,
    ) -> Result<Self, ReadError> {
        let stated = encoding.map(named_encoding).transpose()?;
        let (mut head, mut input) = peek(input)?;
        if head.starts_with(b"\x1f\x8b") {
            (head, input) = peek(Inflated::new(input, limits.max_expansion))?;
        }
        if let Some((_, what)) = FOREIGN_SIGNATURES
            .iter()
            .find(|(mark, _)| head.starts_with(mark))
        {
            return Err(ReadError::malformed(format!("the file is {what}")));
        }
        let encoding = match Encoding::for_bom(&head) {
            Some((encoding, length)) => {
                input.read_exact(&mut [0; 3][..length])?;
                Some(encoding).filter(|&encoding| encoding != UTF_8)
            }
            None => stated.or_else(|| evident_encoding(&head)),
        };
        Ok(Self {
            input,
            decoder: encoding.map(Encoding::new_decoder_without_bom_handling),
            pending: Vec::new(),
            bytes_read: 0,
            finished: false,
            limits,
        })
    }

    /// Whether the last block has been handed out.
    pub(super) fn is_finished(&self) -> bool {
        self.finished
    }

    /// The next whole lines, or enough of one line to show that it is too long. Empty at the end.
    pub(super) fn next_block(&mut self) -> Result<Vec<u8>, ReadError> {
        let mut block = std::mem::take(&mut self.pending);
        while !self.finished {
            let searched = block.len().saturating_sub(1);
            self.fill(&mut block)?;
            if self.finished {
                // DOS ends a text file with Ctrl-Z.
                block.pop_if(|last| *last == 0x1a);
                break;
            }
            // The last byte is held back, since it may be the first half of a CRLF.
            let settled = block.len().saturating_sub(1);
            if let Some(at) = memchr::memrchr2(b'\n', b'\r', &block[searched..settled]) {
                let end = searched + at;
                let length = if block[end..].starts_with(b"\r\n") {
                    2
                } else {
                    1
                };
                self.pending = block.split_off(end + length);
                break;
            }
            if settled > self.limits.max_line_bytes {
                break;
            }
        }
        Ok(block)
    }

    fn fill(&mut self, block: &mut Vec<u8>) -> Result<(), ReadError> {
        let mut encoded = Vec::new();
        let bytes = if self.decoder.is_some() {
            &mut encoded
        } else {
            &mut *block
        };
        if self.bytes_read > 0 {
            bytes.reserve(BLOCK_BYTES);
        }
        let count = (&mut self.input)
            .take(BLOCK_BYTES as u64)
            .read_to_end(bytes)?;
        self.finished = count < BLOCK_BYTES;
        self.bytes_read += count as u64;
        if self.bytes_read > self.limits.max_bytes {
            let message = format!(
                "the text is longer than the limit of {} bytes",
                self.limits.max_bytes
            );
            return Err(ReadError::past_limit(message, "max_bytes"));
        }
        match &mut self.decoder {
            Some(decoder) => decode(decoder, &encoded, block, self.finished),
            None => Ok(()),
        }
    }
}

fn decode(
    decoder: &mut Decoder,
    encoded: &[u8],
    block: &mut Vec<u8>,
    last: bool,
) -> Result<(), ReadError> {
    let start = block.len();
    let room = decoder.max_utf8_buffer_length_without_replacement(encoded.len());
    block.resize(start + room.unwrap_or(0), 0);
    let (result, _, written) =
        decoder.decode_to_utf8_without_replacement(encoded, &mut block[start..], last);
    block.truncate(start + written);
    if result == DecoderResult::InputEmpty {
        return Ok(());
    }
    let message = format!("the file is not valid {}", decoder.encoding().name());
    Err(ReadError::malformed(message).settled_by("encoding"))
}

/// The first bytes of a stream, and the stream as it was before they were read.
fn peek<'a>(mut input: impl Read + 'a) -> io::Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let mut head = Vec::new();
    (&mut input).take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(input))))
}

fn named_encoding(name: &str) -> Result<&'static Encoding, ReadError> {
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(|| {
        ReadError::invalid_option(format!("there is no encoding `{name}`"), "encoding")
    })
}

/// UTF-16 that starts with ASCII, or the legacy encoding that an XML declaration names.
fn evident_encoding(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [1..=127, 0, _, _, ..] if head[2] != 0 => Some(UTF_16LE),
        [0, 1..=127, _, 1..=255, ..] => Some(UTF_16BE),
        _ => {
            let text = String::from_utf8_lossy(head);
            let declaration = text.trim_start().strip_prefix("<?xml")?.split('>').next()?;
            let name = declaration
                .split_once("encoding")?
                .1
                .split(['"', '\''])
                .nth(1)?;
            // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
            (named_encoding(name).ok()).filter(|encoding| encoding.output_encoding() != UTF_8)
        }
    }
}

/// Gzip data that fails once it has grown too much.
struct Inflated<R: Read> {
    /// The `Take` only counts the compressed bytes.
    decoder: MultiGzDecoder<io::Take<R>>,
    produced: u64,
    max_expansion: u64,
}

impl<R: Read> Inflated<R> {
    fn new(input: R, max_expansion: u64) -> Self {
        Self {
            decoder: MultiGzDecoder::new(input.take(u64::MAX)),
            produced: 0,
            max_expansion,
        }
    }
}

impl<R: Read> Read for Inflated<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |error: io::Error| {
            io::Error::new(
                error.kind(),
                format!("cannot decompress the gzip data: {error}"),
            )
        };
        let count = self.decoder.read(buffer).map_err(damaged)?;
        self.produced += count as u64;
        let consumed = u64::MAX - self.decoder.get_ref().limit();
        if self.produced
            > consumed
                .saturating_mul(self.max_expansion)
                .max(FREE_EXPANSION)
        {
            let message = format!(
                "the gzip data expands beyond the limit of {} times its size",
                self.max_expansion
            );
            return Err(io::Error::other(ReadError::past_limit(
                message,
                "max_expansion",
            )));
        }
        Ok(count)
    }
}
