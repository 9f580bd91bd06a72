//! General American English, with a light r and the words of hymns.
//!
//! A word is sought in the `dictionary`, then taken apart by `forms`, and failing that read by
//! letter `rules`. The `openings` of words that a host has yet to finish are guessed.

pub(super) mod british;
mod dictionary;
mod forms;
mod key;
mod numbers;
mod openings;
mod rules;

use cantoria_dsp::{Diction, Phoneme::*};

use self::key::Key;
use crate::language::record::{Link, Neighbours, Record, Role};
use crate::language::syllable_rules::{Joint, SyllableRules, is_basic_cluster};
use crate::language::vocabulary::{EACH_SYLLABLE, Vocabulary};
use crate::text::tokens::{is_apostrophe, is_letter};
use crate::word::lexicon::{Lexicon, Nats, lexicon};
use crate::word::sounds::{Sound, Sounds};
use crate::word::spelling::{Mark, Spelling};

static LEXICON: Lexicon = lexicon!("english");

pub(super) static RECORD: Record = Record {
    code: "en",
    name: "English",
    aliases: &["eng", "engl"],
    role: Role::Detected(whatlang::Lang::Eng),
    abroad: None,
    is_default_in_files: true,
    letters: "",
    rare_letters: "",
    pronounce,
    diction: Diction::GERMANIC,
    dictionary_r: Some(EnglishR),
    neighbours: Neighbours {
        determiners: DETERMINERS,
        link: Some(link),
        is_compound,
        ..Neighbours::IGNORED
    },
    syllables: SyllableRules {
        is_cluster: is_basic_cluster,
        first_letter,
        restored_e: Schwa,
        restored_endings: "ds",
        has_weak_vowels: true,
        draws_out_vowels: true,
        ..SyllableRules::USUAL
    },
    vocabulary: Vocabulary {
        known: |_, word| surprise(word),
        mark: |letter, mark| (letter == b'e' && mark == Mark::Grave).then_some(1.0),
        has_apostrophes: true,
        division_cost: spare_syllables,
        unknown_cost: |_, syllables| UNKNOWN + EACH_SYLLABLE * syllables as f32,
        quotes_only_liturgy: true,
        ..Vocabulary::usual(&LEXICON, "English")
    },
    numbers: numbers::NUMBERS,
    tables: &[dictionary::WORDS.0, dictionary::OPENINGS.0, rules::RULES.0],
    voice_script: &[include_str!("script.txt")],
};

const UNSTRESSED: &str = "a an and as at but by for from in is it its my of on or the thy to with";
/// Words after which "lives", "close" and "use" are nouns.
const DETERMINERS: &str = "the our their your my his her its thy whose all";
/// Endings whose weak e is sung as ɪ.
const BRIGHT_ENDINGS: [&str; 8] = ["ed", "es", "est", "eth", "ess", "edness", "et", "ets"];

/// Words less surprising than this are in everyday use.
const COMMON: Nats = 14.0;
/// The dictionary lacks little, so an unknown word is most often several known ones.
const UNKNOWN: Nats = 3.0;
/// The cost of each written syllable beyond those that a word has: "to" and "me" are not "tome".
const SPARE_SYLLABLE: Nats = 7.0;

fn spare_syllables(word: &Spelling, syllables: &[&str]) -> Nats {
    let spoken = pronounce(word).syllable_count();
    // Hymns give "-ed" and an elided vowel a note when the tune needs it.
    let last = syllables[syllables.len() - 1].trim_end_matches(|sign| !is_letter(sign));
    let stretched = last.ends_with("ed") || last.contains(is_apostrophe);
    SPARE_SYLLABLE * syllables.len().saturating_sub(spoken.max(1) + usize::from(stretched)) as f32
}

/// Print sets an ending apart, and keeps a consonant with a short vowel: "bless-ing", "riv-er".
fn first_letter(joint: &Joint) -> usize {
    let (word, before, at) = (joint.word, joint.before, joint.at());
    let short = before.stressed && matches!(before.phoneme, Ash | OpenE | LaxI | Wedge | LaxU);
    let vowel = joint.after.iter().find(|sound| sound.held).map_or(at, Sound::at);
    let ending = matches!(&word.letters()[vowel.min(word.len())..], b"ing" | b"ings" | b"eth");
    let starts_on_vowel = match joint.parts_double_letter() {
        true => ending && word.is_one_of(at, "flsz"),
        false => ending || short && vowel == at + 1 && word.is_vowel(vowel),
    };
    if starts_on_vowel { vowel } else { joint.usual_letter() }
}

fn surprise(word: &Spelling) -> Option<Nats> {
    forms::find(&Key::of(word), word.cuts.count()).map(|found| found.surprise)
}

/// Whether hyphens join whole words, as in "life-giving", and so do not mark the syllables.
fn is_compound(parts: &[&str]) -> bool {
    if parts.len() < 2 {
        return false;
    }
    let listed = |text: &str| dictionary::look_up(&Key::of(&Spelling::of(text)), 0);
    let syllables = |text: &str| {
        listed(text)
            .filter(|found| found.surprise < COMMON)
            .map(|_| pronounce(&Spelling::of(text)).syllable_count())
    };
    let counts: Option<Vec<usize>> = parts.iter().copied().map(syllables).collect();
    counts.is_some_and(|counts| counts.iter().any(|&count| count > 1))
        && listed(&parts.concat()).is_none()
}

fn pronounce(word: &Spelling) -> Sounds {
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

/// "The" is sung as "thee" before a vowel, and "close" is a verb before its object.
fn link(link: &Link, sounds: &mut Sounds) {
    let Some(last) = sounds.last_mut() else { return };
    if link.word.is_in("the") && (link.next_sounds)().is_vowel(0) {
        last.phoneme = I;
    }
    let has_object = || link.next.is_in(DETERMINERS) || link.next.is_in("thine mine them it up");
    if link.word.is_in("close") && has_object() && !link.is_punctuated {
        last.phoneme = Z;
    }
}

/// Old hymns give the i of "-tion", "-cious" and "-tient" a note: "sal-va-ti-on".
fn part_ending(word: &Spelling, sounds: &mut Sounds) {
    let is_parted = |&i: &usize| word.at(i) == b'i' && word.cuts.has(i + 1) && word.is_vowel(i + 1);
    let Some(i) = (1..word.len()).rfind(is_parted) else { return };
    let Some(index) = sounds.nuclei().find(|&index| sounds[index].at() >= i) else { return };
    let is_hushed = matches!(sounds.phoneme(index.wrapping_sub(1)), Some(Sh | Zh | Tsh | Dzh));
    if is_hushed && word.cuts.count() > sounds.syllable_count() {
        sounds[index].letter = sounds[index].letter.max(i as u8 + 1);
        sounds.insert(index, Sound::new(I, i));
    }
}

/// Changes the dictionary's spoken sounds to sung ones.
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
        if sound.phoneme == Schwa && (index == 0 || word.apostrophes.has(at)) && word.has(at, "un")
        {
            sounds[index].phoneme = Wedge;
            if let Some(stem) = sounds.get_mut(index + 2).filter(|_| word.cuts.has(at + 2)) {
                stem.opens = true;
            }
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
    part_ending(word, sounds);
    // An accent asks for the ending as a syllable: "blessèd".
    let e = word.len().wrapping_sub(2);
    let marked = word.has(e, "ed") && word.mark(e) != Mark::None;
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
