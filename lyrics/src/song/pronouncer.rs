//! One word's syllables, from its brackets, a correction or its language's rules.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use cantoria_dsp::Phoneme;

use crate::language::{Language, is_determiner};
use crate::song::draft::Fragment;
use crate::song::words::Warning;
use crate::syllables::correction::{Correction, lay_over};
use crate::syllables::division::{divide, syllables};
use crate::syllables::hyphenation::hyphenate;
use crate::syllables::notation::Pronunciation;
use crate::text::alphabets::{foreign_script, syllable_starts};
use crate::word::sounds::Sound;
use crate::word::spelling::{Spelling, letter_count};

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

/// Pronounces the words of one text in turn.
#[derive(Default)]
pub(super) struct Pronouncer<'a> {
    corrections: HashMap<(Vec<u8>, Vec<u8>), &'a Correction>,
    after_determiner: bool,
    /// The entry at which the present word starts.
    entry: usize,
    said: HashSet<String>,
    pub warnings: Vec<Warning>,
}

impl<'a> Pronouncer<'a> {
    /// A later correction of a word outranks an earlier one.
    pub fn new(corrections: impl Iterator<Item = &'a Correction>) -> Self {
        let by_word = corrections.map(|correction| (correction.word().key(), correction));
        Self { corrections: by_word.collect(), ..Self::default() }
    }

    pub fn is_corrected(&self, word: &Spelling) -> bool {
        self.corrections.contains_key(&word.key())
    }

    /// The syllables of each fragment: one, unless it is a whole word with no hyphens.
    pub fn word(
        &mut self,
        fragments: &[&Fragment],
        language: Language,
        entry: usize,
    ) -> Vec<Vec<Sung>> {
        self.entry = entry;
        let Some(last) = fragments.last() else { return Vec::new() };
        let undivided = fragments.len() == 1 && !last.divided;
        let mut word = if undivided { Spelling::of(last.text) } else { Spelling::default() };
        let is_readable = |fragment: &Fragment| {
            letter_count(fragment.text) > 0 && foreign_script(fragment.text).is_none()
        };
        for fragment in fragments.iter().filter(|fragment| !undivided && is_readable(fragment)) {
            word.push_syllable(fragment.text);
        }
        let is_determiner = is_determiner(&word);
        word.after_determiner = std::mem::replace(&mut self.after_determiner, is_determiner);
        if letter_count(last.text) > Spelling::CAPACITY {
            let most = Spelling::CAPACITY;
            self.warn(format!("only the first {most} letters of a word are sung"), last);
        }

        let parse = |text| Pronunciation::parse(text, language);
        // Phonemes for several syllables after a word's end are for the whole word.
        let alone = fragments.iter().filter(|fragment| fragment.given.is_some()).count() == 1;
        let whole = last.given.and_then(parse).filter(|given| {
            !given.is_one_note() && (undivided || alone && fragments.len() > 1 && is_readable(last))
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
        for fragment in fragments {
            let all = 0..fragment.text.len();
            let usual = is_readable(fragment).then(|| divided.next().unwrap_or_default());
            let given = fragment.given.and_then(parse).filter(|_| whole.is_none());
            sung.push(match (given, usual) {
                (Some(sounds), _) => vec![Sung { text: all, sounds }],
                (None, Some(usual)) => vec![Sung::new(all, usual)],
                (None, None) => self.ah(fragment, undivided),
            });
        }
        sung
    }

    fn ah(&mut self, fragment: &Fragment, undivided: bool) -> Vec<Sung> {
        let what = foreign_script(fragment.text).map_or("these letters".to_owned(), |name| {
            format!("the {} script", name.replace('_', " "))
        });
        self.warn(
            format!("words in {what} are sung as \"ah\"; write them in Latin letters"),
            fragment,
        );
        let mut cuts = if undivided { syllable_starts(fragment.text) } else { Vec::new() };
        cuts.insert(0, 0);
        cuts.push(fragment.text.len());
        cuts.windows(2)
            .map(|pair| Sung::new(pair[0]..pair[1], &[Sound::new(Phoneme::A, 0)]))
            .collect()
    }

    /// Says each thing once.
    fn warn(&mut self, message: String, fragment: &Fragment) {
        if self.said.insert(message.clone()) {
            let (entry, span) = (self.entry, fragment.span.clone());
            self.warnings.push(Warning { message, entry, span, row: fragment.row });
        }
    }
}
