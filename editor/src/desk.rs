//! What every panel has at hand during one frame.

use std::sync::Arc;

use cantoria_dsp::{Param, Settings, Values};

use crate::{Choir, Gesture, Host, Sight};

pub struct Desk<'a> {
    pub choir: &'a Arc<dyn Choir>,
    pub host: &'a mut dyn Host,
    pub settings: Settings,
    pub sight: Sight,
    /// The parameter that is being dragged, and where it would be if it had no steps.
    pub grip: &'a mut Option<(Param, f32)>,
    /// What last went wrong, until it is dismissed.
    pub problem: &'a mut Option<String>,
}

impl Desk<'_> {
    /// Sets a parameter in one whole gesture.
    pub fn set(&mut self, param: Param, value: f32) {
        self.let_go();
        self.drag(param, value);
        self.let_go();
    }

    /// Moves a parameter within a gesture that lasts until [`Self::let_go`].
    pub fn drag(&mut self, param: Param, value: f32) {
        if self.grip.is_none_or(|(gripped, _)| gripped != param) {
            self.let_go();
            self.host.gesture(param, Gesture::Begin);
        }
        *self.grip = Some((param, value));
        self.settings.set(param, value);
        self.host.gesture(param, Gesture::Set(self.settings[param]));
    }

    pub fn let_go(&mut self) {
        if let Some((param, _)) = self.grip.take() {
            self.host.gesture(param, Gesture::End);
        }
    }

    pub fn is_on(&self, param: Param) -> bool {
        self.settings[param] > 0.0
    }

    pub fn complain(&mut self, problem: String) {
        *self.problem = Some(problem);
    }
}

/// The least and the most that it takes.
pub fn bounds(param: Param) -> (f32, f32) {
    match param.values() {
        Values::Amount { min, max, .. } => (min, max),
        Values::Count { min, max } => (min as f32, max as f32),
        Values::Switch => (0.0, 1.0),
        Values::Choice(choices) => (0.0, (choices.len() - 1) as f32),
    }
}

/// With its unit.
pub fn shown(param: Param, value: f32) -> String {
    match param.values() {
        Values::Amount { min, max, unit } => {
            let digits = match unit {
                "dB" | "s" | "m" => 1,
                _ if max - min < 10.0 => 2,
                _ => usize::from((value - value.round()).abs() >= 0.05),
            };
            let number = format!("{value:.digits$}");
            let number =
                if number == "-0.0" { "0.0".to_owned() } else { number.replace('-', "−") };
            let space = if matches!(unit, "" | "%") { "" } else { " " };
            format!("{number}{space}{unit}")
        }
        Values::Count { .. } => format!("{value}"),
        Values::Switch => if value > 0.0 { "On" } else { "Off" }.to_owned(),
        Values::Choice(choices) => choices[value as usize].1.to_owned(),
    }
}

/// With a capital.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
