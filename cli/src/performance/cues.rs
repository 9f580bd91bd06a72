//! The notes and clicks that bring a singer in: at the start, and after a long rest.

use std::f64::consts::TAU;
use std::ops::Range;

use cantoria_score::{BEAT, Score, Tick};

use super::performers::Piece;

const NOTE_SECONDS: f64 = 1.5;
const PAUSE_SECONDS: f64 = 0.5;
const CLICK_SECONDS: f64 = 0.05;
/// At most this many beats of a bar are counted.
const LONGEST_COUNT: Tick = 12;
/// A rest is counted up to this many beats.
const MOST_CLICKS: usize = 2000;
/// A count-in clicks half beats where whole ones would lie further apart than this.
const SLOWEST_CLICK_SECONDS: f64 = 3.0;
/// After a rest this long, a singer is given the note again.
const LONG_REST_SECONDS: f64 = 6.0;
/// That note lasts this long, and ends this long before the entry, which leaves time to breathe.
const REMINDER_SECONDS: f64 = 1.2;
const BREATH_SECONDS: f64 = 0.7;
/// A silence this long is counted through.
const LONG_SILENCE_SECONDS: f64 = 3.0;

#[derive(Clone, Copy)]
enum Cue {
    Note { key: u8, seconds: f64 },
    Click { is_downbeat: bool },
}

pub struct Cues {
    /// The score's time zero comes this long after the file's.
    pub count_in_seconds: f64,
    pub gain: f32,
    pitch_of_a_hz: f64,
    /// Each has its time in the file, and they are in order.
    cues: Vec<(f64, Cue)>,
}

impl Cues {
    /// Gives the part's first note, counts a whole bar, and goes on until the music begins.
    pub fn count_in(score: &Score, piece: &Piece, part: usize) -> Self {
        let timeline = &score.timeline;
        let first = timeline.bar_at(0);
        // In MIDI a pickup is a short bar with a meter of its own.
        let second = timeline.bar_at(first.length);
        let usual = if first.full_length() * 2 <= second.length { second } else { first };
        let full = usual.full_length().min(LONGEST_COUNT * usual.pulse());
        let from = first.length.min(full) - 2 * full;
        let time = |tick: Tick| match tick {
            ..0 => tick as f64 / BEAT as f64 * score.opening_seconds_per_beat(),
            _ => timeline.seconds(tick),
        };
        let count_in_seconds = NOTE_SECONDS + PAUSE_SECONDS - time(from);
        let sung = piece.song.lines.iter().map(|line| line.notes[0].start);
        let played = piece.arrangement.iter().flat_map(|played| played.spans()).take(1);
        let entry = sung.chain(played.map(|span| span.start)).fold(f64::INFINITY, f64::min);
        let next = |&tick: &Tick| {
            let pulse = if tick < 0 { usual.pulse() } else { timeline.bar_at(tick).pulse() };
            Some(tick + step(pulse, score.opening_seconds_per_beat()))
        };
        let click = |tick: Tick| {
            let is_downbeat = if tick < first.length {
                (tick - from) % full == 0
            } else {
                timeline.bar_at(tick).start == tick
            };
            (count_in_seconds + time(tick), Cue::Click { is_downbeat })
        };
        let ticks = std::iter::successors(Some(from), next);
        let clicks = ticks.take_while(|&tick| time(tick) < entry - 1e-6).take(MOST_CLICKS);
        let note = Cue::Note { key: score.parts[part].notes[0].key, seconds: NOTE_SECONDS };
        let cues = std::iter::once((0.0, note)).chain(clicks.map(click)).collect();
        Self { count_in_seconds, gain: 1.0, pitch_of_a_hz: piece.pitch_of_a_hz, cues }
    }

    /// Gives the part its note again before each entry after a long rest.
    pub fn remind(&mut self, score: &Score, part: usize) {
        let mut rest_from = 0.0;
        for note in &score.parts[part].notes {
            let entry = score.timeline.seconds(note.start);
            if entry - rest_from >= LONG_REST_SECONDS {
                let time = self.count_in_seconds + entry - BREATH_SECONDS - REMINDER_SECONDS;
                self.cues.push((time, Cue::Note { key: note.key, seconds: REMINDER_SECONDS }));
            }
            rest_from = score.timeline.seconds(note.end);
        }
        self.cues.sort_by(|a, b| a.0.total_cmp(&b.0));
    }

    /// Clicks the beats of each long silence between the stretches of the song that are `heard`.
    pub fn count_silences(&mut self, score: &Score, mut heard: Vec<Range<f64>>) {
        heard.sort_by(|a, b| a.start.total_cmp(&b.start));
        let is_click = |(_, cue): &&(f64, Cue)| matches!(cue, Cue::Click { .. });
        let counted = self.cues.iter().rfind(is_click).map_or(0.0, |&(time, _)| time);
        let mut from = counted + CLICK_SECONDS - self.count_in_seconds;
        for (index, span) in heard.iter().enumerate() {
            // The count-in goes on until the first entry, however soon that is.
            if index == 0 || span.start - from >= LONG_SILENCE_SECONDS {
                self.count(score, from.max(0.0)..span.start);
            }
            from = from.max(span.end);
        }
        self.cues.sort_by(|a, b| a.0.total_cmp(&b.0));
    }

    fn count(&mut self, score: &Score, seconds: Range<f64>) {
        let timeline = &score.timeline;
        let first =
            timeline.bar_at((timeline.beat_at_seconds(seconds.start) * BEAT as f64) as Tick);
        let next = |&tick: &Tick| {
            let bar = timeline.bar_at(tick);
            let step = step(bar.pulse(), timeline.seconds_per_beat(tick));
            Some((tick + step).min(bar.start + bar.length))
        };
        let beats = std::iter::successors(Some(first.start), next)
            .map(|tick| (timeline.seconds(tick) + 1e-6, timeline.bar_at(tick).start == tick))
            .skip_while(|&(time, _)| time < seconds.start)
            .take_while(|&(time, _)| time < seconds.end);
        for (time, is_downbeat) in beats.take(MOST_CLICKS) {
            self.cues.push((self.count_in_seconds + time, Cue::Click { is_downbeat }));
        }
    }

    /// All cues are over by this time in the file.
    pub fn seconds(&self) -> f64 {
        self.cues.last().map_or(0.0, |&(time, _)| time + NOTE_SECONDS)
    }

    /// Adds the cues to a stretch that begins at this frame of the file.
    pub fn add(&self, first_frame: u64, rate_hz: f64, samples: &mut [f32]) {
        let seconds = |frame: usize| (first_frame + frame as u64) as f64 / rate_hz;
        let (from, to) = (seconds(0), seconds(samples.len()));
        let first = self.cues.partition_point(|&(time, _)| time + NOTE_SECONDS < from);
        for &(time, cue) in self.cues[first..].iter().take_while(|&&(time, _)| time < to) {
            let frame = |at: f64| (((at - from) * rate_hz).ceil() as usize).min(samples.len());
            let frames = frame(time)..frame(time + cue.seconds());
            for (n, sample) in frames.clone().zip(&mut samples[frames]) {
                *sample += self.gain * cue.sample(seconds(n) - time, self.pitch_of_a_hz);
            }
        }
    }
}

/// The time from one click to the next, which is a part of the pulse in very slow music.
fn step(pulse: Tick, seconds_per_beat: f64) -> Tick {
    let seconds = pulse as f64 / BEAT as f64 * seconds_per_beat;
    let parts = if (pulse / (BEAT / 8)) % 3 == 0 { 3 } else { 2 };
    if seconds > SLOWEST_CLICK_SECONDS { pulse / parts } else { pulse }
}

impl Cue {
    fn seconds(self) -> f64 {
        match self {
            Self::Note { seconds, .. } => seconds,
            Self::Click { .. } => CLICK_SECONDS,
        }
    }

    fn sample(self, age: f64, pitch_of_a_hz: f64) -> f32 {
        match self {
            Self::Note { key, seconds } => {
                let phase = TAU * pitch_of_a_hz * ((f64::from(key) - 69.0) / 12.0).exp2() * age;
                // A few harmonics keep a bass's note audible on a telephone.
                let tone: f64 = [1.0, 2.0, 3.0].iter().map(|n| (n * phase).sin() / (n * n)).sum();
                (0.15 * (age / 0.02).min((seconds - age) / 0.3).min(1.0) * tone) as f32
            }
            Self::Click { is_downbeat } => {
                let hertz = if is_downbeat { 1760.0 } else { 1320.0 };
                (0.3 * (1.0 - age / CLICK_SECONDS).powi(4) * (TAU * hertz * age).sin()) as f32
            }
        }
    }
}
