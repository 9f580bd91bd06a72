//! Deals a word's sounds out to notes: one for each nucleus, or one for each written syllable.

use std::ops::Range;

use cantoria_dsp::Phoneme::{self, *};

use crate::language::Language;
use crate::word::sounds::{Sound, Sounds};
use crate::word::spelling::Spelling;

/// Marks the first sound of every syllable after the first, and of no others, as opening one.
/// With cuts in the word there is exactly one syllable for each, and otherwise one a nucleus.
pub(crate) fn divide(sounds: &mut Sounds, word: &Spelling, language: Language) {
    let as_written = word.cuts.count() > 0 && word.cuts.count() != sounds.syllable_count();
    if as_written && (word.cuts.count() > 1 || sounds.syllable_count() > 0) {
        let ends = word.cuts.iter().skip(1).chain([Spelling::CAPACITY]);
        for (start, end) in word.cuts.iter().zip(ends) {
            fit(sounds, word, start..end, language);
        }
    }
    let mut last: Option<usize> = None;
    for index in 0..sounds.len() {
        if !sounds[index].held {
            continue;
        }
        let from = last.map_or(0, |last| last + 1);
        let cut_after = |last: &usize| {
            !as_written || (sounds[*last].at() + 1..=sounds[index].at()).any(|p| word.cuts.has(p))
        };
        let start = last.filter(cut_after).map(|_| from + coda(&sounds[from..=index], language));
        (from..=index).for_each(|other| sounds[other].opens = Some(other) == start);
        last = Some(index);
    }
    sounds.iter_mut().skip(last.map_or(0, |last| last + 1)).for_each(|sound| sound.opens = false);
}

/// The syllables of sounds that have been divided.
pub(crate) fn syllables(sounds: &[Sound]) -> impl Iterator<Item = &[Sound]> {
    sounds.chunk_by(|_, next| !next.opens)
}

/// How many of the sounds that lead up to a nucleus, which is the last, close the syllable before.
fn coda(sounds: &[Sound], language: Language) -> usize {
    let between = &sounds[..sounds.len() - 1];
    // Softness is never parted from its consonant.
    let legal =
        |&start: &usize| between[start].phoneme != Soft && is_onset(&between[start..], language);
    let forced = sounds.iter().rposition(|sound| sound.opens);
    forced.or_else(|| (0..between.len()).find(legal)).unwrap_or(between.len())
}

fn is_onset(sounds: &[Sound], language: Language) -> bool {
    match sounds {
        [] => true,
        [only] => !only.phoneme.is_vowel() && only.phoneme != Ng,
        [first, rest @ ..] => {
            let fits = (language.record().syllables.is_cluster)(first.phoneme, rest[0].phoneme);
            (fits || rest[0].phoneme == Soft && !first.phoneme.is_vowel())
                && is_onset(rest, language)
        }
    }
}

/// Makes the sounds of some letters into one note's worth.
pub(crate) fn fit(sounds: &mut Sounds, word: &Spelling, letters: Range<usize>, language: Language) {
    let from = sounds.iter().take_while(|sound| sound.at() < letters.start).count();
    let to = from + sounds[from..].iter().take_while(|sound| sound.at() < letters.end).count();
    match sounds[from..to].iter().filter(|sound| sound.held).count() {
        0 => find_nucleus(sounds, from..to, word, letters, language),
        1 => {}
        count => contract(sounds, from..to, count, language),
    }
}

/// Gives a vowel to a written syllable that speech lacks: "su-a-ve", "bless-ed", "heav-'n".
fn find_nucleus(
    sounds: &mut Sounds,
    within: Range<usize>,
    word: &Spelling,
    letters: Range<usize>,
    language: Language,
) {
    let is_spelt_vowel = |at: &usize| word.is_one_of(*at, "aeiouy");
    let can_open = |sound: &&mut Sound| {
        let glide = matches!(sound.phoneme, J | W | TightJ | RoundJ) && is_spelt_vowel(&sound.at());
        glide || sound.phoneme.is_vowel()
    };
    if let Some(sound) = sounds[within.clone()].iter_mut().rev().find(can_open) {
        sound.held = true;
        sound.phoneme = match sound.phoneme {
            J | TightJ => I,
            W => U,
            RoundJ => Y,
            vowel => vowel,
        };
        return;
    }
    let rules = &language.record().syllables;
    let spelt = letters.clone().rev().find(is_spelt_vowel);
    let apostrophe = letters.clone().find(|&place| word.apostrophes.has(place));
    let last_sound = sounds[within.clone()].last().map(Sound::at);
    let at = spelt.or(apostrophe).or(last_sound).unwrap_or(letters.start);
    let mut index = sounds.iter().take_while(|sound| sound.at() < at).count();
    let before = sounds[..index].iter().rfind(|sound| sound.held).map(|sound| sound.phoneme);
    // "lo-ove" goes on with its vowel, and ends a diphthong only on the later note.
    let last_held = sounds[..index].iter().rposition(|sound| sound.held);
    if let Some(held) =
        last_held.filter(|_| rules.draws_out_vowels && word.repeats_vowel(letters.start))
    {
        sounds[held + 1..index]
            .iter_mut()
            .for_each(|sound| sound.letter = sound.letter.max(letters.start as u8));
        let again = Sound::new(sounds[held].phoneme, letters.start);
        return sounds.insert(held + 1, again);
    }
    let ending = word.is_one_of(at + 1, rules.restored_endings);
    let vowel = match spelt.map(|at| word.at(at)) {
        Some(b'e') if ending => LaxI,
        Some(b'e') => rules.restored_e,
        Some(b'a') => A,
        Some(b'o') => O,
        Some(b'u') => U,
        Some(_) => I,
        None if rules.has_weak_vowels => Schwa,
        None => before.unwrap_or(Schwa),
    };
    // The d of "blessed" is voiced again once a vowel stands before it.
    if ending && word.at(at + 1) == b'd' && sounds.phoneme(index) == Some(T) {
        sounds[index].phoneme = D;
    }
    // "fi-re" and "ho-ur" hold their r.
    if vowel == Schwa && index > within.start && sounds[index - 1].phoneme == EnglishR {
        index -= 1;
    }
    if vowel == Schwa && sounds.phoneme(index) == Some(EnglishR) && !sounds.is_vowel(index + 1) {
        sounds[index] = Sound::new(Er, sounds[index].at().max(letters.start));
    } else {
        sounds.insert(index, Sound::new(vowel, at));
    }
}

/// Runs together the syllables that share a written one: "glo-ria", "mio", "heaven".
fn contract(sounds: &mut Sounds, within: Range<usize>, count: usize, language: Language) {
    let mut left = count;
    for index in within.clone().rev().skip(1) {
        let (first, second) = (sounds[index], sounds[index + 1]);
        if !first.held || !second.held {
            continue;
        }
        left -= 1;
        if first.phoneme == second.phoneme {
            sounds[index].stressed |= second.stressed;
            sounds.remove(index + 1);
        } else if first.is_weak() {
            sounds[index].make_glide();
        } else if first.phoneme == Er && !first.stressed {
            sounds[index] = Sound::new(EnglishR, first.at());
        } else if second.phoneme == Er && !second.stressed {
            sounds[index + 1] = Sound::new(EnglishR, second.at());
        } else if second.phoneme == Schwa {
            sounds.remove(index + 1);
        } else if !second.stressed {
            sounds[index + 1].held = false;
        }
    }
    if count == 2 && left == 2 && language.record().syllables.has_weak_vowels {
        drop_weak_vowel(sounds, within);
    }
}

/// Sings "heaven" as "heav'n" and "ewige" as "ew'ge".
fn drop_weak_vowel(sounds: &mut Sounds, within: Range<usize>) {
    let sonorant = |sound: Option<Phoneme>| matches!(sound, Some(N | M | L | EnglishR | Tap));
    for index in within.clone() {
        let sound = sounds[index];
        if !sound.held || sound.stressed || index == 0 {
            continue;
        }
        let (before, after) = (sounds.phoneme(index - 1), sounds.phoneme(index + 1));
        let follows_vowel = sounds.is_vowel(index - 1);
        let slips = follows_vowel
            || sonorant(after)
            || after.is_some() && matches!(before, Some(EnglishR | V));
        match sound.phoneme {
            Er if follows_vowel || sounds.is_vowel(index + 1) || before == Some(V) => {
                return sounds[index] = Sound::new(EnglishR, sound.at());
            }
            LowSchwa if follows_vowel => return sounds[index].held = false,
            Schwa | LaxI if slips => return sounds.remove(index),
            _ => {}
        }
    }
}

/// Adds the next word's syllable to a note. An unstressed i or u gives way to the other vowel.
pub(crate) fn elide(note: &mut Sounds, next: &[Sound]) {
    let opens_on_vowel = next
        .first()
        .is_some_and(|first| first.phoneme.is_vowel() || matches!(first.phoneme, J | W | RoundJ));
    if opens_on_vowel && note.last().is_some_and(|last| last.mute) {
        note.remove(note.len() - 1);
    }
    let joint = note.len();
    next.iter().for_each(|&sound| note.push(sound));
    if joint == 0 || !note[joint - 1].held || !note.get(joint).is_some_and(|sound| sound.held) {
        return;
    }
    if note[joint - 1].phoneme == note[joint].phoneme {
        note[joint - 1].stressed |= note[joint].stressed;
        note.remove(joint);
    } else if note[joint - 1].is_weak() {
        note[joint - 1].make_glide();
    } else if note[joint].is_weak() {
        note[joint].held = false;
    }
}
