//! The one way into the choir, for the command and the plugin alike. It is given `notes`,
//! has each `part` among its `parts` sing them, and mixes the result a tick at a time. `training`
//! tells the fitting tool what a part did.

mod notes;
mod part;
mod parts;
mod training;

use std::sync::Arc;

use fearless_simd::Level;

use crate::base::clock::{Clock, RateError};
use crate::base::units::approach;
use crate::controls::RenderContext;
use crate::mixer::{Dry, Mixer};
use crate::music::Chord;
use crate::{EngineParam, EngineSettings, MAX_PARTS, PreparedVoice, Section};
pub use part::SectionStatus;
use parts::Parts;
pub use training::KEYFRAME_COLUMNS;

/// A song's lines are the first [`MAX_PARTS`] parts, and a host's notes have as many again.
pub const PARTS: usize = 2 * MAX_PARTS;

/// The mixer's parameters are smoothed here; each part smooths its own.
const SMOOTHED: [EngineParam; 4] =
    [EngineParam::Reverb, EngineParam::Gain, EngineParam::HallSize, EngineParam::Distance];
/// They move more slowly than a part's, since a sudden turn of the gain is heard in every sound.
const MIXER_PACE: f32 = 0.75;
/// Times beyond this many seconds, about three years, are mistakes.
const LATEST_SECONDS: f64 = 1e8;

/// A stretch of sound, left and right.
pub struct Output<'a> {
    pub mix: [&'a [f32]; 2],
    /// Each section without the hall.
    pub sections: [[&'a [f32]; 2]; 4],
    /// The accompaniment without the hall.
    pub accompaniment: [&'a [f32]; 2],
}

/// Only [`Engine::new`] allocates. Parts are numbered below [`PARTS`], times are in seconds on the
/// engine's own clock, and calls take effect at the next tick: within 1.5 ms.
pub struct Engine {
    /// The mixer's settings as far as they have been followed; `None` before the first tick.
    smoothed: Option<EngineSettings>,
    context: RenderContext,
    /// The notes of a song that sound now.
    song_chord: Chord,
    parts: Parts,
    mixer: Box<Mixer>,
    /// Samples of the last tick that have yet to be handed out.
    unread: usize,
}

impl Engine {
    pub fn new(sample_rate: u32, seed: u64) -> Result<Self, RateError> {
        Self::with_parts(sample_rate, seed, PARTS)
    }

    /// An engine that has only the first `parts`.
    pub(crate) fn with_parts(sample_rate: u32, seed: u64, parts: usize) -> Result<Self, RateError> {
        let clock = Clock::new(sample_rate)?;
        Ok(Self {
            smoothed: None,
            context: RenderContext::new(clock),
            song_chord: Chord::default(),
            parts: Parts::new(parts, seed),
            mixer: Box::new(Mixer::new(&clock)),
            unread: 0,
        })
    }

    pub(crate) fn set_simd(&mut self, simd: Level) {
        self.context.simd = simd;
    }

    /// Falls silent at once, and sets the clock to the nearest sample. What follows depends on
    /// nothing that went before.
    pub fn restart(&mut self, seconds: f64, seed: u64) {
        let clock = &mut self.context.clock;
        let sample =
            (seconds.clamp(-LATEST_SECONDS, LATEST_SECONDS) * clock.rate_hz).round() as i64;
        let block = clock.block() as i64;
        let unread = (-sample).rem_euclid(block);
        (clock.tick, self.unread) = ((sample + unread) / block, unread as usize);
        self.mixer.clear(clock);
        self.parts.restart(seed);
        self.smoothed = None;
        (self.song_chord, self.context.chord) = Default::default();
    }

    pub fn set(&mut self, settings: &EngineSettings) {
        self.context.settings = *settings;
    }

    /// Sings with a recorded voice from now on, or with the built-in ones, even in the middle of a
    /// note. Gives back the one before, to be dropped off the audio thread. It outlasts a restart.
    #[must_use]
    pub fn swap_voice(
        &mut self,
        prepared: Option<Arc<PreparedVoice>>,
    ) -> Option<Arc<PreparedVoice>> {
        self.parts.redraw();
        std::mem::replace(&mut self.context.prepared, prepared)
    }

    /// The time of the next sample that [`Self::render`] gives.
    pub fn seconds(&self) -> f64 {
        self.context.clock.seconds() - self.unread as f64 / self.context.clock.rate_hz
    }

    /// Whether nothing sounds, hall included, and nothing is planned.
    pub fn is_silent(&self) -> bool {
        self.mixer.is_silent() && self.parts.are_idle()
    }

    pub fn is_idle(&self, part: usize) -> bool {
        self.parts.busy(part).is_none()
    }

    /// What each section is doing. Of several parts in a section, the first speaks for all.
    pub fn status(&self) -> [SectionStatus; 4] {
        let mut statuses = [SectionStatus::default(); 4];
        for part in (0..PARTS).rev().filter_map(|part| self.parts.busy(part)) {
            if let Some(status) = part.status(self.context.clock.tick - 1) {
                statuses[part.section as usize] = status;
            }
        }
        statuses
    }

    /// The number of frames in one tick.
    pub fn tick_frames(&self) -> usize {
        self.context.clock.block()
    }

    /// Adds [`Self::tick_frames`] of other instruments to the coming tick, in the choir's hall. It
    /// is called from the `conduct` of [`Self::render`].
    pub fn accompany(&mut self, sound: [&[f32]; 2]) {
        self.mixer.accompany(sound, 1.0);
    }

    /// Renders `frames`. It calls `conduct` before each tick, and gives the sound to `hear` piece
    /// by piece, each with its offset.
    pub fn render(
        &mut self,
        frames: usize,
        mut conduct: impl FnMut(&mut Self),
        mut hear: impl FnMut(usize, &Output<'_>),
    ) {
        let block = self.context.clock.block();
        let mut done = 0;
        while done < frames {
            if self.unread == 0 {
                conduct(self);
                self.tick();
                self.unread = block;
            }
            let count = self.unread.min(frames - done);
            let piece = block - self.unread..block - self.unread + count;
            let mix = self.mixer.mix.each_ref().map(|side| &side[piece.clone()]);
            let buses = self.mixer.buses.each_ref();
            let sections = buses.map(|bus| bus.sound.each_ref().map(|side| &side[piece.clone()]));
            let accompaniment =
                self.mixer.accompaniment.each_ref().map(|side| &side[piece.clone()]);
            hear(done, &Output { mix, sections, accompaniment });
            self.unread -= count;
            done += count;
        }
    }

    pub(crate) fn context(&self) -> &RenderContext {
        &self.context
    }

    fn tick(&mut self) {
        let block = self.context.clock.block();
        self.mixer.begin(block);
        self.tune();
        self.parts.render(&self.context, |_, section, dry| {
            self.mixer.add(section, &dry.vowels, dry.noises(block));
        });

        let context = &mut self.context;
        let smoothed = self.smoothed.get_or_insert(context.settings);
        for param in SMOOTHED {
            let (value, target) = (smoothed[param], context.settings[param]);
            if value != target {
                smoothed.set(param, approach(value, target, MIXER_PACE * context.smoothing));
            }
        }
        self.mixer.finish(context.simd, &context.clock, smoothed);
        context.clock.tick += 1;
    }

    /// Finds the chord for just intonation. The last one stands in a rest, so that notes end in tune.
    fn tune(&mut self) {
        let context = &mut self.context;
        if !context.is_just() {
            return context.chord = Chord::default();
        }
        let played = (MAX_PARTS..PARTS).filter_map(|part| self.parts.busy(part));
        let keys = played.filter_map(|part| part.chord_key(context.clock.seconds()));
        let chord = keys.fold(std::mem::take(&mut self.song_chord), Chord::with);
        if !chord.is_empty() {
            context.chord = chord;
        }
    }

    /// A tick in which each part that sounds goes to `hear`, and none to the mixer.
    pub(crate) fn tick_unmixed(&mut self, hear: impl FnMut(usize, Section, &Dry)) {
        self.tune();
        self.parts.render(&self.context, hear);
        self.context.clock.tick += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Lyric, Note, Syllable};

    /// Of the left side, over the next half second.
    fn peak(engine: &mut Engine) -> f32 {
        let mut peak = 0.0f32;
        let hear = |_, output: &Output<'_>| {
            assert!(output.mix[0].iter().all(|sample| sample.is_finite()));
            peak = output.mix[0].iter().fold(peak, |peak, sample| peak.max(sample.abs()));
        };
        engine.render(24_000, |_| {}, hear);
        peak
    }

    #[test]
    fn a_fault_inside_a_part_is_not_heard_and_its_next_note_is() {
        let mut engine = Engine::with_parts(48_000, 1, 1).unwrap();
        let sing = |engine: &mut Engine| {
            let (start, lyric) = (engine.seconds(), Lyric::Sing(Syllable::AH));
            engine.sing(0, &Note::new(start, start + 0.4, 69.0, 0.7, lyric));
        };
        for odd in [f32::NAN, f32::INFINITY, 300.0] {
            engine.restart(0.0, 1);
            sing(&mut engine);
            engine.parts.get(0).modulation.volume_db = odd;
            assert!(peak(&mut engine) < 1e-6, "{odd}");
            sing(&mut engine);
            assert!((0.03..0.5).contains(&peak(&mut engine)), "{odd}");
        }
    }
}
