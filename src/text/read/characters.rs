//! Characters that a word processor or a web page puts in the place of plain ones.

use super::draft::Edits;
use super::fault::{Parsed, refuse};

const FRACTIONS: [(char, &str); 15] = [
    ('½', "(1/2)"),
    ('⅓', "(1/3)"),
    ('⅔', "(2/3)"),
    ('¼', "(1/4)"),
    ('¾', "(3/4)"),
    ('⅕', "(1/5)"),
    ('⅖', "(2/5)"),
    ('⅗', "(3/5)"),
    ('⅘', "(4/5)"),
    ('⅙', "(1/6)"),
    ('⅚', "(5/6)"),
    ('⅛', "(1/8)"),
    ('⅜', "(3/8)"),
    ('⅝', "(5/8)"),
    ('⅞', "(7/8)"),
];

pub(super) fn rewrite(text: &str, edits: &mut Edits<'_>) -> Parsed<()> {
    for (at, character) in text.char_indices().filter(|(_, character)| !character.is_ascii()) {
        let part = at..at + character.len_utf8();
        if let Some(plain) = plain(character) {
            if !(edits.is_declared)(word_at(text, at)) {
                edits.replace(part, plain.to_string());
            }
        } else if let Some((_, fraction)) = FRACTIONS.iter().find(|fraction| fraction.0 == character) {
            if text[..at].trim_end_matches(' ').ends_with(|last: char| last.is_ascii_digit()) {
                return refuse(at, "a mixed number is ambiguous: write (1 + 1/2) or 1.5 for one and a half");
            }
            edits.replace(part, *fraction);
        } else {
            match character {
                '√' => edits.replace(part, " sqrt "),
                '∛' => edits.replace(part, " cbrt "),
                '∣' | '│' => edits.replace(part, "|"),
                '—' => edits.replace(part, "-"),
                '⩵' | '\u{f431}' => edits.replace(part, "=="),
                '\u{2062}' => edits.replace(part, "*"),
                '“' | '”' | '‘' | '’' => edits.replace(part, if "“”".contains(character) { "\"" } else { "'" }),
                // The pieces of a tall brace, a soft hyphen, and the invisible sign of a function's application.
                '⎧' | '⎨' | '⎩' | '⎪' | '\u{ad}' | '\u{2061}' => edits.blank(part),
                '∧' => edits.replace(part, " and "),
                '∨' => edits.replace(part, " or "),
                '¬' => edits.replace(part, " not "),
                '⇒' => edits.replace(part, " implies "),
                '∃' => edits.replace(part, " exists "),
                '∀' => edits.replace(part, " forall "),
                '∈' => edits.replace(part, " in "),
                _ => continue,
            };
        }
    }
    Ok(())
}

/// The plain form of an italic letter or of a letter or digit of full width.
fn plain(character: char) -> Option<char> {
    let code = u32::from(character);
    char::from_u32(match code {
        0x1d434..=0x1d44d => code - 0x1d434 + u32::from('A'),
        0x1d44e..=0x1d467 => code - 0x1d44e + u32::from('a'),
        0x210e => u32::from('h'),
        0x1d6fc..=0x1d714 => code - 0x1d6fc + u32::from('α'),
        0xff0e | 0xff10..=0xff19 | 0xff21..=0xff3a | 0xff41..=0xff5a => code - 0xfee0,
        _ => return None,
    })
}

/// The name around the offset `at`, or its nearest part if it is very long.
fn word_at(text: &str, at: usize) -> &str {
    const REACH: usize = 40;
    let length = |letters: &mut dyn Iterator<Item = char>| -> usize {
        letters
            .take(REACH)
            .take_while(|&c| c.is_alphabetic() || c.is_ascii_digit() || c == '_')
            .map(char::len_utf8)
            .sum()
    };
    let word = &text[at - length(&mut text[..at].chars().rev())..at + length(&mut text[at..].chars())];
    word.trim_start_matches(|c: char| c.is_ascii_digit())
}
