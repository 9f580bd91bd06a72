//! Looks words up in `dictionary.txt`, whose format `tools/english.py` gives.

use cantoria_dsp::Phoneme::{self, *};

use super::key::Key;
use super::openings::{self, surprise};
use crate::word::lexicon::Nats;
use crate::word::sounds::Sounds;
use crate::word::table::Table;

pub(super) static WORDS: Table = Table(include_bytes!("dictionary.txt"));

/// The build script has counted the votes for the openings that many words share.
pub(super) static OPENINGS: Table =
    Table(include_bytes!(concat!(env!("OUT_DIR"), "/openings.txt")));

#[derive(Clone, Copy)]
pub(super) struct Found {
    pub sounds: Sounds,
    pub surprise: Nats,
}

/// Of several pronunciations, takes one with this many syllables if there is one, or the first.
pub(super) fn look_up(key: &Key, syllables: usize) -> Option<Found> {
    let value = WORDS.get(key.signs())?;
    let (rarity, variants) = value.split_first()?;
    let mut all = variants.split(|&byte| byte == b' ').map(|codes| decode(codes, key, 0));
    let fitting = all.clone().find(|sounds| sounds.syllable_count() == syllables);
    Some(Found { sounds: fitting.or_else(|| all.next())?, surprise: surprise(*rarity) })
}

/// The likeliest sound of a word's first syllables.
pub(super) fn complete(key: &Key, syllables: usize) -> Option<Found> {
    let words = || WORDS.starting_with(key.signs());
    let codes = match words().nth(openings::MOST_VOTERS) {
        Some(_) => OPENINGS.get(&openings::table_key(key.signs(), syllables))?,
        None => openings::vote(words(), key.len(), syllables)?,
    };
    Some(Found { sounds: decode(codes, key, 0), surprise: 0.0 })
}

/// Each code with the index of its letter, and whether it is stressed.
fn numbered(codes: &[u8]) -> impl Iterator<Item = (usize, u8, bool)> {
    let (mut next, mut stressed) = (0usize, false);
    codes.iter().filter_map(move |&code| {
        match code {
            b'\'' => stressed = true,
            b'+' => next = next.saturating_sub(1),
            _ => {
                next += 1;
                return Some((next - 1, code, std::mem::take(&mut stressed)));
            }
        }
        None
    })
}

/// The sounds of a key's signs from an index on, as far as both they and the codes go.
pub(super) fn decode(codes: &[u8], key: &Key, from: usize) -> Sounds {
    let mut sounds = Sounds::default();
    for (index, code, stressed) in
        numbered(codes).take_while(|&(index, ..)| from + index < key.len())
    {
        let first = sounds.len();
        sounds.add(phonemes(code), key.letter(from + index));
        sounds.get_mut(first).into_iter().for_each(|sound| sound.stressed = stressed);
    }
    sounds
}

#[rustfmt::skip]
fn phonemes(code: u8) -> &'static [Phoneme] {
    match code {
        b'A' => &[BackA], b'a' => &[Ash], b'V' => &[Wedge], b'@' => &[Schwa], b'O' => &[OpenO],
        b'E' => &[OpenE], b'R' => &[Er], b'I' => &[LaxI], b'i' => &[I], b'U' => &[LaxU], b'u' => &[U],
        b'W' => &[A, LaxU], b'Y' => &[A, LaxI], b'e' => &[E, LaxI], b'o' => &[O, LaxU],
        b'Q' => &[OpenO, LaxI],
        b'p' => &[P], b't' => &[T], b'k' => &[K], b'b' => &[B], b'd' => &[D], b'g' => &[G],
        b'f' => &[F], b'T' => &[Theta], b's' => &[S], b'S' => &[Sh], b'h' => &[H], b'C' => &[Tsh],
        b'v' => &[V], b'D' => &[Eth], b'z' => &[Z], b'Z' => &[Zh], b'J' => &[Dzh],
        b'm' => &[M], b'n' => &[N], b'N' => &[Ng], b'l' => &[L], b'r' => &[EnglishR],
        b'w' => &[W], b'y' => &[J],
        _ => &[],
    }
}
