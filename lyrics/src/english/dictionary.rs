//! Looks words up in `data/en-dictionary.txt`, whose format `tools/english.py` gives.

use cantoria_dsp::Phoneme::{self, *};

use super::key::Key;
use crate::{lexicon::Nats, sounds::Sounds};

pub(super) static WORDS: Table = Table(include_bytes!("../../data/en-dictionary.txt"));

/// For each digit of rarity.
const SURPRISE: [Nats; 10] = [4.5, 6.2, 7.8, 9.5, 11.0, 13.0, 14.5, 15.5, 16.0, 17.0];
/// How many words are weighed as the completion of a word's first syllables.
const MOST_COMPLETIONS: usize = 3000;

/// Sorted lines of a key, a space and a value, searched where they lie.
#[derive(Clone, Copy)]
pub(super) struct Table(pub &'static [u8]);

impl Table {
    /// The keys and values from the first key that starts with some signs to the last.
    pub fn starting_with(
        self,
        signs: &[u8],
    ) -> impl Iterator<Item = (&'static [u8], &'static [u8])> {
        let is_end = |byte: &u8| *byte == b'\n';
        let (mut low, mut high) = (0, self.0.len());
        while low < high {
            let middle = (low + high) / 2;
            let start = self.0[..middle].iter().rposition(is_end).map_or(0, |end| end + 1);
            let line = self.0[start..].split(is_end).next().unwrap_or_default();
            if line < signs {
                low = start + line.len() + 1;
            } else {
                high = start;
            }
        }
        let lines = self.0.get(low..).unwrap_or_default().split(is_end);
        lines.take_while(move |line| line.starts_with(signs)).filter_map(|line| {
            let space = line.iter().position(|&byte| byte == b' ')?;
            Some((&line[..space], &line[space + 1..]))
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Found {
    pub sounds: Sounds,
    pub surprise: Nats,
}

/// Of several pronunciations, takes one with this many syllables if there is one, or the first.
pub(super) fn look_up(key: &Key, syllables: usize) -> Option<Found> {
    let (_, value) =
        WORDS.starting_with(key.signs()).next().filter(|(word, _)| *word == key.signs())?;
    let (rarity, variants) = value.split_first()?;
    let mut all = variants.split(|&byte| byte == b' ').map(|codes| decode(codes, key, 0));
    let fitting = all.clone().find(|sounds| sounds.syllable_count() == syllables);
    let surprise = SURPRISE[usize::from(rarity.wrapping_sub(b'0')).min(9)];
    Some(Found { sounds: fitting.or_else(|| all.next())?, surprise })
}

/// The start of the commonest word that begins with these syllables and has another.
pub(super) fn complete(key: &Key, syllables: usize) -> Option<Found> {
    let mut best: Option<((u8, usize), Sounds)> = None;
    for (word, value) in WORDS.starting_with(key.signs()).take(MOST_COMPLETIONS) {
        let rank = (*value.first()?, word.len());
        if best.as_ref().is_some_and(|(best, _)| *best <= rank) {
            continue;
        }
        let codes = value[1..].split(|&byte| byte == b' ').next()?;
        let start = decode(codes, key, 0);
        let vowels =
            codes.iter().filter(|&&code| phonemes(code).first().is_some_and(|p| p.is_vowel()));
        // Scores cut "morn-ing" and "lit-tle", but not "hea-rt" or "ni-ght".
        let splits_sound = codes_of_letter(codes, key.len()) == Some(b'-')
            && word[key.len()] != word[key.len() - 1];
        let soft_cut = splits_sound
            && !word[key.len()..].starts_with(b"g")
            && !word[key.len()..].starts_with(b"e");
        if start.syllable_count() == syllables && vowels.count() > syllables && !soft_cut {
            best = Some((rank, start));
        }
    }
    best.map(|(_, sounds)| Found { sounds, surprise: 0.0 })
}

/// The first code of the letter at an index.
fn codes_of_letter(codes: &[u8], index: usize) -> Option<u8> {
    numbered(codes).find(|&(letter, ..)| letter == index).map(|(_, code, _)| code)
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
