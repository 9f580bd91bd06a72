//! Italian, with seven vowels and long double consonants.

mod numbers;
mod vowels;

use cantoria_dsp::Diction;
use cantoria_dsp::Phoneme::{self, *};

use crate::language::old_letters::with_modern_u_and_v;
use crate::language::record::{Neighbours, Record, Role};
use crate::language::syllable_rules::{SyllableRules, is_usual_cluster};
use crate::language::vocabulary::Vocabulary;
use crate::word::lexicon::{Lexicon, Word, lexicon};
use crate::word::sounds::Sounds;
use crate::word::spelling::{Mark, Spelling};

static LEXICON: Lexicon = lexicon!("italian");

pub(super) static RECORD: Record = Record {
    code: "it",
    name: "Italian",
    aliases: &["ita", "ital", "italiano"],
    role: Role::Detected(whatlang::Lang::Ita),
    abroad: None,
    is_default_in_files: false,
    letters: "àèéìòù",
    rare_letters: "",
    pronounce,
    diction: Diction::ROMANCE,
    dictionary_r: None,
    neighbours: Neighbours::IGNORED,
    syllables: SyllableRules {
        is_cluster: |first, second| {
            is_usual_cluster(first, second) || matches!((first, second), (S, F) | (Z, _))
        },
        waiting_letters: "cgsx",
        ..SyllableRules::USUAL
    },
    vocabulary: Vocabulary {
        mark: |letter, mark| match (letter, mark) {
            (_, Mark::Grave) => Some(0.0),
            (b'e', Mark::Acute) => Some(1.0),
            _ => None,
        },
        has_apostrophes: true,
        elided_words: "l d ch s m t c n v un all dell nell sull dall quell quest gl com ov senz",
        ..Vocabulary::usual(&LEXICON, "Romance")
    },
    numbers: numbers::NUMBERS,
    tables: &[],
    voice_script: &[include_str!("script.txt")],
};

/// Beginnings after which s starts a stem, and so has no voice.
const HARD_S: [&str; 10] = [
    "risuon",
    "rison",
    "risorg",
    "risort",
    "risent",
    "risal",
    "riserb",
    "staser",
    "girasol",
    "presentim",
];

/// These leave a listed word's sounds as they are.
const PREFIXES: [&str; 13] =
    ["s", "ri", "per", "am", "dis", "pro", "pre", "con", "com", "in", "im", "tra", "op"];

fn pronounce(written: &Spelling) -> Sounds {
    let word = &with_listed_marks(&with_modern_u_and_v(written, &LEXICON, "rv"));
    let mut sounds = Sounds::default();
    let mut index = 0;
    while index < word.len() {
        let (phonemes, letters) = letter(word, index);
        // These are always long between vowels.
        let long = matches!(phonemes, [Ly | Ny | Sh | Ts | Dz])
            && sounds.is_vowel(sounds.len().wrapping_sub(1))
            && word.is_vowel(index + letters)
            && word.at(index) != b't';
        if long {
            sounds.add(phonemes, index);
        }
        sounds.add(phonemes, index);
        index += letters;
    }
    sounds.close_double_affricates();
    vowels::settle(word, &mut sounds);
    sounds
}

/// Takes the stress, open vowel and voiced z from the word list, where the word has no accent.
fn with_listed_marks(written: &Spelling) -> Spelling {
    let mut word = *written;
    let last = word.len().wrapping_sub(1);
    if (0..word.len()).any(|at| word.is_accented(at)) {
        // Old prints and keyboards have only the grave accent.
        if word.letters().ends_with(b"che") || word.is_in("ne se") && !word.apostrophes.has(1) {
            word.set_mark(last, Mark::Acute);
        }
        return word;
    }
    let start = vowels::start_after_article(&word);
    let after_prefix = |prefix: &&str| {
        Some(start + prefix.len()).filter(|at| written.has(start, prefix) && at + 5 <= word.len())
    };
    let mut starts = [start].into_iter().chain(PREFIXES.iter().filter_map(after_prefix));
    if let Some((start, listed)) =
        starts.find_map(|at| Some((at, listed_form(&written.letters()[at..])?)))
    {
        let marked = Spelling::of(listed.written);
        for at in (0..marked.len()).filter(|&at| marked.at(at) == written.at(start + at)) {
            word.set_mark(start + at, marked.mark(at));
        }
        word.listed = true;
    }
    word
}

/// The word in the list, or another form of it.
fn listed_form(letters: &[u8]) -> Option<&'static Word> {
    let stem = match letters {
        [stem @ .., b'a' | b'e' | b'i' | b'o' | b'u'] => stem,
        _ => letters,
    };
    let stem = stem.strip_suffix(b"h").unwrap_or(stem);
    // A verb's plural is stressed as its singular is: "sembrano".
    let singular = || {
        letters.strip_suffix(b"ano").or(letters.strip_suffix(b"ono")).filter(|stem| stem.len() > 2)
    };
    let ends_unstressed = |listed: &&Word| listed.written.ends_with(['a', 'e', 'i', 'o']);
    // "Scendere" keeps its stress in "scendi", but "vedére" does not in "vedi".
    let is_ending = |ending: &str, listed: &Word| {
        matches!(ending, "a" | "e" | "i" | "o" | "io" | "he" | "hi")
            || ending == "ere" && listed.written.ends_with("ere")
    };
    let form = |stem: &[u8]| {
        LEXICON.starting_with(stem).find(|listed| {
            stem.len() > 2
                && is_ending(&listed.key[stem.len()..], listed)
                && ends_unstressed(listed)
        })
    };
    // A word typed without its final accent is still that word, unless it is short: "e" or "è".
    let exact =
        LEXICON.all(letters).find(|listed| listed.written.is_ascii() || ends_unstressed(listed));
    let listed = exact.or_else(|| LEXICON.find(letters)).or_else(|| form(stem));
    listed.or_else(|| form(singular()?).filter(|listed| !listed.written.is_ascii()))
}

/// The sounds that start at a letter, and how many letters they take.
fn letter(word: &Spelling, i: usize) -> (&'static [Phoneme], usize) {
    let (before, next) = (word.before(i), word.at(i + 1));
    // The second of a double c or g decides for both.
    let soft =
        |at: usize| word.is_one_of(at + 1 + usize::from(word.at(at + 1) == word.at(at)), "ei");
    match word.at(i) {
        b'a' => (&[A], 1),
        b'e' => (&[E], 1),
        b'i' if is_silent_i(word, i) => (&[], 1),
        b'i' | b'j' | b'y' => (&[I], 1),
        b'o' => (&[O], 1),
        b'u' if before == b'q'
            || before == b'g' && word.is_vowel(i + 1) && !word.is_accented(i) =>
        {
            (&[W], 1)
        }
        b'u' => (&[U], 1),
        b'b' => (&[B], 1),
        b'c' if soft(i) => (&[Tsh], 1),
        b'c' | b'k' | b'q' => (&[K], 1),
        b'd' => (&[D], 1),
        b'f' => (&[F], 1),
        b'g' if next == b'n' => (&[Ny], 2),
        b'g' if is_soft_gl(word, i) => (&[Ly], 2),
        b'g' if soft(i) => (&[Dzh], 1),
        b'g' => (&[G], 1),
        b'l' => (&[L], 1),
        b'm' => (&[M], 1),
        b'n' if word.is_one_of(i + 1, "cgqk") && !soft(i + 1) => (&[Ng], 1),
        b'n' => (&[N], 1),
        b'p' if next == b'h' => (&[F], 2),
        b'p' => (&[P], 1),
        b'r' if i == 0 || before == b'r' || !word.is_one_of(i + 1, "aeiouyj") => (&[Trill], 1),
        b'r' => (&[Tap], 1),
        b's' if next == b'c' && word.is_one_of(i + 2, "ei") => (&[Sh], 2),
        b's' if is_voiced_s(word, i) => (&[Z], 1),
        b's' => (&[S], 1),
        b't' if is_old_z(word, i) => (&[Ts], 1),
        b't' => (&[T], 1),
        b'v' | b'w' => (&[V], 1),
        b'x' => (&[K, S], 1),
        b'z' if is_voiced_z(word, i) => (&[Dz], 1 + usize::from(next == b'z')),
        b'z' => (&[Ts], 1 + usize::from(next == b'z')),
        _ => (&[], 1),
    }
}

/// An i that only softens the c, g, sc or gl before it.
fn is_silent_i(word: &Spelling, i: usize) -> bool {
    let softens = word.is_one_of(i.wrapping_sub(1), "cg") || is_soft_gl(word, i.wrapping_sub(2));
    let stressed =
        word.is_accented(i) || i + 2 == word.len() && word.has(i.wrapping_sub(3), "logi");
    softens && word.is_vowel(i + 1) && !stressed
}

/// Old prints write ti, as Latin does, where zi is written now: "gratia", "oratione".
fn is_old_z(word: &Spelling, i: usize) -> bool {
    let is_place = word.at(i + 1) == b'i'
        && word.is_vowel(i + 2)
        && word.is_one_of(i.wrapping_sub(1), "aeiounr");
    if !is_place || word.listed {
        return false;
    }
    let mut modern = *word;
    modern.set_letter(i, b'z');
    word.has(i, "tion")
        || word.has(i, "tios")
        || LEXICON.starting_with(&modern.letters()[..i + 2]).next().is_some()
}

fn is_soft_gl(word: &Spelling, i: usize) -> bool {
    let hard = ["negli", "glic", "angli", "gangli"].iter().any(|start| word.has(0, start));
    word.has(i, "gl")
        && (word.apostrophes.has(i + 2) || word.at(i + 2) == b'i' && (!hard || word.is_in("negli")))
}

fn is_voiced_s(word: &Spelling, i: usize) -> bool {
    let starts_stem = HARD_S.iter().any(|start| word.has(0, start) && i > 0 && i < start.len());
    let between_vowels = word.is_vowel(i.wrapping_sub(1)) && word.is_vowel(i + 1);
    between_vowels && !starts_stem || word.is_one_of(i + 1, "bdglmnrv")
}

fn is_voiced_z(word: &Spelling, i: usize) -> bool {
    if word.listed {
        return word.mark(i) == Mark::Dot;
    }
    let before_glide = word.at(i + 1) == b'i' && (word.is_vowel(i + 2) || i + 2 == word.len());
    let single = (i == 0 || word.is_vowel(i - 1)) && word.is_vowel(i + 1) && !before_glide;
    let verb = i > 3 && word.has(i - 1, "izz");
    single || verb || word.has(0, "mezz")
}
