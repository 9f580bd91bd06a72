//! One word's syllables, from its brackets, a correction or its language's rules.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use cantoria_dsp::Phoneme;

use crate::language::{Language, is_determiner, record::Link};
use crate::song::draft::Fragment;
use crate::song::outside::bare_word;
use crate::song::wording::Word;
use crate::song::words::Warning;
use crate::syllables::correction::{Correction, lay_over};
use crate::syllables::division::{divide, syllables};
use crate::syllables::hyphenation::hyphenate;
use crate::syllables::notation::Pronunciation;
use crate::text::alphabets::{foreign_script, syllable_starts};
use crate::text::tokens::ends_in_punctuation;
use crate::word::sounds::{Sound, Sounds};
use crate::word::spelling::{Spelling, letter_count};

/// The music stresses a syllable whose accent is this far above the others of its word.
const CLEAR_ACCENT: f32 = 0.3;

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
    /// Another program's sounds for the untagged words.
    pub outside: HashMap<String, Sounds>,
    said: HashSet<String>,
    pub warnings: Vec<Warning>,
}

impl<'a> Pronouncer<'a> {
    /// A later correction of a word outranks an earlier one.
    pub fn new(corrections: impl Iterator<Item = &'a Correction>) -> Self {
        let by_word = corrections.map(|correction| (correction.word().key(), correction));
        Self { corrections: by_word.collect(), ..Self::default() }
    }

    /// The sounds that a correction or another program gives a word.
    fn given(
        &self,
        fragments: &[&Fragment],
        word: &Spelling,
        language: Language,
    ) -> Option<Sounds> {
        let corrected = self.corrections.get(&word.key()).map(|found| found.sounds(language));
        let is_outside = !self.outside.is_empty() && fragments.first()?.tagged.is_none();
        corrected
            .or_else(|| is_outside.then(|| self.outside.get(&bare_word(fragments)).copied())?)
    }

    /// A word's sounds by its language's rules, before the next word.
    fn by_rule(
        &self,
        word: &Spelling,
        last: &Fragment,
        language: Language,
        next: Option<&Word>,
    ) -> Sounds {
        let mut sounds = language.pronounce(word);
        let link = language.record().neighbours.link.filter(|_| word.len() > 0);
        let Some((link, (fragments, next_language))) = link.zip(next) else { return sounds };
        let fragments: Vec<&Fragment> = fragments.iter().filter(|it| !it.is_hold()).collect();
        let (Some(first), next) = (fragments.first(), &spelling(&fragments)) else { return sounds };
        let next_sounds = &|| {
            let bracketed = first.given.and_then(|text| Pronunciation::parse(text, *next_language));
            let given = bracketed
                .map(|it| it.sounds)
                .or_else(|| self.given(&fragments, next, *next_language));
            given.unwrap_or_else(|| next_language.pronounce(next))
        };
        let (is_punctuated, ends_line) = (ends_in_punctuation(last.text), first.row > last.row);
        let may_end_line = first.scored && next.capital;
        link(
            &Link { word, next, next_sounds, is_punctuated, ends_line, may_end_line },
            &mut sounds,
        );
        sounds
    }

    /// The syllables of each fragment: one, unless it is a whole word with no hyphens.
    pub fn word(
        &mut self,
        fragments: &[&Fragment],
        language: Language,
        next: Option<&Word>,
    ) -> Vec<Vec<Sung>> {
        let Some(last) = fragments.last() else { return Vec::new() };
        let undivided = fragments.len() == 1 && !last.divided;
        let mut word = spelling(fragments);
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
        let given =
            whole.map(|given| given.sounds).or_else(|| self.given(fragments, &word, language));
        if let Some(sounds) = given.filter(|_| word.len() == 0 && last.given.is_none()) {
            return dealt_out(sounds, fragments, language);
        }
        let mut sounds = match given {
            Some(given) => lay_over(given, &word, language),
            None => self.by_rule(&word, last, language, next),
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
            self.warnings.push(fragment.warning(message));
        }
    }
}

fn is_readable(fragment: &Fragment) -> bool {
    letter_count(fragment.text) > 0 && foreign_script(fragment.text).is_none()
}

fn spelling(fragments: &[&Fragment]) -> Spelling {
    if let [only @ Fragment { divided: false, .. }] = fragments {
        return Spelling::of(only.text);
    }
    let mut word = Spelling::default();
    let mut accents = Vec::new();
    for fragment in fragments.iter().filter(|fragment| is_readable(fragment)) {
        accents.push((fragment.accent, word.len() as u8));
        word.push_syllable(fragment.text);
    }
    accents.sort_by(|a, b| b.0.total_cmp(&a.0));
    if let [(most, start), (second, _), ..] = accents[..] {
        word.strong_syllable = (most - second >= CLEAR_ACCENT).then_some(start);
    }
    word
}

/// Shares sounds among fragments whose letters say nothing of them. The last takes any that are
/// left, and a fragment with none goes on with the vowel.
fn dealt_out(mut sounds: Sounds, fragments: &[&Fragment], language: Language) -> Vec<Vec<Sung>> {
    divide(&mut sounds, &Spelling::default(), language);
    let all: Vec<&[Sound]> = syllables(&sounds).collect();
    if let [only @ Fragment { divided: false, .. }] = fragments {
        let starts: Vec<usize> = only.text.char_indices().map(|(at, _)| at).collect();
        let count = all.len().max(1);
        let cut = |index: usize| {
            starts.get(index * starts.len() / count).copied().unwrap_or(only.text.len())
        };
        return vec![
            (0..count)
                .map(|it| Sung::new(cut(it)..cut(it + 1), all.get(it).copied().unwrap_or_default()))
                .collect(),
        ];
    }
    let vowel: Vec<Sound> = sounds.iter().rfind(|sound| sound.held).copied().into_iter().collect();
    let share = |(index, fragment): (usize, &&Fragment)| {
        let own = match all.get(index..).filter(|rest| !rest.is_empty()) {
            Some(rest) if index + 1 == fragments.len() => rest.concat(),
            Some(rest) => rest[0].to_vec(),
            None => vowel.clone(),
        };
        vec![Sung::new(0..fragment.text.len(), &own)]
    };
    fragments.iter().enumerate().map(share).collect()
}
