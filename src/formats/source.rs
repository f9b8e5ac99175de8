//! Turns the bytes of a file into UTF-8 text: undoes gzip and UTF-16, and drops a byte-order mark.

use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;

use super::cannot_read;
use super::limits::{FREE_EXPANSION, MAX_EXPANSION, MAX_FILLER};
use crate::error::{Error, ErrorKind, Result};

const CHUNK: u64 = 1 << 16;

/// Signatures of files that people may take for text, and what to do about each.
const BINARY_FORMATS: [(&[u8], &str); 9] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"),
    (b"BZh9", "compressed by bzip2; unpack it first"),
    (b"\xfd7zXZ", "compressed by xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed by zstd; unpack it first"),
    (b"\x1f\x8b", "gzipped twice; unpack it first"),
    (b"\x93NUMPY", "a binary NumPy array; write it with numpy.savetxt(..., fmt='%d')"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

/// The input, with its first bytes put back in front.
type Raw<'a> = io::Chain<Cursor<Vec<u8>>, &'a mut dyn Read>;

enum Stream<'a> {
    Plain(Raw<'a>),
    Gzip(Box<MultiGzDecoder<io::Take<Raw<'a>>>>),
}

pub(super) struct Source<'a> {
    stream: Stream<'a>,
    /// How two bytes make a code unit, if the text is UTF-16.
    utf16: Option<fn([u8; 2]) -> u16>,
    /// Bytes taken from the stream and not yet passed on.
    pending: Vec<u8>,
    packed: u64,
    expanded: u64,
    ended: bool,
}

impl<'a> Source<'a> {
    pub fn open(input: &'a mut dyn Read) -> Result<Self> {
        let mut magic = Vec::new();
        input.take(2).read_to_end(&mut magic).map_err(cannot_read)?;
        let gzipped = magic == b"\x1f\x8b";
        let raw = Cursor::new(magic).chain(input);
        let stream = if gzipped {
            Stream::Gzip(Box::new(MultiGzDecoder::new(raw.take(MAX_FILLER))))
        } else {
            Stream::Plain(raw)
        };
        let mut source = Self { stream, utf16: None, pending: Vec::new(), packed: 0, expanded: 0, ended: false };
        source.fetch()?;
        if let Some((_, what)) = BINARY_FORMATS.iter().find(|(signature, _)| source.pending.starts_with(signature)) {
            return Err(Error::input(format!("the file is {what}")));
        }
        source.utf16 = match source.pending[..] {
            [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
            _ => None,
        };
        let mark = [&b"\xef\xbb\xbf"[..], b"\xff\xfe", b"\xfe\xff"].into_iter().find(|m| source.pending.starts_with(m));
        source.pending.drain(..mark.map_or(0, <[u8]>::len));
        Ok(source)
    }

    /// Adds a whole chunk to `pending`, or what is left of the stream.
    fn fetch(&mut self) -> Result<()> {
        let count = match &mut self.stream {
            Stream::Plain(raw) => raw.take(CHUNK).read_to_end(&mut self.pending).map_err(cannot_read)?,
            Stream::Gzip(decoder) => {
                // Empty blocks and members could otherwise hold the decoder for ever.
                decoder.get_mut().set_limit(MAX_FILLER);
                let outcome = decoder.take(CHUNK).read_to_end(&mut self.pending);
                if decoder.get_ref().limit() == 0 {
                    let message = format!("past the limit of {} MiB of gzip data with no text", MAX_FILLER >> 20);
                    return Err(Error::new(ErrorKind::SizeLimit, message));
                }
                let count = outcome.map_err(gzip_error)?;
                self.expanded += count as u64;
                self.packed += MAX_FILLER - decoder.get_ref().limit();
                if self.expanded > FREE_EXPANSION.max(self.packed.saturating_mul(MAX_EXPANSION)) {
                    let message = format!(
                        "the gzip data expands more than {MAX_EXPANSION} times, past the limit of {} MiB for such a \
                         file; if it is sound, unpack it first",
                        FREE_EXPANSION >> 20
                    );
                    return Err(Error::new(ErrorKind::SizeLimit, message));
                }
                count
            }
        };
        self.ended = (count as u64) < CHUNK;
        Ok(())
    }

    /// Appends more text; false if there is none.
    pub fn append_to(&mut self, text: &mut Vec<u8>) -> Result<bool> {
        if self.pending.is_empty() && !self.ended {
            self.fetch()?;
        }
        let more = !self.pending.is_empty();
        match self.utf16 {
            None => text.append(&mut self.pending),
            Some(_) if self.pending.len() % 2 == 1 => {
                return Err(Error::input("the file is cut short in the middle of a UTF-16 character"));
            }
            Some(unit) => {
                // A surrogate pair split between chunks becomes U+FFFD; no such character is part of a number.
                let units = self.pending.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
                let decoded: String = char::decode_utf16(units).map(|c| c.unwrap_or('\u{fffd}')).collect();
                text.extend_from_slice(decoded.as_bytes());
                self.pending.clear();
            }
        }
        Ok(more)
    }
}

fn gzip_error(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => Error::input("the gzip file is cut short"),
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
            Error::input(format!("the gzip file is damaged: {error}"))
        }
        _ => cannot_read(error),
    }
}
