//! All that the rest of the project knows of a language.

use cantoria_dsp::{Diction, Phoneme};

use super::numbers::Numbers;
use super::syllable_rules::SyllableRules;
use super::vocabulary::Vocabulary;
use crate::word::{sounds::Sounds, spelling::Spelling};

/// A language, or one accent of it. An accent copies its language's record and changes a few
/// fields.
#[derive(Clone, Copy)]
pub(crate) struct Record {
    /// The BCP 47 tag. Projects are saved with it, so it never changes.
    pub code: &'static str,
    /// The name in English.
    pub name: &'static str,
    /// The other names that files give it, such as a karaoke header's four letters.
    pub aliases: &'static [&'static str],
    pub role: Role,
    /// The accent that any region but the home one stands for.
    pub abroad: Option<Abroad>,
    /// Programs write it in a file's header when the user has chosen no language.
    pub is_default_in_files: bool,
    /// The lower-case letters and signs beyond ASCII that its texts often have.
    pub letters: &'static str,
    /// Further letters that a user may want a button for.
    pub rare_letters: &'static str,

    /// Reads a word by rule. It runs on the audio thread, so it must not allocate.
    pub pronounce: fn(&Spelling) -> Sounds,
    pub diction: Diction,
    /// What `r` stands for in brackets, where the language's dictionaries do not mean a trill.
    pub dictionary_r: Option<Phoneme>,
    pub neighbours: Neighbours,
    pub syllables: SyllableRules,
    pub vocabulary: Vocabulary,
    pub numbers: Numbers,
    /// Large tables that must be in memory before the audio thread searches them.
    pub tables: &'static [&'static [u8]],

    /// The files of prompts that a speaker reads to make a voice.
    pub voice_script: &'static [&'static str],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Detection can choose it. The detector of foreign languages knows it by this name.
    Detected(whatlang::Lang),
    /// It is written as another language is, so only a user or a file can choose it.
    Accent,
}

#[derive(Clone, Copy)]
pub(crate) struct Abroad {
    pub home_region: &'static str,
    pub accent_code: &'static str,
}

/// How a word's reading depends on the words beside it.
#[derive(Clone, Copy)]
pub(crate) struct Neighbours {
    /// The word after one of these has [`Spelling::after_determiner`] set.
    pub determiners: &'static str,
    /// Changes a word's sounds to suit the next word, as liaison does.
    pub link: Option<fn(&Link, &mut Sounds)>,
    /// Words with no vowel that share the note of the next word, and of the one before.
    pub proclitics: &'static str,
    pub enclitics: &'static str,
    /// Whether the hyphens between these pieces join whole words, and so mark no syllables.
    pub is_compound: fn(&[&str]) -> bool,
}

/// Where two words meet.
pub(crate) struct Link<'a> {
    pub word: &'a Spelling,
    pub next: &'a Spelling,
    /// The next word's sounds, which are found only if they are asked for.
    pub next_sounds: &'a dyn Fn() -> Sounds,
    pub is_punctuated: bool,
    pub ends_line: bool,
    /// A score marks no lines, but the next word has a capital.
    pub may_end_line: bool,
}

impl Neighbours {
    pub const IGNORED: Self =
        Self { determiners: "", link: None, proclitics: "", enclitics: "", is_compound: |_| false };
}
