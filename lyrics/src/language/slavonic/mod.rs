//! Church Slavonic as Russian choirs sing it: Russian's sounds, but every letter as it is written.
//! No vowel is reduced, е is never ё, and -ого and -аго keep their г.

use crate::language::record::{Record, Role};
use crate::language::russian::letters::Letters;
use crate::language::russian::{self, forms, reading, stress, transliteration};
use crate::language::vocabulary::Vocabulary;
use crate::word::lexicon::{Lexicon, Nats, lexicon};
use crate::word::sounds::Sounds;
use crate::word::spelling::{Mark, Spelling};

/// Letter counts from two short lists would differ more by chance than the languages do.
static LEXICON: Lexicon =
    Lexicon { letter_costs: russian::LEXICON.letter_costs, ..lexicon!("slavonic") };

pub(super) static RECORD: Record = Record {
    code: "cu",
    name: "Church Slavonic",
    aliases: &["chu", "slavonic"],
    role: Role::Detected(whatlang::Lang::Rus),
    rare_letters: "\u{301}ѣіѳѡѧ",
    pronounce,
    vocabulary: Vocabulary {
        lexicon: &LEXICON,
        known,
        mark: |letter, mark| match mark {
            Mark::Acute | Mark::Grave | Mark::Circumflex => {
                b"aeiouy".contains(&letter).then_some(0.3)
            }
            Mark::Diaeresis => (letter == b'i').then_some(0.0),
            _ => (russian::RECORD.vocabulary.mark)(letter, mark),
        },
        foreign_form: forms::russian,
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

/// What a word costs beyond its surprise in Russian, if only Russian's lists have it.
const BORROWED: Nats = 0.1;
/// It costs more if it is one of the common words of Russian songs.
const EVERYDAY: Nats = 0.8;
/// Our list of Russian words is short, so a word that both have says little by being listed here.
const MOST_FAVOUR: Nats = 2.0;

/// The two languages share most of their words.
fn known(lexicon: &Lexicon, word: &Spelling) -> Option<Nats> {
    let shared = word.is_cyrillic().then(|| russian::known(&russian::LEXICON, word)).flatten();
    let own = lexicon.inflected(&transliteration::letters(word, lexicon).key());
    match (own, shared) {
        (Some(own), Some(shared)) => Some(own.clamp(shared - MOST_FAVOUR, shared + BORROWED)),
        (None, Some(shared)) if Letters::of(word).listed_in(&russian::LEXICON).is_some() => {
            Some(shared + EVERYDAY)
        }
        _ => own.or(shared.map(|nats| nats + BORROWED)),
    }
}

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
