//! Spanish, in a broad reading: five vowels, and b, d and ɡ always stops.

mod numbers;

use cantoria_dsp::Diction;
use cantoria_dsp::Phoneme::{self, *};

use crate::language::record::{Abroad, Neighbours, Record, Role};
use crate::language::syllable_rules::{SyllableRules, is_s_and_stop, is_usual_cluster};
use crate::language::vocabulary::Vocabulary;
use crate::word::lexicon::{Lexicon, lexicon};
use crate::word::sounds::Sounds;
use crate::word::spelling::{Mark, Spelling};

static LEXICON: Lexicon = lexicon!("spanish");

pub(super) static CASTILIAN: Record = Record {
    code: "es",
    name: "Spanish",
    aliases: &["es-ES", "spa", "span", "esp", "espa", "español"],
    role: Role::Detected(whatlang::Lang::Spa),
    abroad: Some(Abroad { home_region: "es", accent_code: "es-419" }),
    is_default_in_files: false,
    letters: "áéíóúñü¿¡",
    rare_letters: "",
    pronounce: |word| pronounce(word, Accent { z: Theta, ll: Ly }),
    diction: Diction::ROMANCE,
    dictionary_r: None,
    neighbours: Neighbours::IGNORED,
    syllables: SyllableRules {
        is_cluster: |first, second| {
            is_usual_cluster(first, second) && !is_s_and_stop(first, second)
        },
        // Spanish never parts ll or rr, and an x starts its syllable.
        first_letter: |joint| joint.sounded_letter(),
        ..SyllableRules::USUAL
    },
    vocabulary: Vocabulary {
        mark: |_, mark| matches!(mark, Mark::Acute | Mark::Tilde).then_some(0.0),
        ..Vocabulary::usual(&LEXICON, "Romance")
    },
    numbers: numbers::NUMBERS,
    tables: &[],
    voice_script: &[SCRIPT, include_str!("script-castilian.txt")],
};

/// American Spanish has seseo and yeísmo.
pub(super) static AMERICAN: Record = Record {
    code: "es-419",
    name: "American Spanish",
    aliases: &["seseo"],
    role: Role::Accent,
    abroad: None,
    pronounce: |word| pronounce(word, Accent { z: S, ll: TightJ }),
    voice_script: &[SCRIPT],
    ..CASTILIAN
};

const SCRIPT: &str = include_str!("script.txt");

#[derive(Clone, Copy)]
struct Accent {
    /// The sound of z, and of c before e and i.
    z: Phoneme,
    ll: Phoneme,
}

const UNSTRESSED: &str = "a al con de del e el en la las le les lo los me mi mis ni nos o os por \
                          que se si sin su sus te tu tus u y";
/// Beginnings of words that keep the old x for j.
const X_AS_J: [&str; 6] = ["mexic", "oaxac", "texa", "xavier", "ximen", "quixot"];

fn pronounce(word: &Spelling, accent: Accent) -> Sounds {
    let mut sounds = Sounds::default();
    let mut index = 0;
    while index < word.len() {
        let (phonemes, letters) = letter(word, index, &accent);
        // Where two letters give the same consonant (sc with seseo, ck), it is sung once.
        let repeats = |first| sounds.last().is_some_and(|last| last.phoneme == first);
        if !matches!(*phonemes, [first] if !first.is_vowel() && first != N && repeats(first)) {
            sounds.add(phonemes, index);
        }
        index += letters;
    }
    sounds.iter_mut().for_each(|sound| sound.stressed = sound.held && word.is_accented(sound.at()));
    join_diphthongs(word, &mut sounds);
    if !sounds.has_stress() && !word.unfinished && !word.is_in(UNSTRESSED) {
        sounds.stress_from_end(usize::from(word.is_one_of(word.len().wrapping_sub(1), "aeiouns")));
    }
    sounds
}

/// The sounds that start at a letter, and how many letters they take.
fn letter<'a>(word: &Spelling, i: usize, accent: &'a Accent) -> (&'a [Phoneme], usize) {
    let next = word.at(i + 1);
    let soft = word.is_one_of(i + 1, "eiy");
    let silent_u =
        next == b'u' && word.is_one_of(i + 2, "eiy") && word.mark(i + 1) != Mark::Diaeresis;
    let z = std::slice::from_ref(&accent.z);
    match word.at(i) {
        b'a' => (&[A], 1),
        b'e' => (&[E], 1),
        b'i' => (&[I], 1),
        b'o' => (&[O], 1),
        b'u' => (&[U], 1),
        b'y' if word.is_vowel(i + 1) => (&[TightJ], 1),
        b'y' => (&[I], 1),
        b'b' | b'v' => (&[B], 1),
        b'c' if word.has(i, "chr") => (&[K], 2),
        b'c' if next == b'h' => (&[Tsh], 2),
        b'c' if soft || word.mark(i) == Mark::Cedilla => (z, 1),
        b'q' if silent_u => (&[K], 2),
        b'c' | b'k' | b'q' => (&[K], 1),
        b'd' => (&[D], 1),
        b'f' => (&[F], 1),
        b'g' if soft => (&[X], 1),
        b'g' => (&[G], 1 + usize::from(silent_u)),
        b'h' if word.has(i, "hie") && i == 0 && word.mark(1) == Mark::None => (&[TightJ], 2),
        b'j' => (&[X], 1),
        b'l' if next == b'l' && i + 2 < word.len() => (std::slice::from_ref(&accent.ll), 2),
        b'l' => (&[L], 1),
        b'm' => (&[M], 1),
        b'n' if word.mark(i) == Mark::Tilde => (&[Ny], 1),
        b'n' => (&[N], 1),
        b'p' if next == b'h' => (&[F], 2),
        b'p' if i == 0 && next == b's' => (&[], 1),
        b'p' => (&[P], 1),
        b'r' if next == b'r' => (&[Trill], 2),
        b'r' if i == 0 || b"lns".contains(&word.before(i)) || i == 3 && word.has(0, "subra") => {
            (&[Trill], 1)
        }
        b'r' => (&[Tap], 1),
        b's' if next == b'h' && i == 0 => (&[Sh], 2),
        b's' => (&[S], 1),
        b't' => (&[T], 1),
        b'w' => (&[W], 1),
        b'x' if X_AS_J.iter().any(|start| word.has(0, start)) => (&[X], 1),
        b'x' if i == 0 => (&[S], 1),
        b'x' => (&[K, S], 1),
        b'z' => (z, 1),
        _ => (&[], 1),
    }
}

/// An i or u with no accent leans on a vowel beside it: on the next by choice, as in "cuida".
fn join_diphthongs(word: &Spelling, sounds: &mut Sounds) {
    for index in 0..sounds.len() {
        let (sound, at) = (sounds[index], sounds[index].at());
        let parted = word.mark(at) == Mark::Diaeresis && !b"gq".contains(&word.before(at));
        if !sound.is_weak() || parted {
            continue;
        }
        let next = sounds.get(index + 1).filter(|next| next.held && next.phoneme != sound.phoneme);
        // "muy" holds its u, and an h keeps "prohibir" apart but not "ahuecar" or "hueso".
        let falls = word.has(0, "muy") && word.len() == 3;
        if next.is_some_and(|next| next.at() == at + 1) && !falls {
            sounds[index].make_glide();
        } else if index > 0 && word.before(at) != b'h' {
            let last = sounds[index - 1];
            sounds[index].held = !last.held || last.phoneme == sound.phoneme;
        }
    }
}
