//! One melody with its words: a planner, its gestures, and the singers and noises that follow them.

use fearless_simd::Level;

use crate::clock::{Clock, StereoBlock, VOICE_BLOCK};
use crate::consonants::{Bank, Player};
use crate::gestures::{Frame, Gestures};
use crate::melody::{Change, Melody};
use crate::planner::{Arrival, Entry, Moment, OPEN, Planner};
use crate::random::Seed;
use crate::singers::{Direction, Frames, MOST_EARLY_SECONDS, RING_SECONDS, Singers};
use crate::units::{approach, db_to_gain};
use crate::voice::Voice;
use crate::{Note, Section};

/// The RMS of a part's vowel at velocity 90, which leaves four parts room for fortissimo.
const PART_GAIN: f32 = 0.075;
/// A slide starts this long before the beat, so that it is all but over when the vowel begins.
const SLIDE_LEAD_SECONDS: f64 = 0.05;
/// Long enough for every frame to have been redrawn as silence.
const IDLE_AFTER_SECONDS: f64 = 0.3;

/// What all parts share during one tick.
pub(crate) struct Ensemble {
    pub clock: Clock,
    pub simd: Level,
    pub voices: [Voice; 4],
    pub bank: Bank,
    /// The share of the way to its target that a control moves in a tick.
    pub smoothing: f32,
    pub singers: usize,
    pub stretch: f64,
    pub consonant_gain: f32,
    pub vibrato_cents: f32,
    pub jitter: f32,
}

/// The controls of a part that must not jump.
#[derive(Clone, Copy, Default)]
struct Stance {
    tract_scale: f32,
    place: f32,
    gain: f32,
    bend: f32,
    vibrato_cents: f32,
    brightness: f32,
}

/// What a player or a score does to a part beyond its notes. The default does nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shade {
    pub bend_semitones: f32,
    pub swell_db: f32,
    /// Added to the Vibrato parameter.
    pub vibrato_cents: f32,
    /// From -1, dark, to 1, bright.
    pub brightness: f32,
    /// From -1, far left, through the section's own place, to 1, far right.
    pub pan: f32,
}

impl Shade {
    pub(crate) fn within_bounds(self) -> Self {
        let within =
            |x: f32, low: f32, high: f32| if x.is_nan() { 0.0 } else { x.clamp(low, high) };
        Self {
            bend_semitones: within(self.bend_semitones, -127.0, 127.0),
            swell_db: within(self.swell_db, -120.0, 24.0),
            vibrato_cents: within(self.vibrato_cents, 0.0, 100.0),
            brightness: within(self.brightness, -1.0, 1.0),
            pan: within(self.pan, -1.0, 1.0),
        }
    }
}

pub(crate) struct Part {
    pub section: Section,
    /// Whether its notes are given early enough for singers to be ahead of the beat.
    pub looks_ahead: bool,
    pub shade: Shade,
    stance: Stance,
    planner: Planner,
    melody: Melody,
    gestures: Gestures,
    frames: Frames,
    /// The next tick to get a frame, or `None` when the part has nothing to do.
    undrawn: Option<i64>,
    replanned: bool,
    /// Whether the current segment's noise has been started.
    cued: bool,
    /// The singers are rendered before this tick.
    ringing_until: i64,
    singers: Singers,
    player: Player,
}

impl Part {
    pub fn new(seed: Seed) -> Self {
        Self {
            section: Section::Soprano,
            looks_ahead: false,
            shade: Shade::default(),
            stance: Stance::default(),
            planner: Planner::new(),
            melody: Melody::new(),
            gestures: Gestures::default(),
            frames: [Frame::SILENT; 128],
            undrawn: None,
            replanned: false,
            cued: false,
            ringing_until: i64::MIN,
            singers: Singers::new(seed),
            player: Player::default(),
        }
    }

    pub fn is_idle(&self) -> bool {
        self.undrawn.is_none()
    }

    pub fn has_room(&self) -> bool {
        self.planner.has_room()
    }

    pub fn sing(&mut self, note: &Note, ensemble: &Ensemble) {
        self.undrawn.get_or_insert(ensemble.clock.tick);
        let moment = self.moment(ensemble);
        let entry = Entry {
            start: note.start,
            end: note.end.clamp(note.start, OPEN),
            lyric: note.lyric,
            db: Note::level_db(note.velocity),
            repeats_pitch: note.key == self.melody.latest_key(),
        };
        let (time, together) = match self.planner.add(&entry, moment) {
            Arrival::Legato => {
                ((note.start - SLIDE_LEAD_SECONDS).max(ensemble.clock.seconds()), false)
            }
            Arrival::AfterRest { from, to } => {
                (from.midpoint(to).max(to - 0.1).min(to - 0.001), true)
            }
        };
        self.melody.add(Change { time, key: note.key, together });
        self.replanned = true;
    }

    pub fn release(&mut self, at: f64, ensemble: &Ensemble) {
        self.planner.end_at(at, self.moment(ensemble));
        self.replanned = true;
    }

    pub fn drop_tail(&mut self) {
        self.planner.drop_tail();
    }

    pub fn retime(&mut self, moved: impl Fn(f64) -> f64, ensemble: &Ensemble) {
        self.planner.retime(&moved, self.moment(ensemble));
        self.melody.retime(&moved);
        self.replanned = true;
    }

    pub fn hush(&mut self, ensemble: &Ensemble) {
        let moment = self.moment(ensemble);
        self.planner.hush(moment);
        self.melody.add(Change {
            time: moment.now,
            key: self.melody.key_at(moment.now),
            together: true,
        });
        self.replanned = true;
    }

    fn moment(&self, ensemble: &Ensemble) -> Moment {
        let now = ensemble.clock.seconds_at(self.undrawn.unwrap_or(ensemble.clock.tick));
        Moment { now, stretch: ensemble.stretch }
    }

    /// Adds one tick of vowels at the singers' rate, and of noises at the output's. Says whether
    /// there was anything to add.
    pub fn render(
        &mut self,
        ensemble: &Ensemble,
        vowels: &mut [[f32; VOICE_BLOCK]; 2],
        noises: &mut StereoBlock,
    ) -> bool {
        let Some(undrawn) = self.undrawn else { return false };
        let clock = &ensemble.clock;
        let voice = &ensemble.voices[self.section as usize];
        self.take_stance(ensemble, voice);
        self.melody.advance(clock.seconds());

        let ahead = if self.looks_ahead { clock.ticks_in(MOST_EARLY_SECONDS) } else { 0 };
        let mut cue = None;
        for tick in undrawn..=clock.tick + ahead {
            let now = clock.seconds_at(tick);
            let moved = self.planner.advance(now);
            if moved | std::mem::take(&mut self.replanned) {
                let (line, current) = self.planner.line();
                self.gestures.draw(line, current, voice, now);
                self.cued &= !moved;
            }
            let frame = self.gestures.frame(now);
            self.frames[tick as usize % self.frames.len()] = frame;
            if !self.cued
                && self.gestures.cue.is_some_and(|cue| cue.start < clock.seconds_at(tick + 1))
            {
                (cue, self.cued) = (self.gestures.cue, true);
            }
            if frame.voicing > 0.0 || frame.aspiration > 0.0 || self.gestures.cue.is_some() {
                self.ringing_until = tick + clock.ticks_in(RING_SECONDS);
            }
        }
        self.undrawn = Some(undrawn.max(clock.tick + ahead + 1));

        let sounding = clock.tick < self.ringing_until;
        if sounding {
            let direction = Direction {
                clock,
                frames: &self.frames,
                can_be_early: self.looks_ahead,
                melody: &self.melody,
                voice: &voice.brightened(self.stance.brightness),
                count: ensemble.singers,
                tract_scale: self.stance.tract_scale,
                place: self.stance.place,
                gain: self.stance.gain * PART_GAIN,
                breathiness: db_to_gain(voice.breath_db),
                consonant_gain: ensemble.consonant_gain,
                bend: self.stance.bend,
                vibrato_cents: ensemble.vibrato_cents + self.stance.vibrato_cents,
                jitter: ensemble.jitter,
            };
            self.singers.render(ensemble.simd, &direction, vowels);
            if let Some(cue) = cue {
                for mouth in self.singers.mouths(&direction) {
                    self.player.start(&cue, &mouth, clock);
                }
            }
        } else {
            self.singers.dismiss();
        }
        let hissing = !self.player.is_silent();
        self.player.render(&ensemble.bank, clock.block(), noises);
        if !hissing && clock.seconds() > self.planner.silent_from() + IDLE_AFTER_SECONDS {
            self.undrawn = None;
        }
        sounding || hissing
    }

    /// Moves smoothly while the part sounds, and at once while it does not.
    fn take_stance(&mut self, ensemble: &Ensemble, voice: &Voice) {
        let share = if ensemble.clock.tick < self.ringing_until { ensemble.smoothing } else { 1.0 };
        let (was, shade) = (self.stance, self.shade);
        let home = 0.2 + 0.2 * f32::from(self.section as u8);
        let place = home + shade.pan * if shade.pan < 0.0 { home - 0.1 } else { 0.9 - home };
        self.stance = Stance {
            tract_scale: approach(was.tract_scale, voice.tract_scale, share),
            place: approach(was.place, place, share),
            gain: approach(was.gain, db_to_gain(shade.swell_db), share),
            bend: approach(was.bend, shade.bend_semitones, (3.0 * share).min(1.0)),
            vibrato_cents: approach(was.vibrato_cents, shade.vibrato_cents, share),
            brightness: approach(was.brightness, shade.brightness, share),
        };
    }
}
