//! Text from bytes.

use std::borrow::Cow;

pub(super) fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// What cannot be decoded becomes U+FFFD, which the lexer refuses outside comments: a code page is never guessed.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // Operators and digits are ASCII, so that wide text without a mark has zero bytes on one side of its units.
    let zeros = |side: usize| bytes.iter().take(512).skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let is_wide = |side: usize| 4 * zeros(side) >= bytes.len().clamp(1, 512);
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, _, 0, 0, _, _, 0, 0, ..] => utf32(bytes, u32::from_le_bytes).into(),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, _, 1..=255, ..] => utf32(bytes, u32::from_be_bytes).into(),
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes).into(),
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes).into(),
        _ if is_wide(1) && !is_wide(0) => utf16(bytes, u16::from_le_bytes).into(),
        _ if is_wide(0) && !is_wide(1) => utf16(bytes, u16::from_be_bytes).into(),
        _ => str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn collect(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> String {
    let truncated = (!rest.is_empty()).then_some(None);
    characters.chain(truncated).map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
