//! Gathers a draft's syllables into words, and gives each word its language.

use std::collections::HashMap;

use crate::detection::choice::{Evidence, closest, distinct, foreign_language, passages};
use crate::language::Language;
use crate::song::draft::Fragment;
use crate::song::words::Warning;
use crate::text::alphabets::foreign_script;
use crate::text::tokens::ends_in_punctuation;
use crate::word::spelling::{Spelling, letter_count};

/// How many words are shown to the detector of foreign languages.
const PROSE_WORDS: usize = 400;

pub(crate) struct Plan<'a> {
    pub words: Vec<(&'a [Fragment<'a>], Language)>,
    /// The language of the words before any tag.
    pub main: Language,
    pub warning: Option<Warning>,
}

impl<'a> Plan<'a> {
    pub fn of(fragments: &'a [Fragment<'a>], chosen: Option<Language>) -> Self {
        let words = group(fragments);
        let untagged = &words[..words.partition_point(|word| tag(word).is_none())];
        let texts: Vec<String> = untagged.iter().map(|word| text(word)).collect();
        let sample = distinct(texts.iter().map(|text| Spelling::of(text)));
        let main = chosen.or_else(|| closest(&sample)).unwrap_or_default();

        let mut languages = Vec::new();
        let prose = texts[..texts.len().min(PROSE_WORDS)].join(" ");
        let foreign = foreign_language(&sample, &prose);
        if chosen.is_none() && foreign.is_none() {
            let mut weighed: HashMap<&str, Evidence> = HashMap::new();
            let evidence = texts.iter().enumerate().map(|(index, text)| {
                let pause = index > 0
                    && (ends_in_punctuation(&texts[index - 1])
                        || untagged[index][0].row > untagged[index - 1][0].row);
                (*weighed.entry(text).or_insert_with(|| Evidence::of(&Spelling::of(text))), pause)
            });
            languages = passages(&evidence.collect::<Vec<_>>(), main);
        }
        let warning = foreign.zip(fragments.first()).map(|(name, first)| {
            first
                .warning(format!("the words seem to be in {name}, and are read as {}", main.name()))
        });
        // Cyrillic words in a text that is in another alphabet have a language of their own.
        let in_cyrillic = |word: &[Fragment]| {
            let is_plain = word.iter().all(|fragment| fragment.text.is_ascii());
            (!is_plain).then(|| Spelling::of(&text(word))).filter(Spelling::is_cyrillic)
        };
        let cyrillic = closest(&distinct(words.iter().filter_map(|word| in_cyrillic(word))));
        let language = |index: usize, word| {
            let language = tag(word).or(languages.get(index).copied()).unwrap_or(main);
            cyrillic
                .filter(|_| !language.is_cyrillic() && in_cyrillic(word).is_some())
                .unwrap_or(language)
        };
        let words = words.iter().enumerate().map(|(index, &word)| (word, language(index, word)));
        Self { words: words.collect(), main, warning }
    }
}

fn tag(word: &[Fragment]) -> Option<Language> {
    word.first()?.tagged
}

/// A word's letters, as far as they are to be read by rule.
fn text(word: &[Fragment]) -> String {
    let by_rule = |fragment: &&Fragment| {
        fragment.given.is_none() && !fragment.is_figures && foreign_script(fragment.text).is_none()
    };
    word.iter().filter(by_rule).map(|fragment| fragment.text).collect()
}

/// Each word's fragments, with the holds among and after them. A run of syllables too long to be
/// a word is taken as several.
fn group<'a>(fragments: &'a [Fragment<'a>]) -> Vec<&'a [Fragment<'a>]> {
    let mut words = Vec::new();
    let (mut start, mut letters) = (0, 0);
    for (index, fragment) in
        fragments.iter().enumerate().filter(|(_, fragment)| !fragment.is_hold())
    {
        let more = letter_count(fragment.text).max(1);
        if index > start && (!fragment.continues || letters + more > Spelling::CAPACITY) {
            words.push(&fragments[start..index]);
            (start, letters) = (index, 0);
        }
        letters += more;
    }
    words.extend(Some(&fragments[start..]).filter(|word| !word.is_empty()));
    words
}
