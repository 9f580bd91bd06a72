//! Latin as German choirs sing it, in Bach, Mozart and Bruckner.

use cantoria_dsp::Diction;
use cantoria_dsp::Phoneme::{self, *};

use super::ligatures::is_ligature;
use super::{is_consonant_u, is_front};
use crate::language::record::{Record, Role};
use crate::word::sounds::Sounds;
use crate::word::spelling::Spelling;

pub(crate) static RECORD: Record = Record {
    code: "la-DE",
    name: "German Latin",
    aliases: &["la-AT", "la-CH"],
    role: Role::Accent,
    pronounce,
    diction: Diction::GERMAN,
    ..super::RECORD
};

/// A vowel is close in an open syllable and open in a closed one, as in German.
fn pronounce(word: &Spelling) -> Sounds {
    let mut sounds = super::read(word, letter);
    for index in 0..sounds.len() {
        let (sound, later) = (sounds[index], &sounds[index + 1..]);
        let count = later.iter().take_while(|next| !next.phoneme.is_vowel()).count();
        let opens_next = count == 2
            && matches!((later[0].phoneme, later[1].phoneme), (P | B | T | D | K | G, Tap | L | V));
        let is_double = count > 0 && word.at(later[0].at()) == word.at(later[0].at() + 1);
        let is_closed =
            is_double || if count == later.len() { count > 0 } else { count > 1 && !opens_next };
        let ends_word = later.is_empty() && !word.unfinished;
        sounds[index].phoneme = match sound.phoneme {
            OpenE if !is_closed && !is_ligature(word, sound.at()) && (!ends_word || index < 2) => E,
            OpenO if !is_closed => O,
            I if is_closed && sound.held => LaxI,
            U if is_closed || !sound.held => LaxU,
            Y if is_closed => LaxY,
            Oe if is_closed => OpenOe,
            B if ends_word => P,
            D if ends_word => T,
            same => same,
        };
    }
    sounds
}

/// The letters that Germans read otherwise than Italians do.
fn letter(word: &Spelling, i: usize) -> (&'static [Phoneme], usize) {
    let (before, next) = (word.before(i), word.at(i + 1));
    match word.at(i) {
        b'o' if is_ligature(word, i) => (&[Oe], 2),
        b'y' if !word.is_one_of(i + 1, "aeou") => (&[Y], 1),
        b'u' if is_consonant_u(word, i) => (&[V], 1),
        b'c' if next == b'h' && word.is_one_of(i.wrapping_sub(1), "aou") => (&[X], 2),
        b'c' if next == b'h' && (is_front(word, i + 2) || word.is_vowel(i.wrapping_sub(1))) => {
            (&[Ich], 2)
        }
        b'c' if next == b'h' => (&[K], 2),
        b'c' if is_front(word, i + 1) => (&[Ts], 1),
        b'c' if next == b'c' && !is_front(word, i + 2) => (&[K], 2),
        b'c' => (&[K], 1),
        b'g' => (&[G], 1),
        b'h' if word.is_one_of(i + 1, "aeiouy") && !b"tr".contains(&before) => (&[H], 1),
        b'h' => (&[], 1),
        b'n' if next == b'g' => (&[Ng], 1),
        b'r' => (&[Tap], 1 + usize::from(next == b'r')),
        b'f' | b'l' | b'm' | b'n' | b'p' | b's' | b't' if next == word.at(i) => {
            (super::letter(word, i).0, 2)
        }
        b's' if word.is_one_of(i + 1, "aeiouy")
            && (i == 0 || word.is_one_of(i - 1, "aeiouylnr")) =>
        {
            (&[Z], 1)
        }
        b's' => (&[S], 1),
        b'x' if next == b's' || next == b'c' && is_front(word, i + 2) => (&[K], 1),
        b'x' => (&[K, S], 1),
        b'z' => (&[Ts], 1),
        _ => super::letter(word, i),
    }
}
