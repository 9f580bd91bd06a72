//! The one way into the choir, for the command and the plugin alike.

use fearless_simd::Level;

use crate::clock::{Clock, RateError};
use crate::consonants::Bank;
use crate::mixer::{Balance, Mixer};
use crate::part::{Ensemble, Part};
use crate::random::Seed;
use crate::units::{approach, db_to_gain, smoothing};
use crate::voice::Voice;
use crate::{MAX_PARTS, Note, Param, Section, Settings};

/// The time constant with which parameters follow their settings.
const SMOOTHING_SECONDS: f64 = 0.02;

/// Only [`Engine::new`] allocates. Parts are numbered below [`MAX_PARTS`], times are in seconds on
/// the engine's own clock, and calls take effect at the next tick: within 1.5 ms.
pub struct Engine {
    seed: Seed,
    settings: Settings,
    /// The settings as far as they have been followed; `None` before the first tick.
    smoothed: Option<Settings>,
    ensemble: Ensemble,
    parts: Vec<Part>,
    mixer: Box<Mixer>,
    /// Samples of the last tick that have yet to be handed out.
    unread: usize,
}

impl Engine {
    pub fn new(sample_rate: u32, seed: u64) -> Result<Self, RateError> {
        let clock = Clock::new(sample_rate)?;
        let seed = Seed::new(seed);
        let mut engine = Self {
            seed,
            settings: Settings::default(),
            smoothed: None,
            ensemble: Ensemble {
                clock,
                simd: Level::new(),
                voices: Voice::built_in(),
                bank: Bank::generate(clock.rate_hz),
                looks_ahead: false,
                smoothing: smoothing(clock.tick_seconds(), SMOOTHING_SECONDS),
                singers: 1,
                stretch: 1.0,
                consonant_gain: 1.0,
                vibrato_cents: 0.0,
                jitter: 0.0,
            },
            parts: (0..MAX_PARTS as u64).map(|part| Part::new(seed.branch(part))).collect(),
            mixer: Box::new(Mixer::new(&clock)),
            unread: 0,
        };
        engine.set(&Settings::default());
        Ok(engine)
    }

    /// The instruction set that the singers run on, such as "avx2".
    pub fn instruction_set(&self) -> String {
        let level = format!("{:?}", self.ensemble.simd).to_lowercase();
        level.split('(').next().unwrap_or_default().to_owned()
    }

    /// Falls silent at once, and sets the clock to the nearest tick. What follows depends on nothing that went before.
    pub fn restart(&mut self, seconds: f64) {
        for (part, index) in self.parts.iter_mut().zip(0..) {
            *part = Part::new(self.seed.branch(index));
        }
        self.ensemble.clock.tick = self.ensemble.clock.ticks_in(seconds.clamp(-1e8, 1e8));
        self.mixer.clear(&self.ensemble.clock);
        (self.smoothed, self.unread) = (None, 0);
    }

    pub fn set(&mut self, settings: &Settings) {
        self.settings = *settings;
        self.ensemble.singers = settings[Param::Singers] as usize;
        self.ensemble.stretch = f64::from(settings[Param::ConsonantDuration]) / 100.0;
    }

    /// Promises that notes will be given well before they start, so that singers may be early.
    pub fn look_ahead(&mut self, on: bool) {
        self.ensemble.looks_ahead = on;
    }

    /// The time of the next sample that [`Self::render`] gives.
    pub fn seconds(&self) -> f64 {
        self.ensemble.clock.seconds() - self.unread as f64 / self.ensemble.clock.rate_hz
    }

    /// Rounds up to a whole number of ticks, so that a lead-in does not move the grid.
    pub(crate) fn whole_ticks(&self, seconds: f64) -> f64 {
        let tick = self.ensemble.clock.tick_seconds();
        (seconds / tick).ceil() * tick
    }

    /// Whether nothing sounds, hall included, and nothing is planned.
    pub fn is_silent(&self) -> bool {
        self.mixer.is_silent() && self.parts.iter().all(Part::is_idle)
    }

    pub fn is_idle(&self, part: usize) -> bool {
        self.parts[part].is_idle()
    }

    /// Whether the part can plan another note. If not, [`Self::sing`] loses the note's syllable.
    pub fn has_room(&self, part: usize) -> bool {
        self.parts[part].has_room()
    }

    /// Gives a part a section's voice and place. A part that is singing moves there smoothly.
    pub fn cast(&mut self, part: usize, section: Section) {
        self.parts[part].section = section;
    }

    /// Gives a part its next note, which ends the one before. The end may be infinite until
    /// [`Self::release`]. A note given too late for its consonants starts late.
    pub fn sing(&mut self, part: usize, note: &Note) {
        let is_sane = note.start.abs() < 1e9 && note.key.is_finite();
        if is_sane && !note.end.is_nan() && !note.velocity.is_nan() {
            let note = Note { key: note.key.clamp(0.0, 127.0), ..*note };
            self.parts[part].sing(&note, &self.ensemble);
        }
    }

    /// Ends a part's latest note.
    pub fn release(&mut self, part: usize, seconds: f64) {
        self.parts[part].release(seconds.clamp(-1e9, 1e9).max(-1e9), &self.ensemble);
    }

    /// Stops a part softly, and drops all that it had planned.
    pub fn hush(&mut self, part: usize) {
        self.parts[part].hush(&self.ensemble);
    }

    /// Shifts a part's pitch and level from those of its notes.
    pub fn shade(&mut self, part: usize, bend_semitones: f32, swell_db: f32) {
        let sane =
            |value: f32, low, high| if value.is_nan() { 0.0 } else { value.clamp(low, high) };
        self.parts[part].bend = sane(bend_semitones, -127.0, 127.0);
        self.parts[part].swell_db = sane(swell_db, -120.0, 24.0);
    }

    /// Fills two buffers of one length.
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.render_conducted(left, right, |_| {});
    }

    /// Renders, and calls `conduct` before each tick.
    pub fn render_conducted(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        mut conduct: impl FnMut(&mut Self),
    ) {
        let (frames, block) = (left.len().min(right.len()), self.ensemble.clock.block());
        let mut done = 0;
        while done < frames {
            if self.unread == 0 {
                conduct(self);
                self.tick();
                self.unread = block;
            }
            let count = self.unread.min(frames - done);
            for (out, mix) in [&mut *left, &mut *right].into_iter().zip(&self.mixer.mix) {
                out[done..][..count].copy_from_slice(&mix[block - self.unread..][..count]);
            }
            self.unread -= count;
            done += count;
        }
    }

    fn tick(&mut self) {
        let ensemble = &mut self.ensemble;
        let smoothed = self.smoothed.get_or_insert(self.settings);
        if *smoothed != self.settings {
            for &param in
                &[Param::Vibrato, Param::Jitter, Param::Reverb, Param::ConsonantLevel, Param::Gain]
            {
                smoothed.set(
                    param,
                    approach(smoothed[param], self.settings[param], ensemble.smoothing),
                );
            }
        }
        ensemble.vibrato_cents = smoothed[Param::Vibrato];
        ensemble.jitter = smoothed[Param::Jitter] / 100.0;
        ensemble.consonant_gain = db_to_gain(smoothed[Param::ConsonantLevel]);

        self.mixer.begin(ensemble.clock.block());
        for part in &mut self.parts {
            if !part.is_idle() {
                let bus = &mut self.mixer.buses[part.section as usize];
                bus.is_used |= part.render(ensemble, &mut bus.vowels, &mut bus.sound);
            }
        }
        let balance = Balance::new(smoothed[Param::Reverb], db_to_gain(smoothed[Param::Gain]));
        self.mixer.finish(ensemble.simd, &ensemble.clock, balance);
        ensemble.clock.tick += 1;
    }
}
