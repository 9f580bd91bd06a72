//! Rebuilds words from syllables that a file has left unmarked.

use std::collections::HashMap;

use crate::{
    Language,
    detection::CANDIDATES,
    lexicon::{Nats, known, surprise_with},
    spelling::{Spelling, is_apostrophe},
    tokens::{Token, ends_in_punctuation, has_letters, is_letter, tokens},
};

const LONGEST_WORD: usize = 8;
/// How many syllables decide the language.
const SAMPLE: usize = 300;
/// For a Latin word in another language's text.
const BORROWED: Nats = 5.0;
/// For each written syllable beyond those that the word has: "to" and "me" are not "tome".
const SPARE_SYLLABLE: Nats = 7.0;
/// For a cut that printers do not make inside a word, between a consonant and a vowel.
const ODD_CUT: Nats = 4.0;

/// The English dictionary lacks little, so an unknown word is most often several known ones.
const UNKNOWN_ENGLISH: Nats = 3.0;
/// For the length of an unknown word.
const EACH_SYLLABLE: Nats = 2.0;

/// A written syllable, or one of two that share a note.
struct Unit<'a> {
    text: &'a str,
    /// Punctuation, a capital or a space shows that a word ends with it.
    ends_word: bool,
}

/// For each syllable, whether a word ends with it. With no language, the closest is used.
pub fn word_ends(syllables: &[&str], language: Option<Language>) -> Vec<bool> {
    let mut units: Vec<Unit> = Vec::new();
    let mut last_unit = Vec::with_capacity(syllables.len());
    for syllable in syllables {
        let first = units.len();
        for (token, _) in tokens(syllable) {
            let Token::Text(text) = token else { continue };
            if has_letters(text) {
                let shares_note = units.len() > first;
                if let Some(last) = units.last_mut() {
                    last.ends_word |= shares_note || starts_word(text, last.text);
                }
                units.push(Unit { text, ends_word: ends_in_punctuation(text) });
            }
        }
        last_unit.push(units.len().checked_sub(1));
    }
    let language = language.unwrap_or_else(|| {
        let sample = &units[..units.len().min(SAMPLE)];
        let costs = CANDIDATES.map(|language| (language, best_breaks(sample, language).0));
        costs.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default().0
    });
    let ends = best_breaks(&units, language).1;
    last_unit.into_iter().map(|unit| unit.is_none_or(|unit| ends[unit])).collect()
}

/// By an opening sign, or by a capital unless the text is all in capitals.
fn starts_word(text: &str, before: &str) -> bool {
    let capital = text.chars().find(|&sign| is_letter(sign)).is_some_and(char::is_uppercase);
    let has_small = |text: &str| text.contains(char::is_lowercase);
    text.starts_with(['¿', '¡', '“', '„', '«', '"', '('])
        || capital && (has_small(text) || has_small(before))
}

/// The likeliest words, as their surprise and whether each unit ends one.
fn best_breaks(units: &[Unit], language: Language) -> (Nats, Vec<bool>) {
    let mut remembered: HashMap<Vec<&str>, Nats> = HashMap::new();
    let mut best: Vec<(f64, usize)> = vec![(0.0, 0)];
    for end in 1..=units.len() {
        let unbroken = |&start: &usize| start + 1 == end || !units[start].ends_word;
        let starts = (end.saturating_sub(LONGEST_WORD)..end).rev().take_while(unbroken);
        let choices = starts.map(|start| {
            let word = units[start..end].iter().map(|unit| unit.text).collect();
            let cost = remembered.entry(word).or_insert_with_key(|word| cost(word, language));
            (best[start].0 + f64::from(*cost), start)
        });
        let choice = choices.min_by(|a, b| a.0.total_cmp(&b.0));
        best.push(choice.unwrap_or_default());
    }
    let mut ends = vec![false; units.len()];
    let mut end = units.len();
    while end > 0 {
        ends[end - 1] = true;
        end = best[end].1;
    }
    (best[units.len()].0 as Nats, ends)
}

fn cost(syllables: &[&str], language: Language) -> Nats {
    let mut word = Spelling::default();
    syllables.iter().for_each(|syllable| word.push_syllable(syllable));
    let inner_cuts = || word.cuts.iter().filter(|&cut| cut > 0);
    let odd = match language {
        Language::English => {
            let spoken = language.pronounce(&word).syllable_count();
            // Hymns give "-ed" and an elided vowel a note when the tune needs it.
            let last = syllables[syllables.len() - 1].trim_end_matches(|sign| !is_letter(sign));
            let stretched = last.ends_with("ed") || last.contains(is_apostrophe);
            let spare = syllables.len().saturating_sub(spoken.max(1) + usize::from(stretched));
            SPARE_SYLLABLE * spare as f32
        }
        _ => {
            let is_odd = |&cut: &usize| {
                !word.is_one_of(cut - 1, "aeiouyh")
                    && word.is_vowel(cut)
                    && !word.apostrophes.has(cut)
            };
            ODD_CUT * inner_cuts().filter(is_odd).count() as f32
        }
    };
    let latin = known(&word, Language::Latin).map_or(Nats::INFINITY, |nats| nats + BORROWED);
    let if_unknown = match language {
        Language::English => UNKNOWN_ENGLISH + EACH_SYLLABLE * syllables.len() as f32,
        _ => EACH_SYLLABLE * (syllables.len().max(3) - 3) as f32 + 0.1 * word.len() as f32,
    };

    (surprise_with(&word, language, if_unknown) + odd).min(latin)
}
