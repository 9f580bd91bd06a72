//! Looks words up in `dictionary.txt`, whose format `tools/english.py` gives.

use cantoria_dsp::Phoneme::{self, *};
use tinyvec::ArrayVec;

use super::key::Key;
use crate::word::lexicon::Nats;
use crate::word::sounds::Sounds;
use crate::word::table::Table;

pub(super) static WORDS: Table = Table(include_bytes!("dictionary.txt"));

/// The surprise of a word, for each digit of rarity.
const SURPRISE: [Nats; 10] = [4.5, 6.2, 7.8, 9.5, 11.0, 13.0, 14.5, 15.5, 16.0, 17.0];
/// How many words are weighed as the completion of a word's first syllables.
const MOST_COMPLETIONS: usize = 4000;
const RAREST_VOTER: Nats = 13.0;
/// The cost of a word that would not be printed with a cut at that place.
const ODD_CUT: Nats = 5.0;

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

/// The likeliest sound of a word's first syllables, by a vote among the words that begin with them.
pub(super) fn complete(key: &Key, syllables: usize) -> Option<Found> {
    let mut votes = ArrayVec::<[(&[u8], f32); 24]>::new();
    for (word, value) in WORDS.starting_with(key.signs()).take(MOST_COMPLETIONS) {
        let (rarity, variants) = value.split_first()?;
        if surprise(*rarity) > RAREST_VOTER {
            continue;
        }
        let codes = variants.split(|&byte| byte == b' ').next()?;
        let (start, rest) = codes.split_at(codes_for(codes, key.len()));
        let vowels = |codes: &[u8]| codes.iter().filter(|&&code| is_vowel(code)).count();
        if vowels(start) != syllables || vowels(rest) == 0 {
            continue;
        }
        let odd = if is_printed_cut(word.split_at(key.len()), start, rest) { 0.0 } else { ODD_CUT };
        let weight = (-surprise(*rarity) - odd).exp();
        match votes.iter_mut().find(|(other, _)| *other == start) {
            Some((_, sum)) => *sum += weight,
            None => drop(votes.try_push((start, weight))),
        }
    }
    let (codes, _) = votes.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(Found { sounds: decode(codes, key, 0), surprise: 0.0 })
}

/// Printers cut after a long or weak vowel ("o-ver") but after the consonant that follows a short
/// one ("ev-er"), and before an ending ("shin-ing").
fn is_printed_cut((head, tail): (&[u8], &[u8]), start: &[u8], rest: &[u8]) -> bool {
    let vowel = start.iter().rposition(|&code| is_vowel(code)).unwrap_or(0);
    let short = vowel > 0 && start[vowel - 1] == b'\'' && b"aEIVUA".contains(&start[vowel]);
    let is_open =
        start.iter().skip(vowel + 1).all(|&code| code == b'-') && start.get(vowel) != Some(&b'R');
    let next = rest.iter().find(|code| !b"'+".contains(code)).copied().unwrap_or(b'-');
    let ending = matches!(tail, b"ing" | b"ed" | b"er" | b"ers" | b"es" | b"est" | b"y" | b"en");
    match next {
        _ if is_open => !short && next != b'-',
        b'-' => head.last() == tail.first() || ending,
        _ => !is_vowel(next) || short || ending,
    }
}

/// How many codes belong to a word's first letters.
fn codes_for(codes: &[u8], letters: usize) -> usize {
    let is_last_of_letter =
        |&at: &usize| !b"'+".contains(&codes[at]) && codes.get(at + 1) != Some(&b'+');
    (0..codes.len()).filter(is_last_of_letter).take(letters).last().map_or(0, |last| last + 1)
}

fn is_vowel(code: u8) -> bool {
    phonemes(code).first().is_some_and(|sound| sound.is_vowel())
}

fn surprise(rarity: u8) -> Nats {
    SURPRISE[usize::from(rarity.wrapping_sub(b'0')).min(9)]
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
