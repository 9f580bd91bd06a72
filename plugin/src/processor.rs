//! The instrument on the audio thread, joined to the window.

use cantoria_dsp::{Output, RateError};
use cantoria_instrument::{Instrument, Position};

use crate::shared::Shared;
use crate::ui_link::AudioLink;

pub struct Processor {
    pub instrument: Instrument,
    link: AudioLink,
}

impl Processor {
    pub fn new(sample_rate: f32, shared: &Shared) -> Result<Self, RateError> {
        let rate = sample_rate.round() as u32;
        let instrument = Instrument::new(rate, &shared.store, &shared.params.settings())?;
        Ok(Self { instrument, link: shared.ui_link.connect(rate) })
    }

    pub fn begin(&mut self, position: Option<Position>) {
        // The commands are counted first, so that none is taken before the words that it is for.
        let count = self.link.commands.slots();
        let commands = std::iter::from_fn(|| self.link.commands.pop().ok()).take(count);
        self.instrument.begin(position, commands);
    }

    pub fn render(&mut self, frames: usize, mut hear: impl FnMut(usize, &Output<'_>)) {
        self.instrument.render(frames, |offset, output| {
            self.link.hear(output);
            hear(offset, output);
        });
    }

    /// Shows the window where the block has left things.
    pub fn end(&mut self) {
        if self.link.is_watched() {
            self.link.show(self.instrument.meters());
        }
    }
}
