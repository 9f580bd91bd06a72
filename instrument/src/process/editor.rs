//! Takes an editor's commands, and tells it what the choir is doing.

use cantoria_dsp::{Engine, Section};

use super::Instrument;
use super::dispatcher::Dispatcher;
use super::learning::Learning;
use crate::events::{Address, Event, Key};
use crate::keyboard::HeldNote;
use crate::ui::{Meters, SectionMeters, UiCommand};

/// The playhead comes to rest this long after a score's end. The editor stops a little before.
const AFTER_END_SECONDS: f64 = 2.0;

impl Instrument {
    /// Gives the meters after the latest block, but for the peaks and the sample rate.
    pub fn meters(&self) -> Meters {
        let (dispatcher, statuses) = (&self.dispatcher, self.engine.status());
        let sections = Section::ALL.map(|section| SectionMeters {
            singing: statuses[section as usize].singing,
            formants_hz: statuses[section as usize].formants_hz,
            ..dispatcher.keyboard.meters(section)
        });
        let playhead = dispatcher.handle.content.score.as_ref().and_then(|loaded| {
            let now = dispatcher.playback.seconds(loaded, &self.engine)?;
            // Long after the score's end there is nothing to show, and the window can rest.
            Some(now.min(loaded.accompanied_seconds + AFTER_END_SECONDS))
        });
        let position = dispatcher.position(&self.engine);
        let (count, unit) = position.map_or((0, 4), |position| position.meter);
        let (beat, bar_beats) =
            (position.map(|at| at.beat), 4.0 * f32::from(count) / f32::from(unit));
        let (styles, heard_controller) =
            (dispatcher.keyboard.styles(), dispatcher.learning.heard());
        Meters {
            sections,
            playhead,
            beat,
            bar_beats,
            styles,
            heard_controller,
            ..Meters::default()
        }
    }

    /// Gives the keyboard's notes. A key is among them from the first tick after it went down.
    pub fn held_notes(&self) -> impl Iterator<Item = HeldNote> {
        self.dispatcher.keyboard.held_notes()
    }
}

impl Dispatcher {
    pub(super) fn take_command(&mut self, command: UiCommand, engine: &mut Engine) {
        let event = match command {
            UiCommand::Press { key, velocity } => {
                Event::Press { key: Key { channel: 0, number: key, id: None }, velocity }
            }
            UiCommand::Lift { key } => {
                Event::Lift(Address { channel: Some(0), key: Some(key), id: None })
            }
            UiCommand::StartFrom { section, entry } => {
                let syllables = self.handle.content.words.syllables(self.language);
                return self.keyboard.start_from(syllables, section, entry);
            }
            UiCommand::Learn(is_on) => {
                return self.learning = if is_on { Learning::Listening } else { Learning::Off };
            }
            UiCommand::PlayFrom { seconds } => {
                self.play_from = seconds;
                if self.playback.is_free() {
                    self.playback.stop(engine);
                }
                return;
            }
        };
        self.with_keyboard(engine, |keyboard, cx| keyboard.take(event, cx));
    }
}
