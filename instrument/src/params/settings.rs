//! A value for every parameter.

use std::ops::Index;

use cantoria_accompaniment::Registration;
use cantoria_dsp::{EngineParam, EngineSettings, Values};
use cantoria_lyrics::Language;

use super::table::Param;

/// Each value is always within its parameter's range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings([f32; Param::ALL.len()]);

impl Default for Settings {
    fn default() -> Self {
        Self(std::array::from_fn(|index| nearest(Param::ALL[index], Param::ALL[index].default())))
    }
}

fn nearest(param: Param, value: f32) -> f32 {
    param.values().nearest(value).unwrap_or(param.default())
}

impl Settings {
    /// Takes each parameter's value from a host, and keeps it within the steps that hosts see.
    pub fn from_host(value: impl Fn(Param) -> f32) -> Self {
        let within = |param: Param| {
            nearest(param, param.host_values().nearest(value(param)).unwrap_or(param.default()))
        };
        Self(std::array::from_fn(|index| within(Param::ALL[index])))
    }

    pub fn set(&mut self, param: Param, value: f32) {
        self.0[param as usize] = nearest(param, value);
    }

    #[must_use]
    pub fn with(mut self, param: Param, value: f32) -> Self {
        self.set(param, value);
        self
    }

    /// Gives the id of the choice that `param` is set to, or `None` if it is not a choice.
    pub fn choice(&self, param: Param) -> Option<&'static str> {
        match param.values() {
            Values::Choice(choices) => Some(choices[self[param] as usize].0),
            _ => None,
        }
    }

    /// Gives `None` when the language is to be detected from the words.
    pub fn language(&self) -> Option<Language> {
        let code = self.choice(Param::Language)?;
        Language::ALL.into_iter().find(|language| language.code() == code)
    }

    /// Gives `None` when the accompaniment is off.
    pub fn registration(&self) -> Option<Registration> {
        match self.choice(Param::Accompaniment)? {
            "auto" => Some(Registration::Auto),
            "piano" => Some(Registration::Piano),
            "organ" => Some(Registration::Organ),
            _ => None,
        }
    }

    /// Gives the values that the engine reads. With Portamento off, Glide counts as 0.
    pub fn engine(&self) -> EngineSettings {
        let read = Param::ALL.iter().filter_map(|&param| Some((param.in_engine()?, self[param])));
        let all =
            read.fold(EngineSettings::default(), |all, (param, value)| all.with(param, value));
        all.with(EngineParam::Glide, self[Param::Glide] * self[Param::Portamento])
    }
}

impl Index<Param> for Settings {
    type Output = f32;

    fn index(&self, param: Param) -> &f32 {
        &self.0[param as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_of_the_lyrics_can_be_set_by_its_code() {
        for language in Language::ALL {
            let value = Param::Language.parse(language.code()).unwrap();
            assert_eq!(Settings::default().with(Param::Language, value).language(), Some(language));
        }
        assert_eq!(Settings::default().language(), None);
    }

    #[test]
    fn the_engine_gets_its_own_parameters_within_their_ranges() {
        let settings = Settings::default().with(Param::Singers, 1e9).with(Param::Reverb, f32::NAN);
        let expected = EngineSettings::default().with(EngineParam::Singers, 64.0);
        assert_eq!(settings.with(Param::LookAhead, 1.0).engine(), expected);
    }
}
