//! Sings a whole [`Song`], from its lead-in to the end of the hall's tail.

use std::sync::Arc;

use fearless_simd::Level;

use super::conductor::{Conductor, OwnTime, lead_in_seconds};
use crate::planner::style::Style;
use crate::{
    DryLines, Engine, EngineParam, EngineSettings, MAX_PARTS, Mixdown, PreparedVoice, RateError,
    Song,
};

/// Room after the last note for late singers and closing consonants.
const RELEASE_SECONDS: f64 = 0.6;

#[derive(Clone, Copy, Debug)]
pub struct Rendering {
    pub sample_rate: u32,
    pub seed: u64,
    /// Hides the future from the engine, as a keyboard does.
    pub live: bool,
    pub settings: EngineSettings,
    /// One bit a line. The others are silent, and nothing else changes.
    pub audible: u64,
}

impl Default for Rendering {
    fn default() -> Self {
        Self {
            sample_rate: 48_000,
            seed: 1,
            live: false,
            settings: EngineSettings::default(),
            audible: u64::MAX,
        }
    }
}

pub struct Performance<'a> {
    song: &'a Song,
    engine: Engine,
    conductor: Conductor,
    lead_in_seconds: f64,
    frames: u64,
    rendered: u64,
}

impl<'a> Performance<'a> {
    pub fn new(song: &'a Song, rendering: &Rendering) -> Result<Self, RateError> {
        let &Rendering { sample_rate, seed, live, settings, audible } = rendering;
        let mut engine = Engine::with_parts(sample_rate, seed, song.lines.len().min(MAX_PARTS))?;
        engine.set(&settings);
        let lead_in_seconds = if live { 0.0 } else { lead_in_seconds(song, &engine) };
        engine.restart(-lead_in_seconds, seed);
        let tail = if settings[EngineParam::Reverb] > 0.0 {
            settings[EngineParam::HallSize].into()
        } else {
            0.0
        };
        let last_notes = song.lines.iter().filter_map(|line| line.notes.last());
        let faded = last_notes.map(|note| note.end + Style::new(note, &settings).fade_seconds());
        let seconds =
            lead_in_seconds + faded.fold(song.seconds(), f64::max) + RELEASE_SECONDS + tail;
        let frames = (seconds * f64::from(sample_rate)).round() as u64;
        let conductor = Conductor::new(-lead_in_seconds, live, audible);
        Ok(Self { song, engine, conductor, lead_in_seconds, frames, rendered: 0 })
    }

    /// Sings with a recorded voice, or with the built-in ones.
    pub fn with_voice(mut self, prepared: Option<Arc<PreparedVoice>>) -> Self {
        drop(self.engine.swap_voice(prepared));
        self
    }

    /// Sings with this instruction set, in place of the processor's widest.
    pub fn with_simd(mut self, simd: Level) -> Self {
        self.engine.set_simd(simd);
        self
    }

    /// Goes on at least until this time in the song, and then for the hall's tail, so that an
    /// accompaniment can outlast the singers.
    pub fn lasting_until(mut self, seconds: f64) -> Self {
        let more = (seconds - self.song.seconds()).max(0.0);
        self.frames += (more * self.engine.context().clock.rate_hz).round() as u64;
        self
    }

    /// The number of frames in one tick. Every stretch but the last is made of whole ticks.
    pub fn tick_frames(&self) -> usize {
        self.engine.tick_frames()
    }

    /// How long before the song's time zero the audio starts: 0 unless its first consonants need it.
    pub fn lead_in_seconds(&self) -> f64 {
        self.lead_in_seconds
    }

    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// Gives the number of frames written, which is 0 at the end.
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) -> usize {
        let count = (self.frames - self.rendered).min(left.len().min(right.len()) as u64) as usize;
        let conduct = |engine: &mut Engine| self.conductor.conduct(self.song, &OwnTime, engine);
        self.engine.render(count, conduct, |at, output| {
            left[at..][..output.mix[0].len()].copy_from_slice(output.mix[0]);
            right[at..][..output.mix[1].len()].copy_from_slice(output.mix[1]);
        });
        self.rendered += count as u64;
        count
    }

    /// In place of [`Self::render`], sings the next third of a second or so into `lines_sung`, each line
    /// apart. Performances with different audible lines can do so on different threads.
    pub fn record(&mut self, lines_sung: &mut DryLines) {
        let block = self.engine.context().clock.block();
        let frames = (self.frames - self.rendered).min((DryLines::TICKS * block) as u64) as usize;
        lines_sung.rewind(self.song.lines.len(), frames);
        for tick in 0..frames.div_ceil(block) {
            self.conductor.conduct(self.song, &OwnTime, &mut self.engine);
            self.engine.tick_unmixed(|line, section, dry| {
                lines_sung.put(line, tick, section, &dry.vowels, dry.noises(block));
            });
        }
        self.rendered += frames as u64;
    }

    /// A mix of the lines that have a bit in `audible`, with the gain and the hall of `settings`.
    /// It must be made before anything is sung.
    pub fn mixdown(&self, audible: u64, settings: EngineSettings) -> Mixdown {
        let context = self.engine.context();
        Mixdown::new(context.clock, context.simd, audible, settings)
    }
}
