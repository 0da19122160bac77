//! Encodes the characters of strings as UTF-8. The loops for ASCII are shaped to become vector code.

/// Lends `action` the UTF-8 of `characters`. Names and numerals are short, and stay on the stack.
#[inline]
pub(crate) fn with_utf8<R>(characters: &[char], action: impl FnOnce(&str) -> R) -> R {
    let mut buffer = [0; 64];
    let mut long = Vec::new();
    let bytes = if characters.len() <= buffer.len() && encode_ascii(characters, &mut buffer) {
        &buffer[..characters.len()]
    } else {
        encode_utf8(characters, &mut long);
        &long
    };
    // SAFETY: the bytes have just been encoded.
    action(unsafe { str::from_utf8_unchecked(bytes) })
}

/// Adds the encoding of `characters` to `bytes`.
pub(crate) fn encode_utf8(characters: &[char], bytes: &mut Vec<u8>) {
    let start = bytes.len();
    bytes.resize(start + characters.len(), 0);
    if encode_ascii(characters, &mut bytes[start..]) {
        return;
    }
    bytes.truncate(start);
    for character in characters {
        bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
    }
}

/// Writes one byte for each character, and says whether that is their encoding.
#[inline]
fn encode_ascii(characters: &[char], bytes: &mut [u8]) -> bool {
    let mut all_bits = 0;
    for (byte, &character) in bytes.iter_mut().zip(characters) {
        *byte = character as u8;
        all_bits |= u32::from(character);
    }
    all_bits < 0x80
}
