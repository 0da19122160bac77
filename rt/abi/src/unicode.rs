//! The cases of characters and the values of digits, for the compiler's reader and programs alike.
//!
//! Cases follow from the standard library's tables, so they have its version of Unicode.

/// The Turkish letters whose other case is a plain `I` or `i`, though they do not fold to it.
const DOTTED_I: char = '\u{130}';
const DOTLESS_I: char = '\u{131}';

/// The upper case, if that is one character.
pub fn upcase(character: char) -> char {
    // In a string, a Greek vowel with an iota below becomes two letters. Alone, it has a capital.
    let distance = match u32::from(character) {
        0x1f80..=0x1f87 | 0x1f90..=0x1f97 | 0x1fa0..=0x1fa7 => 8,
        0x1fb3 | 0x1fc3 | 0x1ff3 => 9,
        _ => return single(character.to_uppercase()).unwrap_or(character),
    };
    char::from_u32(u32::from(character) + distance).unwrap_or(character)
}

/// The lower case, if that is one character.
pub fn downcase(character: char) -> char {
    match character {
        DOTTED_I => 'i',
        _ => single(character.to_lowercase()).unwrap_or(character),
    }
}

/// Unicode's simple case folding: the one character that stands for all cases of this one.
pub fn fold_character(character: char) -> char {
    match character {
        ..='\x7f' => character.to_ascii_lowercase(),
        DOTTED_I | DOTLESS_I => character,
        // Cherokee had only capitals at first, and a folding never changes.
        '\u{13a0}'..='\u{13fd}' | '\u{ab70}'..='\u{abbf}' => upcase(character),
        // These have no capital of one character, and stand for the same letters as another.
        '\u{1fd3}' => '\u{390}',
        '\u{1fe3}' => '\u{3b0}',
        '\u{fb05}' => '\u{fb06}',
        _ => downcase(upcase(character)),
    }
}

/// Unicode's full case folding, in which a character may become several.
pub fn fold_case(text: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
    let letters = text.flat_map(char::to_lowercase).flat_map(|letter| {
        let is_final = letter.is_ascii() || letter == DOTLESS_I;
        let capitals = (!is_final).then(|| letter.to_uppercase());
        let kept = is_final.then_some(letter);
        kept.into_iter().chain(capitals.into_iter().flatten())
    });
    letters.map(fold_character)
}

/// The value of a decimal digit of any script.
pub fn digit_value(character: char) -> Option<u32> {
    if character.is_ascii() {
        return character.to_digit(10);
    }
    let code = u32::from(character);
    let zero = ZEROS[ZEROS.partition_point(|&zero| zero <= code) - 1];
    Some(code - zero).filter(|&digit| digit < 10)
}

fn single(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.len() == 0)
}

/// The zero of each script's decimal digits, in Unicode 17. The other nine follow it.
#[rustfmt::skip]
const ZEROS: &[u32] = &[
    0x30, 0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xde6,
    0xe50, 0xed0, 0xf20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90, 0x1b50,
    0x1bb0, 0x1c40, 0x1c50, 0xa620, 0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0, 0xff10, 0x104a0,
    0x10d30, 0x10d40, 0x11066, 0x110f0, 0x11136, 0x111d0, 0x112f0, 0x11450, 0x114d0, 0x11650,
    0x116c0, 0x116d0, 0x116da, 0x11730, 0x118e0, 0x11950, 0x11bf0, 0x11c50, 0x11d50, 0x11da0,
    0x11de0, 0x11f50, 0x16130, 0x16a60, 0x16ac0, 0x16b50, 0x16d70, 0x1ccf0, 0x1d7ce, 0x1d7d8,
    0x1d7e2, 0x1d7ec, 0x1d7f6, 0x1e140, 0x1e2f0, 0x1e4f0, 0x1e5f1, 0x1e950, 0x1fbf0,
];

#[cfg(test)]
mod tests {
    use icu_casemap::CaseMapper;
    use icu_properties::props::{Alphabetic, GeneralCategory};
    use icu_properties::{CodePointMapData, CodePointSetData};

    use super::*;

    /// Every character that ICU's version of Unicode assigns, with its category.
    fn assigned() -> impl Iterator<Item = (char, GeneralCategory)> {
        let categories = CodePointMapData::<GeneralCategory>::new();
        let all = ('\0'..=char::MAX).map(move |character| (character, categories.get(character)));
        all.filter(|&(_, category)| category != GeneralCategory::Unassigned)
    }

    #[test]
    fn cases_agree_with_icu() {
        let icu = CaseMapper::new();
        let letters = CodePointSetData::new::<Alphabetic>();
        let is_in_both = |letter: char| letter.is_alphabetic() == letters.contains(letter);
        for (character, _) in assigned() {
            // ICU may have another version of Unicode, in which a letter has gained a capital.
            let capitals = [upcase(character), icu.simple_uppercase(character)];
            if !is_in_both(character) || !capitals.into_iter().all(is_in_both) {
                continue;
            }
            let folded = String::from_iter(fold_case([character].into_iter()));
            assert_eq!(folded, icu.fold_string(&character.to_string()));
            assert_eq!(fold_character(character), icu.simple_fold(character));
            assert_eq!(upcase(character), icu.simple_uppercase(character));
            assert_eq!(downcase(character), icu.simple_lowercase(character));
        }
    }

    #[test]
    fn digits_agree_with_icu() {
        // Unicode promises that decimal digits come in runs from zero to nine.
        let mut values = (0..10).cycle();
        for (character, category) in assigned() {
            let is_digit = category == GeneralCategory::DecimalNumber;
            let expected = if is_digit { values.next() } else { None };
            assert_eq!(
                digit_value(character),
                expected,
                "{:x}",
                u32::from(character)
            );
            assert!(!is_digit || character.is_numeric());
        }
    }
}
