//! General American English, with a light r and the words of hymns.
//!
//! A word is sought in the `dictionary`, then taken apart by `forms`, and failing that read by
//! letter `rules`.

mod dictionary;
mod forms;
mod key;
mod rules;

use cantoria_dsp::{Phoneme::*, Syllable};

use self::key::Key;
use crate::{
    lexicon::Nats,
    sounds::{Sound, Sounds},
    spelling::Spelling,
};

const UNSTRESSED: &str = "a an and as at but by for from in is it its my of on or the thy to with";
/// Words after which "lives", "close" and "use" are nouns.
const DETERMINERS: &str = "the our their your my his her its thy whose all";
/// Endings whose weak e is sung as ɪ.
const BRIGHT_ENDINGS: [&str; 8] = ["ed", "es", "est", "eth", "ess", "edness", "et", "ets"];

/// Words less surprising than this are in everyday use.
const COMMON: Nats = 14.0;

/// Reads the dictionary into memory. Call it once off the audio thread, which must not be the one
/// to wait for the disk.
pub fn preload() {
    for table in [dictionary::WORDS, rules::RULES] {
        std::hint::black_box(std::hint::black_box(table.0).iter().step_by(1024).max());
    }
}

pub(crate) fn surprise(word: &Spelling) -> Option<Nats> {
    forms::find(&Key::of(word), word.cuts.count()).map(|found| found.surprise)
}

/// Whether hyphens join whole words, as in "life-giving", and so do not mark the syllables.
pub(crate) fn is_compound<'a>(parts: impl Iterator<Item = &'a str> + Clone) -> bool {
    if parts.clone().nth(1).is_none() {
        return false;
    }
    let listed = |text: &str| dictionary::look_up(&Key::of(&Spelling::of(text)), 0);
    let syllables = |text: &str| {
        listed(text)
            .filter(|found| found.surprise < COMMON)
            .map(|_| pronounce(&Spelling::of(text)).syllable_count())
    };
    let counts: Option<Vec<usize>> = parts.clone().map(syllables).collect();
    counts.is_some_and(|counts| counts.iter().any(|&count| count > 1))
        && listed(&parts.collect::<String>()).is_none()
}

pub(crate) fn is_determiner(word: &Spelling) -> bool {
    word.is_in(DETERMINERS)
}

pub(crate) fn pronounce(word: &Spelling) -> Sounds {
    let key = Key::of(word);
    let syllables = word.cuts.count();
    let special = match word.unfinished {
        true => dictionary::complete(&key, syllables),
        false if word.after_determiner => dictionary::look_up(&key.with("*"), syllables),
        false => None,
    };
    // A melisma may be spelt out, as in "Glo-o-o-ri-a".
    let drawn_out = || {
        let plain = key.without(|at| word.repeats_vowel(at));
        let is_own_word = dictionary::look_up(&key, 0).is_some();
        (plain.len() < key.len() && !is_own_word).then(|| dictionary::look_up(&plain, 0))?
    };
    let found = special.or_else(drawn_out).or_else(|| forms::find(&key, syllables));
    let mut sounds = found.map_or_else(|| rules::read(&key), |found| found.sounds);
    sing(word, &mut sounds);
    sounds
}

/// The letter rules alone, to measure them against words that they were not made from.
#[cfg(test)]
fn by_rules(word: &Spelling) -> Sounds {
    let mut sounds = rules::read(&Key::of(word));
    sing(word, &mut sounds);
    sounds
}

/// "The" before a vowel.
pub(crate) fn linked_article() -> Syllable {
    let mut the = Syllable::new(&[Eth, I]);
    the.diction = cantoria_dsp::Diction::GERMANIC;
    the
}

/// From speech to song.
fn sing(word: &Spelling, sounds: &mut Sounds) {
    let mut index = 0;
    while let Some(&sound) = sounds.get(index) {
        let at = sound.at();
        let rest = word.letters().get(at..).unwrap_or_default();
        let bright =
            word.at(at) == b'i' && !word.is_vowel(at + 1) && !word.is_vowel(at.wrapping_sub(1))
                || index > 1 && BRIGHT_ENDINGS.iter().any(|ending| rest == ending.as_bytes());
        if sound.phoneme == Schwa && bright {
            sounds[index].phoneme = LaxI;
        }
        if sound.phoneme == Schwa && index == 0 && word.has(0, "un") {
            sounds[index].phoneme = Wedge;
        }
        // "Fire" and "hour" take one note unless they are given two.
        let spelt_with_e =
            word.is_one_of(at, "ae") && word.before(at) != b'r' || word.before(at) == b'e';
        let after_diphthong = index > 0 && sounds.is_vowel(index - 1) && !sounds[index - 1].held;
        if sound.phoneme == Er
            && !sound.stressed
            && after_diphthong
            && !spelt_with_e
            && word.at(at) != b'o'
            && word.cuts.count() == 0
        {
            sounds[index] = Sound::new(EnglishR, at);
        }
        // An r between vowels starts the next syllable.
        if sounds[index].phoneme == Er && sounds.is_vowel(index + 1) {
            let r = (at..sounds[index + 1].at()).find(|&at| word.at(at) == b'r').unwrap_or(at);
            sounds[index].phoneme = if sound.stressed { Er } else { Schwa };
            sounds.insert(index + 1, Sound::new(EnglishR, r));
        }
        index += 1;
    }
    // An accent asks for the ending as a syllable: "blessèd".
    let e = word.len().wrapping_sub(2);
    let marked = word.has(e, "ed") && word.mark(e) != crate::spelling::Mark::None;
    if marked && sounds.iter().all(|sound| sound.at() != e) && sounds.len() > 1 {
        sounds.remove(sounds.len() - 1);
        sounds.add(&[LaxI], e);
        sounds.add(&[D], e + 1);
    }
    if word.is_in(UNSTRESSED) {
        sounds.unstress();
    }
}

#[cfg(test)]
mod tests;
