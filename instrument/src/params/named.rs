//! Choices that a host's parameter has no step for, which are saved by name.
//!
//! Such a choice stands in for its parameter's default. While the host holds any other value, as
//! when it automates the parameter, that value counts. So what is sung depends only on the host's
//! present values and the saved document, and a bounce is the same wherever it starts.

use std::collections::BTreeMap;

use cantoria_dsp::Values;

use super::settings::Settings;
use super::table::Param;
use super::text::ParamError;

/// These settings hold what each parameter's default stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NamedChoices(Settings);

impl NamedChoices {
    /// Reads the ids of choices by the ids of their parameters.
    pub fn read(names: &BTreeMap<String, String>) -> Result<Self, ParamError> {
        names.iter().try_fold(Self::default(), |Self(all), (id, name)| {
            let param = Param::from_id(id)?;
            match param.values() {
                Values::Choice(_) => Ok(Self(all.with(param, param.parse(name)?))),
                _ => Err(ParamError::NotAChoice(param.id())),
            }
        })
    }

    pub fn names(&self) -> BTreeMap<String, String> {
        let named = Param::ALL.iter().filter(|&&param| self.0[param] != param.default());
        named.filter_map(|&param| Some((param.id().into(), self.0.choice(param)?.into()))).collect()
    }

    /// Gives the settings that are sung while the host holds these.
    pub fn apply(&self, host: &Settings) -> Settings {
        let at_default = Param::ALL.iter().filter(|&&param| host[param] == param.default());
        at_default.fold(*host, |all, &param| all.with(param, self.0[param]))
    }

    /// Takes a value that the user has picked, and gives the one to set the host's parameter to.
    pub fn choose(&mut self, param: Param, value: f32) -> f32 {
        self.choose_among(param.host_values(), param, value)
    }

    fn choose_among(&mut self, host: Values, param: Param, value: f32) -> f32 {
        let is_later = matches!(host, Values::Choice(steps) if value >= steps.len() as f32);
        let (named, for_host) =
            if is_later { (value, param.default()) } else { (param.default(), value) };
        self.0.set(param, named);
        for_host
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Picks a language as if hosts saw only the first two, and gives the language then sung.
    fn pick(choices: &mut NamedChoices, id: &str) -> (f32, Option<&'static str>) {
        let steps = Values::Choice(&[("auto", "Automatic"), ("es", "Spanish")]);
        let value = Param::Language.parse(id).unwrap();
        let for_host = choices.choose_among(steps, Param::Language, value);
        let host = Settings::default().with(Param::Language, for_host);
        (for_host, choices.apply(&host).choice(Param::Language))
    }

    #[test]
    fn a_choice_beyond_the_hosts_steps_is_saved_by_name_until_another_is_picked() {
        let mut choices = NamedChoices::default();
        for (other, step) in [("es", 1.0), ("auto", 0.0)] {
            assert_eq!(pick(&mut choices, "es-419"), (0.0, Some("es-419")));
            assert_eq!(choices.names(), [("language".into(), "es-419".into())].into());
            assert_eq!(NamedChoices::read(&choices.names()), Ok(choices));
            assert_eq!(pick(&mut choices, other), (step, Some(other)));
            assert!(choices.names().is_empty());
        }
    }
}
