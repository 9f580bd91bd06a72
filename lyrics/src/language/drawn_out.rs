//! Letters that are repeated to show one long sound, as in "aaah", "mmm" and "looove".

use std::ops::Range;

use cantoria_dsp::Phoneme;

use super::record::Record;
use crate::word::lexicon::Nats;
use crate::word::sounds::Sounds;
use crate::word::spelling::{Mark, Spelling};

/// How many runs of one word are shortened.
const MOST_RUNS: usize = 3;
/// A double letter is drawn out more often than a single one: "goood" is not "god".
const DOUBLE_FAVOUR: Nats = 2.0;

/// Reads a word by its language's rules, with each such run as one letter or two.
pub(super) fn pronounce(word: &Spelling, record: &Record) -> Sounds {
    if let Some(hum) = hum(word) {
        return hum;
    }
    let (mut short, mut gaps) = (*word, [const { 0..0 }; MOST_RUNS]);
    for gap in &mut gaps {
        let Some(run) = run(&short) else { break };
        let [one, two] = [1, 2].map(|kept| short.without(run.start + kept..run.end));
        let vocabulary = &record.vocabulary;
        let cost = |word| (vocabulary.known)(vocabulary.lexicon, word).unwrap_or(Nats::INFINITY);
        // "Oooh" is "ooh" where that is a word, although "oh" is commoner.
        let is_ooh = two.is_in("oo ooh") && cost(&two).is_finite();
        let keeps_two =
            is_ooh || !one.is_in("a ah o oh") && cost(&two) < cost(&one) + DOUBLE_FAVOUR;
        (short, *gap) =
            if keeps_two { (two, run.start + 2..run.end) } else { (one, run.start + 1..run.end) };
    }
    let is_ah = short.is_in("a") && word.len() > 1 && !word.is_cyrillic();
    let mut sounds = (record.pronounce)(&if is_ah { Spelling::of("ah") } else { short });
    for gap in gaps.into_iter().rev() {
        let later = sounds.iter_mut().filter(|sound| sound.at() >= gap.start);
        later.for_each(|sound| sound.letter += gap.len() as u8);
    }
    sounds
}

/// The first run of three like vowels in one written syllable, or of two in "aah" and "ooh".
fn run(word: &Spelling) -> Option<Range<usize>> {
    let least = if word.is_in("aa aah aahh ooh oohh uuh") { 2 } else { 3 };
    (0..word.len()).filter(|&start| word.is_vowel(start)).find_map(|start| {
        let is_same = |&at: &usize| {
            word.at(at) == word.at(start)
                && word.mark(at) == Mark::None
                && (at == start || !word.cuts.has(at))
        };
        let count = (start..word.len()).take_while(is_same).count();
        (count >= least).then_some(start..start + count)
    })
}

/// The sounds of "mm", "hmmm" and "nnn", with a hum for each written syllable.
fn hum(word: &Spelling) -> Option<Sounds> {
    let breath = usize::from(word.at(0) == b'h');
    let letter = word.at(breath);
    let is_hum = word.len() > 1 && word.letters().iter().all(|&it| it == b'h' || it == letter);
    let sound = match letter {
        b'm' if is_hum => Phoneme::M,
        b'n' if is_hum => Phoneme::N,
        _ => return None,
    };
    let mut sounds = Sounds::default();
    sounds.add(&[Phoneme::H][..breath], 0);
    for at in (breath..word.len()).filter(|&at| at == breath || word.cuts.has(at)) {
        sounds.add(&[sound], at);
        sounds.last_mut()?.held = true;
    }
    Some(sounds)
}
