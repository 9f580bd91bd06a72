//! Words that the dictionary has in another form: elided, inflected, respelt or compounded.

use cantoria_dsp::Phoneme::{self, *};

use super::{
    dictionary::{Found, decode, look_up},
    key::Key,
    rules,
};
use crate::word::lexicon::Nats;
use crate::word::sounds::Sounds;

/// Each with a code for each letter, as in the dictionary.
#[rustfmt::skip]
const ENDINGS: [(&str, &str); 28] = [
    ("'s", "-z"), ("s", "z"), ("es", "-z"), ("ed", "-d"), ("'d", "-d"), ("eth", "IT-"), ("est", "Ist"),
    ("'st", "-st"), ("st", "st"), ("ing", "IN-"), ("er", "R-"), ("ly", "li"), ("ness", "nIs-"),
    ("less", "lIs-"), ("ful", "fUl"), ("ment", "m@nt"), ("ward", "wR-d"), ("some", "s@m-"),
    ("hood", "hU-d"), ("like", "lYk-"), ("ous", "@-s"), ("en", "@n"), ("y", "i"), ("'ll", "-l-"),
    ("'ve", "-v-"), ("'t", "-t"), ("'rt", "-rt"), ("'lt", "-lt"),
];
#[rustfmt::skip]
const PREFIXES: [(&str, &str); 11] = [
    ("un", "Vn"), ("re", "rI"), ("be", "bI"), ("en", "En"), ("dis", "dIs"), ("mis", "mIs"),
    ("o'er", "O--r"), ("for", "fOr"), ("up", "Vp"), ("a", "@"), ("'t", "-t"),
];
/// British and old spellings, with today's American ones.
const RESPELLINGS: [(&str, &str); 8] = [
    ("our", "or"),
    ("ise", "ize"),
    ("isi", "izi"),
    ("ll", "l"),
    ("tre", "ter"),
    ("ick", "ic"),
    ("ence", "ense"),
    ("ie", "y"),
];
/// What each step away from a listed word costs.
const STEP: Nats = 3.0;
const LONGEST_WORD: usize = 24;

pub(super) fn find(key: &Key, syllables: usize) -> Option<Found> {
    if key.len() > LONGEST_WORD {
        return None;
    }
    let first_try = look_up(key, syllables);
    let last = key.len().saturating_sub(1);
    first_try.or_else(|| match key.signs() {
        [.., b'i', b'n', b'\''] => {
            let mut found = derive(&key.replaced(last..last + 1, "g"), syllables, 1)?;
            found.sounds.last_mut().filter(|sound| sound.phoneme == Ng)?.phoneme = N;
            Some(found)
        }
        [b't', b'h', b'\'', _, ..] => elided_word(key, "D--"),
        [b't', b'\'', _, _, ..] => elided_word(key, "t-"),
        // Quotation marks, or a plural's possessive.
        [b'\'', _, ..] => find(&key.split_at(1).1, syllables).or_else(|| derive(key, syllables, 1)),
        [_, .., b'\''] => find(&key.split_at(last).0, syllables),
        _ => derive(key, syllables, 2),
    })
}

/// "The" or "to" that has lost its vowel to the next word, as in "th'angelic".
fn elided_word(key: &Key, codes: &str) -> Option<Found> {
    let (head, rest) = key.split_at(codes.len());
    let head = Found { sounds: decode(codes.as_bytes(), &head, 0), surprise: STEP };
    let unknown = || Found { sounds: rules::read(&rest), surprise: 10.0 * STEP };
    Some(joined(head, &derive(&rest, 0, 2).unwrap_or_else(unknown)))
}

/// The likeliest way to the word from listed ones, in so many steps.
fn derive(key: &Key, syllables: usize, steps: usize) -> Option<Found> {
    let listed = look_up(key, syllables);
    if listed.is_some() || steps == 0 || key.len() < 3 {
        return listed;
    }
    let mut best: Option<Found> = None;
    let mut offer = |found: Option<Found>, cost: Nats| {
        let found = found.map(|found| Found { surprise: found.surprise + cost, ..found });
        if found.is_some_and(|found| best.is_none_or(|best| found.surprise < best.surprise)) {
            best = found;
        }
    };
    offer(elided(key, steps), 1.0);
    for (ending, codes) in ENDINGS {
        let is_also_word = matches!(ending, "like" | "some" | "hood" | "ward");
        offer(inflected(key, ending, codes, steps), if is_also_word { 2.5 * STEP } else { STEP });
    }
    for (prefix, codes) in PREFIXES {
        if key.signs().starts_with(prefix.as_bytes()) && key.len() >= prefix.len() + 3 {
            let (head, rest) = key.split_at(prefix.len());
            let head = Found { sounds: decode(codes.as_bytes(), &head, 0), surprise: 0.0 };
            offer(derive(&rest, 0, steps - 1).map(|rest| joined(head, &rest)), 2.0 * STEP);
        }
    }
    for (old, new) in RESPELLINGS {
        let respelt =
            key.position(old).filter(|&at| at > 1).map(|at| key.replaced(at..at + old.len(), new));
        offer(respelt.and_then(|key| look_up(&key, syllables)), STEP);
    }
    if steps > 1 {
        (3..key.len() - 2).for_each(|at| offer(compound(key, at), STEP));
    }
    best
}

/// A vowel that an apostrophe stands for is put back to find the word, and then left unsung.
fn elided(key: &Key, steps: usize) -> Option<Found> {
    let at = key.position("'").filter(|&at| at > 0 && !key.signs().ends_with(b"'s"))?;
    let restored = |vowel| derive(&key.replaced(at..at + 1, vowel), 0, steps - 1);
    let all = ["e", "o", "i", "u", "a"].into_iter().filter_map(restored);
    let mut found = all.min_by(|a, b| a.surprise.total_cmp(&b.surprise))?;
    let sounds = &mut found.sounds;
    let here = |&index: &usize| sounds[index].at() == key.letter(at) && !sounds[index].stressed;
    let vowel = sounds.nuclei().find(here);
    match vowel {
        // It is still needed in "plant'd".
        Some(index)
            if sounds.phoneme(index + 1) == Some(D)
                && matches!(sounds.phoneme(index.wrapping_sub(1)), Some(T | D)) => {}
        Some(index) if sounds[index].phoneme == Er => {
            (sounds[index].phoneme, sounds[index].held) = (EnglishR, false);
        }
        Some(index) => sounds.remove(index),
        None => {}
    }
    Some(found)
}

fn inflected(key: &Key, ending: &str, codes: &str, steps: usize) -> Option<Found> {
    let cut = key.signs().strip_suffix(ending.as_bytes())?.len();
    let is_vowel = |sign: u8| b"aeiou".contains(&sign);
    let &[.., before, last] = &key.signs()[..cut] else { return None };
    let stem = key.split_at(cut).0;
    let drops_e = ending.starts_with(['e', 'i', 'o', 'y']) || matches!(ending, "'d" | "'st");
    // "hideth" is from "hide", since "hid" would have doubled its d; "singeth" is from "sing".
    let two_vowels = cut > 2 && is_vowel(key.signs()[cut - 3]);
    let single = is_vowel(before) && !two_vowels && !b"aeiouwxy".contains(&last);
    let stems = [
        (Some(stem), if single && drops_e { 4.0 } else { 0.0 }),
        (drops_e.then(|| stem.with("e")), if single { 0.0 } else { 2.0 }),
        ((drops_e && before == last && !is_vowel(last)).then(|| stem.split_at(cut - 1).0), 1.0),
        ((last == b'i').then(|| stem.replaced(cut - 1..cut, "y")), 0.0),
    ];
    let found = stems.into_iter().filter_map(|(stem, cost)| {
        let found =
            derive(&stem?, 0, steps - 1).filter(|found| found.sounds.syllable_count() > 0)?;
        Some(Found { surprise: found.surprise + cost, ..found })
    });
    let stem = found.min_by(|a, b| a.surprise.total_cmp(&b.surprise))?;
    // A rare word before a short ending is more often chance.
    if stem.surprise > if ending.len() < 3 && !ending.contains('\'') { 15.0 } else { 18.0 } {
        return None;
    }
    let mut tail = decode(codes.as_bytes(), key, cut);
    agree(stem.sounds.last()?.phoneme, &mut tail, key.letter(cut));
    Some(joined(stem, &Found { sounds: tail, surprise: 0.0 }))
}

/// Makes -s and -ed agree with the sound before them.
fn agree(before: Phoneme, ending: &mut Sounds, letter: usize) {
    let voiceless = matches!(before, P | T | K | F | Theta | S | Sh | Tsh);
    match (ending.phoneme(0).filter(|_| ending.len() == 1), before) {
        (Some(Z), S | Z | Sh | Zh | Tsh | Dzh) | (Some(D), T | D) => {
            ending.insert(0, crate::word::sounds::Sound::new(LaxI, letter));
        }
        (Some(Z), _) if voiceless => ending[0].phoneme = S,
        (Some(D), _) if voiceless => ending[0].phoneme = T,
        _ if before == L && ending.phoneme(0) == Some(L) => ending.remove(0),
        _ => {}
    }
}

fn compound(key: &Key, at: usize) -> Option<Found> {
    let (head, tail) = key.split_at(at);
    // Short rare words turn up inside others by chance.
    let is_real =
        |found: &Found, part: &Key| found.surprise < if part.len() > 3 { 13.5 } else { 10.0 };
    let first = look_up(&head, 0).filter(|found| is_real(found, &head))?;
    let mut second = derive(&tail, 0, 1).filter(|found| is_real(found, &tail))?;
    second.sounds.unstress();
    second.sounds.first_mut()?.opens = true;
    Some(joined(first, &second))
}

fn joined(mut first: Found, second: &Found) -> Found {
    second.sounds.iter().for_each(|&sound| first.sounds.push(sound));
    Found { surprise: first.surprise + second.surprise, ..first }
}
