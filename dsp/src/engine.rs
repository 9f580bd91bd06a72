//! The one way into the choir, for the command and the plugin alike.

use std::sync::Arc;

use fearless_simd::Level;

use crate::clock::{Clock, RateError};
use crate::consonants::Bank;
use crate::mixer::{Dry, Mixer};
use crate::part::{Glance, Part};
use crate::random::Seed;
use crate::stance::{Ensemble, Shade};
use crate::units::{approach, smoothing};
use crate::voice::Timbre;
use crate::{Beat, Choir, Lyric, MAX_PARTS, Note, Param, Phoneme, Section, Settings, Syllable};

/// A song's lines are the first [`MAX_PARTS`] parts, and a host's notes have as many again.
pub const PARTS: usize = 2 * MAX_PARTS;

/// The time constant with which parameters follow their settings.
const SMOOTHING_SECONDS: f64 = 0.02;
/// Those of the mixer; each part smooths its own.
const SMOOTHED: [Param; 4] = [Param::Reverb, Param::Gain, Param::HallSize, Param::Distance];
/// Times beyond this many seconds, about three years, are mistakes.
const LATEST_SECONDS: f64 = 1e8;
/// Wider than any tempo.
const BEAT_SECONDS: (f32, f32) = (1e-3, 1e3);

/// A stretch of sound, left and right.
pub struct Output<'a> {
    pub mix: [&'a [f32]; 2],
    /// Each section without the hall.
    pub sections: [[&'a [f32]; 2]; 4],
}

/// Only [`Engine::new`] allocates. Parts are numbered below [`PARTS`], times are in seconds on the
/// engine's own clock, and calls take effect at the next tick: within 1.5 ms.
pub struct Engine {
    seed: Seed,
    /// The mixer's settings as far as they have been followed; `None` before the first tick.
    smoothed: Option<Settings>,
    ensemble: Ensemble,
    parts: Vec<Part>,
    /// One bit a part: those that have been used since the restart, and those with work to do.
    used: u128,
    busy: u128,
    /// The part that was rendered last.
    dry: Box<Dry>,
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
        let seed = Seed::new(seed);
        Ok(Self {
            seed,
            smoothed: None,
            ensemble: Ensemble {
                clock,
                simd: Level::new(),
                voices: Timbre::built_in(),
                bank: Bank::generate(clock.rate_hz),
                choir: None,
                smoothing: smoothing(clock.tick_seconds(), SMOOTHING_SECONDS),
                settings: Settings::default(),
            },
            parts: (0..parts).map(|_| Part::new(seed)).collect(),
            used: 0,
            busy: 0,
            dry: Box::new(Dry::SILENT),
            mixer: Box::new(Mixer::new(&clock)),
            unread: 0,
        })
    }

    pub(crate) fn set_simd(&mut self, simd: Level) {
        self.ensemble.simd = simd;
    }

    /// Falls silent at once, and sets the clock to the nearest sample. What follows depends on
    /// nothing that went before.
    pub fn restart(&mut self, seconds: f64, seed: u64) {
        let clock = &mut self.ensemble.clock;
        let sample =
            (seconds.clamp(-LATEST_SECONDS, LATEST_SECONDS) * clock.rate_hz).round() as i64;
        let block = clock.block() as i64;
        let unread = (-sample).rem_euclid(block);
        (clock.tick, self.unread) = ((sample + unread) / block, unread as usize);
        self.mixer.clear(clock);
        (self.seed, self.smoothed, self.used, self.busy) = (Seed::new(seed), None, 0, 0);
    }

    pub fn set(&mut self, settings: &Settings) {
        self.ensemble.settings = *settings;
    }

    /// Sings with a recorded voice from now on, or with the built-in ones, even in the middle of a
    /// note. Gives back the one before, to be dropped off the audio thread. It outlasts a restart.
    #[must_use]
    pub fn swap_choir(&mut self, choir: Option<Arc<Choir>>) -> Option<Arc<Choir>> {
        self.parts.iter_mut().for_each(Part::redraw);
        std::mem::replace(&mut self.ensemble.choir, choir)
    }

    /// The time of the next sample that [`Self::render`] gives.
    pub fn seconds(&self) -> f64 {
        self.ensemble.clock.seconds() - self.unread as f64 / self.ensemble.clock.rate_hz
    }

    /// Whether nothing sounds, hall included, and nothing is planned.
    pub fn is_silent(&self) -> bool {
        self.mixer.is_silent() && self.busy == 0
    }

    pub fn is_idle(&self, part: usize) -> bool {
        self.busy >> part & 1 == 0
    }

    /// What each section is doing. Of several parts in a section, the first speaks for all.
    pub fn glance(&self) -> [Glance; 4] {
        let mut glances = [Glance::default(); 4];
        for part in
            (0..PARTS).rev().filter(|&part| !self.is_idle(part)).map(|part| &self.parts[part])
        {
            if let Some(glance) = part.glance(self.ensemble.clock.tick - 1) {
                glances[part.section as usize] = glance;
            }
        }
        glances
    }

    /// Whether the part can plan another note. If not, [`Self::sing`] loses the note's syllable.
    pub fn has_room(&self, part: usize) -> bool {
        self.is_idle(part) || self.parts[part].has_room()
    }

    /// Gives a part a section's voice and place; a part that is singing moves there smoothly.
    /// `looks_ahead` promises that notes will be given early, so that singers may be early too.
    pub fn cast(&mut self, part: usize, section: Section, looks_ahead: bool) {
        let part = self.part(part).0;
        (part.section, part.looks_ahead) = (section, looks_ahead);
    }

    pub fn shade(&mut self, part: usize, shade: Shade) {
        self.part(part).0.shade = shade.within_bounds();
    }

    /// Gives a part its next note, which ends the one before. The end may be infinite until
    /// [`Self::release`]. A note given too late for its consonants starts late.
    pub fn sing(&mut self, part: usize, note: &Note) {
        self.sing_in_phrase(part, note, None);
    }

    pub(crate) fn sing_in_phrase(&mut self, part: usize, note: &Note, in_phrase: Option<f32>) {
        let Some(note) = within_bounds(note) else { return };
        let lyric = self.as_set(note.lyric);
        self.busy |= 1 << part;
        let (part, ensemble) = self.part(part);
        part.sing(&Note { lyric, ..note }, in_phrase, ensemble);
    }

    /// Ends a part's latest note.
    pub fn release(&mut self, part: usize, seconds: f64) {
        let seconds = if seconds.abs() < LATEST_SECONDS { seconds } else { self.seconds() };
        let (part, ensemble) = self.part(part);
        part.release(seconds, ensemble);
    }

    /// Ends a part's latest note on its vowel, for when another part goes on with the syllable.
    pub fn hand_over(&mut self, part: usize, seconds: f64) {
        self.part(part).0.drop_tail();
        self.release(part, seconds);
    }

    /// Stops a part softly, and drops all that it had planned.
    pub fn hush(&mut self, part: usize) {
        if !self.is_idle(part) {
            self.parts[part].hush(&self.ensemble);
        }
    }

    /// Moves what a part has planned, as when the tempo changes. `moved` must keep times in order.
    pub(crate) fn retime(&mut self, part: usize, moved: impl Fn(f64) -> f64) {
        if !self.is_idle(part) {
            self.parts[part].retime(moved, &self.ensemble);
        }
    }

    /// Renders `frames`. It calls `conduct` before each tick, and gives the sound to `hear` piece
    /// by piece, each with its offset.
    pub fn render(
        &mut self,
        frames: usize,
        mut conduct: impl FnMut(&mut Self),
        mut hear: impl FnMut(usize, &Output<'_>),
    ) {
        let block = self.ensemble.clock.block();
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
            hear(done, &Output { mix, sections });
            self.unread -= count;
            done += count;
        }
    }

    pub(crate) fn ensemble(&self) -> &Ensemble {
        &self.ensemble
    }

    /// The lyric, or the wordless sound that the Sing parameter puts in its place.
    pub(crate) fn as_set(&self, lyric: Lyric) -> Lyric {
        let sound = match (lyric, self.ensemble.settings.choice(Param::Sing)) {
            (Lyric::Sing(_), Some("ah")) => Phoneme::A,
            (Lyric::Sing(_), Some("ooh")) => Phoneme::U,
            (Lyric::Sing(_), Some("hum")) => Phoneme::M,
            _ => return lyric,
        };
        Lyric::Sing(Syllable::of(sound))
    }

    /// A part is made new when it is first used, so that a restart costs little.
    fn part(&mut self, index: usize) -> (&mut Part, &Ensemble) {
        if self.used >> index & 1 == 0 {
            self.used |= 1 << index;
            self.parts[index] = Part::new(self.seed.branch(index as u64));
        }
        (&mut self.parts[index], &self.ensemble)
    }

    fn tick(&mut self) {
        let block = self.ensemble.clock.block();
        self.mixer.begin(block);
        for part in ones(self.busy) {
            if let Some(section) = self.render_part(part) {
                self.mixer.add(section, &self.dry.vowels, self.dry.noises(block));
            }
        }

        let ensemble = &mut self.ensemble;
        let smoothed = self.smoothed.get_or_insert(ensemble.settings);
        for param in SMOOTHED {
            let (value, target) = (smoothed[param], ensemble.settings[param]);
            if value != target {
                smoothed.set(param, approach(value, target, ensemble.smoothing));
            }
        }
        self.mixer.finish(ensemble.simd, &ensemble.clock, smoothed);
        ensemble.clock.tick += 1;
    }

    /// A tick in which each part that sounds goes to `hear`, and none to the mixer.
    pub(crate) fn tick_unmixed(&mut self, mut hear: impl FnMut(usize, Section, &Dry)) {
        for part in ones(self.busy) {
            if let Some(section) = self.render_part(part) {
                hear(part, section, &self.dry);
            }
        }
        self.ensemble.clock.tick += 1;
    }

    /// Leaves a part's sound in `dry`, if it has any. Each is rendered alone, so that a sum of parts
    /// is rounded in the same way wherever they were rendered.
    fn render_part(&mut self, index: usize) -> Option<Section> {
        let (part, block) = (&mut self.parts[index], self.ensemble.clock.block());
        self.dry.clear(block);
        let sounds = part.render(&self.ensemble, &mut self.dry.vowels, &mut self.dry.noises);
        self.busy ^= u128::from(part.is_idle()) << index;
        if sounds && !self.dry.is_sane(block) {
            // The fault may lie anywhere in the part, which starts afresh with its next note.
            self.used &= !(1 << index);
            self.busy &= !(1 << index);
            return None;
        }
        sounds.then_some(part.section)
    }
}

/// `None` for a note that has no time or no pitch.
fn within_bounds(note: &Note) -> Option<Note> {
    let within = |x: f32, low, high, usual| if x.is_nan() { usual } else { x.clamp(low, high) };
    let is_placed = note.start.abs() < LATEST_SECONDS && !note.end.is_nan();
    (is_placed && note.key.is_finite()).then(|| Note {
        key: note.key.clamp(0.0, 127.0),
        velocity: within(note.velocity, 0.0, 1.0, 0.0),
        beat: Beat {
            strength: within(note.beat.strength, 0.0, 1.0, Beat::UNKNOWN.strength),
            seconds: within(
                note.beat.seconds,
                BEAT_SECONDS.0,
                BEAT_SECONDS.1,
                Beat::UNKNOWN.seconds,
            ),
        },
        ..*note
    })
}

/// The places of the bits that are set, from the lowest.
fn ones(mut bits: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros())?;
        bits ^= 1 << place;
        Some(place as usize)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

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
            let beat = Beat::UNKNOWN;
            engine
                .sing(0, &Note { start, end: start + 0.4, key: 69.0, velocity: 0.7, lyric, beat });
        };
        for odd in [f32::NAN, f32::INFINITY, 300.0] {
            engine.restart(0.0, 1);
            sing(&mut engine);
            engine.parts[0].shade.volume_db = odd;
            assert!(peak(&mut engine) < 1e-6, "{odd}");
            sing(&mut engine);
            assert!((0.03..0.5).contains(&peak(&mut engine)), "{odd}");
        }
    }
}
