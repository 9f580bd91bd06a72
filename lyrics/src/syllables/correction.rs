//! A word's pronunciation, given once for a whole piece.

use std::str::FromStr;

use crate::language::Language;
use crate::syllables::notation::Pronunciation;
use crate::word::sounds::Sounds;
use crate::word::spelling::{Spelling, letter_count};

/// Read from `WORD=SOUNDS`, where the sounds are phonemes with spaces between them (`read=r E d`)
/// or another spelling in the word's language (`read=red`).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Correction {
    word: String,
    sounds: String,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{0:?} is not a correction; write a word, =, and then its phonemes with spaces between them \
     (read=r E d) or one word that sounds like it (read=red)"
)]
pub struct CorrectionError(String);

impl FromStr for Correction {
    type Err = CorrectionError;

    fn from_str(text: &str) -> Result<Self, CorrectionError> {
        let is_word = |text: &str| letter_count(text) > 0 && !text.contains(char::is_whitespace);
        let (word, sounds) = text.split_once('=').unwrap_or_default();
        let (word, sounds) = (word.trim(), sounds.trim().trim_matches(['[', ']']));
        if is_word(word) && (is_word(sounds) || Pronunciation::is_valid(sounds)) {
            Ok(Self { word: word.to_owned(), sounds: sounds.to_owned() })
        } else {
            Err(CorrectionError(text.to_owned()))
        }
    }
}

impl Correction {
    /// The word that it corrects, as it was written.
    pub fn written(&self) -> &str {
        &self.word
    }

    /// Whether it corrects this word, however that is divided or capitalised.
    pub fn matches(&self, word: &str) -> bool {
        self.word().key() == Spelling::of(word).key()
    }

    pub(crate) fn word(&self) -> Spelling {
        Spelling::of(&self.word)
    }

    pub(crate) fn sounds(&self, language: Language) -> Sounds {
        match Pronunciation::parse(&self.sounds, language) {
            Some(given) => given.sounds,
            None => language.pronounce(&Spelling::of(&self.sounds)),
        }
    }
}

/// Ties sounds that were given for a word to its letters: each nucleus to the letter at which the
/// language's own rules have theirs, and each other sound to a letter next to that.
pub(crate) fn lay_over(mut given: Sounds, word: &Spelling, language: Language) -> Sounds {
    let count = given.syllable_count();
    let usual = language.pronounce(word);
    let mut places: Vec<usize> = usual.nuclei().map(|index| usual[index].at()).collect();
    if places.len() < count {
        places = (0..word.len()).filter(|&at| word.is_one_of(at, "aeiouy")).collect();
    }
    if places.len() < count {
        places = (0..count).map(|nucleus| nucleus * word.len() / count).collect();
    }
    let (mut nucleus, mut at) = (0, 0);
    let last = given.len().saturating_sub(1);
    for (index, sound) in given.iter_mut().enumerate() {
        if sound.held {
            at = places[nucleus].max(at);
            nucleus += 1;
        } else if nucleus > 0 && !sound.phoneme.is_vowel() {
            let limit = if nucleus < count { places[nucleus] } else { word.len() };
            let step = if index == last { word.len() } else { 1 };
            at = (at + step).min(limit.saturating_sub(1)).max(at);
        }
        sound.letter = at as u8;
    }
    given
}
