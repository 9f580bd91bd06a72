//! Church Latin, in the Italian manner of the Liber Usualis.

pub(super) mod german;
mod ligatures;
mod numbers;
mod stress;

use cantoria_dsp::Diction;
use cantoria_dsp::Phoneme::{self, *};

use self::ligatures::{is_ligature, is_parted};
use self::stress::{LEXICON, stress};
use crate::language::old_letters::with_modern_u_and_v;
use crate::language::record::{Neighbours, Record, Role};
use crate::language::syllable_rules::{SyllableRules, is_usual_cluster};
use crate::language::vocabulary::Vocabulary;
use crate::word::lexicon::Word;
use crate::word::sounds::Sounds;
use crate::word::spelling::{Mark, Spelling};

pub(super) static RECORD: Record = Record {
    code: "la",
    name: "Latin",
    aliases: &["lat", "lati", "latn"],
    role: Role::Detected(whatlang::Lang::Lat),
    abroad: None,
    is_default_in_files: false,
    letters: "æëáéóúý",
    rare_letters: "œ",
    pronounce: |word| read(word, letter),
    diction: Diction::ROMANCE,
    dictionary_r: None,
    neighbours: Neighbours::IGNORED,
    syllables: SyllableRules {
        // A j after a prefix starts the stem, as in "ad-ju-va".
        is_cluster: |first, second| {
            is_usual_cluster(first, second) && !matches!((first, second), (B | D | N, J))
        },
        restored_e: OpenE,
        waiting_letters: "cgsx",
        ..SyllableRules::USUAL
    },
    vocabulary: Vocabulary {
        mark: |letter, mark| {
            matches!((letter, mark), (_, Mark::Acute) | (b'e', Mark::Diaeresis)).then_some(1.0)
        },
        is_liturgical: true,
        ..Vocabulary::usual(&LEXICON, "Romance")
    },
    numbers: numbers::NUMBERS,
    tables: &[],
    voice_script: &[include_str!("script.txt")],
};

/// After these, an i before a vowel starts the stem, as in "adiuva".
const PREFIXES: [&str; 7] = ["ab", "ad", "con", "in", "ob", "per", "sub"];

/// The sounds that start at a letter of a word, and how many letters they take.
type LetterRule = fn(&Spelling, usize) -> (&'static [Phoneme], usize);

fn read(word: &Spelling, letter: LetterRule) -> Sounds {
    let word = &with_modern_u_and_v(word, &LEXICON, "");
    let mut sounds = Sounds::default();
    let mut index = 0;
    while index < word.len() {
        let (phonemes, letters) = letter(word, index);
        sounds.add(phonemes, index);
        index += letters;
    }
    sounds.close_double_affricates();
    stress(word, &mut sounds);
    sounds
}

fn letter(word: &Spelling, i: usize) -> (&'static [Phoneme], usize) {
    let next = word.at(i + 1);
    let voiced = |at: usize| word.is_one_of(at, "aeiouy");
    let between_vowels = voiced(i.wrapping_sub(1)) && voiced(i + 1);
    match word.at(i) {
        b'a' | b'o' if is_ligature(word, i) => (&[OpenE], 2),
        b'a' if next == b'u' && !is_parted(word, i + 1) => (&[A, U], 2),
        b'e' if next == b'u' && (i == 0 && word.len() > 3 || word.is_in("heu seu ceu neu")) => {
            if word.has(0, "eun") {
                (&[OpenE], 1)
            } else {
                (&[OpenE, U], 2)
            }
        }
        b'e' if word.is_in("hei") => (&[OpenE, I], 2),
        b'a' => (&[A], 1),
        b'e' => (&[OpenE], 1),
        b'i' | b'y' if is_consonant_i(word, i) => (&[J], 1),
        b'j' if i + 1 == word.len() && word.before(i) == b'i' => (&[I], 1),
        b'i' | b'y' => (&[I], 1),
        b'o' => (&[OpenO], 1),
        b'u' if is_consonant_u(word, i) => (&[W], 1),
        b'u' => (&[U], 1),
        b'b' => (&[B], 1),
        b'c' if next == b'h' => (&[K], 2),
        b'c' if is_front(word, i + 1) || next == b'c' && is_front(word, i + 2) => (&[Tsh], 1),
        b'c' | b'k' | b'q' => (&[K], 1),
        b'd' => (&[D], 1),
        b'f' => (&[F], 1),
        b'g' if next == b'n' => (&[Ny], 2),
        b'g' if is_front(word, i + 1) || next == b'g' && is_front(word, i + 2) => (&[Dzh], 1),
        b'g' => (&[G], 1),
        b'h' if word.has(0, "nihil") || word.is_in("mihi mihimet") || word.has(0, "annihil") => {
            (&[K], 1)
        }
        b'j' => (&[J], 1),
        b'l' => (&[L], 1),
        b'm' => (&[M], 1),
        b'n' if next == b'q' || next == b'x' || is_hard(word, i + 1) => (&[Ng], 1),
        b'n' => (&[N], 1),
        b'p' if next == b'h' => (&[F], 2),
        b'p' => (&[P], 1),
        b'r' if i == 0 || word.before(i) == b'r' || !word.is_one_of(i + 1, "aeiouyh") => {
            (&[Trill], 1)
        }
        b'r' => (&[Tap], 1),
        b's' if next == b'c' && is_front(word, i + 2) => (&[Sh], 2),
        b's' if between_vowels => (&[Z], 1),
        b's' => (&[S], 1),
        b't' if is_soft_t(word, i) => (&[Ts], 1),
        b't' => (&[T], 1),
        b'v' | b'w' => (&[V], 1),
        b'x' if next == b'c' && is_front(word, i + 2) => (&[K, Sh], 2),
        b'x' if next == b's' => (&[K], 1),
        b'x' if i == 1 && word.at(0) == b'e' && (between_vowels || next == b'h') => (&[G, Z], 1),
        b'x' => (&[K, S], 1),
        b'z' => (&[Dz], 1),
        _ => (&[], 1),
    }
}

/// Whether a vowel that softens c and g starts here.
fn is_front(word: &Spelling, i: usize) -> bool {
    word.is_one_of(i, "eiy") || is_ligature(word, i)
}

fn is_hard(word: &Spelling, i: usize) -> bool {
    word.is_one_of(i, "cg") && !is_front(word, i + 1) && !word.has(i, "gn")
}

/// A t is soft in ti before a vowel, unless s, t or x comes first.
fn is_soft_t(word: &Spelling, i: usize) -> bool {
    // Where a host has yet to send the rest, a vowel is likelier unless the list says otherwise.
    let is_vowel =
        |listed: &Word| b"aeiou".contains(listed.key.as_bytes().get(i + 2).unwrap_or(&0));
    let mut longer =
        LEXICON.starting_with(word.letters()).filter(|listed| listed.key.len() > i + 2).peekable();
    let expected =
        word.unfinished && i + 2 == word.len() && (longer.peek().is_none() || longer.any(is_vowel));
    word.at(i + 1) == b'i'
        && (word.is_vowel(i + 2) || expected)
        && i > 0
        && !word.is_one_of(i - 1, "stx")
}

fn is_consonant_i(word: &Spelling, i: usize) -> bool {
    let before_vowel = word.is_one_of(i + 1, "aeou") && word.mark(i) == Mark::None;
    let starts_stem = |prefix: &&str| {
        prefix.len() == i
            && word.has(0, prefix)
            && ["iu", "iec", "iac"].iter().any(|s| word.has(i, s))
    };
    let after_vowel = i > 0 && word.is_vowel(i - 1) && !is_consonant_u(word, i - 1);
    let first = i == 0 || i == 1 && word.has(0, "hie") && !word.has(0, "hiem");
    before_vowel
        && (first || after_vowel && word.before(i) != b'i' || PREFIXES.iter().any(starts_stem))
}

fn is_consonant_u(word: &Spelling, i: usize) -> bool {
    word.at(i) == b'u'
        && word.is_vowel(i + 1)
        && (word.before(i) == b'q' || word.has(i.wrapping_sub(2), "ngu"))
}
