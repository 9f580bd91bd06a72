//! One word's syllables, from its brackets, a correction or its language's rules.

use std::ops::Range;

use cantoria_dsp::Phoneme;

use super::Setter;
use crate::{
    Language,
    correction::lay_over,
    division::{divide, syllables},
    draft::Fragment,
    english,
    hyphenation::hyphenate,
    notation::Pronunciation,
    script::{foreign_script, syllable_starts},
    sounds::Sound,
    spelling::{Spelling, letter_count},
};

/// A syllable on its way to a note.
pub(super) struct Sung {
    /// Its bytes in its fragment's text.
    pub text: Range<usize>,
    pub sounds: Pronunciation,
}

impl Sung {
    fn new(text: Range<usize>, sounds: &[Sound]) -> Self {
        Self { text, sounds: Pronunciation { sounds: sounds.into(), ..Pronunciation::default() } }
    }
}

impl Setter<'_> {
    /// The syllables of each fragment: one, unless it is a whole word with no hyphens.
    pub(super) fn pronounce(&mut self, parts: &[&Fragment], language: Language) -> Vec<Vec<Sung>> {
        let Some(last) = parts.last() else { return Vec::new() };
        let undivided = parts.len() == 1 && !last.divided;
        let mut word = if undivided { Spelling::of(last.text) } else { Spelling::default() };
        let is_readable =
            |part: &Fragment| letter_count(part.text) > 0 && foreign_script(part.text).is_none();
        for part in parts.iter().filter(|part| !undivided && is_readable(part)) {
            word.push_syllable(part.text);
        }
        let is_determiner = english::is_determiner(&word);
        word.after_determiner = std::mem::replace(&mut self.after_determiner, is_determiner);
        if letter_count(last.text) > Spelling::CAPACITY {
            let most = Spelling::CAPACITY;
            self.warn(format!("only the first {most} letters of a word are sung"), last);
        }

        let parse = |text| Pronunciation::parse(text, language);
        // Phonemes for several syllables after a word's end are for the whole word.
        let alone = parts.iter().filter(|part| part.given.is_some()).count() == 1;
        let whole = last.given.and_then(parse).filter(|given| {
            !given.is_one_note() && (undivided || alone && parts.len() > 1 && is_readable(last))
        });
        let corrected = || self.corrections.get(&word.key()).map(|found| found.sounds(language));
        let mut sounds = match whole.map(|given| given.sounds).or_else(corrected) {
            Some(given) => lay_over(given, &word, language),
            None => language.pronounce(&word),
        };
        divide(&mut sounds, &word, language);

        if undivided && (whole.is_some() || last.given.is_none() && is_readable(last)) {
            let written = hyphenate(last.text, &word, &sounds, language).into_iter();
            return vec![
                written
                    .zip(syllables(&sounds).chain([&[][..]]))
                    .map(|(text, sounds)| Sung::new(text, sounds))
                    .collect(),
            ];
        }
        let mut divided = syllables(&sounds);
        let mut sung = Vec::new();
        for part in parts {
            let all = 0..part.text.len();
            let usual = is_readable(part).then(|| divided.next().unwrap_or_default());
            let given = part.given.and_then(parse).filter(|_| whole.is_none());
            sung.push(match (given, usual) {
                (Some(sounds), _) => vec![Sung { text: all, sounds }],
                (None, Some(usual)) => vec![Sung::new(all, usual)],
                (None, None) => self.ah(part, undivided),
            });
        }
        sung
    }

    fn ah(&mut self, part: &Fragment, undivided: bool) -> Vec<Sung> {
        let what = foreign_script(part.text).map_or("these letters".to_owned(), |name| {
            format!("the {} script", name.replace('_', " "))
        });
        self.warn(format!("words in {what} are sung as \"ah\"; write them in Latin letters"), part);
        let mut cuts = if undivided { syllable_starts(part.text) } else { Vec::new() };
        cuts.insert(0, 0);
        cuts.push(part.text.len());
        cuts.windows(2)
            .map(|pair| Sung::new(pair[0]..pair[1], &[Sound::new(Phoneme::A, 0)]))
            .collect()
    }
}
