//! Rebuilds words from syllables that a file has left unmarked.

use std::collections::HashMap;

use crate::detection::choice::CANDIDATES;
use crate::detection::surprise::{known, surprise_with};
use crate::language::Language;
use crate::text::tokens::{Token, ends_in_punctuation, has_letters, is_letter, tokens};
use crate::word::lexicon::Nats;
use crate::word::spelling::Spelling;

const LONGEST_WORD: usize = 8;
/// How many syllables decide the language.
const SAMPLE: usize = 300;
/// The cost of a liturgical language's word in another language's text.
const BORROWED: Nats = 5.0;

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

/// An opening sign starts a word, and so does a capital unless the text is all in capitals.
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
    let vocabulary = &language.record().vocabulary;
    let odd = (vocabulary.division_cost)(&word, syllables);
    let if_unknown = (vocabulary.unknown_cost)(&word, syllables.len());
    let lenders = CANDIDATES.into_iter().filter(|other| other.record().vocabulary.is_liturgical);
    let borrowed = lenders.filter_map(|lender| known(&word, lender)).map(|nats| nats + BORROWED);
    borrowed.fold(surprise_with(&word, language, if_unknown) + odd, Nats::min)
}
