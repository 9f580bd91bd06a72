//! What every panel has at hand during one frame.

use std::sync::Arc;

use cantoria_instrument::{Meters, Param, Settings};

use crate::backend::{Backend, Host, ParamGesture};
use crate::learn::Learn;

pub struct UiContext<'a> {
    pub backend: &'a Arc<dyn Backend>,
    pub host: &'a mut dyn Host,
    pub settings: Settings,
    pub meters: Meters,
    pub learn: &'a mut Learn,
    /// The parameter that is being dragged, and where it would be if it had no steps.
    pub dragged: &'a mut Option<(Param, f32)>,
    /// What last went wrong, until it is dismissed.
    pub problem: &'a mut Option<String>,
}

impl UiContext<'_> {
    /// Sets a parameter in one whole gesture.
    pub fn set(&mut self, param: Param, value: f32) {
        self.end_gesture();
        self.drag(param, value);
        self.end_gesture();
    }

    /// Moves a parameter within a gesture that lasts until [`Self::end_gesture`].
    pub fn drag(&mut self, param: Param, value: f32) {
        if self.dragged.is_none_or(|(other, _)| other != param) {
            self.end_gesture();
            self.host.gesture(param, ParamGesture::Begin);
        }
        *self.dragged = Some((param, value));
        self.settings.set(param, value);
        self.host.gesture(param, ParamGesture::Set(self.settings[param]));
    }

    pub fn end_gesture(&mut self) {
        if let Some((param, _)) = self.dragged.take() {
            self.host.gesture(param, ParamGesture::End);
        }
    }

    pub fn is_on(&self, param: Param) -> bool {
        self.settings[param] > 0.0
    }

    pub fn show_problem(&mut self, problem: String) {
        *self.problem = Some(problem);
    }
}
