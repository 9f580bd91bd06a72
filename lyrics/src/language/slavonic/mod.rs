//! Church Slavonic as Russian choirs sing it: Russian's sounds, but every letter as it is written.
//! No vowel is reduced, е is never ё, and -ого and -аго keep their г.

use crate::language::record::{Record, Role};
use crate::language::russian::letters::Letters;
use crate::language::russian::{self, IN_STEMS, known, reading, stress, transliteration};
use crate::language::vocabulary::Vocabulary;
use crate::word::lexicon::{Lexicon, lexicon};
use crate::word::sounds::Sounds;
use crate::word::spelling::{Mark, Spelling};

static LEXICON: Lexicon = lexicon!("slavonic");

pub(super) static RECORD: Record = Record {
    code: "cu",
    name: "Church Slavonic",
    aliases: &["chu", "slavonic"],
    role: Role::Detected(whatlang::Lang::Rus),
    rare_letters: "\u{301}ѣіѳѡѧ",
    pronounce,
    vocabulary: Vocabulary {
        lexicon: &LEXICON,
        known: |lexicon, word| known(lexicon, word, IN_STEMS + 1.5),
        mark: |letter, mark| match mark {
            Mark::Acute | Mark::Grave | Mark::Circumflex => {
                b"aeiouy".contains(&letter).then_some(0.3)
            }
            Mark::Diaeresis => (letter == b'i').then_some(0.0),
            _ => (russian::RECORD.vocabulary.mark)(letter, mark),
        },
        ..russian::RECORD.vocabulary
    },
    ..russian::RECORD
};

/// The beginnings of words that church books shorten under a titlo, without their raised letters.
#[rustfmt::skip]
const SHORTENED: [(&str, &str); 26] = [
    ("гдь", "господь"), ("гд", "господ"), ("бгъ", "бог"), ("бже", "боже"), ("бц", "богородиц"),
    ("бгоро", "богоро"), ("бга", "бога"), ("бгу", "богу"), ("бжи", "божи"), ("блг", "благ"),
    ("блж", "блаж"), ("хрт", "христ"), ("дх", "дух"), ("дш", "душ"),
    ("оца", "отца"), ("оцу", "отцу"), ("снъ", "сын"), ("стый", "святый"), ("стаг", "святаг"), ("дво#", "дево"),
    ("мрие", "марие"), ("црь", "царь"), ("црю", "царю"), ("нбс", "небес"), ("мтр", "матер"),
    ("млтв", "молитв"),
];

fn pronounce(word: &Spelling) -> Sounds {
    let mut letters = transliteration::letters(word, &LEXICON);
    if word.is_cyrillic() && !word.unfinished {
        lengthen(&mut letters);
    }
    stress::settle(&mut letters, word, &LEXICON, false);
    reading::read(&letters, false, word.unfinished)
}

fn lengthen(letters: &mut Letters) {
    if let Some((short, long)) = SHORTENED.iter().find(|(short, _)| letters.has(0, short)) {
        letters.replace(0, short.trim_end_matches('#').chars().count(), long);
        letters.0.iter_mut().for_each(|letter| letter.stressed = false);
    }
}
