//! Turns a file's bytes into UTF-8 text. No byte is ever lost: a byte that cannot be decoded is
//! either an error or spelt out in the text.
//!
//! - `charset` lists the supported encodings.
//! - `guess` detects a file's encoding.
//! - `plausibility` compares the guess with the Mac and DOS code pages.
//! - `decoder` decodes a file piece by piece.
//! - `text_stream` passes the decoded text to a parser, and limits the size of a record.

mod charset;
mod decoder;
mod guess;
mod plausibility;
mod text_stream;

pub(super) use self::charset::Charset;
pub(super) use self::decoder::Decoder;
pub(super) use self::guess::{
    encoding_from_first_bytes, guess_encoding, trusted_declared_encoding,
};
pub(super) use self::text_stream::{RecordSizeLimit, TextStream};

pub(super) fn count_line_breaks(text: &str) -> u64 {
    memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64
}
