//! What a speaker reads. A line of `scripts/*.txt` has a prompt, the sounds that it is there for,
//! and all its sounds, in X-SAMPA. Neighbours differ in their vowels or their length, and so do the
//! languages, so that a prompt is known by its sound.

use cantoria_dsp::Phoneme;

const SPANISH: &str = include_str!("../scripts/es.txt");
const SCRIPTS: [(&str, &[&str]); 6] = [
    ("es", &[SPANISH, include_str!("../scripts/es-castilian.txt")]),
    ("es-419", &[SPANISH]),
    ("la", &[include_str!("../scripts/la.txt")]),
    ("it", &[include_str!("../scripts/it.txt")]),
    ("en", &[include_str!("../scripts/en.txt")]),
    ("de", &[include_str!("../scripts/de.txt")]),
];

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
    /// By the language's code, such as `es-419`.
    pub fn of(language: &str) -> Option<Self> {
        Self::all().find(|script| script.language == language)
    }

    pub fn all() -> impl Iterator<Item = Self> {
        SCRIPTS.into_iter().map(|(language, files)| {
            let lines = files.iter().flat_map(|file| file.lines());
            let prompts: Option<_> = lines.map(Prompt::parse).collect();
            Self { language, prompts: prompts.expect("the scripts are compiled in, and tested") }
        })
    }
}

/// Prompts of one kind are about as long as each other.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Vowel,
    /// One that is there for its vowel.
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
