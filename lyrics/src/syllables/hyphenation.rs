//! Finds the letters of each syllable of a word that was written without hyphens.

use std::ops::Range;

use crate::language::Language;
use crate::language::syllable_rules::Joint;
use crate::syllables::division::syllables;
use crate::word::sounds::Sound;
use crate::word::spelling::{Spelling, offset_of_letter};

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
        let joint = Joint { word, before: before[before.len() - 1], after: syllable };
        letter = (language.record().syllables.first_letter)(&joint).max(letter + 1);
        cuts.push(offset_of_letter(text, letter));
    }
    cuts.push(text.len());
    cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
