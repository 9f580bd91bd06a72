//! The languages, and the way from each to its rules.

use std::{fmt, str::FromStr};

use cantoria_dsp::Diction;

use crate::{english, german, italian, latin, sounds::Sounds, spanish, spelling::Spelling};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Language {
    /// Castilian.
    #[default]
    Spanish,
    /// With seseo and yeísmo.
    AmericanSpanish,
    Latin,
    Italian,
    English,
    German,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a language that can be sung; choose es, es-419, la, it, en or de")]
pub struct LanguageError(String);

impl Language {
    pub const ALL: [Self; 6] = [
        Self::Spanish,
        Self::AmericanSpanish,
        Self::Latin,
        Self::Italian,
        Self::English,
        Self::German,
    ];

    /// Its code, its name, then the other names that files give it.
    const fn names(self) -> &'static [&'static str] {
        match self {
            Self::Spanish => &["es", "Spanish", "es-ES", "spa", "span", "esp", "espa", "español"],
            Self::AmericanSpanish => &["es-419", "American Spanish", "seseo"],
            Self::Latin => &["la", "Latin", "lat", "lati", "latn"],
            Self::Italian => &["it", "Italian", "ita", "ital", "italiano"],
            Self::English => &["en", "English", "eng", "engl"],
            Self::German => &["de", "German", "deu", "ger", "germ", "deut", "deutsch"],
        }
    }

    pub const fn code(self) -> &'static str {
        self.names()[0]
    }

    pub const fn name(self) -> &'static str {
        self.names()[1]
    }

    /// From a code or a name. A region is ignored, except that Spanish outside Spain has seseo.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let find = |name: &str| {
            let goes_by = |known: &&str| known.eq_ignore_ascii_case(name);
            Self::ALL.into_iter().find(|language| language.names().iter().any(goes_by))
        };
        find(name.trim()).or_else(|| {
            let (code, region) = name.trim().split_once(['-', '_'])?;
            match find(code)? {
                Self::Spanish if !region.eq_ignore_ascii_case("es") => Some(Self::AmericanSpanish),
                language => Some(language),
            }
        })
    }

    pub(crate) const fn diction(self) -> Diction {
        match self {
            Self::English | Self::German => Diction::GERMANIC,
            _ => Diction::ROMANCE,
        }
    }

    pub(crate) const fn is_spanish(self) -> bool {
        matches!(self, Self::Spanish | Self::AmericanSpanish)
    }

    pub(crate) fn pronounce(self, word: &Spelling) -> Sounds {
        match self {
            Self::Spanish => spanish::pronounce(word, spanish::CASTILIAN),
            Self::AmericanSpanish => spanish::pronounce(word, spanish::AMERICAN),
            Self::Latin => latin::pronounce(word),
            Self::Italian => italian::pronounce(word),
            Self::English => english::pronounce(word),
            Self::German => german::pronounce(word),
        }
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
