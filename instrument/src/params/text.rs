//! Reads parameters and their values as a person writes them.

use cantoria_dsp::Values;

use super::table::Param;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ParamError {
    #[error("there is no parameter {0:?}; the parameters are {ids}", ids = all_ids())]
    Unknown(String),
    #[error("{0} is not a choice")]
    NotAChoice(&'static str),
    #[error("{id} cannot be {text:?}; it takes {expected}")]
    Value { id: &'static str, text: String, expected: String },
}

fn all_ids() -> String {
    Param::ALL.iter().map(|param| param.id()).collect::<Vec<_>>().join(", ")
}

impl Param {
    pub fn from_id(id: &str) -> Result<Self, ParamError> {
        let found = Self::ALL.iter().find(|param| param.id() == id);
        found.copied().ok_or_else(|| ParamError::Unknown(id.to_owned()))
    }

    /// Reads a value as a person writes it: a number with or without its unit, on or off, or a
    /// choice's id or name.
    pub fn parse(self, text: &str) -> Result<f32, ParamError> {
        let plain = text.trim().to_lowercase();
        let (value, expected) = match self.values() {
            Values::Amount { min, max, unit } => {
                let number = plain.strip_suffix(&unit.to_lowercase()).unwrap_or(&plain);
                let value = number.trim().parse().ok().filter(|value| (min..=max).contains(value));
                (value, format!("{min} to {max} {unit}").trim_end().to_owned())
            }
            Values::Count { min, max } => {
                let count = plain.parse::<i32>().ok().filter(|count| (min..=max).contains(count));
                (count.map(|count| count as f32), format!("a whole number from {min} to {max}"))
            }
            Values::Switch => {
                let value = match plain.as_str() {
                    "on" | "true" | "1" => Some(1.0),
                    "off" | "false" | "0" => Some(0.0),
                    _ => None,
                };
                (value, "on or off".to_owned())
            }
            Values::Choice(choices) => {
                let named = |(id, name): &(&str, &str)| {
                    plain == id.to_lowercase() || plain == name.to_lowercase()
                };
                let ids: Vec<_> = choices.iter().map(|(id, _)| *id).collect();
                let index = choices.iter().position(named);
                (index.map(|index| index as f32), format!("one of {}", ids.join(", ")))
            }
        };
        value.ok_or_else(|| ParamError::Value { id: self.id(), text: text.to_owned(), expected })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_read_as_the_plugin_shows_them() {
        assert_eq!(Param::Vibrato.parse("20 cents"), Ok(20.0));
        assert_eq!(Param::ConsonantDuration.parse("150%"), Ok(150.0));
        assert_eq!(Param::Gain.parse("-6 dB"), Ok(-6.0));
        assert_eq!(Param::LookAhead.parse("On"), Ok(1.0));
        assert_eq!(Param::Language.parse("Spanish"), Param::Language.parse("es"));
    }

    #[test]
    fn a_wrong_value_is_told_what_would_be_right() {
        let error = Param::Vibrato.parse("NaN").unwrap_err().to_string();
        assert_eq!(error, "vibrato cannot be \"NaN\"; it takes 0 to 100 cents");
        assert!(Param::Singers.parse("65").is_err());
        assert!(Param::from_id("vibrate").unwrap_err().to_string().contains("vibrato, jitter"));
    }
}
