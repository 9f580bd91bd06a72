//! Which language a text is in.

use std::collections::HashSet;

use crate::detection::surprise::{known, surprise};
use crate::language::{Language, record::Role};
use crate::text::tokens::{Token, tokens};
use crate::word::lexicon::Nats;
use crate::word::spelling::Spelling;

const COUNT: usize = detected().1;
/// The languages that can be detected, in order of preference where a text fits several equally.
pub(crate) const CANDIDATES: [Language; COUNT] = *detected().0.first_chunk().unwrap();
/// How many words of a text decide its language.
const SAMPLE: usize = 2000;
/// The most that one word can count against a language, since names and loans are in any text.
const MOST_AGAINST: Nats = 9.0;
/// What a change of language must gain to be believed, at a pause and within a phrase.
const SWITCH_AT_PAUSE: Nats = 7.0;
const SWITCH_IN_PHRASE: Nats = 13.0;

/// These are refrains and acclamations. One that is also a word, such as "la", counts just once.
const VOCABLES: &str = "ah aah ooh mm mmm hm alleluia alleluja halleluja hallelujah halleluia amen";

/// The surprise a letter above which words are hardly in a language.
const STRANGE: Nats = 2.27;

/// The surprise under which a word is in its language's list of common ones.
const COMMON: Nats = 9.5;

/// The detected languages, liturgical ones first, at the head of an array, and their count.
const fn detected() -> ([Language; Language::ALL.len()], usize) {
    let all = Language::ALL;
    let (mut found, mut count, mut step) = (all, 0, 0);
    while step < 2 * all.len() {
        let (language, first_pass) = (all[step % all.len()], step < all.len());
        let record = language.record();
        if matches!(record.role, Role::Detected(_)) && record.vocabulary.is_liturgical == first_pass
        {
            found[count] = language;
            count += 1;
        }
        step += 1;
    }
    (found, count)
}

/// How badly each of [`CANDIDATES`] fits some words.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Evidence([Nats; COUNT]);

impl Evidence {
    pub fn of(word: &Spelling) -> Self {
        if is_vocable(word) { Self::default() } else { Self::of_any(word) }
    }

    fn of_any(word: &Spelling) -> Self {
        let all = CANDIDATES.map(|language| surprise(word, language));
        let least = all.into_iter().fold(Nats::INFINITY, Nats::min);
        Self(all.map(|one| (one - least).min(MOST_AGAINST)))
    }

    /// Adds later evidence, and keeps a share of this.
    pub fn then(self, later: Self, share: f32) -> Self {
        Self(std::array::from_fn(|index| share * self.0[index] + later.0[index]))
    }

    pub fn best(self) -> Language {
        let ranked = CANDIDATES.into_iter().zip(self.0);
        ranked.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(CANDIDATES[0], |(language, _)| language)
    }
}

/// The closest language, or `None` if the text has no Latin or Cyrillic letters.
pub fn detect(text: &str) -> Option<Language> {
    let mut words: Vec<Spelling> = Vec::new();
    let mut joined = false;
    for (token, _) in tokens(text).take(8 * SAMPLE) {
        match (token, words.last_mut()) {
            (Token::Text(text), Some(word)) if joined => word.push_syllable(text),
            (Token::Text(text), _) => words.push(Spelling::of(text)),
            _ => {}
        }
        joined = token == Token::Hyphen || joined && !matches!(token, Token::Text(_));
    }
    closest(&distinct(words.into_iter()))
}

/// A sample of a text's words. Each counts once, so that a refrain does not outweigh the verses.
pub(crate) fn distinct(words: impl Iterator<Item = Spelling>) -> Vec<Spelling> {
    let mut seen = HashSet::new();
    words.filter(|word| word.len() > 0 && seen.insert(word.key())).take(SAMPLE).collect()
}

pub(crate) fn closest(words: &[Spelling]) -> Option<Language> {
    let weigh = if words.iter().all(is_vocable) { Evidence::of_any } else { Evidence::of };
    words.iter().map(weigh).reduce(|sum, next| sum.then(next, 1.0)).map(Evidence::best)
}

/// Whether it is sung in every language alike, and so tells none.
fn is_vocable(word: &Spelling) -> bool {
    let repeats = word.len() > 3 && word.letters()[2..].chunks(2).all(|pair| pair == b"la");
    !word.is_cyrillic() && (repeats || word.is_in(VOCABLES))
}

/// The name of a text's language, if it is clearly none of ours: its words fit none well, and
/// a detector of many languages names another.
pub(crate) fn foreign_language(words: &[Spelling], prose: &str) -> Option<&'static str> {
    let letters: usize = words.iter().map(Spelling::len).sum();
    if words.len() < 4 || letters < 16 {
        return None;
    }
    let a_sign = |language: Language| {
        let total: Nats = words.iter().map(|word| surprise(word, language)).sum();
        total / (letters + words.len()) as f32
    };
    // The detector knows no transliterations, and no Church Slavonic.
    let slavic = closest(words).filter(|language| language.is_cyrillic());
    let is_listed = |word: &&Spelling| {
        slavic.is_some_and(|it| known(word, it).is_some_and(|nats| nats < COMMON))
    };
    if 3 * words.iter().filter(is_listed).count() > words.len()
        || words.iter().any(|word| word.has_church_sign)
    {
        return None;
    }
    let strangeness = CANDIDATES.map(a_sign).into_iter().fold(Nats::INFINITY, Nats::min);
    let guess = whatlang::detect(prose)?;
    let ours = CANDIDATES.iter().any(|it| it.record().role == Role::Detected(guess.lang()));
    let sure = guess.confidence() as f32;
    let name = if sure > 0.5 { guess.lang().eng_name() } else { "another language" };
    let is_strange = strangeness > STRANGE - 0.3 * sure || slavic.is_some() && guess.is_reliable();
    (!ours && is_strange).then_some(name)
}

/// The language of each word of a text that is mostly in one, given with whether a pause comes
/// before it. Only a language that cannot be taken for the main one breaks in, as Latin does in an
/// English or German carol.
pub(crate) fn passages(words: &[(Evidence, bool)], main: Language) -> Vec<Language> {
    let may_break_in = |other: Language| {
        let (own, others) = (&main.record().vocabulary, &other.record().vocabulary);
        !main.resembles(other)
            && !other.is_cyrillic()
            && (others.is_liturgical || !own.quotes_only_liturgy)
    };
    let away = |language: Language| match language {
        _ if language == main => 0.0,
        _ if may_break_in(language) => SWITCH_AT_PAUSE,
        _ => Nats::INFINITY,
    };
    let cheapest = |costs: [Nats; COUNT]| {
        (0..COUNT).min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(0)
    };
    let mut costs = CANDIDATES.map(away);
    let mut came_from = Vec::with_capacity(words.len());
    for (evidence, pause) in words {
        let best = cheapest(costs);
        let switched = costs[best] + if *pause { SWITCH_AT_PAUSE } else { SWITCH_IN_PHRASE };
        let switches = |index: usize| costs[index].is_finite() && switched < costs[index];
        let from: [usize; COUNT] =
            std::array::from_fn(|index| if switches(index) { best } else { index });
        costs = std::array::from_fn(|index| {
            (if switches(index) { switched } else { costs[index] }) + evidence.0[index]
        });
        came_from.push(from.map(|index| index as u8));
    }
    let mut state = cheapest(std::array::from_fn(|index| costs[index] + away(CANDIDATES[index])));
    let mut languages = vec![main; words.len()];
    for (language, from) in languages.iter_mut().zip(came_from).rev() {
        *language = CANDIDATES[state];
        state = from[state].into();
    }
    languages
}
