//! Reads the usual Latin transliterations back into Cyrillic: the English ones (ya, zh, kh), the
//! libraries' (ia, iu), the scholars' (ja, ž, č) and German editions' (sch, tsch, w).

use super::letters::{Letters, is_vowel};
use crate::word::lexicon::Lexicon;
use crate::word::spelling::{Mark, Spelling};

/// How many doubtful letters of a word are tried both ways.
const MOST_DOUBTS: u32 = 3;

/// Longer spellings come before those that they start with.
#[rustfmt::skip]
const CONSONANTS: [(&str, char); 32] = [
    ("schtsch", 'щ'), ("shch", 'щ'), ("shtsh", 'щ'), ("tsch", 'ч'), ("tch", 'ч'), ("sch", 'ш'),
    ("sh", 'ш'), ("zh", 'ж'), ("kh", 'х'), ("ch", 'ч'), ("ts", 'ц'), ("tz", 'ц'), ("ph", 'ф'),
    ("b", 'б'), ("c", 'ц'), ("d", 'д'), ("f", 'ф'), ("g", 'г'), ("h", 'х'), ("k", 'к'), ("l", 'л'),
    ("m", 'м'), ("n", 'н'), ("p", 'п'), ("q", 'к'), ("r", 'р'), ("s", 'с'), ("t", 'т'), ("v", 'в'),
    ("w", 'в'), ("x", 'х'), ("z", 'з'),
];

/// The word's Cyrillic letters. Of several readings it takes one that is listed, or else the usual.
pub(crate) fn letters(word: &Spelling, lexicon: &Lexicon) -> Letters {
    if word.is_cyrillic() {
        return Letters::of(word);
    }
    let (usual, doubts) = Reader::read(word, 0);
    let others = (1..1 << doubts.min(MOST_DOUBTS)).map(|choices| Reader::read(word, choices).0);
    let fits = |letters: &Letters| {
        let count = word.cuts.count();
        (count == 0 || count == letters.vowels().count()) && letters.listed_in(lexicon).is_some()
    };
    [usual].into_iter().chain(others).find(fits).unwrap_or(usual)
}

struct Reader<'a> {
    word: &'a Spelling,
    letters: Letters,
    /// Each bit asks for the less usual reading of one doubtful letter.
    choices: u32,
    doubts: u32,
}

impl<'a> Reader<'a> {
    fn read(word: &'a Spelling, choices: u32) -> (Letters, u32) {
        let mut reader = Self { word, letters: Letters::default(), choices, doubts: 0 };
        let mut at = 0;
        while at < word.len() {
            at +=
                if word.is_one_of(at, "aeiouyj") { reader.vowel(at) } else { reader.consonant(at) };
        }
        (reader.letters, reader.doubts)
    }

    fn is_unusual(&mut self) -> bool {
        self.doubts += 1;
        self.choices.checked_shr(self.doubts - 1).is_some_and(|bits| bits & 1 == 1)
    }

    fn push(&mut self, sign: char, at: usize, count: usize) -> usize {
        self.letters.push_marked(sign, self.word, at, at + count - 1);
        count
    }

    fn consonant(&mut self, at: usize) -> usize {
        let word = self.word;
        let (spelling, plain) = CONSONANTS
            .into_iter()
            .find(|(spelling, _)| word.has(at, spelling))
            .unwrap_or(("h", 'х'));
        let (sign, count) = match (word.at(at), word.mark(at)) {
            (b's', Mark::Caron) if word.mark(at + 1) == Mark::Caron => ('щ', 2),
            (b's', Mark::Caron) => ('ш', 1),
            (b'z', Mark::Caron) => ('ж', 1),
            (b'c', Mark::Caron) => ('ч', 1),
            // Scholars write х as ch, and few words have ч before r or v.
            _ if spelling == "ch" && word.is_one_of(at + 2, "rv") != self.is_unusual() => ('х', 2),
            _ if spelling == "sch" && self.is_unusual() => ('щ', 3),
            _ if spelling == "ts" && (word.is_one_of(at + 2, "ktyj") || word.has(at + 2, "ia")) => {
                ('т', 1)
            }
            _ => (plain, spelling.len()),
        };
        self.push(sign, at, count);
        let end = at + count;
        let is_marked = matches!(word.mark(at), Mark::Cedilla | Mark::Acute) && !word.is_vowel(end);
        let may_be_soft = end == word.len() && "тдлнрсвшч".contains(sign)
            || sign == 'л' && !word.is_one_of(end, "aeiouyjl");
        if word.apostrophes.has(end) || is_marked || may_be_soft && self.is_unusual() {
            self.push('ь', end - 1, 1);
        }
        count
    }

    fn vowel(&mut self, at: usize) -> usize {
        let word = self.word;
        let before = self.letters.signs().next_back().unwrap_or('#');
        let after_consonant = before != '#' && !is_vowel(before) && before != 'ь';
        let joins_next = !word.cuts.has(at + 1) && !word.is_accented(at);
        let is_plural = at > 2 && at + 2 == word.len() && word.cuts.count() == 0;
        let soft = match word.at(at + 1) {
            b'a' => Some('я'),
            b'u' => Some('ю'),
            b'e' => Some('е'),
            b'o' => Some('ё'),
            _ => None,
        };
        match (word.at(at), soft.filter(|_| joins_next)) {
            (b'y', Some('е')) if after_consonant && is_plural != self.is_unusual() => {
                self.push('ы', at, 1)
            }
            (b'y' | b'j', Some(sign)) => self.push(sign, at, 2),
            // A written syllable has one vowel. Without one, "tia" is тя and "Maria" is not.
            (b'i', Some(sign)) => {
                let is_usual = word.cuts.count() > 0
                    || matches!(sign, 'я' | 'ю')
                    || !after_consonant && sign == 'е';
                if is_usual == self.is_unusual() {
                    self.push('и', at, 1)
                } else {
                    self.push(sign, at, 2)
                }
            }
            (b'y' | b'j', _) if word.at(at + 1) == b'i' && !after_consonant => {
                self.push('и', at, 2)
            }
            (b'j', _) if after_consonant => self.push('ь', at, 1),
            (b'j', _) => self.push('й', at, 1),
            (b'i' | b'y', _) if is_vowel(before) && !word.cuts.has(at) && !word.is_accented(at) => {
                let sign = if word.cuts.count() == 0 && self.is_unusual() { 'и' } else { 'й' };
                self.push(sign, at, 1)
            }
            (b'y', _) if after_consonant => {
                self.push(if "гкхчщ".contains(before) { 'и' } else { 'ы' }, at, 1);
                if at + 1 == word.len() && self.is_unusual() { self.push('й', at, 1) } else { 1 }
            }
            (b'i', _) if word.mark(at) == Mark::Diaeresis && after_consonant => {
                self.push('ы', at, 1)
            }
            (b'i' | b'y', _) => self.push('и', at, 1),
            (b'a', _) if before == 'и' => self.push('я', at, 1),
            (b'a', _) => self.push('а', at, 1),
            (b'e', _) if word.mark(at) == Mark::Dot || at == 0 && self.is_unusual() => {
                self.push('э', at, 1)
            }
            (b'e', _) => self.push('е', at, 1),
            (b'o', _) if word.at(at + 1) == b'u' && joins_next => self.push('у', at, 2),
            (b'o', _) if "жшчщ".contains(before) && self.is_unusual() => self.push('ё', at, 1),
            (b'o', _) => self.push('о', at, 1),
            _ => self.push('у', at, 1),
        }
    }
}
