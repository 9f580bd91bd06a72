//! Presses and releases an arrangement's keys as their times come, a tick of the engine at a time.

use arrayvec::ArrayVec;
use cantoria_dsp::{Engine, EngineSettings, TimeMap};

use crate::arrangement::Arrangement;
use crate::built_in::BuiltIn;
use crate::note::Note;
use crate::soundfont::{Sampler, SoundFont};
use crate::synthesizer::Synthesizer;

/// With this many keys down, the one that went down first is let go for the next.
const MOST_HELD: usize = 192;
/// Where playing begins in the middle, this many earlier notes are searched for any still held.
const LOOK_BACK_NOTES: usize = 1024;
/// A note that has less than this left to sound there is not played.
const SLIVER_SECONDS: f64 = 0.05;
/// No tick of the engine is longer.
const MOST_TICK_FRAMES: usize = 1024;
/// The time constant with which the level follows its setting.
const SMOOTHING_SECONDS: f32 = 0.02;

struct Cursor {
    lap: u32,
    /// Nothing is played before this time in the song.
    from: f64,
    /// `None` until the lap's first note has been looked up.
    next_note: Option<usize>,
}

/// With the built-in instruments, only [`Accompanist::new`] allocates.
pub struct Accompanist {
    synthesizer: Box<dyn Synthesizer>,
    rate_hz: f64,
    cursor: Option<Cursor>,
    held: ArrayVec<Note, MOST_HELD>,
    level: f32,
    detuning_semitones: f32,
    /// The gain at the end of the last tick, or `None` after silence.
    gain: Option<f32>,
    /// The gain of the arrangement that was last played, which its dying notes keep.
    arrangement_gain: f32,
    tick: Box<[[f32; MOST_TICK_FRAMES]; 2]>,
}

impl Accompanist {
    /// Plays the built-in piano and organ.
    pub fn new(sample_rate: u32) -> Self {
        Self::playing(Box::new(BuiltIn::new(sample_rate)), sample_rate)
    }

    pub fn with_soundfont(soundfont: &SoundFont, sample_rate: u32) -> Self {
        Self::playing(Box::new(Sampler::new(soundfont, sample_rate)), sample_rate)
    }

    fn playing(synthesizer: Box<dyn Synthesizer>, sample_rate: u32) -> Self {
        Self {
            synthesizer,
            rate_hz: sample_rate.into(),
            cursor: None,
            held: ArrayVec::new(),
            level: 1.0,
            detuning_semitones: 0.0,
            gain: None,
            arrangement_gain: 1.0,
            tick: Box::new([[0.0; MOST_TICK_FRAMES]; 2]),
        }
    }

    pub fn set_level_db(&mut self, level_db: f32) {
        self.level = 10f32.powf(level_db / 20.0);
    }

    /// Tunes the coming notes to the choir's Pitch of A.
    pub fn tune(&mut self, settings: &EngineSettings) {
        self.detuning_semitones = settings.detuning_semitones();
    }

    /// Plays from this time in the song, on this lap of a repeat, with the notes that are held there.
    pub fn start(&mut self, lap: u32, from_seconds: f64) {
        self.stop();
        self.cursor = Some(Cursor { lap, from: from_seconds, next_note: None });
    }

    /// Lets go of every key. Their sound dies away.
    pub fn stop(&mut self) {
        self.cursor = None;
        self.held.drain(..).for_each(|note| self.synthesizer.release(note.key));
    }

    /// Stops, and falls silent at once.
    pub fn reset(&mut self) {
        self.stop();
        self.synthesizer.clear();
        self.gain = None;
    }

    pub fn is_started(&self) -> bool {
        self.cursor.is_some()
    }

    /// Whether the SoundFont has proved to be damaged.
    pub fn has_failed(&self) -> bool {
        self.synthesizer.has_failed()
    }

    /// Moves the keys for the tick that begins at `engine_seconds` and has this many frames. Each
    /// moves at the edge of a tick that is nearest to its time.
    pub fn play(
        &mut self,
        arrangement: &Arrangement,
        time_map: &impl TimeMap,
        engine_seconds: f64,
        tick_frames: usize,
    ) {
        let middle = engine_seconds + 0.5 * tick_frames as f64 / self.rate_hz;
        let (lap, now) = time_map.song_seconds(middle);
        if self.cursor.as_ref().is_some_and(|cursor| lap > cursor.lap) {
            self.start(lap, time_map.repeat().map_or(now, |repeat| repeat.start));
        }
        let is_due = |cursor: &&mut Cursor| lap == cursor.lap && now >= cursor.from;
        let Some(cursor) = self.cursor.as_mut().filter(is_due) else { return };
        self.arrangement_gain = arrangement.gain;
        self.held.retain(|note| {
            if note.end <= now {
                self.synthesizer.release(note.key);
            }
            note.end > now
        });
        let (notes, from) = (&arrangement.notes, cursor.from);
        let next = cursor.next_note.get_or_insert_with(|| {
            notes.partition_point(|note| note.start < from).saturating_sub(LOOK_BACK_NOTES)
        });
        while let Some(note) = notes.get(*next).filter(|note| note.start <= now) {
            *next += 1;
            let is_over = note.start < from - 1e-6 && note.end < from + SLIVER_SECONDS;
            if is_over || note.end <= now {
                continue;
            }
            if self.held.is_full() {
                self.synthesizer.release(self.held.remove(0).key);
            }
            self.synthesizer.press(note.key, note.velocity, self.detuning_semitones);
            self.held.push(*note);
        }
    }

    /// Gives the sound of the next tick, or `None` if it is silent.
    pub fn render(&mut self, tick_frames: usize) -> Option<[&[f32]; 2]> {
        if self.synthesizer.is_silent() {
            self.gain = None;
            return None;
        }
        self.synthesizer.render(self.tick.each_mut().map(|side| &mut side[..tick_frames]));
        let target = self.level * self.arrangement_gain;
        let from = self.gain.unwrap_or(target);
        let step = (target - from) / (SMOOTHING_SECONDS * self.rate_hz as f32);
        for side in self.tick.iter_mut() {
            for (n, sample) in side[..tick_frames].iter_mut().enumerate() {
                *sample *= from + step * n as f32;
            }
        }
        let reached = from + step * tick_frames as f32;
        self.gain = Some(if (reached - target).abs() < 1e-5 { target } else { reached });
        Some(self.tick.each_ref().map(|side| &side[..tick_frames]))
    }

    /// Adds the sound of the next tick to the engine's.
    pub fn accompany(&mut self, engine: &mut Engine) {
        if let Some(sound) = self.render(engine.tick_frames()) {
            engine.accompany(sound);
        }
    }
}
