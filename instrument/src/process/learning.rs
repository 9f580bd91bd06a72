//! Hands a MIDI controller to the parameter that it moves, or to an editor that is learning one.

use cantoria_dsp::Engine;

use super::dispatcher::Dispatcher;
use crate::events::Event;
use crate::params::{Mappings, Param};

/// How far the learning of a MIDI controller has come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Learning {
    Off,
    Listening,
    Heard(u8),
}

impl Learning {
    pub fn heard(self) -> Option<u8> {
        if let Self::Heard(number) = self { Some(number) } else { None }
    }
}

impl Dispatcher {
    /// A controller that moves a parameter does nothing else. That move is given back.
    pub(super) fn take(&mut self, event: Event<'_>, engine: &mut Engine) -> Option<(Param, f32)> {
        if let Event::Controller { channel, number, value } = event
            && Mappings::can_use(number)
            && !self.keyboard.shapes_one_note(channel, number, self.routing)
        {
            match self.learning {
                Learning::Off => {}
                Learning::Listening => {
                    self.learning = Learning::Heard(number);
                    self.keyboard.forget_controller(number);
                    return None;
                }
                // The editor has yet to map it, and until then it must move nothing else.
                Learning::Heard(heard) if heard == number => return None,
                Learning::Heard(_) => {}
            }
            if let Some(moved) = self.handle.content.mappings.moved_by(number, value) {
                return Some(moved);
            }
        }
        self.wrap_loop(engine);
        self.with_keyboard(engine, |keyboard, cx| keyboard.take(event, cx));
        None
    }
}
