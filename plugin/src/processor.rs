//! The instrument on the audio thread, at the host's rate, and joined to the window.

use cantoria_dsp::{Output, Resampler};
use cantoria_instrument::{Event, Instrument, Position, Settings};

use crate::shared::Shared;
use crate::ui_link::AudioLink;

#[derive(Debug, thiserror::Error)]
#[error(
    "cannot sing at {0} Hz; sample rates go from {least} to {most} Hz",
    least = Resampler::RATES_HZ.start(),
    most = Resampler::RATES_HZ.end()
)]
pub struct RateError(f32);

pub struct Processor {
    pub instrument: Instrument,
    /// Most rates are the engine's own, and need none.
    resampler: Option<Resampler>,
    /// The host has this many frames for each of the engine's.
    ratio: f64,
    /// The instrument last heard these from the host.
    settings: Settings,
    link: AudioLink,
}

impl Processor {
    pub fn new(sample_rate: f32, shared: &Shared) -> Result<Self, RateError> {
        let (resampler, whole_rate) = (Resampler::new(sample_rate.into()), sample_rate.round());
        let rate = resampler.as_ref().map_or(whole_rate as u32, Resampler::engine_rate);
        let settings = shared.params.settings();
        let instrument =
            Instrument::new(rate, &shared.store, &settings).map_err(|_| RateError(sample_rate))?;
        let (ratio, link) = (f64::from(whole_rate) / f64::from(rate), shared.ui_link.connect(rate));
        Ok(Self { instrument, resampler, ratio, settings, link })
    }

    pub fn latency_samples(&self) -> u32 {
        (f64::from(self.instrument.latency_samples()) * self.ratio).round() as u32
    }

    /// New settings wait for the next block, and come with the content that belongs to them.
    pub fn reset(&mut self) {
        self.instrument.reset(&self.settings);
        self.resampler.iter_mut().for_each(Resampler::clear);
    }

    /// Begins a host's block. While the host is loading state, all goes on as it was.
    pub fn follow_host(&mut self, shared: &Shared, position: Option<Position>) {
        let lead = self.resampler.as_ref().map_or(0.0, Resampler::lead_seconds);
        let position = position.map(|at| Position {
            beat: at.beat + lead / at.seconds_per_beat,
            seconds: at.seconds + lead,
            ..at
        });
        if !shared.host.state_gate.try_close() {
            return self.instrument.carry_on(position);
        }
        let _opener = shared.host.state_gate.opener();
        if let Some(settings) = shared.params.changed_settings() {
            self.settings = settings;
            self.instrument.set(&settings);
        }
        self.begin(position);
    }

    pub fn begin(&mut self, position: Option<Position>) {
        // The commands are counted first, so that none is taken before the words that it is for.
        let count = self.link.commands.slots();
        let commands = std::iter::from_fn(|| self.link.commands.pop().ok()).take(count);
        self.instrument.begin(position, commands);
    }

    /// A mapped controller moves its parameter at once, and the host is told afterwards.
    pub fn take(&mut self, event: Event<'_>, shared: &Shared) {
        if let Some((param, value)) = self.instrument.take(event) {
            self.settings.set(param, shared.params.set_without_host(param, value));
            self.instrument.set(&self.settings);
            shared.host.note_moved(param);
            shared.ui_link.repaint.request_repaint();
        }
    }

    /// Lets the frames go by if they are silent, and says whether it did.
    pub fn rest(&mut self, frames: usize) -> bool {
        let Some(resampler) = &mut self.resampler else { return self.instrument.rest(frames) };
        let rests = resampler.is_silent() && self.instrument.rest(resampler.engine_frames(frames));
        if rests {
            resampler.skip(frames);
        }
        rests
    }

    pub fn render(&mut self, frames: usize, mut hear: impl FnMut(usize, &Output<'_>)) {
        let Some(resampler) = &mut self.resampler else {
            return self.instrument.render(frames, |offset, output| {
                self.link.hear(output);
                hear(offset, output);
            });
        };
        for offset in (0..frames).step_by(Resampler::PIECE) {
            let piece = Resampler::PIECE.min(frames - offset);
            self.instrument.render(resampler.engine_frames(piece), |_, output| {
                self.link.hear(output);
                resampler.push(output);
            });
            hear(offset, &resampler.pull(piece));
        }
    }

    /// Shows the window where the block has left things.
    pub fn end(&mut self) {
        if self.link.is_watched() {
            self.link.show(self.instrument.meters());
        }
    }
}
