//! Reads an unknown word letter by letter, with rules that were learnt from the dictionary.

use cantoria_dsp::Phoneme;

use super::{dictionary::decode, key::Key};
use crate::word::{sounds::Sounds, table::Table};

pub(super) static RULES: Table = Table(include_bytes!("rules.txt"));

/// A rule's key is the signs at these distances from its letter, for as far as it needs to look.
const CONTEXT: [isize; 10] = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5];

pub(super) fn read(key: &Key) -> Sounds {
    let mut key = *key;
    while let Some(at) = key.position("'") {
        key = key.replaced(at..at + 1, "");
    }
    let mut sounds = Sounds::default();
    for index in 0..key.len() {
        let sign = |step| index.checked_add_signed(step).and_then(|at| key.signs().get(at));
        let context = CONTEXT.map(|step| sign(step).copied().unwrap_or(b'#'));
        let rule = |length: usize| RULES.get(&context[..length]);
        if let Some(codes) = (1..=CONTEXT.len()).rev().find_map(rule) {
            decode(codes, &key, index).iter().for_each(|&sound| sounds.push(sound));
        }
    }
    // Each letter has chosen alone, so several may claim the stress, or none.
    let stressed = sounds.nuclei().find(|&index| sounds[index].stressed).or(sounds.nuclei().next());
    sounds
        .iter_mut()
        .enumerate()
        .for_each(|(index, sound)| sound.stressed = Some(index) == stressed);
    for sound in sounds.iter_mut().filter(|sound| sound.stressed && sound.phoneme == Phoneme::Schwa)
    {
        sound.phoneme = Phoneme::Wedge;
    }
    sounds
}
