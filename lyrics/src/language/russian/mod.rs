//! Russian as it is sung, with its unstressed vowels lightly reduced.
//!
//! `letters` and `transliteration` give a word's Cyrillic letters, `stress` finds its stress,
//! `respelling` mends the letters that mislead, and `reading` makes sounds of them. Church Slavonic
//! uses all but `respelling`, and `forms` tells the two apart.

pub(super) mod forms;
pub(super) mod letters;
mod numbers;
pub(super) mod reading;
mod respelling;
pub(super) mod stress;
pub(super) mod transliteration;

use cantoria_dsp::{Diction, Phoneme::*};

use crate::language::record::{Neighbours, Record, Role};
use crate::language::syllable_rules::{SyllableRules, is_basic_cluster};
use crate::language::vocabulary::Vocabulary;
use crate::word::lexicon::{Lexicon, Nats, lexicon};
use crate::word::sounds::Sounds;
use crate::word::spelling::{Mark, Spelling};

pub(super) static LEXICON: Lexicon = lexicon!("russian");

pub(super) static RECORD: Record = Record {
    code: "ru",
    name: "Russian",
    aliases: &["rus", "russ", "русский"],
    role: Role::Detected(whatlang::Lang::Rus),
    abroad: None,
    is_default_in_files: false,
    letters: "абвгдеёжзийклмнопрстуфхцчшщъыьэюя",
    rare_letters: "\u{301}",
    pronounce,
    diction: Diction::SLAVIC,
    dictionary_r: None,
    neighbours: Neighbours {
        link: Some(reading::link),
        proclitics: "v k s f",
        enclitics: "b zh l",
        is_compound,
        ..Neighbours::IGNORED
    },
    syllables: SyllableRules {
        is_cluster: |first, second| {
            is_basic_cluster(first, second)
                || matches!(
                    (first, second),
                    (Soft, J) | (S | Z | T | D | X | Ts, V) | (S | V | X, L | Tap)
                )
        },
        first_letter: |joint| joint.at(),
        restored_e: OpenE,
        ..SyllableRules::USUAL
    },
    vocabulary: Vocabulary {
        known,
        mark: |letter, mark| match (letter, mark) {
            (b'i', Mark::Breve) | (b'c' | b's' | b'z', Mark::Caron) => Some(0.0),
            (b'a' | b'e' | b'i' | b'o' | b'u' | b'y', Mark::Acute) | (b'e', Mark::Diaeresis) => {
                Some(1.0)
            }
            _ => None,
        },
        foreign_form: forms::slavonic,
        has_apostrophes: true,
        unknown_cost: |word, syllables| UNKNOWN + 0.5 * syllables as f32 + 0.1 * word.len() as f32,
        is_cyrillic: true,
        ..Vocabulary::usual(&LEXICON, "Slavic")
    },
    numbers: numbers::NUMBERS,
    tables: &[stress::STEMS.0],
    voice_script: &[include_str!("script.txt")],
};

/// The surprise of a word that only the table of stresses has.
const IN_STEMS: Nats = 11.0;

/// The table lacks few words, so an unknown one is most often a part of one, or several.
const UNKNOWN: Nats = 3.0;

/// The surprise of a word that a list has, or that is in Cyrillic and has a known stem.
pub(super) fn known(lexicon: &Lexicon, word: &Spelling) -> Option<Nats> {
    let letters = transliteration::letters(word, lexicon);
    let has_stem =
        word.is_cyrillic() && letters.vowels().count() > 1 && stress::is_inflected_stem(&letters);
    let listed = lexicon.inflected(&letters.key());
    listed.into_iter().chain(has_stem.then_some(IN_STEMS)).reduce(Nats::min)
}

fn pronounce(word: &Spelling) -> Sounds {
    let mut letters = transliteration::letters(word, &LEXICON);
    // A reduction in the wrong place does more harm than none.
    let is_sure = stress::settle(&mut letters, word, &LEXICON, true);
    respelling::respell(&mut letters, word.unfinished);
    reading::read(&letters, is_sure, word.unfinished)
}

/// Whether hyphens join whole words, as in "кто-нибудь": a syllable has only one vowel.
fn is_compound(parts: &[&str]) -> bool {
    let vowels = |part: &&str| letters::Letters::of(&Spelling::of(part)).vowels().count();
    parts.len() > 1
        && parts.iter().all(|part| !part.is_ascii())
        && parts.iter().any(|part| vowels(part) > 1 && Spelling::of(part).is_cyrillic())
}
