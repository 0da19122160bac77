//! The bytes of a source file, as people's editors save them, to text.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::limits::MAX_SOURCE_BYTES;

/// Source text with `\n` for every line ending.
#[derive(Clone, Default)]
pub(crate) struct Text {
    pub(crate) content: Cow<'static, str>,
    /// Whether U+FFFD stands for bytes that could not be decoded. Their encoding is unknown,
    /// so they may appear in comments only.
    pub(crate) lossy: bool,
}

impl Text {
    /// A text that needs no decoding.
    pub(crate) fn exact(content: impl Into<Cow<'static, str>>) -> Text {
        Text {
            content: content.into(),
            lossy: false,
        }
    }

    /// Reads and decodes a file. The error is a whole message.
    pub(crate) fn load(path: &Path) -> Result<Text, String> {
        let mut bytes = Vec::new();
        let limit = MAX_SOURCE_BYTES as u64 + 1;
        File::open(path)
            .and_then(|file| file.take(limit).read_to_end(&mut bytes))
            .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        Text::decode(path, &bytes)
    }

    pub(crate) fn decode(path: &Path, bytes: &[u8]) -> Result<Text, String> {
        if bytes.len() > MAX_SOURCE_BYTES {
            return Err(too_large(path));
        }
        // Without a byte-order mark, the zero bytes of a first ASCII character give the encoding.
        let (content, lossy) = match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => utf32(bytes, u32::from_be_bytes),
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
            _ => match String::from_utf8_lossy(bytes) {
                Cow::Borrowed(content) => (content.to_owned(), false),
                Cow::Owned(content) => (content, true),
            },
        };
        let content = content.trim_start_matches('\u{FEFF}');
        // DOS tools end a file with Control-Z.
        let content = content.trim_end_matches('\u{1A}');
        let content = content.replace("\r\n", "\n").replace('\r', "\n").into();
        Ok(Text { content, lossy })
    }
}

pub(crate) fn too_large(path: &Path) -> String {
    let (path, limit) = (path.display(), MAX_SOURCE_BYTES >> 20);
    format!("{path} is too large: the limit for a program's source is {limit} MiB")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit));
    collect(characters.map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> (String, bool) {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn collect(characters: impl Iterator<Item = Option<char>>, left_over: &[u8]) -> (String, bool) {
    let (mut content, mut lossy) = (String::new(), false);
    for character in characters.chain(left_over.first().map(|_| None)) {
        lossy |= character.is_none();
        content.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    (content, lossy)
}
