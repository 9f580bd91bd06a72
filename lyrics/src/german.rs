//! German, as choirs sing it: a tapped r, and a fresh attack on a stem that starts with a vowel.
//!
//! `letters` brings old and typewriter spellings to today's, `morphemes` finds the word's
//! prefixes, stems and endings, and `vowels` and `consonants` read each of those by itself.

mod consonants;
mod letters;
mod morphemes;
mod vowels;

use cantoria_dsp::Phoneme::*;

use self::{
    letters::{Letter, Letters},
    morphemes::{Kind, Morpheme, parse},
};
use crate::{lexicon::Nats, sounds::Sounds, spelling::Spelling};

/// The surprise of a word that is made of listed stems.
pub(crate) fn surprise(word: &Spelling) -> Option<Nats> {
    let parsed = parse(&Letters::of(word), false);
    let listed = |morpheme: &Morpheme| !morpheme.written.is_empty();
    parsed.morphemes.iter().all(listed).then_some(parsed.surprise)
}

pub(crate) fn pronounce(word: &Spelling) -> Sounds {
    let mut letters = Letters::of(word);
    let parsed = parse(&letters, word.unfinished);
    for morpheme in &parsed.morphemes {
        match morpheme.written {
            "" if !word.unfinished => letters.mark_loan(morpheme.range()),
            written => letters.mark(morpheme.range(), written),
        }
    }
    if let Some(last) = parsed.morphemes.last().filter(|_| word.unfinished) {
        letters.expect_more(last.start);
    }

    let mut sounds = Sounds::default();
    for (number, &morpheme) in parsed.morphemes.iter().enumerate() {
        let next = parsed.morphemes.get(number + 1).copied();
        let part = Part { letters: &letters, morpheme, next, unfinished: word.unfinished };
        let first = sounds.len();
        part.read(&mut sounds);
        if let Some(sound) = sounds.get_mut(first) {
            sound.opens = morpheme.stands_apart();
        }
    }
    let accent = (0..letters.len()).find(|&at| letters.get(at).stressed).or_else(|| {
        let bearer = parsed.morphemes.iter().find(|one| one.kind != Kind::WeakPrefix)?;
        bearer.range().find(|&at| letters.is_vowel(at))
    });
    let accent = accent.filter(|_| !parsed.is_commonest).map(|at| letters.get(at).source);
    sounds.iter_mut().for_each(|sound| sound.stressed = sound.held && Some(sound.letter) == accent);
    sounds
}

/// A morpheme in its word.
struct Part<'a> {
    letters: &'a Letters,
    morpheme: Morpheme,
    next: Option<Morpheme>,
    unfinished: bool,
}

impl Part<'_> {
    fn read(&self, sounds: &mut Sounds) {
        let mut index = self.morpheme.start;
        let source = |index: usize| usize::from(self.letters.get(index).source);
        if self.letters.is_vowel(index) && self.morpheme.stands_apart() {
            sounds.add(&[GlottalStop], source(index));
        }
        while index < self.morpheme.end {
            let (phonemes, count) = if self.is_vowel(index) {
                self.vowel(index)
            } else {
                self.consonant(index, sounds)
            };
            // An ending does not double the consonant before it: "liest", "sandte".
            let repeats = phonemes.first().copied() == sounds.last().map(|last| last.phoneme);
            let fresh = index == self.morpheme.start && self.morpheme.stands_apart();
            if !repeats || fresh || self.is_vowel(index) {
                sounds.add(phonemes, source(index));
            }
            if let ([LowSchwa], b'r', Some(last)) = (phonemes, self.at(index), sounds.last_mut()) {
                last.held = false;
            }
            index += count;
        }
    }

    /// The letter at an index, or a blank outside the morpheme.
    fn letter(&self, index: usize) -> Letter {
        if self.morpheme.range().contains(&index) {
            self.letters.get(index)
        } else {
            Letter::default()
        }
    }

    fn at(&self, index: usize) -> u8 {
        self.letter(index).plain
    }

    fn has(&self, index: usize, letters: &str) -> bool {
        letters.bytes().enumerate().all(|(step, letter)| self.at(index + step) == letter)
    }

    fn is_vowel(&self, index: usize) -> bool {
        self.at(index) != 0 && self.letters.is_vowel(index)
    }

    /// Whether the syllable that a consonant before this index would open has a vowel here.
    fn leads_to_vowel(&self, index: usize) -> bool {
        let joined = self.next.is_some_and(|next| !next.stands_apart());
        self.letters.is_vowel(index) && (index < self.morpheme.end || joined)
    }
}
