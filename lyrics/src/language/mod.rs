//! The list of languages. Each has a folder here, and a `record` that holds all that differs
//! between languages. No code outside its folder names one; `docs/adding.md` has the steps.

mod english;
mod french;
mod german;
mod italian;
mod latin;
mod russian;
mod slavonic;
mod spanish;

mod drawn_out;
pub(crate) mod numbers;
mod old_letters;
pub(crate) mod record;
pub(crate) mod syllable_rules;
pub(crate) mod vocabulary;

use std::{fmt, hint::black_box, str::FromStr};

use cantoria_dsp::Diction;

use self::record::Record;
use crate::word::{sounds::Sounds, spelling::Spelling};

macro_rules! languages {
    ($($variant:ident => $record:path,)*) => {
        /// A language, or one accent of it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Language {
            $($variant,)*
        }

        impl Language {
            /// Every language, in the order of menus.
            pub const ALL: [Self; [$(Self::$variant),*].len()] = [$(Self::$variant),*];

            pub(crate) const fn record(self) -> &'static Record {
                match self {
                    $(Self::$variant => &$record,)*
                }
            }
        }
    };
}

// The first is the default. A new language goes last, since the order settles ties.
languages! {
    Spanish => spanish::CASTILIAN,
    AmericanSpanish => spanish::AMERICAN,
    Latin => latin::RECORD,
    Italian => italian::RECORD,
    English => english::RECORD,
    German => german::RECORD,
    French => french::RECORD,
    Russian => russian::RECORD,
    ChurchSlavonic => slavonic::RECORD,
    BritishEnglish => english::british::RECORD,
    GermanLatin => latin::german::RECORD,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a language that can be sung; choose {choices}", choices = Language::choices())]
pub struct LanguageError(String);

impl Language {
    pub const fn code(self) -> &'static str {
        self.record().code
    }

    pub const fn name(self) -> &'static str {
        self.record().name
    }

    /// All the codes as a phrase, for help and errors: "es, la or de".
    pub fn choices() -> String {
        let [others @ .., last] = Self::ALL.map(Self::code);
        format!("{} or {last}", others.join(", "))
    }

    /// The lower-case letters and signs beyond ASCII that its texts often have.
    pub const fn letters(self) -> &'static str {
        self.record().letters
    }

    /// The letters that a keyboard may lack, each once: those of all the languages in the Latin
    /// alphabet, or this one's own if it is in another.
    pub fn accent_letters(self) -> Vec<char> {
        let is_shown = |other: &Self| *other == self || !self.is_cyrillic() && !other.is_cyrillic();
        let shown = Self::ALL.into_iter().filter(is_shown);
        let lists = shown.flat_map(|it| [it.letters(), it.record().rare_letters]);
        let mut letters: Vec<char> = lists.flat_map(str::chars).collect();
        letters.sort_by_key(|&letter| (!letter.is_alphabetic(), letter));
        letters.dedup();
        letters
    }

    /// Whether a few words of one are easily taken for the other.
    pub fn resembles(self, other: Self) -> bool {
        self.record().vocabulary.group == other.record().vocabulary.group
    }

    /// Whether programs write it in a file's header when the user has chosen no language.
    pub const fn is_default_in_files(self) -> bool {
        self.record().is_default_in_files
    }

    /// The lines that a speaker reads to make a voice: `prompt | targets | sounds`.
    pub fn voice_script(self) -> impl Iterator<Item = &'static str> {
        self.record().voice_script.iter().flat_map(|file| file.lines())
    }

    /// Finds a language by a code or a name. A region counts only if it has an accent of its own.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let find = |name: &str| {
            Self::ALL.into_iter().find(|language| {
                let Record { code, name: own, aliases, .. } = language.record();
                [code, own].into_iter().chain(*aliases).any(|it| it.eq_ignore_ascii_case(name))
            })
        };
        find(name.trim()).or_else(|| {
            let (base, region) = name.trim().split_once(['-', '_'])?;
            let base = find(base)?;
            let regional = Self::ALL.into_iter().find(|accent| {
                let own = accent.code().split_once('-');
                own.is_some_and(|own| own.0 == base.code() && own.1.eq_ignore_ascii_case(region))
            });
            let abroad = base.record().abroad;
            let abroad = abroad.filter(|abroad| !abroad.home_region.eq_ignore_ascii_case(region));
            regional.or_else(|| find(abroad?.accent_code)).or(Some(base))
        })
    }

    pub(crate) const fn diction(self) -> Diction {
        self.record().diction
    }

    pub(crate) fn pronounce(self, word: &Spelling) -> Sounds {
        drawn_out::pronounce(word, self.for_alphabet_of(word).record())
    }

    pub(crate) const fn is_cyrillic(self) -> bool {
        self.record().vocabulary.is_cyrillic
    }

    /// This language, or the first that has the word's alphabet if this one lacks it.
    fn for_alphabet_of(self, word: &Spelling) -> Self {
        let can_read = |language: &Self| language.is_cyrillic() || !word.is_cyrillic();
        [self].into_iter().chain(Self::ALL).find(can_read).unwrap_or(self)
    }
}

/// Whether a word is a determiner in any language, since its own may not be known yet.
pub(crate) fn is_determiner(word: &Spelling) -> bool {
    Language::ALL.iter().any(|language| word.is_in(language.record().neighbours.determiners))
}

/// Reads the dictionaries into memory. Call it once off the audio thread, which must not be the one
/// to wait for the disk.
pub fn preload() {
    for table in Language::ALL.iter().flat_map(|language| language.record().tables) {
        black_box(black_box(table).iter().step_by(1024).max());
    }
}

impl Default for Language {
    fn default() -> Self {
        Self::ALL[0]
    }
}

impl FromStr for Language {
    type Err = LanguageError;

    fn from_str(name: &str) -> Result<Self, LanguageError> {
        Self::named(name).ok_or_else(|| LanguageError(name.to_owned()))
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code())
    }
}
