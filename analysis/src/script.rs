//! What a speaker reads. A line of a language's `script.txt` has a prompt, the sounds that it is
//! there for, and all its sounds, in X-SAMPA. Neighbours differ in their vowels or their length,
//! and so do the languages, so that a prompt is known by its sound.

use cantoria_dsp::Phoneme;
use cantoria_lyrics::Language;

#[derive(Clone, Debug)]
pub struct Script {
    pub language: &'static str,
    pub prompts: Vec<Prompt>,
}

#[derive(Clone, Debug)]
pub struct Prompt {
    pub text: &'static str,
    /// The sounds that are taken from it.
    pub targets: Vec<Phoneme>,
    pub sounds: Vec<Phoneme>,
}

impl Script {
    /// Finds a script by its language's code, such as `es-419`.
    pub fn of(language: &str) -> Option<Self> {
        Self::all().find(|script| script.language == language)
    }

    pub fn all() -> impl Iterator<Item = Self> {
        Language::ALL.into_iter().map(|language| {
            let prompts: Option<_> = language.voice_script().map(Prompt::parse).collect();
            let language = language.code();
            Self { language, prompts: prompts.expect("the scripts are compiled in, and tested") }
        })
    }
}

/// Prompts of one kind are about as long as each other.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Vowel,
    /// A word that is there for its vowel.
    Word,
    Syllables,
}

impl Prompt {
    pub(crate) fn kind(&self) -> Kind {
        match self.sounds.len() {
            1 => Kind::Vowel,
            _ if self.targets.iter().all(|sound| sound.is_vowel()) => Kind::Word,
            _ => Kind::Syllables,
        }
    }

    fn parse(line: &'static str) -> Option<Self> {
        let phoneme = |name| Phoneme::ALL.iter().copied().find(|sound| sound.x_sampa() == name);
        let phonemes =
            |names: &'static str| names.split_whitespace().map(phoneme).collect::<Option<_>>();
        let (text, rest) = line.split_once('|')?;
        let (targets, sounds) = rest.split_once('|')?;
        Some(Self { text: text.trim(), targets: phonemes(targets)?, sounds: phonemes(sounds)? })
    }
}
