//! Makes the opening of a practice track: the starting note, and then clicks.

use std::f64::consts::TAU;

use cantoria_score::{Score, Tick};

const NOTE_SECONDS: f64 = 1.5;
const PAUSE_SECONDS: f64 = 0.5;
const CLICK_SECONDS: f64 = 0.05;
/// At most this many beats of a bar are counted.
const LONGEST_COUNT: Tick = 12;
/// A piece may open with a long rest, which is counted too, up to this many beats.
const MOST_CLICKS: usize = 2000;

pub struct CountIn {
    /// The score's time zero comes this long after the file's.
    pub seconds: f64,
    note_hz: f64,
    /// Each click has its time in seconds, and says whether it is a downbeat.
    clicks: Vec<(f64, bool)>,
}

impl CountIn {
    /// Counts a whole bar, and goes on until the choir comes in.
    pub fn new(score: &Score, part: usize) -> Self {
        let timeline = &score.timeline;
        let first = timeline.bar_at(0);
        // In MIDI a pickup is a short bar with a meter of its own.
        let second = timeline.bar_at(first.length);
        let usual = if first.full_length() * 2 <= second.length { second } else { first };
        let pulse = usual.pulse();
        let full = usual.full_length().min(LONGEST_COUNT * pulse);
        let entry = score.parts.iter().map(|part| part.notes[0].start).min().unwrap_or(0);
        let from = first.length.min(full) - 2 * full;
        let seconds = NOTE_SECONDS + PAUSE_SECONDS - timeline.seconds(from);
        let next = |&tick: &Tick| {
            Some(tick + if tick < 0 { pulse } else { timeline.bar_at(tick).pulse() })
        };
        let click = |tick: Tick| {
            let downbeat = if tick < first.length {
                (tick - from) % full == 0
            } else {
                timeline.bar_at(tick).start == tick
            };
            (seconds + timeline.seconds(tick), downbeat)
        };
        let ticks = std::iter::successors(Some(from), next).take_while(|&tick| tick < entry);
        let key = f64::from(score.parts[part].notes[0].key);
        Self {
            seconds,
            note_hz: 440.0 * ((key - 69.0) / 12.0).exp2(),
            clicks: ticks.take(MOST_CLICKS).map(click).collect(),
        }
    }

    pub fn is_over(&self, seconds: f64) -> bool {
        seconds > self.clicks.last().map_or(NOTE_SECONDS, |&(time, _)| time + CLICK_SECONDS)
    }

    pub fn sample(&self, seconds: f64) -> f32 {
        if seconds < NOTE_SECONDS {
            // A few harmonics keep a bass's note audible on a telephone.
            let tone: f64 = [1.0, 2.0, 3.0]
                .iter()
                .map(|n| (TAU * n * self.note_hz * seconds).sin() / (n * n))
                .sum();
            let envelope = (seconds / 0.02).min((NOTE_SECONDS - seconds) / 0.3).min(1.0);
            return (0.15 * envelope * tone) as f32;
        }
        match self.clicks[..self.clicks.partition_point(|&(time, _)| time <= seconds)].last() {
            Some(&(time, downbeat)) if seconds - time < CLICK_SECONDS => {
                let (age, hertz) = (seconds - time, if downbeat { 1760.0 } else { 1320.0 });
                (0.3 * (1.0 - age / CLICK_SECONDS).powi(4) * (TAU * hertz * age).sin()) as f32
            }
            _ => 0.0,
        }
    }
}
