//! The audio thread's dealings with the window: it takes its cues, and shows it the choir.

use cantoria_dsp::{Engine, Section};
use cantoria_editor::{Cue, SectionSight, Sight};

use super::{Instrument, Players};
use crate::events::{Address, Event, Key};

/// Where the playhead comes to rest. The editor stops a score a little before this.
const AFTER_END_SECONDS: f64 = 2.0;

impl Instrument {
    /// Shows the window where the block has left things.
    pub fn end(&mut self) {
        if self.earpiece.is_watched() {
            let (players, glances) = (&self.players, self.engine.glance());
            let sections = Section::ALL.map(|section| SectionSight {
                singing: glances[section as usize].singing,
                formants_hz: glances[section as usize].formants_hz,
                ..players.keyboard.sight(section)
            });
            let piece = players.loan.repertoire.piece.as_ref();
            let playhead = piece.and_then(|piece| players.playback.seconds(piece, &self.engine));
            // Long after its end there is nothing to show, and the window can rest.
            let playhead =
                playhead.zip(piece).map(|(now, piece)| now.min(piece.seconds + AFTER_END_SECONDS));
            self.earpiece.show(Sight { sections, playhead, ..Sight::default() });
        }
    }
}

impl Players {
    pub(super) fn take_cue(&mut self, cue: Cue, engine: &mut Engine) {
        let event = match cue {
            Cue::Press { key, velocity } => {
                Event::Press { key: Key { channel: 0, number: key, id: None }, velocity }
            }
            Cue::Lift { key } => {
                Event::Lift(Address { channel: Some(0), key: Some(key), id: None })
            }
            Cue::StartFrom { section, entry } => {
                let verses = self.loan.repertoire.texts.verses(self.language);
                return self.keyboard.start_from(verses, section, entry);
            }
            Cue::PlayFrom { seconds } => {
                self.play_from = seconds;
                if self.playback.is_free() {
                    self.playback.stop(engine);
                }
                return;
            }
        };
        self.with_keyboard(engine, |keyboard, scene| keyboard.take(event, scene));
    }
}
