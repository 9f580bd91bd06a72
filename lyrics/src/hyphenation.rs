//! Finds the letters of each syllable of a word that was written without hyphens.

use std::ops::Range;

use cantoria_dsp::Phoneme::*;

use crate::{
    Language,
    division::syllables,
    sounds::Sound,
    spelling::{Spelling, offset_of_letter},
};

/// The bytes of the text for each syllable of its divided sounds. There is at least one range.
pub(crate) fn hyphenate(
    text: &str,
    word: &Spelling,
    sounds: &[Sound],
    language: Language,
) -> Vec<Range<usize>> {
    let mut cuts = vec![0];
    let mut letter = 0;
    for (before, syllable) in syllables(sounds).zip(syllables(sounds).skip(1)) {
        letter = first_letter(word, &before[before.len() - 1], syllable, language).max(letter + 1);
        cuts.push(offset_of_letter(text, letter));
    }
    cuts.push(text.len());
    cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// The letter at which a syllable starts in print, given the sound before it.
fn first_letter(word: &Spelling, before: &Sound, syllable: &[Sound], language: Language) -> usize {
    let (first, at) = (syllable[0], syllable[0].at());
    let doubled = word.at(at) == word.at(at + 1) && !word.is_vowel(at) && !language.is_spanish();
    let short = before.stressed && matches!(before.phoneme, Ash | OpenE | LaxI | Wedge | LaxU);
    let vowel = syllable.iter().find(|sound| sound.held).map_or(at, Sound::at);
    let ending = matches!(&word.letters()[vowel.min(word.len())..], b"ing" | b"ings" | b"eth");
    match language {
        Language::English if ending && word.is_one_of(at, "flsz") && doubled => vowel,
        _ if doubled && (before.phoneme != first.phoneme || before.at() == at) => at + 1,
        Language::English if ending || short && vowel == at + 1 && word.is_vowel(vowel) => vowel,
        Language::German if before.phoneme == Ng && first.held => at.saturating_sub(1),
        // Of the two sounds of an x, the first is in the syllable before.
        _ if word.at(at) == b'x' && before.at() == at && !language.is_spanish() => at + 1,
        // A silent h goes with the vowel after it.
        _ if first.held && before.held && word.before(at) == b'h' && at > before.at() + 1 => at - 1,
        _ => at,
    }
}
