//! Takes characters apart into plain letters and their marks.

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

use crate::word::cyrillic::{latin, modern};

/// What stands on a letter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mark {
    #[default]
    None,
    Acute,
    Grave,
    Circumflex,
    Diaeresis,
    Tilde,
    Cedilla,
    Caron,
    /// On и it makes й.
    Breve,
    /// A word list puts it on a letter that has its other sound, such as a voiced z.
    Dot,
    /// Both letters of the ss that stands for ß have it.
    Sharp,
}

/// How many letters a text adds to a spelling.
pub(crate) fn letter_count(text: &str) -> usize {
    text.chars().map(letters_in).sum()
}

/// The byte offset in a text at which its letter `index` starts.
pub(crate) fn offset_of_letter(text: &str, index: usize) -> usize {
    let mut seen = 0;
    let starts_there = |&(_, sign): &(usize, char)| {
        let (before, count) = (seen, letters_in(sign));
        seen += count;
        count > 0 && before >= index
    };
    text.char_indices().find(starts_there).map_or(text.len(), |(offset, _)| offset)
}

fn letters_in(sign: char) -> usize {
    let mut count = 0;
    fold(sign, |folded| match folded {
        Folded::Letter(_) => count += 1,
        Folded::Cyrillic(letter) => count += latin(letter).len(),
        Folded::Mark(_) => {}
    });
    count
}

/// Russian kept ѣ, і, ѳ and ѵ until 1918, so those are not among these signs.
pub(super) fn is_church_sign(sign: char) -> bool {
    matches!(sign, '\u{483}'..='\u{487}' | '\u{2de0}'..='\u{2dff}') || "ѡѻꙍѽѿꙋѹѫѧꙗѯѱ".contains(sign)
}

pub(super) enum Folded {
    Cyrillic(char),
    Letter(u8),
    /// The mark belongs to the letter before.
    Mark(Mark),
}

/// Takes a character apart into plain letters and marks.
pub(super) fn fold(sign: char, mut emit: impl FnMut(Folded)) {
    if !sign.is_alphabetic() && !is_combining_mark(sign) {
        return;
    }
    decompose_compatible(sign, |part| {
        let lower = part.to_lowercase().next().unwrap_or(part);
        let (letters, mark) = match lower {
            'a'..='z' => return emit(Folded::Letter(lower as u8)),
            'æ' => ("ae", Mark::None),
            'œ' => ("oe", Mark::None),
            'ß' => ("ss", Mark::Sharp),
            'ø' => ("o", Mark::Diaeresis),
            'þ' | 'ð' => ("th", Mark::None),
            'ł' => ("l", Mark::None),
            'đ' => ("d", Mark::None),
            'ħ' => ("h", Mark::None),
            'ı' => ("i", Mark::None),
            'ŋ' => ("ng", Mark::None),
            'ə' | 'ɛ' => ("e", Mark::None),
            'ɔ' => ("o", Mark::None),
            '\u{300}' => return emit(Folded::Mark(Mark::Grave)),
            '\u{301}' => return emit(Folded::Mark(Mark::Acute)),
            '\u{302}' => return emit(Folded::Mark(Mark::Circumflex)),
            '\u{303}' => return emit(Folded::Mark(Mark::Tilde)),
            '\u{308}' | '\u{30b}' | '\u{364}' => return emit(Folded::Mark(Mark::Diaeresis)),
            '\u{307}' => return emit(Folded::Mark(Mark::Dot)),
            '\u{327}' => return emit(Folded::Mark(Mark::Cedilla)),
            '\u{30c}' => return emit(Folded::Mark(Mark::Caron)),
            '\u{306}' if !"ăĕŏŭĂĔŎŬў".contains(sign) => {
                return emit(Folded::Mark(Mark::Breve));
            }
            '\u{311}' => return emit(Folded::Mark(Mark::Circumflex)),
            _ => return modern(lower).for_each(|letter| emit(Folded::Cyrillic(letter))),
        };
        for letter in letters.bytes() {
            emit(Folded::Letter(letter));
            emit(Folded::Mark(mark));
        }
    });
}
